//! Which cores can be built, and which stored decoders are sound.

use super::Context;
use crate::code::Family;
use crate::hdl::{Admission, Hardware, MAX_LANES, check_frame_length, refuse};
use crate::quantize::{InputKind, Method, NodeKind, Widths};

/// The most entries in all `lut` nodes together, which is more than the largest FPGAs hold.
const MAX_LUT_ENTRIES: usize = 1 << 24;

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
        check_frame_length(C::format_of(shape).n)?;
        self.check_limits(shape, hardware)?;
        check_tables(self.lut_count(shape, hardware), method)?;
        hardware.check_decoder_ports_and_part()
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
