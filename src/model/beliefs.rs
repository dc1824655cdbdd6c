//! The arithmetic of LDPC decoding in floating point. Both engines share it, so as to round alike.

use super::math;
use crate::config::FloatRule;

/// The surest message that is not 1: an LLR of 36.
const SUREST_TANH: f64 = (1.0 - f64::EPSILON).next_down();
/// Keeps products of odds finite and above zero.
const LARGEST_ODDS: f64 = 1e280;
/// Stands for certainty at a check of degree 1, yet is small enough to be subtracted again.
const SUREST_LLR: f64 = 1e9;

/// p(1) / p(0).
#[inline(always)]
fn odds_of(llr: f64) -> f64 {
    math::exp(-llr.clamp(-600.0, 600.0))
}

/// A belief is p(1) / p(0) under the exact rule, and an LLR under the minimum rule.
#[derive(Clone, Copy)]
pub(super) struct Beliefs(pub FloatRule);

impl Beliefs {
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

    /// `for_check` of `without`, in one division. A flooding variable's message.
    #[inline(always)]
    pub(super) fn question(self, posterior: f64, answer: f64) -> f64 {
        if self.is_exact() {
            (answer - posterior) / (answer + posterior)
        } else {
            posterior - answer
        }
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
