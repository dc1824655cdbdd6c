//! The `[hardware]` section.

use serde::{Deserialize, Serialize};

use super::entries::Entries;
use super::{Method, NodeKind};
use crate::error::{Error, Result};
use crate::progress;

const MIN_LENGTH: usize = 4;
/// Of units, bytes in a beat, and an unrolled code's length. Verilator stops at longer loops.
const MAX_LANES: usize = 1024;
/// In all `lut` nodes together: more than the largest FPGAs hold.
const MAX_LUT_ENTRIES: usize = 1 << 24;
/// The most that a key takes where no hardware is built.
const MAX_COUNT: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hardware {
    pub architecture: Architecture,
    pub parallelism: usize,
    pub input: Input,
    pub input_bytes: usize,
    pub output_bytes: usize,
    pub framing: Framing,
    pub target: Target,
    pub part: String,
    pub clock_mhz: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Architecture {
    Folded,
    Unrolled,
}

/// What an input byte stands for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Input {
    pub kind: InputKind,
    pub fraction_bits: usize,
    pub rounding: Rounding,
}

impl Input {
    pub(crate) const MAX_FRACTION_BITS: usize = 12;
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum InputKind {
    Llr,
    Sample,
    Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rounding {
    Nearest,
    Floor,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Framing {
    Tlast,
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Target {
    Xc7,
    Xcup,
    Ecp5,
    Ice40,
}

impl Target {
    pub(crate) fn default_part(self) -> &'static str {
        match self {
            Self::Xc7 => "xc7a100tcsg324-1",
            Self::Xcup => "xcku3p-ffva676-1-e",
            Self::Ecp5 => "LFE5U-85F-6BG381C",
            Self::Ice40 => "iCE40UP5K-SG48",
        }
    }
}

pub(super) fn read(entries: &Entries, n: usize, k: usize) -> Result<Hardware> {
    let count = |key| entries.integer(key, 1..=MAX_COUNT);
    let architecture = entries.choice("hardware.architecture")?.unwrap_or(Architecture::Folded);
    let chosen_parallelism = count("hardware.parallelism")?;
    // Users' ports depend on these defaults, so they must never change.
    let parallelism = match architecture {
        Architecture::Folded => chosen_parallelism.unwrap_or(16.min(n / 2)),
        Architecture::Unrolled => n,
    };
    if architecture == Architecture::Unrolled && chosen_parallelism.is_some() {
        progress::note("an unrolled core does not use `hardware.parallelism`");
    }
    let target = entries.choice("hardware.target")?.unwrap_or(Target::Xc7);
    Ok(Hardware {
        architecture,
        parallelism,
        input: input(entries)?,
        input_bytes: count("hardware.input_bytes")?.unwrap_or(parallelism),
        output_bytes: count("hardware.output_bytes")?.unwrap_or(parallelism.min(k).div_ceil(8)),
        framing: entries.choice("hardware.framing")?.unwrap_or(Framing::Tlast),
        target,
        part: entries.word("hardware.part")?.unwrap_or_else(|| target.default_part().to_owned()),
        clock_mhz: entries.real("hardware.clock_mhz", Hardware::CLOCK_MHZ)?.unwrap_or(100.0),
    })
}

fn input(entries: &Entries) -> Result<Input> {
    let kind = entries.choice("hardware.input")?.unwrap_or(InputKind::Llr);
    let fraction_bits =
        entries.integer("hardware.input_fraction_bits", 0..=Input::MAX_FRACTION_BITS)?;
    Ok(Input {
        kind,
        fraction_bits: fraction_bits.unwrap_or(if kind == InputKind::Sample { 5 } else { 3 }),
        rounding: entries.choice("hardware.input_rounding")?.unwrap_or(Rounding::Nearest),
    })
}

impl Hardware {
    pub(crate) const CLOCK_MHZ: std::ops::RangeInclusive<f64> = 0.001..=10_000.0;

    /// Whether a core can be built for a code of length `n`. The error comes with the key at fault.
    pub(crate) fn check_limits(
        &self,
        n: usize,
        method: &Method,
    ) -> Result<(), (&'static str, Error)> {
        let refuse =
            |key, message: String, help: String| Err((key, Error::input(message).help(help)));
        if method.widths().is_none() {
            let message = "floating point is a model only: it has no hardware";
            let help = "choose method = \"ib\" or \"min-sum\"";
            return refuse("quantization.method", message.into(), help.into());
        }
        if n < MIN_LENGTH {
            let message = format!("a core needs a length of {MIN_LENGTH} or more");
            return refuse("code.n", message, format!("choose n = {MIN_LENGTH}"));
        }
        if self.architecture == Architecture::Unrolled && n > MAX_LANES {
            let message = format!("an unrolled core is limited to n = {MAX_LANES}");
            let help = "choose architecture = \"folded\", or a shorter code";
            return refuse("hardware.architecture", message, help.into());
        }
        let most = n.min(MAX_LANES);
        if !self.parallelism.is_power_of_two() || self.parallelism > most {
            let message = format!("`parallelism` must be a power of two, up to {most}");
            let nearest = 1 << self.parallelism.clamp(1, most).ilog2();
            return refuse("hardware.parallelism", message, format!("choose {nearest}"));
        }
        if let Some((bits, fitting)) = self.oversized_tables(n, method) {
            let message =
                format!("{bits}-bit `lut` nodes would hold over {MAX_LUT_ENTRIES} entries");
            let help = format!("choose {fitting} bits, or `min` and `uniform` nodes");
            return refuse("quantization.bits", message, help);
        }
        for (key, bytes) in [
            ("hardware.input_bytes", self.input_bytes),
            ("hardware.output_bytes", self.output_bytes),
        ] {
            if !(1..=MAX_LANES).contains(&bytes) {
                let message = format!("a beat is limited to {MAX_LANES} bytes");
                return refuse(key, message, format!("choose 1 to {MAX_LANES}"));
            }
        }
        let plain = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
        if self.part.is_empty() || !self.part.chars().all(plain) {
            let message = "a part's name has only letters, digits, `-` and `_`";
            let help = format!("write it like \"{}\"", self.target.default_part());
            return refuse("hardware.part", message.into(), help);
        }
        Ok(())
    }

    /// The width of tables that are too large, and the widest that are not.
    fn oversized_tables(&self, n: usize, method: &Method) -> Option<(usize, usize)> {
        let Method::Ib { widths, nodes } = method else { return None };
        // Estimates of what is left of the tree after pruning.
        let tables = match self.architecture {
            Architecture::Folded => n / 4 + self.parallelism,
            Architecture::Unrolled => n * n.ilog2() as usize / 2,
        };
        let fitting = (MAX_LUT_ENTRIES / tables).ilog2() as usize / 2;
        let uses_tables = [nodes.check_node, nodes.variable_node].contains(&NodeKind::Lut);
        let bits = widths.bits.max(widths.channel_bits);
        (uses_tables && bits > fitting).then_some((bits, fitting))
    }
}
