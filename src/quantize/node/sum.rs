//! The density of a sum of translated messages, as a variable node adds them up.

use crate::channel::Outcome;

/// The probability of each integer where the bit is 0, centred on 0 and clipped at both ends.
#[derive(Clone)]
pub(crate) struct SumDensity(pub Vec<f64>);

impl SumDensity {
    /// Makes the density of the integer 0, among those from `-reach` to `reach`.
    pub(crate) fn zero(reach: usize) -> Self {
        Self((0..=2 * reach).map(|at| f64::from(at == reach)).collect())
    }

    pub(crate) fn reach(&self) -> usize {
        self.0.len() / 2
    }

    /// Returns the probability of a wrong sign. With random codewords, a tie is wrong half the
    /// time.
    pub(crate) fn error_probability(&self) -> f64 {
        self.0[..self.reach()].iter().sum::<f64>() + self.0[self.reach()] / 2.0
    }

    /// Adds one more message, whose magnitudes translate to `values`.
    ///
    /// It drops `negligible` terms, which would only turn into subnormal numbers, and those are
    /// slow.
    #[inline(always)]
    pub(crate) fn plus(&self, message: &[Outcome], values: &[u8], negligible: f64) -> Self {
        // The sums of a run this long stay in vector registers.
        const RUN: usize = 32;
        let sum = &self.0;
        let margin = usize::from(values.iter().copied().max().unwrap_or(0));
        // Each term is a probability, and where in `padded` the result's first entry reads.
        let terms = values.iter().zip(message).flat_map(|(&value, outcome)| {
            let value = usize::from(value);
            [(outcome.right, margin - value), (outcome.wrong, margin + value)]
        });
        let terms: Vec<_> = terms.filter(|term| term.0 > negligible).collect();
        let length = (sum.len() + 2 * margin).next_multiple_of(RUN);
        let mut padded = vec![0.0; length + 2 * margin];
        padded[2 * margin..][..sum.len()].copy_from_slice(sum);
        let mut next = Vec::with_capacity(length);
        for first in (0..length).step_by(RUN) {
            let mut totals = [0.0; RUN];
            for &(probability, start) in &terms {
                for (total, before) in totals.iter_mut().zip(&padded[first + start..][..RUN]) {
                    *total += probability * before;
                }
            }
            next.extend(totals);
        }
        let below: f64 = next.drain(..margin).sum();
        let above: f64 = next.drain(sum.len()..).sum();
        next[0] += below;
        next[sum.len() - 1] += above;
        Self(next)
    }
}
