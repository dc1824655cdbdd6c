//! The arithmetic of iterative decoding in floating point. Both engines share it, so as to round
//! alike.

use super::{Reals, float};
use crate::quantize::FloatRule;
use crate::simd::BLOCK_FRAMES;

/// The largest LLR that a check message can outweigh in the odds domain.
const LARGEST_LLR_IN_ODDS: f64 = 36.0;
/// The largest tanh(LLR / 2) of a check message, which stands for `LARGEST_LLR_IN_ODDS`.
const SUREST_TANH: f64 = (1.0 - f64::EPSILON).next_down();
/// This bound keeps products of odds finite and above zero.
const LARGEST_ODDS: f64 = 1e280;

/// The form in which a floating-point decoder holds its messages.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FloatDomain {
    /// Likelihood ratios p(1) / p(0), for the exact rule. They need no logarithm, but have little
    /// range.
    Odds,
    /// LLRs of any size, for either rule.
    Llrs(FloatRule),
}

impl FloatDomain {
    /// Returns the quickest domain that has the range for this frame.
    pub(crate) fn of_frame(rule: FloatRule, llrs: &[f64]) -> Self {
        let fits = llrs.iter().all(|llr| llr.abs() <= LARGEST_LLR_IN_ODDS);
        if fits && rule == FloatRule::Exact { Self::Odds } else { Self::Llrs(rule) }
    }

    /// Lists the domains that `of_frame` gives a block's frames, each with a mask of its frames.
    #[inline(always)]
    pub(crate) fn of_block(
        rule: FloatRule,
        llrs: &[Reals],
    ) -> impl Iterator<Item = (Self, u64)> + use<> {
        let mut largest = [0.0; BLOCK_FRAMES];
        for row in llrs {
            for lane in 0..BLOCK_FRAMES {
                largest[lane] = row[lane].abs().max(largest[lane]);
            }
        }
        let is_odds = |lane: usize| Self::of_frame(rule, &[largest[lane]]) == Self::Odds;
        let odds = (0..BLOCK_FRAMES).fold(0, |bits, lane| bits | u64::from(is_odds(lane)) << lane);
        [(Self::Odds, odds), (Self::Llrs(rule), !odds)].into_iter().filter(|form| form.1 != 0)
    }

    #[inline(always)]
    pub(crate) fn of_llr(self, llr: f64) -> f64 {
        match self {
            Self::Odds => float::odds(llr),
            Self::Llrs(_) => llr,
        }
    }

    #[inline(always)]
    pub(crate) fn is_one(self, message: f64) -> bool {
        match self {
            Self::Odds => message > 1.0,
            Self::Llrs(_) => message < 0.0,
        }
    }

    #[inline(always)]
    pub(crate) fn add(self, posterior: f64, c2v: f64) -> f64 {
        match self {
            Self::Odds => (posterior * c2v).clamp(1.0 / LARGEST_ODDS, LARGEST_ODDS),
            Self::Llrs(_) => posterior + c2v,
        }
    }

    #[inline(always)]
    pub(crate) fn subtract(self, posterior: f64, c2v: f64) -> f64 {
        match self {
            Self::Odds => posterior / c2v,
            Self::Llrs(_) => posterior - c2v,
        }
    }

    /// Maps a message to the form that `parity` takes, and back. Odds become tanh(LLR / 2).
    #[inline(always)]
    pub(crate) fn to_check_domain(self, message: f64) -> f64 {
        match self {
            Self::Odds => (1.0 - message) / (1.0 + message),
            Self::Llrs(_) => message,
        }
    }

    /// Returns `to_check_domain` of `subtract`, in one division.
    #[inline(always)]
    pub(crate) fn variable_to_check(self, posterior: f64, c2v: f64) -> f64 {
        match self {
            Self::Odds => (c2v - posterior) / (c2v + posterior),
            Self::Llrs(_) => posterior - c2v,
        }
    }

    /// Returns the message of a check of degree 1. No check's is stronger, which keeps all sums
    /// finite.
    #[inline(always)]
    pub(crate) fn certainty(self) -> f64 {
        match self {
            Self::Odds => SUREST_TANH,
            Self::Llrs(_) => float::CERTAIN_LLR,
        }
    }

    #[inline(always)]
    pub(crate) fn parity(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Odds => a * b,
            Self::Llrs(rule) => float::check(rule, a, b),
        }
    }
}
