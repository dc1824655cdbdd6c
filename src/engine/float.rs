//! The check node and the path metric of the floating-point decoders.

use crate::quantize::FloatRule;
use crate::simd::{BLOCK_FRAMES, exp, ln_ratio};

/// Beyond this LLR, the exact rule's corrections are below 2e-22.
const NEGLIGIBLE: f64 = 50.0;

/// The LLR of a frozen bit, or from a check of degree 1. It exceeds any sum of a frame's LLRs.
pub(crate) const CERTAIN_LLR: f64 = 1e200;

/// Returns p(1) / p(0). The clamp keeps it finite in lanes whose frames use the other domain.
#[inline(always)]
pub(crate) fn odds(llr: f64) -> f64 {
    exp(-llr.clamp(-230.0, 230.0))
}

/// Returns the minimum in one instruction, unlike `f64::min`. No LLR is NaN.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn odds_against(size: f64) -> f64 {
    exp(-least(size, NEGLIGIBLE))
}

/// Returns the LLR of the parity of two bits.
#[inline(always)]
pub(crate) fn check(rule: FloatRule, a: f64, b: f64) -> f64 {
    let mut size = least(a.abs(), b.abs());
    if rule == FloatRule::Exact {
        size += ln_ratio(odds_against(a.abs() + b.abs()), odds_against((a.abs() - b.abs()).abs()));
    }
    // Rounding can leave a size just below zero, whose sign this replaces.
    size.copysign(a) * 1f64.copysign(b)
}

/// Returns the increase of a path metric for a bit that agrees with the sign of `llr`.
#[inline(always)]
pub(crate) fn cost_of_agreeing(rule: FloatRule, llr: f64) -> f64 {
    if rule == FloatRule::Exact { ln_ratio(odds_against(llr.abs()), 0.0) } else { 0.0 }
}

/// One floating-point message of each frame of a block.
pub(crate) type Reals = [f64; BLOCK_FRAMES];

/// Fills a vector lane by lane. The closure has to be short, to be inlined into vector code.
#[inline(always)]
pub(crate) fn lanewise(value: impl Fn(usize) -> f64) -> Reals {
    let mut values = [0.0; BLOCK_FRAMES];
    for (lane, slot) in values.iter_mut().enumerate() {
        *slot = value(lane);
    }
    values
}

#[cfg(test)]
mod tests {
    use approx::{assert_abs_diff_eq, assert_relative_eq};

    use super::*;

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(5000))]

        #[test]
        fn agree_with_the_standard_library(x in -700.0..700.0, a in -12.0..12.0, b in -12.0f64..12.0) {
            assert_relative_eq!(exp(x), f64::exp(x), epsilon = 0.0, max_relative = 1e-15);
            let expected = ((1.0 + f64::exp(a + b)) / (f64::exp(a) + f64::exp(b))).ln();
            assert_abs_diff_eq!(check(FloatRule::Exact, a, b), expected, epsilon = 1e-14);
            let cost = cost_of_agreeing(FloatRule::Exact, b);
            assert_relative_eq!(cost, f64::exp(-b.abs()).ln_1p(), epsilon = 0.0, max_relative = 2e-15);
        }
    }
}
