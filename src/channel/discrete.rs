//! Binary-input symmetric channels with finitely many outputs.

use std::f64::consts::LN_2;

use super::Outcome;

/// The two kinds of node in a decoder's graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// A check node, or the polar f. The output's bit is the parity of the inputs' bits.
    Check,
    /// A variable node, or the polar g. All inputs are messages about the output's bit.
    Variable,
}

impl Role {
    /// Lists whether the signs of two inputs differ, for each case that gives another magnitude.
    pub(crate) fn sign_cases(self) -> &'static [bool] {
        if self == Self::Check { &[false] } else { &[false, true] }
    }

    /// Returns the outcome of a node's output. That of a variable node has the sign of `a`.
    pub(crate) fn combine(self, a: Outcome, b: Outcome, differ: bool) -> Outcome {
        match self {
            Self::Check => a.parity(b),
            Self::Variable => a.both(if differ { b.swapped() } else { b }),
        }
    }

    /// Returns the exact LLR of a node's output, from the positive LLRs of its inputs.
    pub(crate) fn llr(self, a: f64, b: f64, differ: bool) -> f64 {
        match self {
            Self::Check => log_tanh(log_tanh(a) + log_tanh(b)),
            Self::Variable if differ => a - b,
            Self::Variable => a + b,
        }
    }
}

/// The two inputs of a node, reduced to all that the magnitude of its output depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pair {
    pub larger: u8,
    pub smaller: u8,
    /// Whether the inputs disagree on the bit. It is always false at a check node.
    pub differ: bool,
}

impl Pair {
    /// Returns the outcome of this pair in either order, where `a` belongs to the larger magnitude.
    fn outcome(self, role: Role, a: Outcome, b: Outcome) -> Outcome {
        role.combine(a, b, self.differ).scaled(if self.larger == self.smaller { 1.0 } else { 2.0 })
    }

    /// Adds the values of the two magnitudes, or subtracts the smaller where the signs differ.
    pub(crate) fn sum(self, values: &[u16]) -> u16 {
        let (a, b) = (values[usize::from(self.larger)], values[usize::from(self.smaller)]);
        if self.differ { a - b } else { a + b }
    }

    /// Lists every pair of `magnitudes` magnitudes, by `larger`, then `smaller`, then `differ`.
    pub(crate) fn all(role: Role, magnitudes: usize) -> impl Iterator<Item = Self> {
        (0..magnitudes as u16).flat_map(move |larger| {
            (0..=larger).flat_map(move |smaller| {
                let (larger, smaller) = (larger as u8, smaller as u8);
                role.sign_cases().iter().map(move |&differ| Self { larger, smaller, differ })
            })
        })
    }
}

/// An outcome, with the magnitude that a quantizer gives it.
type Labelled = (u8, Outcome);

/// A binary-input symmetric channel, folded onto message magnitudes, least reliable first.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Channel {
    outcomes: Vec<Outcome>,
    /// The density of each input, where a node's two inputs differ. `outcomes` is then their mean.
    sides: Option<[Vec<Outcome>; 2]>,
}

impl Channel {
    /// Normalizes the outcomes, since each node would double any error in their total.
    pub(crate) fn new(outcomes: Vec<Outcome>) -> Self {
        let total: f64 = outcomes.iter().map(|outcome| outcome.probability()).sum();
        let outcomes = outcomes.into_iter().map(|outcome| outcome.scaled(1.0 / total)).collect();
        Self { outcomes, sides: None }
    }

    /// Returns labels that merge the magnitudes of two channels into one alphabet, in the order of
    /// their LLRs.
    pub(crate) fn interleave(sides: [&Self; 2]) -> [Vec<u8>; 2] {
        let [first, second] = sides.map(Self::llrs);
        let merged = |own: &[f64], below: &dyn Fn(f64) -> usize| {
            own.iter().enumerate().map(|(magnitude, &llr)| (magnitude + below(llr)) as u8).collect()
        };
        [
            merged(&first, &|llr| second.partition_point(|&other| other < llr)),
            merged(&second, &|llr| first.partition_point(|&other| other <= llr)),
        ]
    }

    /// Returns the channel of a node whose two inputs differ, after `labels` has relabelled each.
    pub(crate) fn joined(sides: [&Self; 2], labels: &[Vec<u8>; 2]) -> Self {
        let magnitudes = labels.iter().flatten().max().map_or(0, |&top| usize::from(top) + 1);
        let sides = [0, 1].map(|side| {
            let labelled = labels[side].iter().copied().zip(sides[side].outcomes.iter().copied());
            Self::collect(magnitudes, labelled).outcomes
        });
        let outcomes = sides[0].iter().zip(&sides[1]).map(|(&a, &b)| (a + b).scaled(0.5)).collect();
        Self { outcomes, sides: Some(sides) }
    }

    /// Adds up outcomes by their label, which is below `magnitudes`.
    pub(crate) fn collect(magnitudes: usize, labelled: impl IntoIterator<Item = Labelled>) -> Self {
        let mut outcomes = vec![Outcome::default(); magnitudes];
        labelled.into_iter().for_each(|(label, outcome)| outcomes[usize::from(label)] += outcome);
        Self::new(outcomes)
    }

    /// Makes the channel whose messages all have the least magnitude, and carry no information.
    pub(crate) fn useless(magnitudes: usize) -> Self {
        Self::collect(magnitudes, [(0, Outcome { right: 0.5, wrong: 0.5 })])
    }

    pub(crate) fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    pub(crate) fn magnitudes(&self) -> usize {
        self.outcomes.len()
    }

    /// Returns the probability that a message has the wrong sign.
    pub(crate) fn error_probability(&self) -> f64 {
        self.outcomes.iter().map(|outcome| outcome.wrong).sum()
    }

    /// Returns the mutual information I(X;T), in bits.
    pub(crate) fn information(&self) -> f64 {
        let nats: f64 = self.outcomes.iter().map(|outcome| outcome.information()).sum();
        (nats / LN_2).clamp(0.0, 1.0)
    }

    pub(crate) fn bhattacharyya(&self) -> f64 {
        self.outcomes.iter().map(|outcome| outcome.bhattacharyya()).sum()
    }

    /// Returns whether the probabilities at one more node could underflow.
    pub(crate) fn is_converged(&self) -> bool {
        self.bhattacharyya() < 1e-60
    }

    /// Returns the LLR of each magnitude: finite, positive and rising.
    ///
    /// A magnitude that never occurs, or that is out of order, stands just above the one below it.
    /// So tables are sound for every input, at any SNR.
    pub(crate) fn llrs(&self) -> Vec<f64> {
        let rising = |floor: &mut f64, outcome: &Outcome| {
            let ratio = outcome.right / outcome.wrong.max(f64::MIN_POSITIVE);
            let llr = libm::log(ratio).max(*floor);
            *floor = llr * (1.0 + 1e-6);
            Some(llr)
        };
        self.outcomes.iter().scan(1e-15, rising).collect()
    }

    /// Returns the unquantized output of a node whose two inputs each come from this channel.
    ///
    /// A variable node takes the sign of the larger magnitude.
    pub(crate) fn pairs(&self, role: Role) -> impl Iterator<Item = (Pair, Outcome)> {
        Pair::all(role, self.magnitudes()).map(move |pair| {
            let (larger, smaller) = (usize::from(pair.larger), usize::from(pair.smaller));
            let with = |a: &[Outcome], b: &[Outcome]| pair.outcome(role, a[larger], b[smaller]);
            let outcome = match &self.sides {
                None => with(&self.outcomes, &self.outcomes),
                // On a tie the second input gives the sign.
                Some([first, second]) if larger == smaller => with(second, first),
                Some([first, second]) => (with(first, second) + with(second, first)).scaled(0.5),
            };
            (pair, outcome)
        })
    }

    /// Adds to `slopes` a cost's derivatives by this channel's probabilities, given its derivatives
    /// by those of each of `pairs`.
    pub(crate) fn add_slopes(
        &self,
        role: Role,
        slope: impl Fn(Pair, Outcome) -> Outcome,
        slopes: &mut [Outcome],
    ) {
        const RIGHT: Outcome = Outcome::SURE;
        for pair in Pair::all(role, self.magnitudes()) {
            let (larger, smaller) = (usize::from(pair.larger), usize::from(pair.smaller));
            let (a, b) = (self.outcomes[larger], self.outcomes[smaller]);
            let slope = slope(pair, pair.outcome(role, a, b));
            // A pair's outcome is linear in each input's.
            let cost = |a, b| pair.outcome(role, a, b).dot(slope);
            slopes[larger] += Outcome { right: cost(RIGHT, b), wrong: cost(RIGHT.swapped(), b) };
            slopes[smaller] += Outcome { right: cost(a, RIGHT), wrong: cost(a, RIGHT.swapped()) };
        }
    }

    /// Lists the pairs of `pairs` with their LLRs, least reliable first.
    pub(crate) fn sorted_pairs(&self, role: Role) -> Vec<(f64, Pair, Outcome)> {
        let llrs = self.llrs();
        let tails: Vec<f64> = llrs.iter().map(|&llr| log_tanh(llr)).collect();
        let llr = |pair: Pair| {
            let (a, b) = (usize::from(pair.larger), usize::from(pair.smaller));
            match role {
                // Each magnitude is in many pairs, so its log-tanh is taken only once.
                Role::Check => log_tanh(tails[a] + tails[b]),
                Role::Variable => role.llr(llrs[a], llrs[b], pair.differ),
            }
        };
        let mut pairs: Vec<_> = self.pairs(role).map(|(pair, p)| (llr(pair), pair, p)).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs
    }
}

/// Returns -ln tanh(llr / 2), which a check node adds up. The function is its own inverse.
pub(crate) fn log_tanh(llr: f64) -> f64 {
    libm::log1p(2.0 / libm::expm1(llr.min(700.0)))
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_two_nodes_together_keep_all_information() {
        let outcome = |right, wrong| Outcome { right, wrong };
        let channel =
            Channel::new(vec![outcome(0.1, 0.07), outcome(0.3, 0.02), outcome(0.5, 0.01)]);
        let kept =
            |role| Channel::new(channel.pairs(role).map(|pair| pair.1).collect()).information();
        assert_relative_eq!(
            kept(Role::Check) + kept(Role::Variable),
            2.0 * channel.information(),
            epsilon = 1e-12
        );
    }

    #[test]
    fn equivocation_survives_tiny_error_probabilities() {
        let equivocation = Outcome { right: 1.0, wrong: 1e-300 }.equivocation();
        assert_relative_eq!(equivocation / 1e-300, 1.0 + 300.0 * 10f64.ln(), max_relative = 1e-12);
    }

    #[test]
    fn unused_magnitudes_get_sound_llrs() {
        let used = Outcome { right: 0.9, wrong: 0.1 };
        let llrs = Channel::new(vec![Outcome::default(), used, Outcome::default()]).llrs();
        assert!(llrs[0] > 0.0 && llrs.is_sorted_by(|a, b| a < b) && llrs[2].is_finite());
    }
}
