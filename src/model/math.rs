//! Functions for the floating-point decoders. A library's do not compile to vector code, and these
//! also give the same bits on every processor.

use std::f64::consts::LOG2_E;

use crate::config::FloatRule;

/// Beyond this LLR, the exact rule's corrections are below 2e-22.
const NEGLIGIBLE: f64 = 50.0;

/// What a frozen bit or a check of degree 1 says: more than any sum of a frame's LLRs.
pub(super) const CERTAIN_LLR: f64 = 1e200;

/// For x from -700 to 700.
#[inline(always)]
pub(super) fn exp(x: f64) -> f64 {
    /// Adding it rounds to a whole number, which is then the sum's low bits.
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
    /// ln 2 in two parts. The first is short enough that its multiples are exact.
    const LN_2: [f64; 2] = [45_426.0 / 65_536.0, 1.428_606_820_309_417_3e-6];
    let shifted = x * LOG2_E + ROUNDER;
    let octaves = shifted - ROUNDER;
    let rest = x - octaves * LN_2[0] - octaves * LN_2[1];
    let series = polynomial(rest, const { inverse_factorials() });
    f64::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 52))
}

/// p(1) / p(0). The clamp keeps it finite in a block's other lanes, whose frames may have any size.
#[inline(always)]
pub(super) fn odds(llr: f64) -> f64 {
    exp(-llr.clamp(-230.0, 230.0))
}

/// ln((1 + a) / (1 + b)) for a and b from 0 to 1, as twice an inverse hyperbolic tangent.
#[inline(always)]
fn ln_ratio(a: f64, b: f64) -> f64 {
    let tanh = (a - b) / (2.0 + a + b);
    2.0 * tanh * polynomial(tanh * tanh, const { inverse_odd_numbers() })
}

/// Even and odd powers apart, which halves the chain of dependent operations.
#[inline(always)]
fn polynomial<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    let (mut even, mut odd, mut power) = (coefficients[N - 2], coefficients[N - 1], N - 2);
    while power > 0 {
        power -= 2;
        (even, odd) =
            (even * (x * x) + coefficients[power], odd * (x * x) + coefficients[power + 1]);
    }
    even + odd * x
}

const fn inverse_factorials() -> [f64; 14] {
    let (mut terms, mut power) = ([1.0; 14], 1);
    while power < terms.len() {
        terms[power] = terms[power - 1] / power as f64;
        power += 1;
    }
    terms
}

const fn inverse_odd_numbers() -> [f64; 16] {
    let (mut terms, mut power) = ([1.0; 16], 1);
    while power < terms.len() {
        terms[power] = 1.0 / (2 * power + 1) as f64;
        power += 1;
    }
    terms
}

/// Unlike `f64::min`, this is one instruction. No LLR is NaN.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn odds_against(size: f64) -> f64 {
    exp(-least(size, NEGLIGIBLE))
}

/// The LLR of the parity of two bits.
#[inline(always)]
pub(super) fn check(rule: FloatRule, a: f64, b: f64) -> f64 {
    let mut size = least(a.abs(), b.abs());
    if rule == FloatRule::Exact {
        size += ln_ratio(odds_against(a.abs() + b.abs()), odds_against((a.abs() - b.abs()).abs()));
    }
    // Rounding can leave a size just below zero, whose sign this replaces.
    size.copysign(a) * 1f64.copysign(b)
}

/// What a path's metric gains from a bit that agrees with the sign of `llr`.
#[inline(always)]
pub(super) fn cost_of_agreeing(rule: FloatRule, llr: f64) -> f64 {
    if rule == FloatRule::Exact { ln_ratio(odds_against(llr.abs()), 0.0) } else { 0.0 }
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
