//! What a layered core can take, and the designs that `explore` tries for it.

use itertools::Itertools;

use super::{LayeredDesign, LayeredSpec};
use crate::code::{FrameFormat, LdpcCode, LdpcShape};
use crate::decoder::shared::ldpc::protograph::{self, SHORT_FRAME};
use crate::decoder::shared::{Limits, SearchSpace, require_folded, unit_counts};
use crate::hdl::{Admission, Hardware, MAX_LANES, refuse};
use crate::quantize::{Method, Widths};

/// The most circulants, of the units' size, in a core. Each takes a word of its memory.
const MAX_LAYERED_STEPS: usize = 1 << 17;

/// The bits by which a value is wider than its message. Punctured bits start from weak messages,
/// which need fine steps. Other codes need two. One suffices for a short code, unless its
/// posteriors add up the rounding of many values.
pub(super) const PUNCTURED_EXTRA_BITS: usize = 3;
/// The wide range that guards an accumulator would otherwise make its steps coarse.
const ACCUMULATOR_EXTRA_BITS: usize = 3;
/// With fewer bits, rounding the values costs up to 0.4 dB at 3-bit messages, and more at 2.
const LEAST_VALUE_BITS: usize = 5;
const HIGH_MEAN_DEGREE: usize = 4;

impl Limits<LdpcCode> for LayeredSpec {
    fn default_units(&self, shape: LdpcShape) -> usize {
        unit_counts(shape.lifting).last().unwrap_or(1)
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

    fn default_internal_bits(&self, shape: LdpcShape, widths: Widths) -> Option<usize> {
        let extra = match shape {
            LdpcShape { lifting: 1, .. } => return None,
            LdpcShape { is_punctured: true, .. } => PUNCTURED_EXTRA_BITS,
            LdpcShape { has_accumulator: true, .. } => ACCUMULATOR_EXTRA_BITS,
            LdpcShape { format: FrameFormat { n, .. }, edges, .. }
                if n < SHORT_FRAME && edges < HIGH_MEAN_DEGREE * n =>
            {
                1
            }
            _ => 2,
        };
        Some(LEAST_VALUE_BITS.max(widths.bits.max(widths.channel_bits) + extra))
    }

    fn check_nodes(&self, _: LdpcShape, method: Method) -> Admission {
        protograph::check_nodes(method, "a layered decoder")
    }

    fn check_limits(&self, shape: LdpcShape, hardware: &Hardware) -> Admission {
        let LdpcShape { edges, lifting, .. } = shape;
        if lifting == 1 {
            let message =
                "a layered core needs a quasi-cyclic matrix, and this one has no such blocks";
            let help = "choose algorithm = \"flooding\", whose cores take any matrix";
            return refuse("decoder.algorithm", message, help);
        }
        require_folded(hardware, "a layered decoder")?;
        let fitting = unit_counts(lifting).filter(|units| edges / units <= MAX_LAYERED_STEPS);
        let fitting = fitting.collect_vec();
        if fitting.contains(&hardware.parallelism) {
            return Ok(());
        }
        let message = if !lifting.is_multiple_of(hardware.parallelism) {
            format!("`parallelism` must divide the lifting size, which is {lifting}")
        } else if hardware.parallelism > MAX_LANES {
            format!("a core is limited to {MAX_LANES} units")
        } else {
            format!("a layered core is limited to {MAX_LAYERED_STEPS} ones for each unit")
        };
        let help = match fitting[..] {
            [] => "choose a shorter code".to_owned(),
            _ => format!("choose one of {}", fitting.iter().join(", ")),
        };
        refuse("hardware.parallelism", message, help)
    }

    fn lut_count(&self, _: LdpcShape, _: &Hardware) -> usize {
        0
    }
}

pub(super) fn search_space(layered: &LayeredDesign) -> SearchSpace {
    SearchSpace {
        unit_counts: unit_counts(layered.lifting).collect(),
        can_interleave: true,
        has_wired_thresholds: true,
        folded_luts: [60.0, 20.0],
        ..SearchSpace::default()
    }
}
