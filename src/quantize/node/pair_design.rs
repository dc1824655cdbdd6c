//! Designs one two-input node for the density of its inputs.

use itertools::Itertools;

use super::pair_tuning::with_value_moved;
use super::requantizer::best_thresholds;
use super::{Node, translated};
use crate::channel::{Channel, Outcome, Pair, Role, log_tanh};
use crate::quantize::{Alphabet, NodeKind, NodeSettings};

/// Designs the best node of the kind that `nodes` names for `role`, with `outputs` magnitudes.
pub(crate) fn design_node(
    input: &Channel,
    role: Role,
    outputs: usize,
    nodes: NodeSettings,
) -> Node {
    // The LLRs of a useless or perfect input are rounding noise, so evenly spaced ones stand in.
    let plain;
    let input = if input.is_converged() || input.information() < 1e-20 {
        plain = plain_channel(input.magnitudes());
        &plain
    } else {
        input
    };
    let (alphabet, value_bits) = (nodes.objective.with(outputs), nodes.internal_bits - 1);
    let designer =
        Designer { input, pairs: input.pairs(role).collect(), role, alphabet, value_bits };
    match nodes.kind(role) {
        NodeKind::Min => designer.min(),
        NodeKind::Lut => designer.lut(),
        NodeKind::Threshold => designer.threshold(),
        NodeKind::Uniform => designer.uniform(),
    }
}

/// Returns min-sum's node, from `inputs` magnitudes to `outputs`.
pub(crate) fn saturating_node(role: Role, inputs: usize, outputs: usize) -> Node {
    match role {
        Role::Variable => Node::Sum,
        Role::Check if inputs <= outputs => Node::Min,
        Role::Check => {
            Node::NarrowingMin { labels: (0..inputs).map(|m| m.min(outputs - 1) as u8).collect() }
        }
    }
}

/// Makes a channel whose LLRs are evenly spaced.
fn plain_channel(magnitudes: usize) -> Channel {
    let llr = |magnitude| 8.0 * (magnitude as f64 + 0.5) / magnitudes as f64;
    let outcome = |magnitude| Outcome { right: 1.0, wrong: libm::exp(-llr(magnitude)) };
    Channel::new((0..magnitudes).map(outcome).collect())
}

struct Designer<'a> {
    input: &'a Channel,
    pairs: Vec<(Pair, Outcome)>,
    role: Role,
    alphabet: Alphabet,
    /// The width of a translated value, without its sign.
    value_bits: usize,
}

impl Designer<'_> {
    fn min(&self) -> Node {
        if self.input.magnitudes() <= self.alphabet.magnitudes {
            return Node::Min;
        }
        let wide = Node::Min.evolve(Role::Check, self.input, self.input.magnitudes());
        Node::NarrowingMin { labels: self.alphabet.labels(wide.outcomes()) }
    }

    fn lut(&self) -> Node {
        let pairs = self.input.sorted_pairs(self.role);
        let keyed = pairs.iter().map(|&(llr, _, outcome)| (llr, outcome)).collect_vec();
        let labels = self.alphabet.labels_by_key(&keyed);
        let mut agree = (1..=self.input.magnitudes()).map(|length| vec![0; length]).collect_vec();
        let mut differ = if self.role == Role::Check { Vec::new() } else { agree.clone() };
        for ((_, pair, _), label) in pairs.into_iter().zip(labels) {
            let rows = if pair.differ { &mut differ } else { &mut agree };
            rows[usize::from(pair.larger)][usize::from(pair.smaller)] = label;
        }
        Node::Lut { agree, differ }
    }

    fn threshold(&self) -> Node {
        let node = |values: Vec<u16>| {
            let sums = self.pairs.iter().map(|&(pair, p)| (pair.sum(&values), p));
            let sums = sums.sorted_by_key(|sum| sum.0).collect();
            let thresholds =
                best_thresholds(sums, self.role, self.alphabet, 2 * self.largest_value() + 1);
            Node::Threshold { values, thresholds }
        };
        self.cheapest(self.translations(6).map(node)).1
    }

    fn uniform(&self) -> Node {
        // All nodes share one shift, so that folded units need no shifter. This one lets a value
        // reach twice the output's range, so that a strong input stays strong against a weak one.
        let shift = (self.value_bits as u32).saturating_sub(self.alphabet.magnitudes.ilog2() + 1);
        let candidates = self.translations(48).map(|values| Node::Uniform { values, shift });
        let (mut cost, mut best) = self.cheapest(candidates);
        // Rounded LLRs are seldom the best integers, so move one value at a time while that helps.
        loop {
            let before = cost;
            for by in (0..self.input.magnitudes()).cartesian_product([1, -1, 2, -2]) {
                let Some(moved) = with_value_moved(&best, self.role, by, self.value_bits) else {
                    continue;
                };
                let moved_cost = self.cost(&moved);
                if moved_cost < cost * (1.0 - 1e-9) {
                    (cost, best) = (moved_cost, moved);
                }
            }
            if cost == before {
                return best;
            }
        }
    }

    fn largest_value(&self) -> u16 {
        (1 << self.value_bits) - 1
    }

    /// Lists the values that the node adds up, rounded to integers at `count` scales.
    fn translations(&self, count: u32) -> impl Iterator<Item = Vec<u16>> {
        let mut weights = self.input.llrs();
        let largest = f64::from(self.largest_value());
        let (finest, coarsest) = if self.role == Role::Check {
            weights = weights.into_iter().map(log_tanh).collect();
            (weights[weights.len() / 2], weights[0] * 2.0)
        } else {
            let max_magnitude = weights[weights.len() - 1];
            (weights[(weights.len() - 1) * 3 / 4].min(max_magnitude * 0.9), max_magnitude * 4.0)
        };
        (0..count).map(move |index| {
            let full_scale =
                finest * libm::pow(coarsest / finest, f64::from(index) / f64::from(count));
            translated(&weights, full_scale, largest).map(|value| value as u16).collect()
        })
    }

    fn cheapest(&self, nodes: impl Iterator<Item = Node>) -> (f64, Node) {
        let costed = nodes.map(|node| (self.cost(&node), node));
        costed.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are candidates")
    }

    fn cost(&self, node: &Node) -> f64 {
        let mut outcomes = vec![Outcome::default(); self.alphabet.magnitudes];
        let max_magnitude = self.alphabet.max_magnitude();
        for &(pair, outcome) in &self.pairs {
            outcomes[usize::from(node.magnitude(self.role, pair, max_magnitude))] += outcome;
        }
        self.alphabet.cost(&outcomes)
    }
}
