//! How often a repetition leaf is decided wrongly from the sum of its messages' values.

use crate::channel::Outcome;

/// Returns the leaf's error probability given its last message, for each magnitude with the right
/// sign and with the wrong one. `outcomes` is the density of each of its `length` messages.
pub(crate) fn errors_by_last(outcomes: &[Outcome], values: &[u8], length: usize) -> Vec<Outcome> {
    let largest = usize::from(values[values.len() - 1]);
    // The index of a sum counts up from the most negative one.
    let mut sums = vec![1.0];
    for _ in 1..length {
        let mut wider = vec![0.0; sums.len() + 2 * largest];
        for (outcome, &value) in outcomes.iter().zip(values) {
            let value = usize::from(value);
            for (shift, p) in [(largest + value, outcome.right), (largest - value, outcome.wrong)] {
                wider[shift..].iter_mut().zip(&sums).for_each(|(sum, q)| *sum += p * q);
            }
        }
        sums = wider;
    }
    let zero = sums.len() / 2;
    let below = |end: usize| sums[..end].iter().sum::<f64>();
    // A total of zero follows the last message, and so is wrong only if that is.
    let errors = |&value: &u8| Outcome {
        right: below(zero - usize::from(value)),
        wrong: below(zero + usize::from(value) + 1),
    };
    values.iter().map(errors).collect()
}

pub(crate) fn error_probability(outcomes: &[Outcome], values: &[u8], length: usize) -> f64 {
    let errors = errors_by_last(outcomes, values, length);
    outcomes.iter().zip(errors).map(|(outcome, errors)| outcome.dot(errors)).sum()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn the_error_probability_equals_a_count_over_all_messages() {
        let outcomes = [(0.2, 0.15), (0.3, 0.1), (0.22, 0.03)];
        let outcomes = outcomes.map(|(right, wrong)| Outcome { right, wrong });
        for (values, length) in [([0, 1, 2], 2), ([0, 1, 2], 4), ([1, 3, 4], 4)] {
            let messages = outcomes.iter().zip(values).flat_map(|(outcome, value)| {
                [(outcome.right, 1, value), (outcome.wrong, -1, value)]
            });
            let error = |word: Vec<(f64, i32, u8)>| {
                let sum: i32 = word.iter().map(|&(_, sign, value)| sign * i32::from(value)).sum();
                let is_wrong = 2 * sum + word[length - 1].1 < 0;
                f64::from(is_wrong) * word.iter().map(|message| message.0).product::<f64>()
            };
            let words = vec![messages; length].into_iter().multi_cartesian_product();
            let counted: f64 = words.map(error).sum();
            let computed = error_probability(&outcomes, &values, length);
            approx::assert_relative_eq!(computed, counted, max_relative = 1e-12);
        }
    }
}
