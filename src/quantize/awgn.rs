//! BPSK over additive white Gaussian noise. Bit 0 is sent as +1.

use std::f64::consts::SQRT_2;

use itertools::Itertools;

use super::optimal::best_labels;
use super::{Channel, Outcome};
use crate::config::Objective;

/// Cells in which `best_thresholds` cuts the received value: 0.003 σ each.
const GRID_CELLS: usize = 2048;
const GRID_SIGMAS: f64 = 6.0;
const POLISHING_ROUNDS: usize = 300;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Awgn {
    pub sigma: f64,
}

impl Awgn {
    /// `rate` is message bits over transmitted bits.
    pub(crate) fn at(ebn0_db: f64, rate: f64) -> Self {
        Self { sigma: (2.0 * rate * libm::exp10(ebn0_db / 10.0)).sqrt().recip() }
    }

    /// ln p(y|0)/p(y|1) of the received value y.
    pub(crate) fn llr(self, y: f64) -> f64 {
        2.0 * y / (self.sigma * self.sigma)
    }

    /// The probability that |y| lies between `low` and `high`.
    pub(crate) fn between(self, low: f64, high: f64) -> Outcome {
        let mass = |low: f64, high: f64| {
            let (low, high) = ((low - 1.0) / self.sigma, (high - 1.0) / self.sigma);
            // Tails are exact where they are small.
            if low > 0.0 { tail(low) - tail(high) } else { tail(-high) - tail(-low) }.max(0.0)
        };
        Outcome { right: mass(low, high), wrong: mass(-high, -low) }
    }

    /// The outcomes of cutting |y|, from `start` up, at rising `thresholds`.
    pub(crate) fn cells(self, start: f64, thresholds: &[f64]) -> Vec<Outcome> {
        let edges = [start].into_iter().chain(thresholds.iter().copied()).chain([f64::INFINITY]);
        edges.tuple_windows().map(|(low, high)| self.between(low, high)).collect()
    }

    pub(crate) fn quantized(self, thresholds: &[f64]) -> Channel {
        Channel::new(self.cells(0.0, thresholds))
    }

    /// The positive thresholds on y of the best quantizer with `magnitudes` magnitudes.
    pub(crate) fn best_thresholds(self, magnitudes: usize, objective: Objective) -> Vec<f64> {
        let step = GRID_SIGMAS * self.sigma / GRID_CELLS as f64;
        let grid = (1..GRID_CELLS).map(|cell| cell as f64 * step).collect_vec();
        let labels = best_labels(&self.cells(0.0, &grid), magnitudes, objective);
        let cuts = labels.windows(2).zip(grid).filter(|(pair, _)| pair[0] != pair[1]);
        self.polished(cuts.map(|cut| cut.1).collect(), objective)
    }

    /// Moves the thresholds off the grid, each to where y fits the labels on both sides equally.
    ///
    /// The optimum is so flat that the grid alone leaves them several cells away from it.
    fn polished(self, mut thresholds: Vec<f64>, objective: Objective) -> Vec<f64> {
        for _ in 0..POLISHING_ROUNDS {
            let slopes =
                self.cells(0.0, &thresholds).into_iter().map(|cell| cell.slopes(objective));
            let balance = |(low, high): (Outcome, Outcome)| {
                libm::log((high.wrong - low.wrong) / (low.right - high.right)) / self.llr(1.0)
            };
            let moved: Vec<f64> = slopes.tuple_windows().map(balance).collect();
            if !moved.iter().all(|y| y.is_normal() && *y > 0.0) || !moved.is_sorted_by(|a, b| a < b)
            {
                break;
            }
            thresholds = moved;
        }
        thresholds
    }
}

/// The probability that a standard normal variable exceeds `x`.
pub(crate) fn tail(x: f64) -> f64 {
    0.5 * libm::erfc(x / SQRT_2)
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    /// The expected figures come from an independent implementation. Shah, Stark and Bauch (2019)
    /// give 0.56 and 0.99 for the last two thresholds of eight labels.
    #[test]
    fn known_quantizers_at_variance_one_half() {
        let awgn = Awgn { sigma: 0.5f64.sqrt() };
        let eight = awgn.best_thresholds(4, Objective::Information);
        assert_abs_diff_eq!(eight[..], [0.266, 0.568, 0.995], epsilon = 0.005);
        assert_abs_diff_eq!(
            awgn.quantized(&eight).llrs()[..],
            [0.53, 1.64, 3.03, 5.35],
            epsilon = 0.01
        );
        assert_abs_diff_eq!(awgn.quantized(&eight).information(), 0.71447, epsilon = 1e-5);

        let sixteen = awgn.best_thresholds(8, Objective::Information);
        let known = [0.130, 0.266, 0.412, 0.573, 0.766, 1.011, 1.376];
        assert_abs_diff_eq!(sixteen[..5], known[..5], epsilon = 0.005);
        // The last two known thresholds lie beside the optimum, and keep less information. These
        // are from a Nelder-Mead search on the exact integrals, started at the known ones.
        assert_abs_diff_eq!(sixteen[5..], [1.005_81, 1.369_11], epsilon = 1e-4);
        assert!(awgn.quantized(&sixteen).information() > awgn.quantized(&known).information());
        assert_abs_diff_eq!(awgn.quantized(&sixteen).information(), 0.71969, epsilon = 1e-5);
    }

    #[test]
    fn uncoded_error_rate_is_the_textbook_one() {
        let error_probability = Awgn::at(9.59, 1.0).quantized(&[]).error_probability();
        assert_abs_diff_eq!(error_probability, 1e-5, epsilon = 1e-7);
    }
}
