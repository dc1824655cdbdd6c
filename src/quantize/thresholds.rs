//! The best thresholds for the output of an AWGN channel.

use itertools::Itertools;

use super::{Alphabet, Objective};
use crate::channel::{Awgn, Outcome};

/// The number of cells, of 0.003 σ each, into which `best_thresholds` cuts the received value.
const GRID_CELLS: usize = 2048;
const GRID_SIGMAS: f64 = 6.0;
const POLISHING_ROUNDS: usize = 300;

impl Awgn {
    /// Returns the positive thresholds on y of the best quantizer for `alphabet`.
    pub(crate) fn best_thresholds(self, alphabet: Alphabet) -> Vec<f64> {
        let step = GRID_SIGMAS * self.sigma / GRID_CELLS as f64;
        let grid = (1..GRID_CELLS).map(|cell| cell as f64 * step).collect_vec();
        let labels = alphabet.labels(&self.cells(0.0, &grid));
        let cuts = labels.windows(2).zip(grid).filter(|(pair, _)| pair[0] != pair[1]);
        self.polished(cuts.map(|cut| cut.1).collect(), alphabet.objective)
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

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    /// The expected figures come from an independent implementation. Shah, Stark and Bauch (2019)
    /// give 0.56 and 0.99 for the last two thresholds of eight labels.
    #[test]
    fn known_quantizers_at_variance_one_half() {
        let awgn = Awgn { sigma: 0.5f64.sqrt() };
        let eight = awgn.best_thresholds(Objective::Information.with(4));
        assert_abs_diff_eq!(eight[..], [0.266, 0.568, 0.995], epsilon = 0.005);
        assert_abs_diff_eq!(
            awgn.quantized(&eight).llrs()[..],
            [0.53, 1.64, 3.03, 5.35],
            epsilon = 0.01
        );
        assert_abs_diff_eq!(awgn.quantized(&eight).information(), 0.71447, epsilon = 1e-5);

        let sixteen = awgn.best_thresholds(Objective::Information.with(8));
        let known = [0.130, 0.266, 0.412, 0.573, 0.766, 1.011, 1.376];
        assert_abs_diff_eq!(sixteen[..5], known[..5], epsilon = 0.005);
        // The last two known thresholds lie beside the optimum, and keep less information. These
        // are from a Nelder-Mead search on the exact integrals, started at the known ones.
        assert_abs_diff_eq!(sixteen[5..], [1.005_81, 1.369_11], epsilon = 1e-4);
        assert!(awgn.quantized(&sixteen).information() > awgn.quantized(&known).information());
        assert_abs_diff_eq!(awgn.quantized(&sixteen).information(), 0.71969, epsilon = 1e-5);
    }
}
