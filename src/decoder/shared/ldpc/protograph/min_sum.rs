//! Offset min-sum as fixed tables, with the step and the offset that converge soonest.

use rayon::prelude::*;

use super::search::{Candidate, Evaluator, STRIDE_DB, USUAL_DB};
use crate::quantize::{ChannelQuantizer, FixedTables, Widths, search, translated};

/// The least LLR that the largest message stands for, in a code with an accumulator. With less, its
/// trapping sets hold the FER of a long frame above 1e-2.
const LEAST_ACCUMULATOR_RANGE: f64 = 7.2;

#[derive(Clone, Copy)]
pub(super) struct MinSum<'a> {
    pub evaluator: Evaluator<'a>,
    pub widths: Widths,
    /// The channel's byte thresholds are multiples of this.
    pub stride: u8,
}

impl MinSum<'_> {
    /// Makes the candidate whose channel quantizer has this `step`, which is an LLR.
    pub(super) fn candidate(&self, noise_db: f64, offset: u8, step: f64) -> Candidate {
        let Self { evaluator, widths, stride } = *self;
        let ([own, mean], magnitudes) = (evaluator.noises(noise_db), widths.channel_magnitudes());
        let mut tables = FixedTables::min_sum(widths, offset);
        let Some(quantizer) = evaluator.shared_quantizer else {
            let (step, input) = (step / own.llr(1.0), evaluator.input);
            let thresholds = ChannelQuantizer::uniform(mean, magnitudes, step, input).thresholds;
            let quantizer = ChannelQuantizer::in_strides(thresholds, stride, mean, input);
            return evaluator.candidate(noise_db, quantizer, tables);
        };
        // A shared quantizer has steps of its own, so its LLRs are rounded once more.
        let (llrs, largest) =
            (evaluator.channel(noise_db, quantizer).llrs(), widths.max_magnitude());
        let values = translated(&llrs, step * f64::from(largest), largest.into());
        tables.channel_values = values.map(|value| value as u8).collect();
        evaluator.candidate(noise_db, quantizer.clone(), tables)
    }

    /// Takes the longest stride that costs next to nothing.
    pub(super) fn design(&self) -> Candidate {
        let finest = self.best();
        let strides = self.evaluator.strides().iter();
        let mut strided = strides.map(|&stride| Self { stride, ..*self }.best());
        strided.find(|strided| strided.noise_db <= finest.noise_db + STRIDE_DB).unwrap_or(finest)
    }

    /// Searches for the best step and offset.
    fn best(&self) -> Candidate {
        let sizes = [self.widths.magnitudes(), self.widths.channel_magnitudes()];
        let (narrow, wide) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
        let usual = |noise_db| self.candidate(noise_db, (narrow / 16) as u8, 8.0 / narrow as f64);
        let mut best = self.evaluator.settle(USUAL_DB, usual);
        let is_guarded = self.evaluator.graph.guards_its_accumulator(self.widths);
        let least_range = if is_guarded { LEAST_ACCUMULATOR_RANGE } else { 0.0 };
        let finest = (3.0 / wide as f64).max(least_range / f64::from(self.widths.max_magnitude()));
        // The first SNR may be far too high for the tuning to be right.
        for _ in 0..2 {
            let tuned = |offset: usize| {
                let offset = (offset * narrow.div_ceil(32)) as u8;
                search::least(finest, 24.0 / narrow as f64, 8, |step| {
                    let candidate = self.candidate(best.noise_db, offset, step);
                    (self.evaluator.score(&candidate), (offset, step))
                })
            };
            let trials = (0..=(sizes[0] / 4).min(3)).into_par_iter().map(tuned);
            let (offset, step) =
                trials.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are some").1;
            best = self
                .evaluator
                .settle(best.noise_db, |noise_db| self.candidate(noise_db, offset, step));
        }
        best
    }
}
