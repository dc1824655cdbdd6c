//! Which cores can be built, and which stored decoders are sound.

use std::fmt::Display;

use super::Context;
use crate::code::Family;
use crate::hdl::{Hardware, Target};
use crate::quantize::{InputKind, Method, NodeKind, Widths};
use crate::support::{Error, word};

const MIN_LENGTH: usize = 4;
/// The most units, bytes in a beat, or bits of an unrolled code. Verilator stops at longer loops.
pub(crate) const MAX_LANES: usize = 1024;
/// The most entries in all `lut` nodes together, which is more than the largest FPGAs hold.
const MAX_LUT_ENTRIES: usize = 1 << 24;
/// The verdict on a design file. A refusal comes with the key at fault.
pub(crate) type Admission = Result<(), (&'static str, Error)>;

pub(crate) fn refuse(key: &'static str, message: impl Display, help: impl Display) -> Admission {
    Err((key, Error::input(message.to_string()).help(help.to_string())))
}

/// Returns the divisors of `lifting` that a core can have as units, in rising order.
pub(crate) fn unit_counts(lifting: usize) -> impl Iterator<Item = usize> {
    (1..=lifting.min(MAX_LANES)).filter(move |&units| lifting.is_multiple_of(units))
}

/// What a decoder's core can take.
pub(crate) trait Limits<C: Family> {
    /// Returns the default of `hardware.parallelism`. Users' ports depend on it, so it must never
    /// change.
    fn default_units(&self, shape: C::Shape) -> usize;
    /// Returns whether two frames can take turns in this decoder's folded core.
    fn can_interleave(&self) -> bool {
        false
    }
    /// Returns whether this decoder has a message for an exact erasure.
    fn takes_erasures(&self) -> bool {
        false
    }
    /// Returns whether this decoder's core has memories that `hardware.block_ram` moves.
    fn has_shallow_memories(&self) -> bool {
        false
    }
    /// Returns the default of `internal_bits`, if it depends on the code.
    fn default_internal_bits(&self, _shape: C::Shape, _widths: Widths) -> Option<usize> {
        None
    }
    /// Refuses the kinds of node that this decoder lacks, even as a model.
    fn check_nodes(&self, _shape: C::Shape, _method: Method) -> Admission {
        Ok(())
    }
    /// Refuses the architectures and sizes that this decoder's Verilog cannot take.
    fn check_limits(&self, shape: C::Shape, hardware: &Hardware) -> Admission;
    /// Estimates how many two-input tables the core would hold with `lut` nodes.
    fn lut_count(&self, shape: C::Shape, hardware: &Hardware) -> usize;

    /// Refuses a core that passes any limit, the decoder's own or those of all cores.
    fn check_core(&self, shape: C::Shape, hardware: &Hardware, method: Method) -> Admission {
        if method.widths().is_none() {
            let message = "floating point is a model only: it has no hardware";
            return refuse("quantization.method", message, "choose method = \"ib\" or \"min-sum\"");
        }
        if C::format_of(shape).n < MIN_LENGTH {
            let message = format!("a core needs a length of {MIN_LENGTH} or more");
            return refuse("code.n", message, format!("choose n = {MIN_LENGTH}"));
        }
        self.check_limits(shape, hardware)?;
        check_tables(self.lut_count(shape, hardware), method)?;
        check_ports_and_part(hardware)
    }

    /// Holds a stored decoder to the same limits, since only designs with a core are ever stored.
    fn validate_core(&self, shape: C::Shape, context: &Context) -> Validity {
        let Context { hardware, method, .. } = *context;
        let can_interleave = hardware.is_folded() && self.can_interleave();
        require(can_interleave || !hardware.interleave, "hardware.interleave")?;
        let has_zero = self.takes_erasures() && hardware.input.kind != InputKind::Message;
        require(has_zero || !hardware.input.erasures, "hardware.input")?;
        require(self.has_shallow_memories() || !hardware.block_ram, "hardware.block_ram")?;
        self.check_core(shape, hardware, method).map_err(|(key, _)| key.to_owned())
    }
}

/// Returns the default number of units for a decoder that can keep `most_units` busy.
pub(crate) fn usual_units(most_units: usize) -> usize {
    most_units.min(16)
}

fn check_tables(lut_count: usize, method: Method) -> Admission {
    let Method::Ib { widths, nodes } = method else { return Ok(()) };
    let fitting = (MAX_LUT_ENTRIES / lut_count.max(1)).max(1).ilog2() as usize / 2;
    let bits = widths.bits.max(widths.channel_bits);
    if [nodes.check_node, nodes.variable_node].contains(&NodeKind::Lut) && bits > fitting {
        let message = format!("{bits}-bit `lut` nodes would hold over {MAX_LUT_ENTRIES} entries");
        let narrower = if fitting >= 2 { format!("{fitting} bits, or ") } else { String::new() };
        let help = format!("choose {narrower}`min` and `uniform` nodes");
        return refuse("quantization.bits", message, help);
    }
    Ok(())
}

fn check_ports_and_part(hardware: &Hardware) -> Admission {
    let keys = ["hardware.input_bytes", "hardware.output_bytes"];
    for (key, bytes) in keys.into_iter().zip([hardware.input_bytes, hardware.output_bytes]) {
        if !(1..=MAX_LANES).contains(&bytes) {
            let message = format!("a beat is limited to {MAX_LANES} bytes");
            return refuse(key, message, format!("choose 1 to {MAX_LANES}"));
        }
    }
    let (target, part) = (hardware.target, &hardware.part);
    if !target.has_part(part) {
        let message = format!("`{part:.40}` is no known part of the target `{}`", word(target));
        let all = [Target::Xc7, Target::Xcup, Target::Ecp5, Target::Ice40];
        let help = match all.into_iter().find(|other| other.has_part(part)) {
            Some(other) => format!("choose target = \"{}\"", word(other)),
            None => format!(
                "write it like \"{}\". The known devices are:{}",
                target.default_part(),
                target.known_parts()
            ),
        };
        return refuse("hardware.part", message, help);
    }
    Ok(())
}

/// The verdict on a part of `design.json`. A refusal names the field at fault.
pub(crate) type Validity = Result<(), String>;

pub(crate) fn require(holds: bool, field: &str) -> Validity {
    if holds { Ok(()) } else { Err(field.to_owned()) }
}

/// Refuses any other architecture for `decoder`, which the error names.
pub(crate) fn require_folded(hardware: &Hardware, decoder: &str) -> Admission {
    if hardware.is_folded() {
        return Ok(());
    }
    let message = format!("{decoder} has a folded core only");
    refuse("hardware.architecture", message, "choose \"folded\"")
}
