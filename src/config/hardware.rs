//! The `[hardware]` section.

use super::Entries;
use crate::code::FrameFormat;
use crate::decoder::MAX_LANES;
use crate::hdl::{Architecture, Framing, Hardware, Target};
use crate::quantize::{Input, InputKind, Rounding};
use crate::support::{Result, progress};

pub(crate) const INTERLEAVE: &str = "hardware.interleave";
/// The largest count that a key takes where no hardware is built.
pub(super) const MAX_COUNT: usize = 1 << 20;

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

pub(super) fn read(
    entries: &Entries,
    architecture: Architecture,
    FrameFormat { n, k }: FrameFormat,
    default_units: usize,
    can_interleave: bool,
) -> Result<Hardware> {
    let count = |key| entries.integer(key, 1..=MAX_COUNT);

    // Users' ports depend on these defaults, so they must never change.
    let parallelism = match architecture {
        Architecture::Folded => count("hardware.parallelism")?.unwrap_or(default_units),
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
        interleave: can_interleave
            && architecture == Architecture::Folded
            && entries.boolean(INTERLEAVE)?.unwrap_or(false),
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
