//! Chooses the leaves of a list decoder, and how often each splits.

use super::ListSpec;
use crate::channel::Channel;
use crate::code::{Span, Subtree, Tree};
use crate::decoder::shared::polar::{Leaf, LeafKind, PlacedNode, TreeTables, best_node, is_summed};
use crate::quantize::Method;

/// No path splits at a bit whose sign is wrong this seldom at the design SNR.
const SURE: f64 = 1e-6;

#[derive(Default)]
pub(super) struct Parts {
    pub nodes: Vec<PlacedNode>,
    pub leaves: Vec<Leaf>,
    /// The density at each leaf that updates path metrics.
    pub densities: Vec<Channel>,
}

impl Parts {
    fn extend(&mut self, later: Self) {
        self.nodes.extend(later.nodes);
        self.leaves.extend(later.leaves);
        self.densities.extend(later.densities);
    }
}

pub(super) struct Pruner<'a> {
    /// The nodes of a single path, which the list keeps wherever it needs them.
    tables: &'a TreeTables,
    tree: Tree,
    method: Method,
    spec: ListSpec,
    leaf_length: usize,
}

impl<'a> Pruner<'a> {
    pub(super) fn new(
        tables: &'a TreeTables,
        method: Method,
        spec: ListSpec,
        leaf_length: usize,
    ) -> Self {
        Self { tables, tree: tables.code.tree(), method, spec, leaf_length }
    }

    /// Prunes all trees. `roots` are the densities that those of a quantized decoder receive.
    pub(super) fn all_parts(&self, roots: Option<&[Channel]>) -> Parts {
        let mut parts = Parts::default();
        for (window, root) in self.tree.roots().enumerate() {
            parts.extend(self.parts(root, roots.map(|roots| roots[window].clone())));
        }
        parts
    }

    fn parts(&self, span: Span, density: Option<Channel>) -> Parts {
        if let Some(kind) = self.kind(span, density.as_ref()) {
            let Span { offset, length } = span;
            let fast = density.as_ref().filter(|_| kind.is_fast());
            let splits = fast.map(|density| self.splits(kind, length, density));
            let leaf = Leaf { offset, length, kind, splits, labels: Vec::new() };
            let densities = density.into_iter().filter(|_| kind.updates_metrics()).collect();
            return Parts { nodes: Vec::new(), leaves: vec![leaf], densities };
        }
        let half = |half: Span| {
            let Some(input) = &density else { return self.parts(half, None) };
            let magnitudes = self.method.widths().map_or(0, |widths| widths.magnitudes());
            let (node, output) = match self.tables.node(half) {
                Some(node) => (node.clone(), node.evolve(half.role(), input, magnitudes)),
                None => best_node(input, half.role(), self.method),
            };
            let mut parts = self.parts(half, Some(output));
            if parts.leaves.len() > 1 || parts.leaves[0].kind.updates_metrics() {
                parts.nodes.insert(0, PlacedNode::new(half, node));
            }
            parts
        };
        let [left, right] = span.halves();
        let (mut parts, later) = rayon::join(|| half(left), || half(right));
        parts.extend(later);
        parts
    }

    fn kind(&self, span: Span, density: Option<&Channel>) -> Option<LeafKind> {
        let (prunes, is_alone) = (self.leaf_length > 1, self.spec.size == 1);
        // The root is never such a leaf, since the channel's own messages have no table.
        let fits = span.length <= self.leaf_length && span.length < self.tables.code.n;
        let is_fast = self.spec.has_fast_leaves() && !is_alone && prunes;
        let is_sure = || density.is_some_and(|density| density.error_probability() <= SURE);
        match self.tree.subtree(span) {
            Subtree::Rate0 if prunes && (is_alone || self.tree.is_before_information(span)) => {
                Some(LeafKind::Rate0)
            }
            Subtree::Rate1 if prunes && (is_alone || is_sure()) => Some(LeafKind::Rate1),
            _ if !fits => None,
            Subtree::Rate0 => Some(LeafKind::Rate0WithMetrics),
            Subtree::Rate1 if is_fast => Some(LeafKind::FastRate1),
            Subtree::Rate1 => Some(LeafKind::Rate1WithSplits),
            // One path has to decode as successive cancellation does.
            Subtree::Mixed if is_alone => {
                let is_summed = self.spec.is_wired && is_summed(&self.tree, span, self.leaf_length);
                is_summed.then_some(LeafKind::SummedRepetition)
            }
            Subtree::Mixed if self.tree.is_repetition(span) => Some(LeafKind::Repetition),
            Subtree::Mixed => {
                (is_fast && self.tree.is_parity_check(span)).then_some(LeafKind::FastSpc)
            }
        }
    }

    /// Returns the fewest splits after which the other bits of a fast leaf are sure. Hashemi, Condo
    /// and Gross show that more than one less than the list's size change nothing.
    fn splits(&self, kind: LeafKind, length: usize, density: &Channel) -> usize {
        let unsplit = usize::from(kind == LeafKind::FastSpc);
        let most = (self.spec.size - 1).min(length - unsplit);
        let suffices = |splits: &usize| strong_errors(density, length, splits + unsplit) <= SURE;
        (0..most).find(suffices).unwrap_or(most)
    }
}

/// Bounds the probability that one of `length` messages is wrong, and yet is not among the
/// `weakest`. At least that many others are then no stronger.
fn strong_errors(density: &Channel, length: usize, weakest: usize) -> f64 {
    let mut no_stronger = 0.0;
    let errors = density.outcomes().iter().map(|outcome| {
        no_stronger = (no_stronger + outcome.probability()).min(1.0);
        outcome.wrong * binomial_tail(length - 1, no_stronger, weakest)
    });
    errors.sum()
}

/// Returns the probability of at least `least` successes in `trials`.
fn binomial_tail(trials: usize, p: f64, least: usize) -> f64 {
    let term = |count: usize| {
        let ways: f64 = (0..count).map(|i| (trials - i) as f64 / (i + 1) as f64).product();
        ways * libm::pow(p, count as f64) * libm::pow(1.0 - p, (trials - count) as f64)
    };
    (least..=trials).map(term).sum()
}
