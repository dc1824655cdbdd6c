//! The `[hardware]` section.

use super::Entries;
use crate::code::FrameFormat;
use crate::hdl::{Architecture, Framing, Hardware, MAX_LANES, Target};
use crate::quantize::{Input, InputKind, Rounding};
use crate::support::{Result, progress};

pub(crate) const INTERLEAVE: &str = "hardware.interleave";
pub(super) const BLOCK_RAM: &str = "hardware.block_ram";
/// The largest count that a key takes where no hardware is built.
pub(super) const MAX_COUNT: usize = 1 << 20;
/// An input byte in each cycle keeps this many units of a switched core busy, even with early stop.
const UNITS_FOR_A_BYTE: usize = 12;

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

/// What the code and the decoder mean for the defaults and the choices of this section.
pub(super) struct Abilities {
    pub format: FrameFormat,
    pub default_units: usize,
    pub can_interleave: bool,
    pub takes_erasures: bool,
    pub has_shallow_memories: bool,
    pub is_switched: bool,
}

pub(super) fn read(
    entries: &Entries,
    architecture: Architecture,
    abilities: &Abilities,
) -> Result<Hardware> {
    let Abilities { format: FrameFormat { n, k }, default_units, can_interleave, .. } = *abilities;
    let count = |key| entries.integer(key, 1..=MAX_COUNT);

    // Users' ports depend on these defaults, so they must never change.
    let parallelism = match architecture {
        Architecture::Folded => count("hardware.parallelism")?.unwrap_or(default_units),
        Architecture::Parallel | Architecture::Unrolled => n,
    };
    let (beat_values, beat_bits) = match architecture {
        Architecture::Parallel => (n.div_ceil(8).min(MAX_LANES), k.div_ceil(8)),
        _ if abilities.is_switched => {
            let values = parallelism.div_ceil(UNITS_FOR_A_BYTE).next_power_of_two();
            (values, 2 * values)
        }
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
        block_ram: abilities.has_shallow_memories && entries.boolean(BLOCK_RAM)?.unwrap_or(false),
        input: input(entries, abilities)?,
        input_bytes: count("hardware.input_bytes")?.unwrap_or(beat_values),
        output_bytes: count("hardware.output_bytes")?.unwrap_or(beat_bits.div_ceil(8)),
        encoder_bytes: count("hardware.encoder_bytes")?.unwrap_or(Hardware::ENCODER_BYTES),
        bit_order: entries.choice("hardware.bit_order")?.unwrap_or_default(),
        framing: entries.choice("hardware.framing")?.unwrap_or(Framing::Tlast),
        target,
        part: entries.word("hardware.part")?.unwrap_or_else(|| target.default_part().to_owned()),
        clock_mhz: entries.real("hardware.clock_mhz", Hardware::CLOCK_MHZ)?.unwrap_or(100.0),
    })
}

fn input(entries: &Entries, abilities: &Abilities) -> Result<Input> {
    let kind = entries.choice("hardware.input")?.unwrap_or(InputKind::Llr);
    let fraction_bits =
        entries.integer("hardware.input_fraction_bits", 0..=Input::MAX_FRACTION_BITS)?;
    Ok(Input {
        kind,
        fraction_bits: fraction_bits.unwrap_or(if kind == InputKind::Sample { 5 } else { 3 }),
        rounding: entries.choice("hardware.input_rounding")?.unwrap_or(Rounding::Nearest),
        erasures: erasures(entries, kind, abilities)?,
    })
}

fn erasures(entries: &Entries, kind: InputKind, abilities: &Abilities) -> Result<bool> {
    const KEY: &str = "quantization.erasures";
    let (cause, remedy) = match kind {
        InputKind::Message => ("a quantized message cannot be an erasure", "input = \"llr\""),
        _ if !abilities.takes_erasures => {
            ("this decoder has no message for an erasure", "algorithm = \"layered\"")
        }
        _ => return Ok(entries.boolean(KEY)?.unwrap_or(abilities.is_switched)),
    };
    if entries.boolean(KEY)? == Some(true) {
        return Err(entries.invalid(KEY, cause).help(format!("remove it, or choose {remedy}")));
    }
    Ok(false)
}
