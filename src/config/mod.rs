//! Reads and validates the design file. Every error points at the user's line.

mod code;
mod entries;
mod hardware;
mod name;
pub(crate) mod presets;
mod quantization;

use std::path::Path;

pub(crate) use code::{Construction, MAX_POLAR_LENGTH, PolarConfig};
pub(crate) use entries::suggest;
pub(crate) use hardware::{Architecture, Framing, Hardware, Input, InputKind, Rounding, Target};
pub(crate) use name::check_name;
pub(crate) use quantization::{
    FloatRule, Method, NodeKind, NodeSettings, Objective, Quantization, Role, Widths,
};

use crate::error::Result;
use crate::text::{MIB, Text};
use entries::Entries;

pub(crate) const MAX_DESIGN_FILE_BYTES: u64 = MIB;

/// Design SNRs. Above these, a channel's error probabilities leave the range of `f64`.
pub(crate) const DESIGN_EBN0_DB: std::ops::RangeInclusive<f64> = -10.0..=20.0;

const KEYS: &[&str] = &[
    "format",
    "name",
    "header",
    "code.family",
    "code.n",
    "code.k",
    "code.construction",
    "code.design_ebn0_db",
    "code.erasure_probability",
    "code.levels",
    "code.crc",
    "code.systematic",
    "code.file",
    "decoder.algorithm",
    "quantization.method",
    "quantization.float_rule",
    "quantization.bits",
    "quantization.channel_bits",
    "quantization.check_node",
    "quantization.variable_node",
    "quantization.internal_bits",
    "quantization.objective",
    "quantization.design_ebn0_db",
    "hardware.architecture",
    "hardware.parallelism",
    "hardware.input",
    "hardware.input_fraction_bits",
    "hardware.input_rounding",
    "hardware.input_bytes",
    "hardware.output_bytes",
    "hardware.framing",
    "hardware.target",
    "hardware.part",
    "hardware.clock_mhz",
];

/// What a command needs of a design: the limits of `[hardware]` bind only those that build it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Model,
    Hardware,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Algorithm {
    Sc,
}

/// A design file, with `--set` and all defaults applied.
pub(crate) struct Config {
    pub name: String,
    pub header: Option<String>,
    pub code: PolarConfig,
    pub quantization: Quantization,
    pub hardware: Hardware,
}

impl Config {
    /// `path` gives the default name, and the folder that other paths are relative to.
    pub(crate) fn parse(
        text: &Text,
        path: &Path,
        sets: &[String],
        purpose: Purpose,
    ) -> Result<Self> {
        let mut entries = Entries::parse(text, KEYS)?;
        for assignment in sets {
            entries.set(assignment)?;
        }
        entries.reset_with("hardware.target", "hardware.part");
        entries.reset_with("code.file", "code.construction");
        if entries.integer("format", 1..=usize::MAX)?.is_some_and(|format| format > 1) {
            let error = entries.invalid("format", "this design file is from a later release");
            return Err(error.help("upgrade ibfec; this release reads format 1"));
        }
        let name = name::read(&entries, path)?;
        let code = code::read(&entries, path.parent().unwrap_or(Path::new("")))?;
        entries.choice::<Algorithm>("decoder.algorithm")?;
        let hardware = hardware::read(&entries, code.n, code.k)?;
        let quantization = quantization::read(&entries, hardware.architecture)?;
        if purpose == Purpose::Hardware {
            let checked = hardware.check_limits(code.n, &quantization.method);
            checked.map_err(|(key, error)| error.at(entries.place(key)))?;
        }
        Ok(Self { name, header: entries.word("header")?, code, quantization, hardware })
    }
}

#[cfg(test)]
mod tests;
