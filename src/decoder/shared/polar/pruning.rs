//! Where a polar decoder stops going down its tree, and what it does there.

use serde::{Deserialize, Serialize};

use crate::code::{Span, Subtree, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LeafKind {
    /// All bits are frozen, and change no path metric.
    #[serde(rename = "zeros")]
    Rate0,
    /// No bit is frozen, and every path decides them by their signs.
    #[serde(rename = "signs")]
    Rate1,
    /// All bits are frozen, and add to each path metric.
    #[serde(rename = "frozen")]
    Rate0WithMetrics,
    /// Only the last bit is not frozen. Each path splits once, into all zeros and all ones.
    Repetition,
    /// No bit is frozen. Each path splits at each bit in turn, into its sign and the other value.
    #[serde(rename = "information")]
    Rate1WithSplits,
}

impl LeafKind {
    /// Returns whether the leaf updates path metrics, so that the magnitudes of its messages
    /// matter.
    pub(crate) fn updates_metrics(self) -> bool {
        !matches!(self, Self::Rate0 | Self::Rate1)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Leaf {
    pub offset: usize,
    pub length: usize,
    pub kind: LeafKind,
    /// The index into `increments` of each magnitude. It is empty where there is nothing to
    /// translate.
    pub labels: Vec<u8>,
}

impl Leaf {
    pub(crate) fn span(&self) -> Span {
        Span { offset: self.offset, length: self.length }
    }
}

/// Finds the leaf that `span` is, or lies in, among `leaves` that cover u in order.
pub(crate) fn leaf_at(leaves: &[Leaf], span: Span) -> Option<&Leaf> {
    let leaf = &leaves[leaves.partition_point(|leaf| leaf.offset <= span.offset) - 1];
    (leaf.length >= span.length).then_some(leaf)
}

/// A pruned decoding tree.
pub(crate) struct PrunedTree<'a> {
    pub tree: Tree,
    /// The leaves of a decoder with path metrics. Without any, the tree ends at rate-0 and rate-1
    /// nodes.
    pub leaves: Option<&'a [Leaf]>,
}

impl PrunedTree<'_> {
    /// Returns the kind of the leaf that `span` is, or lies in.
    pub(crate) fn leaf(&self, span: Span) -> Option<LeafKind> {
        match (self.leaves, self.tree.subtree(span)) {
            (Some(leaves), _) => leaf_at(leaves, span).map(|leaf| leaf.kind),
            (None, Subtree::Rate0) => Some(LeafKind::Rate0),
            (None, Subtree::Rate1) => Some(LeafKind::Rate1),
            (None, Subtree::Mixed) => None,
        }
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
                spans.extend(self.leaf(half).is_none_or(LeafKind::updates_metrics).then_some(half));
                self.gather_below(half, spans);
            }
        }
    }
}
