//! Rough counts of the six-input LUTs in the parts of an unrolled core, which guide its design.

use crate::channel::Role;
use crate::quantize::{Input, Method, Rounding};

/// Estimates one lane of a node, from the widths of its messages.
pub(super) fn node(method: Method, role: Role, input_bits: usize, output_bits: usize) -> f64 {
    let lookup = lookup(2 * (input_bits - 1) + usize::from(role == Role::Variable));
    let is_arithmetic = role == Role::Check || matches!(method, Method::MinSum { .. });
    let magnitude_bit = if is_arithmetic { lookup.min(3.0) } else { lookup };
    let sign = if role == Role::Check { 1.0 } else { input_bits.clamp(2, 5) as f64 - 1.0 };
    sign + magnitude_bit * (output_bits - 1) as f64
}

/// Estimates one lane of a channel quantizer whose byte thresholds are multiples of `stride`.
pub(super) fn quantizer(bits: usize, input: Input, stride: u8) -> f64 {
    // The bits below the stride matter only by being all zero, and only in a rounded negative byte.
    let zero_test = usize::from(stride > 1 && input.rounding == Rounding::Nearest);
    zero_test as f64 + (bits - 1) as f64 * lookup(8 - stride.ilog2() as usize + zero_test)
}

/// Estimates a delay line in LUT RAM, where four LUTs hold six bits of each word.
pub(super) fn delay(bits: usize) -> f64 {
    bits as f64 * 4.0 / 6.0
}

fn lookup(inputs: usize) -> f64 {
    libm::exp2(inputs.saturating_sub(6) as f64)
}
