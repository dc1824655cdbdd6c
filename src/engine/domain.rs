//! The arithmetic of iterative decoding in floating point. Both engines share it, so as to round alike.

use super::{Reals, float};
use crate::quantize::FloatRule;
use crate::simd::BLOCK_FRAMES;

/// No check's message in odds is surer than this LLR, so it could not outweigh a larger one.
const LARGEST_LLR_IN_ODDS: f64 = 36.0;
/// The largest tanh(LLR / 2) of a check's message, which stands for that LLR.
const SUREST_TANH: f64 = (1.0 - f64::EPSILON).next_down();
/// Keeps products of odds finite and above zero.
const LARGEST_ODDS: f64 = 1e280;

/// The form in which a decoder holds what it believes of a bit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FloatDomain {
    /// The exact rule on p(1) / p(0). It needs no logarithm, but its range is short.
    Odds,
    /// Either rule on LLRs, of any size.
    Llrs(FloatRule),
}

impl FloatDomain {
    /// The quickest form that has the range for this frame.
    pub(crate) fn of_frame(rule: FloatRule, llrs: &[f64]) -> Self {
        let fits = llrs.iter().all(|llr| llr.abs() <= LARGEST_LLR_IN_ODDS);
        if fits && rule == FloatRule::Exact { Self::Odds } else { Self::Llrs(rule) }
    }

    /// The forms that `of_frame` gives the frames of a block, each with a bit for its frames.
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

    /// From a belief to what `parity` takes, and back: odds become tanh(LLR / 2).
    #[inline(always)]
    pub(crate) fn to_check_domain(self, message: f64) -> f64 {
        match self {
            Self::Odds => (1.0 - message) / (1.0 + message),
            Self::Llrs(_) => message,
        }
    }

    /// `to_check_domain` of `without`, in one division. A flooding variable's message.
    #[inline(always)]
    pub(crate) fn variable_to_check(self, posterior: f64, c2v: f64) -> f64 {
        match self {
            Self::Odds => (c2v - posterior) / (c2v + posterior),
            Self::Llrs(_) => posterior - c2v,
        }
    }

    /// What a check of degree 1 says. No check says more, which keeps all sums finite.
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
