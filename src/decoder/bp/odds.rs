//! The exact rule on p(1) / p(0), where a node takes one division at most, and no logarithm.

use crate::engine::{Kernel, Reals, Rule, lanewise};
use crate::simd::Table;

/// The largest odds, which are an LLR of 230. The product of two stays finite.
const SUREST: f64 = 1e100;
/// The odds of an unknown bit, and of a frozen one.
pub(super) const CONSTANTS: [f64; 2] = [1.0, 0.0];

#[inline(always)]
pub(super) fn check(a: f64, b: f64) -> f64 {
    (a + b) / (1.0 + a * b)
}

#[inline(always)]
pub(super) fn variable(a: f64, b: f64) -> f64 {
    (a * b).clamp(1.0 / SUREST, SUREST)
}

pub(super) struct Odds;

impl Kernel for Odds {
    type Messages = Reals;

    #[inline(always)]
    fn check(&self, _: &Rule, a: &Reals, b: &Reals) -> Reals {
        lanewise(|i| check(a[i], b[i]))
    }

    #[inline(always)]
    fn variable(&self, _: &Rule, a: &Reals, b: &Reals, flips: u64) -> Reals {
        lanewise(|i| variable(if flips >> i & 1 == 1 { a[i].recip() } else { a[i] }, b[i]))
    }

    #[inline(always)]
    fn decide(&self, odds: &Reals) -> u64 {
        odds.iter().enumerate().fold(0, |bits, (i, &odds)| bits | u64::from(odds > 1.0) << i)
    }

    #[inline(always)]
    fn relabel(&self, _: &Table, odds: &Reals) -> Reals {
        *odds
    }
}
