//! The `[hardware]` section.

use serde::{Deserialize, Serialize};

use super::entries::Entries;
use super::{Family, Method, NodeKind};
use crate::error::{Error, Result};
use crate::progress;

const MIN_LENGTH: usize = 4;
/// Of units, bytes in a beat, and an unrolled code's length. Verilator stops at longer loops.
const MAX_LANES: usize = 1024;
/// Of a folded LDPC core. Each unit has a memory bank, and a prime number of them needs crossbars.
const MAX_LDPC_PARALLELISM: usize = 128;
const MAX_FOLDED_EDGES: usize = 1 << 20;
const MAX_PARALLEL_EDGES: usize = 1 << 15;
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
    Parallel,
    Unrolled,
}

impl Architecture {
    fn suits(self, family: Family) -> bool {
        self != if family == Family::Polar { Self::Parallel } else { Self::Unrolled }
    }
}

/// What the defaults and limits of hardware depend on.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub n: usize,
    pub k: usize,
    /// Of an LDPC code's graph.
    pub edges: Option<usize>,
}

impl Size {
    fn family(self) -> Family {
        if self.edges.is_some() { Family::Ldpc } else { Family::Polar }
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

pub(super) fn architecture(entries: &Entries, family: Family) -> Result<Architecture> {
    const KEY: &str = "hardware.architecture";
    let architecture = entries.choice(KEY)?.unwrap_or(Architecture::Folded);
    if architecture.suits(family) {
        return Ok(architecture);
    }
    let other = if family == Family::Polar { "unrolled" } else { "parallel" };
    Err(entries
        .invalid(KEY, "this decoder has no such architecture")
        .help(format!("the choices are `folded`, `{other}`")))
}

pub(super) fn read(entries: &Entries, size: Size) -> Result<Hardware> {
    let Size { n, k, .. } = size;
    let count = |key| entries.integer(key, 1..=MAX_COUNT);
    let architecture = architecture(entries, size.family())?;
    let chosen_parallelism = count("hardware.parallelism")?;
    // Users' ports depend on these defaults, so they must never change.
    let parallelism = match architecture {
        Architecture::Folded => chosen_parallelism.unwrap_or((n / 2).clamp(1, 16)),
        Architecture::Parallel | Architecture::Unrolled => n,
    };
    let (beat_values, beat_bits) = match architecture {
        Architecture::Parallel => (n.div_ceil(8).min(MAX_LANES), k.div_ceil(8)),
        _ => (parallelism, parallelism.min(k)),
    };
    if architecture != Architecture::Folded && chosen_parallelism.is_some() {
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

    /// Whether a core can be built for a code of this size. The error comes with the key at fault.
    pub(crate) fn check_limits(
        &self,
        size: Size,
        method: &Method,
    ) -> Result<(), (&'static str, Error)> {
        let n = size.n;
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
        if !self.architecture.suits(size.family()) {
            let message = "this decoder has no such architecture";
            return refuse("hardware.architecture", message.into(), "choose \"folded\"".into());
        }
        let is_folded = self.architecture == Architecture::Folded;
        let most_edges = if is_folded { MAX_FOLDED_EDGES } else { MAX_PARALLEL_EDGES };
        if size.edges.is_some_and(|edges| edges > most_edges) {
            let message = format!("this architecture is limited to matrices of {most_edges} ones");
            let help = if is_folded { "choose a shorter code" } else { "choose \"folded\"" };
            return refuse("hardware.architecture", message, help.into());
        }
        let is_polar = size.family() == Family::Polar;
        let most = n.min(if is_polar { MAX_LANES } else { MAX_LDPC_PARALLELISM });
        let within = self.parallelism.clamp(1, most);
        let (nearest, kind) =
            if is_polar { (1 << within.ilog2(), "a power of two, ") } else { (within, "") };
        if is_folded && self.parallelism != nearest {
            let message = format!("`parallelism` must be {kind}from 1 to {most}");
            return refuse("hardware.parallelism", message, format!("choose {nearest}"));
        }
        if let Some((bits, fitting)) = self.oversized_tables(size, method) {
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
    fn oversized_tables(
        &self,
        Size { n, edges, .. }: Size,
        method: &Method,
    ) -> Option<(usize, usize)> {
        let Method::Ib { widths, nodes } = method else { return None };
        // Estimates: of what pruning leaves of a polar tree, and of the trees in LDPC nodes.
        let tables = match (self.architecture, edges) {
            (Architecture::Folded, None) => n / 4 + self.parallelism,
            (Architecture::Folded, Some(_)) => 128 * self.parallelism,
            (_, None) => n * n.ilog2() as usize / 2,
            (_, Some(edges)) => 8 * edges,
        };
        let fitting = (MAX_LUT_ENTRIES / tables).ilog2() as usize / 2;
        let uses_tables = [nodes.check_node, nodes.variable_node].contains(&NodeKind::Lut);
        let bits = widths.bits.max(widths.channel_bits);
        (uses_tables && bits > fitting).then_some((bits, fitting))
    }
}
