//! The exact rule on p(1) / p(0), where a node takes one division at most, and no logarithm.

use crate::engine::{Kernel, Rule};
use crate::simd::{BLOCK_FRAMES, Table};

/// An LLR of 230. Products of two stay finite.
const SUREST: f64 = 1e100;
/// Unknown, and then frozen.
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
    type Messages = [f64; BLOCK_FRAMES];

    #[inline(always)]
    fn check(&self, _: &Rule, a: &Self::Messages, b: &Self::Messages) -> Self::Messages {
        let mut output = [0.0; BLOCK_FRAMES];
        for i in 0..BLOCK_FRAMES {
            output[i] = check(a[i], b[i]);
        }
        output
    }

    #[inline(always)]
    fn variable(
        &self,
        _: &Rule,
        a: &Self::Messages,
        b: &Self::Messages,
        flips: u64,
    ) -> Self::Messages {
        let mut output = [0.0; BLOCK_FRAMES];
        for i in 0..BLOCK_FRAMES {
            output[i] = variable(if flips >> i & 1 == 1 { a[i].recip() } else { a[i] }, b[i]);
        }
        output
    }

    #[inline(always)]
    fn decide(&self, odds: &Self::Messages) -> u64 {
        odds.iter().enumerate().fold(0, |bits, (i, &odds)| bits | u64::from(odds > 1.0) << i)
    }

    #[inline(always)]
    fn relabel(&self, _: &Table, odds: &Self::Messages) -> Self::Messages {
        *odds
    }
}
