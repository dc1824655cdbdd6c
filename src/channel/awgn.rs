//! BPSK over additive white Gaussian noise. Bit 0 is sent as +1.

use std::f64::consts::SQRT_2;

use itertools::Itertools;

use super::{Channel, Outcome};

/// The range of design SNRs. Above it, a channel's error probabilities leave the range of `f64`.
pub(crate) const DESIGN_EBN0_DB: std::ops::RangeInclusive<f64> = -10.0..=20.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Awgn {
    pub sigma: f64,
}

impl Awgn {
    /// Makes the channel at this Eb/N0, where `rate` is message bits over transmitted bits.
    pub(crate) fn at(ebn0_db: f64, rate: f64) -> Self {
        Self { sigma: (2.0 * rate * libm::exp10(ebn0_db / 10.0)).sqrt().recip() }
    }

    /// Returns the LLR, ln p(y|0)/p(y|1), of the received value y.
    pub(crate) fn llr(self, y: f64) -> f64 {
        2.0 * y / (self.sigma * self.sigma)
    }

    /// Returns the probability that |y| lies between `low` and `high`.
    pub(crate) fn between(self, low: f64, high: f64) -> Outcome {
        let mass = |low: f64, high: f64| {
            let (low, high) = ((low - 1.0) / self.sigma, (high - 1.0) / self.sigma);
            // Subtracting the smaller tails keeps small probabilities exact.
            if low > 0.0 { tail(low) - tail(high) } else { tail(-high) - tail(-low) }.max(0.0)
        };
        Outcome { right: mass(low, high), wrong: mass(-high, -low) }
    }

    /// Returns the outcomes of cutting |y|, from `start` up, at rising `thresholds`.
    pub(crate) fn cells(self, start: f64, thresholds: &[f64]) -> Vec<Outcome> {
        let edges = [start].into_iter().chain(thresholds.iter().copied()).chain([f64::INFINITY]);
        edges.tuple_windows().map(|(low, high)| self.between(low, high)).collect()
    }

    pub(crate) fn quantized(self, thresholds: &[f64]) -> Channel {
        Channel::new(self.cells(0.0, thresholds))
    }
}

/// Returns the probability that a standard normal variable exceeds `x`.
pub(crate) fn tail(x: f64) -> f64 {
    0.5 * libm::erfc(x / SQRT_2)
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn uncoded_error_rate_is_the_textbook_one() {
        let error_probability = Awgn::at(9.59, 1.0).quantized(&[]).error_probability();
        assert_abs_diff_eq!(error_probability, 1e-5, epsilon = 1e-7);
    }
}
