//! The tables of a list decoder, as `design.json` stores them: the tree's nodes, its leaves, and
//! their path metric increments.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::code::{PolarCode, Subtree};
use crate::decoder::shared::polar::{
    Leaf, LeafKind, Leaves, MAX_LEAF_LENGTH, PrunedTree, TreeTables, index_bits,
};
use crate::quantize::Widths;

pub(crate) const MAX_LIST_SIZE: usize = 32;
pub(crate) const MAX_ALIGNED_LABELS: usize = 256;
pub(crate) const INCREMENT_BITS: usize = 6;
pub(super) const MAX_METRIC_BITS: usize = 8;
pub(super) const LARGEST_INCREMENT: u8 = (1 << INCREMENT_BITS) - 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename = "scl", deny_unknown_fields)]
pub(crate) struct ListDesign {
    #[serde(flatten)]
    pub tree: TreeTables,
    pub list: List,
}

impl ListDesign {
    pub(super) fn pruned(&self) -> PrunedTree<'_> {
        PrunedTree { tree: self.tree.code.tree(), leaves: Leaves::Listed(&self.list.leaves) }
    }
}

/// A list's leaves and increments.
///
/// Path metrics saturate. Each update first subtracts the least of them from all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct List {
    pub size: usize,
    /// The longest leaf that updates path metrics. At 1, nothing is pruned.
    pub leaf_length: usize,
    pub aligned_labels: Option<usize>,
    pub rule: IncrementRule,
    /// The width of a path metric, which is `MAX_METRIC_BITS` unless this gives it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub metric_bits: Option<usize>,
    /// Each label's increments, for a bit that agrees with its message's sign and for one that does
    /// not.
    pub increments: Vec<[u8; 2]>,
    /// The leaves, which cover u in order.
    pub leaves: Vec<Leaf>,
}

/// What a decision adds to its path's metric.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum IncrementRule {
    /// Adds ln(1 + e^-LLR), where the LLR is positive if it agrees with the decision.
    Exact,
    /// Adds the LLR's magnitude if it disagrees with the decision, and else nothing.
    Approximate,
}

impl List {
    pub(crate) fn metric_leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.leaves.iter().filter(|leaf| leaf.kind.updates_metrics())
    }

    pub(super) fn metric_bits(&self) -> usize {
        self.metric_bits.unwrap_or(MAX_METRIC_BITS)
    }

    pub(super) fn worst_metric(&self) -> u8 {
        u8::MAX >> (MAX_METRIC_BITS - self.metric_bits())
    }

    /// Returns the increments of each magnitude at a leaf.
    pub(super) fn increments_of(&self, leaf: &Leaf) -> Vec<[u8; 2]> {
        leaf.labels.iter().map(|&label| self.increments[usize::from(label)]).collect()
    }

    /// Returns what flipping each magnitude costs at a fast leaf, if there is one.
    pub(super) fn flip_costs(&self) -> Option<Vec<u8>> {
        let leaf = self.leaves.iter().find(|leaf| leaf.kind.is_fast())?;
        Some(self.increments_of(leaf).into_iter().map(|pair| pair[1]).collect())
    }

    /// Returns whether all fast leaves have the same increments, and sound ones: only a bit that
    /// disagrees costs anything, and a weaker one costs no more.
    fn has_sound_fast_leaves(&self) -> bool {
        let Some(costs) = self.flip_costs() else { return true };
        let pairs = costs.iter().map(|&cost| [0, cost]).collect_vec();
        let is_sound = |leaf: &Leaf| match leaf.kind {
            LeafKind::FastRate1 | LeafKind::FastSpc => self.increments_of(leaf) == pairs,
            kind => kind != LeafKind::Rate1WithSplits,
        };
        costs.is_sorted() && self.leaves.iter().all(is_sound)
    }

    pub(super) fn table_bits(&self, widths: Widths) -> usize {
        // These increments are wired in, and need no labels.
        if self.metric_bits.is_some() {
            let largest = self.increments.iter().map(|pair| usize::from(pair[1])).max();
            return self.increments.len() * index_bits(largest.unwrap_or(0) + 1);
        }
        let labels = self.metric_leaves().count() * widths.magnitudes();
        labels * index_bits(self.increments.len()) + 2 * self.increments.len() * INCREMENT_BITS
    }

    pub(super) fn is_valid(&self, code: &PolarCode, widths: Widths) -> bool {
        let (tree, mut end) = (code.tree(), 0);
        let mut is_next = |leaf: &Leaf| {
            let is_span = leaf.offset == end
                && end < code.n
                && leaf.length.is_power_of_two()
                && leaf.length <= code.layout().length
                && end % leaf.length == 0;
            end = end.saturating_add(leaf.length);
            is_span
        };
        let is_of_kind = |leaf: &Leaf| match leaf.kind {
            LeafKind::Rate0 => tree.is_before_information(leaf.span()),
            LeafKind::Rate0WithMetrics => tree.subtree(leaf.span()) == Subtree::Rate0,
            LeafKind::Repetition => tree.is_repetition(leaf.span()),
            LeafKind::Rate1 | LeafKind::Rate1WithSplits | LeafKind::FastRate1 => {
                tree.subtree(leaf.span()) == Subtree::Rate1
            }
            LeafKind::FastSpc => leaf.length > 1 && tree.is_parity_check(leaf.span()),
            LeafKind::SummedRepetition => false,
        };
        let has_its_splits = |leaf: &Leaf| match leaf.splits {
            Some(splits) => {
                leaf.kind.is_fast()
                    && splits <= leaf.length
                    && (1..=leaf.length).contains(&leaf.weakest_bits())
            }
            None => !leaf.kind.is_fast(),
        };
        let is_translated = |leaf: &Leaf| {
            leaf.length <= self.leaf_length
                && leaf.labels.len() == widths.magnitudes()
                && leaf.labels.iter().all(|&label| usize::from(label) < self.increments.len())
        };
        self.leaves.iter().all(|leaf| is_next(leaf) && is_of_kind(leaf) && has_its_splits(leaf))
            && end == code.n
            && self.leaf_length.is_power_of_two()
            && self.leaf_length <= MAX_LEAF_LENGTH
            && self.metric_leaves().all(is_translated)
            && self.aligned_labels.is_none_or(|labels| labels <= MAX_ALIGNED_LABELS)
            && self.increments.len() <= MAX_ALIGNED_LABELS
            && self.increments.iter().flatten().all(|&increment| increment <= LARGEST_INCREMENT)
            && (2..=MAX_METRIC_BITS).contains(&self.metric_bits())
            && self.increments.iter().flatten().all(|&increment| increment <= self.worst_metric())
            && self.has_sound_fast_leaves()
    }
}
