//! The union bound of a tree with wired nodes, and its gradient.
//!
//! One pass down the tree evolves the densities, and one pass back up gives the bound's derivatives
//! by the channel's probabilities and by each entry of the g's table.

use itertools::{Itertools, iproduct};

use super::{Risk, repetition};
use crate::channel::{Channel, Outcome, Pair, Role};
use crate::code::Span;
use crate::decoder::shared::polar::{LeafKind, PrunedTree, WiredNodes};

pub(super) struct Gradient {
    pub bound: f64,
    /// The derivatives by the probabilities of each of the channel's magnitudes.
    pub channel: Vec<Outcome>,
    /// Each entry of the g's table, with what lowering it by one and raising it by one would add.
    pub entries: Vec<(Pair, [f64; 2])>,
}

/// One way in which a node's two inputs can meet.
#[derive(Clone, Copy)]
struct Case {
    first: usize,
    second: usize,
    differ: bool,
    output: usize,
}

impl Case {
    fn pair(self) -> Pair {
        let (larger, smaller) = (self.first.max(self.second), self.first.min(self.second));
        Pair { larger: larger as u8, smaller: smaller as u8, differ: self.differ }
    }

    /// A variable node takes the sign of the larger magnitude, and on a tie that of the second.
    fn outcome(self, role: Role, first: Outcome, second: Outcome) -> Outcome {
        match self.first > self.second {
            true => role.combine(first, second, self.differ),
            false => role.combine(second, first, self.differ),
        }
    }
}

/// All densities here have an outcome for each magnitude that the nodes take.
type Density = Vec<Outcome>;

pub(super) struct WiredBound<'a> {
    pruned: &'a PrunedTree<'a>,
    risk: Risk,
    values: &'a [u8],
    inputs: usize,
    checks: Vec<Case>,
    variables: Vec<Case>,
    bound: f64,
    /// For each of `variables`, what lowering and raising its output would add to the bound. If it
    /// is empty, no slopes are carried back.
    changes: Vec<[f64; 2]>,
}

impl<'a> WiredBound<'a> {
    /// Returns the bound of a tree of `nodes` that receives `channel`.
    pub(super) fn of(
        pruned: &'a PrunedTree<'a>,
        risk: Risk,
        nodes: &'a WiredNodes,
        channel: &Channel,
    ) -> f64 {
        let mut walk = Self::new(pruned, risk, nodes, channel);
        walk.windows(channel);
        walk.bound
    }

    pub(super) fn gradient(
        pruned: &'a PrunedTree<'a>,
        risk: Risk,
        nodes: &'a WiredNodes,
        channel: &Channel,
    ) -> Gradient {
        let mut walk = Self::new(pruned, risk, nodes, channel);
        walk.changes = vec![[0.0; 2]; walk.variables.len()];
        let channel = walk.windows(channel);
        Gradient { bound: walk.bound, channel, entries: walk.entries() }
    }

    fn new(
        pruned: &'a PrunedTree<'a>,
        risk: Risk,
        nodes: &'a WiredNodes,
        channel: &Channel,
    ) -> Self {
        let inputs = channel.magnitudes().max(nodes.values.len());
        let max_magnitude = (nodes.values.len() - 1) as u8;
        let [checks, variables] = [Role::Check, Role::Variable].map(|role| {
            let case = |(first, second, &differ)| {
                let case = Case { first, second, differ, output: 0 };
                let output = nodes.node(role).magnitude(role, case.pair(), max_magnitude);
                Case { output: output.into(), ..case }
            };
            iproduct!(0..inputs, 0..inputs, role.sign_cases()).map(case).collect_vec()
        });
        let values = &nodes.values;
        Self { pruned, risk, values, inputs, checks, variables, bound: 0.0, changes: Vec::new() }
    }

    /// Adds up the changes of both orders of each pair.
    fn entries(&self) -> Vec<(Pair, [f64; 2])> {
        let change = |first: u8, second: u8, differ: bool| {
            let index = usize::from(first) * self.inputs + usize::from(second);
            self.changes[2 * index + usize::from(differ)]
        };
        let entry = |pair @ Pair { larger, smaller, differ }| {
            let (own, other) = (change(larger, smaller, differ), change(smaller, larger, differ));
            (pair, if larger == smaller { own } else { [own[0] + other[0], own[1] + other[1]] })
        };
        Pair::all(Role::Variable, self.inputs).map(entry).collect()
    }

    /// Walks the buffer of a sliding window, of which a plain code is the case of one window.
    /// Returns the slopes of the channel.
    fn windows(&mut self, channel: &Channel) -> Density {
        let mut channel = channel.outcomes().to_vec();
        channel.resize(self.inputs, Outcome::default());
        let channel = &channel;
        let roots = self.pruned.tree.roots().collect_vec();
        let mut buffers = vec![channel.clone()];
        for window in 1..roots.len() {
            buffers.push(self.forward(Role::Variable, [&buffers[window - 1], channel]));
        }
        let mut channel_slopes = self.zeros();
        let mut slopes = self.subtree(roots[roots.len() - 1], &buffers[roots.len() - 1]);
        for (&root, buffer) in roots.iter().zip(&buffers).rev().skip(1) {
            let inputs = [buffer, channel];
            let tree_slopes = self.subtree(root, &self.forward(Role::Check, inputs));
            let mut sides = [self.zeros(), channel_slopes];
            self.backward(Role::Check, inputs, &tree_slopes, &mut sides);
            self.backward(Role::Variable, inputs, &slopes, &mut sides);
            [slopes, channel_slopes] = sides;
        }
        added([slopes, channel_slopes])
    }

    /// Adds the subtree's share to the bound, and returns the slopes of its `input`.
    fn subtree(&mut self, span: Span, input: &Density) -> Density {
        let length = span.length as f64;
        match self.pruned.leaf(span) {
            Some(LeafKind::Rate0) => self.zeros(),
            Some(LeafKind::SummedRepetition) => {
                let mut errors = repetition::errors_by_last(input, self.values, span.length);
                self.bound += input.iter().zip(&errors).map(|(p, &e)| p.dot(e)).sum::<f64>();
                errors.resize(self.inputs, Outcome::default());
                // Ties aside, every message has the same effect as the last.
                errors.into_iter().map(|errors| errors.scaled(length)).collect()
            }
            Some(_) => {
                self.bound += length * input.iter().map(|&p| self.risk.of(p)).sum::<f64>();
                input.iter().map(|&outcome| self.risk.slopes(outcome).scaled(length)).collect()
            }
            None => {
                let mut sides = [self.zeros(), self.zeros()];
                for half in span.halves() {
                    if self.pruned.leaf(half) != Some(LeafKind::Rate0) {
                        let slopes = self.subtree(half, &self.forward(half.role(), [input; 2]));
                        self.backward(half.role(), [input; 2], &slopes, &mut sides);
                    }
                }
                added(sides)
            }
        }
    }

    fn zeros(&self) -> Density {
        vec![Outcome::default(); self.inputs]
    }

    fn forward(&self, role: Role, [a, b]: [&Density; 2]) -> Density {
        let mut output = self.zeros();
        for case in if role == Role::Check { &self.checks } else { &self.variables } {
            output[case.output] += case.outcome(role, a[case.first], b[case.second]);
        }
        output
    }

    /// Carries the `slopes` of a node's output back to those of its two inputs, and to its table.
    fn backward(
        &mut self,
        role: Role,
        [a, b]: [&Density; 2],
        slopes: &Density,
        sides: &mut [Density; 2],
    ) {
        const RIGHT: Outcome = Outcome::SURE;
        let cases = if role == Role::Check { &self.checks } else { &self.variables };
        for (case, change) in cases.iter().zip(&mut self.changes) {
            let (a, b) = (a[case.first], b[case.second]);
            // A case's outcome is linear in each input's.
            let cost = |a, b| case.outcome(role, a, b).dot(slopes[case.output]);
            sides[0][case.first] +=
                Outcome { right: cost(RIGHT, b), wrong: cost(RIGHT.swapped(), b) };
            sides[1][case.second] +=
                Outcome { right: cost(a, RIGHT), wrong: cost(a, RIGHT.swapped()) };
            if role == Role::Variable {
                let outputs =
                    [case.output.saturating_sub(1), (case.output + 1).min(self.values.len() - 1)];
                for (change, output) in change.iter_mut().zip(outputs) {
                    *change += case.outcome(role, a, b).dot(slopes[output]) - cost(a, b);
                }
            }
        }
    }
}

fn added([first, second]: [Density; 2]) -> Density {
    first.into_iter().zip(second).map(|(a, b)| a + b).collect()
}
