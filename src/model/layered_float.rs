//! The arithmetic of layered decoding in floating point, which both engines share so as to round alike.

use super::math;
use super::wide_float::{LARGEST_ODDS, SUREST_LLR, SUREST_TANH, odds_of};
use crate::config::FloatRule;

/// A belief is p(1) / p(0) under the exact rule, and an LLR under the minimum rule.
#[derive(Clone, Copy)]
pub(super) struct FloatLayers(pub FloatRule);

impl FloatLayers {
    #[inline(always)]
    fn is_exact(self) -> bool {
        self.0 == FloatRule::Exact
    }

    #[inline(always)]
    pub(super) fn of_llr(self, llr: f64) -> f64 {
        if self.is_exact() { odds_of(llr) } else { llr }
    }

    #[inline(always)]
    pub(super) fn is_one(self, belief: f64) -> bool {
        if self.is_exact() { belief > 1.0 } else { belief < 0.0 }
    }

    #[inline(always)]
    pub(super) fn with(self, posterior: f64, answer: f64) -> f64 {
        if self.is_exact() {
            (posterior * answer).clamp(1.0 / LARGEST_ODDS, LARGEST_ODDS)
        } else {
            posterior + answer
        }
    }

    #[inline(always)]
    pub(super) fn without(self, posterior: f64, answer: f64) -> f64 {
        if self.is_exact() { posterior / answer } else { posterior - answer }
    }

    /// From a belief to what `parity` takes, and back: the exact rule multiplies tanh(LLR / 2).
    #[inline(always)]
    pub(super) fn for_check(self, belief: f64) -> f64 {
        if self.is_exact() { (1.0 - belief) / (1.0 + belief) } else { belief }
    }

    #[inline(always)]
    pub(super) fn certainty(self) -> f64 {
        if self.is_exact() { SUREST_TANH } else { SUREST_LLR }
    }

    #[inline(always)]
    pub(super) fn parity(self, a: f64, b: f64) -> f64 {
        if self.is_exact() { a * b } else { math::check(FloatRule::Min, a, b) }
    }
}
