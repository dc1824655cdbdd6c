//! Where a polar decoder stops going down its tree, and what it does there.

use serde::{Deserialize, Serialize};

use crate::code::{Span, Subtree, Tree};

/// The longest leaf whose magnitudes matter.
pub(crate) const MAX_LEAF_LENGTH: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LeafKind {
    /// All bits are frozen, and change no path metric.
    #[serde(rename = "zeros")]
    Rate0,
    /// No bit is frozen, and every path decides them by their signs.
    #[serde(rename = "signs")]
    Rate1,
    /// Only the last bit is not frozen. A single path decides it by the sum of the messages'
    /// values, or by the last message's sign if that sum is zero.
    #[serde(skip_deserializing)]
    SummedRepetition,
    /// All bits are frozen, and add to each path metric.
    #[serde(rename = "frozen")]
    Rate0WithMetrics,
    /// Only the last bit is not frozen. Each path splits once, into all zeros and all ones.
    Repetition,
    /// No bit is frozen. Each path splits at each bit in turn, into its sign and the other value.
    #[serde(rename = "information")]
    Rate1WithSplits,
    /// No bit is frozen. Each path splits at its least reliable bits only, the weakest first.
    #[serde(rename = "weakest")]
    FastRate1,
    /// Only the first bit is frozen. Each path keeps the parity even with its least reliable bit,
    /// and splits at the next weakest ones.
    #[serde(rename = "parity")]
    FastSpc,
}

impl LeafKind {
    pub(crate) fn updates_metrics(self) -> bool {
        self.needs_magnitudes() && self != Self::SummedRepetition
    }

    pub(crate) fn needs_magnitudes(self) -> bool {
        !matches!(self, Self::Rate0 | Self::Rate1)
    }

    /// Returns whether the leaf looks for its least reliable bits.
    pub(crate) fn is_fast(self) -> bool {
        matches!(self, Self::FastRate1 | Self::FastSpc)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Leaf {
    pub offset: usize,
    pub length: usize,
    pub kind: LeafKind,
    /// The number of bits at which a fast leaf splits. Other leaves have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub splits: Option<usize>,
    /// The index into `increments` of each magnitude. It is empty where there is nothing to
    /// translate.
    pub labels: Vec<u8>,
}

impl Leaf {
    pub(crate) fn span(&self) -> Span {
        Span { offset: self.offset, length: self.length }
    }

    /// Returns the number of least reliable bits that a fast leaf looks at.
    pub(crate) fn weakest_bits(&self) -> usize {
        self.splits.unwrap_or(0) + usize::from(self.kind == LeafKind::FastSpc)
    }
}

/// Lists a leaf's positions in the order in which they count as weaker among equal magnitudes.
///
/// It is the bit-reversed order, in which a tree of f nodes under the minimum rule breaks ties.
pub(crate) fn weakest_first(length: usize) -> impl Iterator<Item = usize> {
    (0..length).map(move |index| index.reverse_bits().rotate_left(length.ilog2()))
}

/// Finds the leaf that `span` is, or lies in, among `leaves` that cover u in order.
pub(crate) fn leaf_at(leaves: &[Leaf], span: Span) -> Option<&Leaf> {
    let leaf = &leaves[leaves.partition_point(|leaf| leaf.offset <= span.offset) - 1];
    (leaf.length >= span.length).then_some(leaf)
}

/// Returns whether a single path sums the repetition node `span`, if it is one.
///
/// In a node of two bits, one g gives the sum's sign already. The channel's messages have no values.
pub(crate) fn is_summed(tree: &Tree, span: Span, longest: usize) -> bool {
    (4..=longest).contains(&span.length) && span.length < tree.n() && tree.is_repetition(span)
}

/// A pruned decoding tree.
pub(crate) struct PrunedTree<'a> {
    pub tree: Tree,
    pub leaves: Leaves<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Leaves<'a> {
    /// A single path ends at rate-0 and rate-1 nodes, and at repetition nodes of up to this length.
    SinglePath { longest_repetition: usize },
    /// The leaves of a decoder with path metrics.
    Listed(&'a [Leaf]),
}

impl<'a> PrunedTree<'a> {
    /// Returns the kind of leaf that `span` is, for a walk that comes down from the root.
    pub(crate) fn leaf(&self, span: Span) -> Option<LeafKind> {
        match (self.leaves, self.tree.subtree(span)) {
            (Leaves::Listed(leaves), _) => leaf_at(leaves, span).map(|leaf| leaf.kind),
            (_, Subtree::Rate0) => Some(LeafKind::Rate0),
            (_, Subtree::Rate1) => Some(LeafKind::Rate1),
            (Leaves::SinglePath { longest_repetition }, Subtree::Mixed) => {
                is_summed(&self.tree, span, longest_repetition)
                    .then_some(LeafKind::SummedRepetition)
            }
        }
    }

    /// Returns the stored leaf that `span` is, or lies in.
    pub(crate) fn listed(&self, span: Span) -> Option<&'a Leaf> {
        if let Leaves::Listed(leaves) = self.leaves { leaf_at(leaves, span) } else { None }
    }

    pub(crate) fn needs_magnitudes(&self, span: Span) -> bool {
        self.leaf(span).is_none_or(LeafKind::needs_magnitudes)
    }

    /// Lists the spans below the roots whose magnitudes matter, in decoding order.
    pub(crate) fn spans_with_nodes(&self) -> Vec<Span> {
        let mut spans = Vec::new();
        self.tree.roots().for_each(|root| self.gather_below(root, &mut spans));
        spans
    }

    fn gather_below(&self, span: Span, spans: &mut Vec<Span>) {
        if self.leaf(span).is_none() {
            for half in span.halves() {
                spans.extend(self.needs_magnitudes(half).then_some(half));
                self.gather_below(half, spans);
            }
        }
    }
}
