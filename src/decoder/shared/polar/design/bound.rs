//! The union bound on a successive-cancellation decoder's frame errors, and tuning against it.
//!
//! Each node is first designed for a figure of its own output, blind to what the nodes below it
//! need. Here the bound's gradient flows back up the tree and proposes changes to each table. A
//! change stays only if the bound, evolved again in full, falls.

use crate::channel::{Channel, Outcome, Pair};
use crate::code::{Span, Subtree, Tree};
use crate::decoder::shared::polar::PlacedNode;
use crate::quantize::{Node, improvements};

/// Raising any of these three limits on the search gains under 0.005 dB.
const PASSES: usize = 2;
const CHANGES_PER_NODE: usize = 4;
const PROPOSALS_PER_CHANGE: usize = 3;

/// The LLR up to which a list is in doubt. With it, wired min-sum finds its best step.
const DOUBT_LLR: f64 = 7.0;

#[derive(Clone, Copy)]
pub(crate) struct UnionBound<'a> {
    pub tree: &'a Tree,
    /// The number of magnitudes of each node's output, unless the node is narrowed.
    pub magnitudes: usize,
    /// Tuning keeps translated values within this width.
    pub value_bits: usize,
    pub risk: Risk,
}

/// What each information bit adds to the bound.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Risk {
    /// Any wrong sign loses the frame.
    WrongSign,
    /// Path metrics survive wrong signs, except strong ones. This Chernoff bound stresses those:
    /// right^(3/4)·wrong^(1/4), plus the same with the two swapped. Its exponent is the one at
    /// which min-sum finds its best step.
    SureWrongSign,
    /// A list is in doubt about a bit, and so spends paths on it, unless its LLR is large. This is
    /// a smooth minimum of right and wrong·e^`DOUBT_LLR`, plus the same with the two swapped. It
    /// suits wired nodes, whose largest magnitude stands for any LLR from there up.
    Doubt,
}

impl Risk {
    pub(super) fn of(self, outcome: Outcome) -> f64 {
        outcome.dot(self.slopes(outcome))
    }

    /// Returns the derivatives of `of`, by the outcome's two probabilities.
    pub(super) fn slopes(self, outcome: Outcome) -> Outcome {
        let odds = outcome.wrong.max(1e-200) / outcome.right.max(1e-200);
        // Both risks of a list are symmetric, so one function of the odds gives both slopes.
        let slopes = |slope: &dyn Fn(f64) -> f64, x: f64| Outcome {
            right: slope(x),
            wrong: slope(x.recip()),
        };
        match self {
            Self::WrongSign => Outcome { right: 0.0, wrong: 1.0 },
            Self::SureWrongSign => {
                slopes(&|root| 0.75 * root + 0.25 * root * root * root, odds.sqrt().sqrt())
            }
            Self::Doubt => {
                let weight = libm::exp(DOUBT_LLR);
                let share = |x: f64| (1.0 + x).powi(-2);
                slopes(&|odds| share(1.0 / (weight * odds)) + weight * share(weight / odds), odds)
            }
        }
    }
}

/// A subtree's bound, and its derivative by each probability of the subtree's input.
struct Evaluation {
    bound: f64,
    slopes: Vec<Outcome>,
}

/// Returns where the nodes of the right half start, among those below `span`.
fn middle(span: Span, nodes: &[PlacedNode]) -> usize {
    nodes.partition_point(|node| node.offset < span.offset + span.length / 2)
}

fn below(root: Span, nodes: &[PlacedNode]) -> std::ops::Range<usize> {
    let before = |offset| nodes.partition_point(|node| node.offset < offset);
    before(root.offset)..before(root.range().end)
}

impl UnionBound<'_> {
    /// Returns the bound, where `roots` are the densities that the trees receive.
    pub(crate) fn of(&self, roots: &[Channel], nodes: &[PlacedNode]) -> f64 {
        let bound = |(root, input)| self.evaluate(root, input, &nodes[below(root, nodes)]).bound;
        self.tree.roots().zip(roots).map(bound).sum()
    }

    /// Changes `nodes` so that the bound falls.
    pub(super) fn tune(&self, roots: &[Channel], nodes: &mut [PlacedNode]) {
        for (root, input) in self.tree.roots().zip(roots) {
            let range = below(root, nodes);
            (0..PASSES).for_each(|_| self.tune_below(root, input, &mut nodes[range.clone()]));
        }
    }

    fn tune_below(&self, span: Span, input: &Channel, nodes: &mut [PlacedNode]) {
        let tune_half = |nodes: &mut [PlacedNode]| {
            if let Some((placed, below)) = nodes.split_first_mut() {
                self.tune_node(placed, input, below);
                let output = placed.evolve(input, self.magnitudes);
                self.tune_below(placed.span(), &output, below);
            }
        };
        let (first, second) = nodes.split_at_mut(middle(span, nodes));
        rayon::join(|| tune_half(first), || tune_half(second));
    }

    fn tune_node(&self, placed: &mut PlacedNode, input: &Channel, below: &[PlacedNode]) {
        if matches!(placed.node, Node::Min | Node::NarrowingMin { .. }) {
            return;
        }
        let (span, magnitudes) = (placed.span(), placed.magnitudes(self.magnitudes));
        let with =
            |node: &Node| self.evaluate(span, &node.evolve(span.role(), input, magnitudes), below);
        let mut now = with(&placed.node);
        for _ in 0..CHANGES_PER_NODE {
            let proposals =
                improvements(&placed.node, span.role(), input, &now.slopes, self.value_bits);
            let mut trials =
                proposals.into_iter().take(PROPOSALS_PER_CHANGE).map(|node| (with(&node), node));
            let Some(better) = trials.find(|(then, _)| then.bound < now.bound) else { return };
            (now, placed.node) = better;
        }
    }

    fn evaluate(&self, span: Span, input: &Channel, nodes: &[PlacedNode]) -> Evaluation {
        let mut total =
            Evaluation { bound: 0.0, slopes: vec![Outcome::default(); input.magnitudes()] };
        if self.tree.subtree(span) == Subtree::Rate1 {
            let risk: f64 = input.outcomes().iter().map(|&outcome| self.risk.of(outcome)).sum();
            return Evaluation { bound: span.length as f64 * risk, ..total };
        }
        let (first, second) = nodes.split_at(middle(span, nodes));
        for (half, nodes) in span.halves().into_iter().zip([first, second]) {
            let role = half.role();
            if let Some((placed @ PlacedNode { node, .. }, below)) = nodes.split_first() {
                let output = self.evaluate(half, &placed.evolve(input, self.magnitudes), below);
                let max_magnitude = (output.slopes.len() - 1) as u8;
                let slope = |pair: Pair, _| {
                    output.slopes[usize::from(node.magnitude(role, pair, max_magnitude))]
                };
                total.bound += output.bound;
                input.add_slopes(role, slope, &mut total.slopes);
            } else if self.tree.subtree(half) == Subtree::Rate1 {
                let length = half.length as f64;
                total.bound +=
                    length * input.pairs(role).map(|pair| self.risk.of(pair.1)).sum::<f64>();
                let slope = |_, outcome| self.risk.slopes(outcome).scaled(length);
                input.add_slopes(role, slope, &mut total.slopes);
            }
        }
        total
    }
}
