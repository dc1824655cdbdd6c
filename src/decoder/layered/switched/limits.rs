//! What a switched core can take.

use itertools::Itertools;

use crate::code::{CodeList, ListShape};
use crate::decoder::layered::LayeredSpec;
use crate::decoder::layered::limits::PUNCTURED_EXTRA_BITS;
use crate::decoder::shared::ldpc::protograph;
use crate::decoder::shared::{Limits, require_folded};
use crate::hdl::{Admission, Hardware, MAX_LANES, refuse};
use crate::quantize::{Method, Widths};

impl Limits<CodeList> for LayeredSpec {
    fn default_units(&self, shape: ListShape) -> usize {
        shape.default_units
    }

    fn can_interleave(&self) -> bool {
        true
    }

    fn takes_erasures(&self) -> bool {
        true
    }

    fn has_shallow_memories(&self) -> bool {
        true
    }

    fn default_internal_bits(&self, shape: ListShape, widths: Widths) -> Option<usize> {
        let extra = match widths.bits {
            _ if shape.is_punctured => PUNCTURED_EXTRA_BITS,
            // Narrow messages suffer more from rounding. A single code's `LEAST_VALUE_BITS` is no
            // help: with 2-bit messages, 5-bit values decode Wi-Fi worse than 4-bit ones.
            ..4 => 2,
            // The guard of an accumulator takes a wide range.
            _ if shape.has_accumulator => 2,
            // The finer channel quantizer gains what a second bit would gain a long code.
            _ => 1,
        };
        Some(widths.bits + extra)
    }

    fn check_nodes(&self, _: ListShape, method: Method) -> Admission {
        protograph::check_nodes(method, "a layered decoder")
    }

    fn check_limits(&self, shape: ListShape, hardware: &Hardware) -> Admission {
        require_folded(hardware, "a layered decoder")?;
        hardware.check_switched()?;
        let most = shape.largest_lifting.min(MAX_LANES);
        if !(1..=most).contains(&hardware.parallelism) {
            let message = format!("a core for these codes is limited to {most} units");
            return refuse("hardware.parallelism", message, format!("choose 1 to {most}"));
        }
        Ok(())
    }

    fn lut_count(&self, _: ListShape, _: &Hardware) -> usize {
        0
    }
}

/// Lists the numbers of units that the list's usual code keeps busy, in rising order.
pub(super) fn unit_counts(codes: &CodeList) -> Vec<usize> {
    let code = &codes[codes.usual_choice().code];
    (1..=MAX_LANES).map(|units| code.part_size(units)).dedup().collect()
}
