//! The `[hardware]` section.

use serde::{Deserialize, Serialize};

use super::entries::Entries;
use super::limits::{MAX_LANES, unit_counts};
use crate::error::Result;
use crate::progress;

/// The most that a key takes where no hardware is built.
pub(super) const MAX_COUNT: usize = 1 << 20;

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
    Parallel,
    Unrolled,
}

impl Architecture {
    pub(super) fn suits(self, iterates: bool) -> bool {
        self != if iterates { Self::Unrolled } else { Self::Parallel }
    }
}

/// What the defaults and limits of hardware depend on.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub n: usize,
    pub k: usize,
    pub shape: Shape,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Polar {
        window: Option<usize>,
        list_size: Option<usize>,
        leaf_length: usize,
    },
    Bp {
        /// The size of per-block tables, where the design has those.
        per_block_bits: Option<u64>,
    },
    Flooding {
        edges: usize,
        /// The sum of the distinct degrees on both sides.
        degrees: usize,
    },
    Layered {
        edges: usize,
        lifting: usize,
    },
}

impl Size {
    pub(super) fn iterates(self) -> bool {
        !matches!(self.shape, Shape::Polar { .. })
    }

    /// Of a folded core: more would have no work.
    pub(crate) fn most_units(self) -> usize {
        match self.shape {
            Shape::Polar { window: Some(window), .. } => window,
            _ => (self.n / 2).max(1),
        }
    }

    fn default_units(self) -> usize {
        match self.shape {
            Shape::Layered { lifting, .. } => unit_counts(lifting).last().unwrap_or(1),
            _ => self.most_units().min(16),
        }
    }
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

pub(super) fn architecture(entries: &Entries, iterates: bool) -> Result<Architecture> {
    const KEY: &str = "hardware.architecture";
    let architecture = entries.choice(KEY)?.unwrap_or(Architecture::Folded);
    if architecture.suits(iterates) {
        return Ok(architecture);
    }
    let other = if iterates { "parallel" } else { "unrolled" };
    Err(entries
        .invalid(KEY, "this decoder has no such architecture")
        .help(format!("the choices are `folded`, `{other}`")))
}

pub(super) fn read(entries: &Entries, size: Size) -> Result<Hardware> {
    let Size { n, k, .. } = size;
    let count = |key| entries.integer(key, 1..=MAX_COUNT);
    let architecture = architecture(entries, size.iterates())?;
    // Users' ports depend on these defaults, so they must never change.
    let parallelism = match architecture {
        Architecture::Folded => count("hardware.parallelism")?.unwrap_or(size.default_units()),
        Architecture::Parallel | Architecture::Unrolled => n,
    };
    let (beat_values, beat_bits) = match architecture {
        Architecture::Parallel => (n.div_ceil(8).min(MAX_LANES), k.div_ceil(8)),
        _ => (parallelism, parallelism.min(k)),
    };
    if architecture != Architecture::Folded && entries.peek("hardware.parallelism").is_some() {
        progress::note("only a folded core uses `hardware.parallelism`");
    }
    let target = entries.choice("hardware.target")?.unwrap_or(Target::Xc7);
    Ok(Hardware {
        architecture,
        parallelism,
        input: input(entries)?,
        input_bytes: count("hardware.input_bytes")?.unwrap_or(beat_values),
        output_bytes: count("hardware.output_bytes")?.unwrap_or(beat_bits.div_ceil(8)),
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
}
