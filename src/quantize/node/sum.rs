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
        let sum = &self.0;
        let margin = usize::from(values.iter().copied().max().unwrap_or(0));
        let mut wide = vec![0.0; sum.len() + 2 * margin];
        for (&value, outcome) in values.iter().zip(message) {
            let value = usize::from(value);
            let signs = [(margin + value, outcome.right), (margin - value, outcome.wrong)];
            for (start, probability) in signs.into_iter().filter(|sign| sign.1 > negligible) {
                for (total, before) in wide[start..].iter_mut().zip(sum) {
                    *total += probability * before;
                }
            }
        }
        let mut next = wide[margin..margin + sum.len()].to_vec();
        next[0] += wide[..margin].iter().sum::<f64>();
        next[sum.len() - 1] += wide[margin + sum.len()..].iter().sum::<f64>();
        Self(next)
    }
}
