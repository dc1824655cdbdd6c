//! The design files that `ibfec init` prints.

use super::entries::suggest;
use crate::code::Standard;
use crate::support::{Error, Result};

macro_rules! presets {
    ($($name:literal),*) => {
        [$(Preset { name: $name, text: include_str!(concat!("../../configs/", $name, ".toml")) }),*]
    };
}

/// All presets. The first is the default.
pub(crate) const PRESETS: &[Preset] = &presets![
    "polar_sc_small",
    "polar_sc_1024",
    "polar_sc_unrolled",
    "polar_scl",
    "polar_window",
    "polar_bp",
    "ldpc_folded",
    "ldpc_parallel",
    "ldpc_layered",
    "ldpc_wifi",
    "ldpc_5g",
    "ldpc_dvb_s2",
    "ldpc_ccsds"
];

pub(crate) struct Preset {
    pub name: &'static str,
    pub text: &'static str,
}

impl Preset {
    pub(crate) fn named(name: &str) -> Result<&'static Self> {
        let name = name.trim_end_matches(".toml");
        PRESETS.iter().find(|preset| preset.name == name).ok_or_else(|| {
            let names: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
            Error::input(format!("there is no preset `{name}`")).help(suggest(name, &names))
        })
    }

    /// Returns the comment on the preset's first line.
    pub(crate) fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

/// Writes a design file for a layered decoder, with every other key at its default.
pub(crate) fn for_standard(standard: Standard) -> String {
    let (name, family) = (standard.name(), standard.family());
    let rows = standard.parity_rows().map(|rows| {
        let (fewest, most) = rows.into_inner();
        format!("parity_rows = {most}  # as few as {fewest}, for a higher rate\n")
    });
    format!(
        "# A layered decoder for a code of {family}. `ibfec init ldpc_layered` shows more keys.\n\n\
         format = 1\n\n\
         [code]\nfamily = \"ldpc\"\nstandard = \"{name}\"\n{}\n\
         [decoder]\nalgorithm = \"layered\"\niterations = {}\n",
        rows.unwrap_or_default(),
        iterations(&name)
    )
}

/// Writes a design file for one core that decodes a whole family, with every other key at its
/// default.
pub(crate) fn for_family(family: &str) -> String {
    format!(
        "# One layered decoder for a family of codes. `ibfec init ldpc_wifi` shows more keys.\n\n\
         format = 1\n\n\
         [code]\nfamily = \"ldpc\"\nstandard = \"{family}\"\n\n\
         [decoder]\niterations = {}\n",
        iterations(family)
    )
}

/// The long codes of DVB-S2 converge slowly.
fn iterations(name: &str) -> usize {
    if name.starts_with("dvb-s2") { 25 } else { 10 }
}
