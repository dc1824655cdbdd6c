//! The optimal quantizer of a binary-input channel.
//!
//! It cuts the outputs, sorted by LLR, into runs (Kurkoski and Yagi, 2014), so dynamic programming
//! finds it exactly. The sequential information bottleneck algorithm finds only a local optimum.

use std::iter::repeat_n;
use std::ops::Range;

use itertools::Itertools;

use super::Objective;
use crate::channel::{Channel, Outcome, Role};

/// The output alphabet that a quantizer is designed for.
#[derive(Clone, Copy)]
pub(crate) struct Alphabet {
    pub magnitudes: usize,
    pub objective: Objective,
}

impl Objective {
    pub(crate) fn with(self, magnitudes: usize) -> Alphabet {
        Alphabet { magnitudes, objective: self }
    }
}

impl Alphabet {
    /// Gives each of `outcomes`, which are sorted by LLR, its magnitude in the best quantizer.
    pub(crate) fn labels(self, outcomes: &[Outcome]) -> Vec<u8> {
        let Self { magnitudes: labels, objective } = self;
        if outcomes.len() <= labels {
            return (0..outcomes.len()).map(|label| label as u8).collect();
        }
        let runs = Runs::new(outcomes, objective);
        let ends = outcomes.len() + 1;
        let mut layers = vec![Layer {
            cost: (0..ends).map(|end| runs.cost(0..end)).collect(),
            start: vec![0; ends],
        }];
        for used in 2..=labels {
            let mut layer = Layer { cost: vec![f64::INFINITY; ends], start: vec![0; ends] };
            let first_end = if used == labels { ends - 1 } else { used };
            layer.fill(&layers[used - 2], &runs, first_end..ends, used - 1..ends);
            layers.push(layer);
        }
        let mut result = vec![0; outcomes.len()];
        let mut end = outcomes.len();
        for (label, layer) in layers.iter().enumerate().rev() {
            result[layer.start[end]..end].fill(label as u8);
            end = layer.start[end];
        }
        result
    }

    /// Labels outcomes that are sorted by a key, so that those of equal key share a magnitude.
    pub(crate) fn labels_by_key<K: PartialEq>(self, keyed: &[(K, Outcome)]) -> Vec<u8> {
        let groups = || keyed.chunk_by(|a, b| a.0 == b.0);
        let total =
            |group: &[(K, Outcome)]| group.iter().fold(Outcome::default(), |sum, x| sum + x.1);
        let labels = self.labels(&groups().map(total).collect_vec());
        groups().zip(labels).flat_map(|(group, label)| repeat_n(label, group.len())).collect()
    }

    /// Returns the output density of the best two-input node.
    pub(crate) fn compress(self, input: &Channel, role: Role) -> Channel {
        let keyed = input.sorted_pairs(role).into_iter().map(|(llr, _, p)| (llr, p)).collect_vec();
        let labels = self.labels_by_key(&keyed);
        Channel::collect(self.magnitudes, labels.into_iter().zip(keyed.iter().map(|pair| pair.1)))
    }

    pub(crate) fn max_magnitude(self) -> u8 {
        (self.magnitudes - 1) as u8
    }

    /// Returns what the objective minimizes, for an output with these outcomes.
    pub(crate) fn cost(self, outcomes: &[Outcome]) -> f64 {
        outcomes.iter().map(|outcome| outcome.cost(self.objective)).sum()
    }
}

/// Running sums that give the cost of any run of outcomes in constant time.
struct Runs {
    // Each sum starts from the end where its terms are small, so that differences stay exact.
    right_before: Vec<f64>,
    wrong_from: Vec<f64>,
    objective: Objective,
}

impl Runs {
    fn new(outcomes: &[Outcome], objective: Objective) -> Self {
        let mut right_before = vec![0.0; outcomes.len() + 1];
        let mut wrong_from = right_before.clone();
        for (up, down) in (0..outcomes.len()).zip((0..outcomes.len()).rev()) {
            right_before[up + 1] = right_before[up] + outcomes[up].right;
            wrong_from[down] = wrong_from[down + 1] + outcomes[down].wrong;
        }
        Self { right_before, wrong_from, objective }
    }

    fn cost(&self, run: Range<usize>) -> f64 {
        let right = self.right_before[run.end] - self.right_before[run.start];
        let wrong = self.wrong_from[run.start] - self.wrong_from[run.end];
        Outcome { right, wrong }.cost(self.objective)
    }
}

/// The least cost of each prefix with a given number of runs, and where its last run starts.
struct Layer {
    cost: Vec<f64>,
    start: Vec<usize>,
}

impl Layer {
    /// Solves the prefixes `ends`, by divide and conquer.
    ///
    /// The last run's start never moves down as the prefix grows, or as runs are added. So each
    /// solved prefix narrows the search for the others.
    fn fill(&mut self, fewer: &Self, runs: &Runs, ends: Range<usize>, starts: Range<usize>) {
        if ends.is_empty() {
            return;
        }
        let end = ends.start.midpoint(ends.end);
        let last = starts.end.min(end) - 1;
        let first = starts.start.max(fewer.start[end]).min(last);
        self.start[end] = first;
        for start in first..=last {
            let cost = fewer.cost[start] + runs.cost(start..end);
            if cost < self.cost[end] {
                (self.cost[end], self.start[end]) = (cost, start);
            }
        }
        let best = self.start[end];
        self.fill(fewer, runs, ends.start..end, starts.start..best + 1);
        self.fill(fewer, runs, end + 1..ends.end, best..starts.end);
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    const OBJECTIVES: [Objective; 2] = [Objective::Information, Objective::Bhattacharyya];

    fn random_outcomes(rng: &mut impl Rng, count: usize) -> Vec<Outcome> {
        let spread = [0.5, 5.0, 50.0][rng.random_range(0..3)];
        let llrs = (0..count).map(|_| rng.random_range(0.0..spread)).sorted_by(f64::total_cmp);
        let outcome = |llr: f64| Outcome { right: 1.0, wrong: (-llr).exp() }.scaled(rng.random());
        llrs.map(outcome).collect()
    }

    fn cost(outcomes: &[Outcome], labels: &[u8], objective: Objective) -> f64 {
        let channel = Channel::collect(8, labels.iter().copied().zip(outcomes.iter().copied()));
        channel.outcomes().iter().map(|outcome| outcome.cost(objective)).sum()
    }

    fn assert_best(outcomes: &[Outcome], labels: usize, rivals: &[Vec<u8>]) {
        for objective in OBJECTIVES {
            let found = cost(outcomes, &objective.with(labels).labels(outcomes), objective);
            let least =
                rivals.iter().map(|rival| cost(outcomes, rival, objective)).reduce(f64::min);
            approx::assert_relative_eq!(found, least.unwrap(), epsilon = 0.0, max_relative = 1e-9);
        }
    }

    #[test]
    fn equals_brute_force_over_every_assignment() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for (count, labels) in (2..=7).cartesian_product(1..=4u8) {
            let all = (0..count).map(|_| 0..labels).multi_cartesian_product().collect_vec();
            for _ in 0..5 {
                assert_best(&random_outcomes(&mut rng, count), labels.into(), &all);
            }
        }
    }

    #[test]
    fn equals_brute_force_over_every_cut_of_longer_inputs() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        for (count, labels) in [(60, 3), (30, 4), (20, 6), (16, 8)] {
            let label = |cuts: Vec<usize>| {
                (0..count).map(|i| cuts.partition_point(|&c| c <= i) as u8).collect()
            };
            let all = (1..count).combinations(labels - 1).map(label).collect_vec();
            for _ in 0..5 {
                assert_best(&random_outcomes(&mut rng, count), labels, &all);
            }
        }
    }

    #[test]
    fn equal_keys_share_a_label() {
        let outcome = Outcome { right: 0.2, wrong: 0.05 };
        let keyed = [(1, outcome), (1, outcome), (2, outcome), (2, outcome)];
        assert_eq!(Objective::Information.with(4).labels_by_key(&keyed), [0, 0, 1, 1]);
    }
}
