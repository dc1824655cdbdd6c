//! Functions for the floating-point decoders. A library's do not compile to vector code, and these
//! also give the same bits on every processor.

use std::f64::consts::LOG2_E;

/// Returns e to the power x, for x from -700 to 700.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    /// Adding it rounds to a whole number, which is then the sum's low bits.
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
    /// The constant ln 2, in two parts. The first is short enough that its multiples are exact.
    const LN_2: [f64; 2] = [45_426.0 / 65_536.0, 1.428_606_820_309_417_3e-6];
    let shifted = x * LOG2_E + ROUNDER;
    let octaves = shifted - ROUNDER;
    let rest = x - octaves * LN_2[0] - octaves * LN_2[1];
    let series = polynomial(rest, const { inverse_factorials() });
    f64::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 52))
}

/// Returns ln((1 + a) / (1 + b)) for a and b from 0 to 1, as twice an inverse hyperbolic tangent.
#[inline(always)]
pub(crate) fn ln_ratio(a: f64, b: f64) -> f64 {
    let tanh = (a - b) / (2.0 + a + b);
    2.0 * tanh * polynomial(tanh * tanh, const { inverse_odd_numbers() })
}

/// Sums the even and the odd powers apart, which halves the chain of dependent operations.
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
