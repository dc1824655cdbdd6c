//! Designs a list decoder: the tree's nodes for a lower SNR, then its leaves and their increments.

mod increments;
mod leaves;

use itertools::Itertools;

use super::tables::List;
use super::{IncrementRule, ListDesign};
use crate::channel::Awgn;
use crate::code::{Family, PolarCode};
use crate::decoder::shared::polar::{Aim, MAX_LEAF_LENGTH, Risk, TreeSpec, TreeTables};
use crate::decoder::shared::{Designed, Request, Spec};
use crate::quantize::{FloatRule, Method};
use crate::support::Result;
use leaves::{Parts, Pruner};

/// A list tolerates a higher union bound, by about this power of its size.
const LIST_GAIN: f64 = 2.0;
/// Longer lists gain too little to lower the design SNR further.
const GAINING_SIZE: usize = 8;
/// The default leaf length. Longer leaves save few cycles, and need wider adders in every path.
const LEAF_LENGTH: usize = 8;
/// A few tables of increments pay for their LUTs in a code with more frozen bits than this, whose
/// frozen leaves differ widely, and with messages of up to this many bits.
const CLASSES_ABOVE_FROZEN_BITS: usize = 576;
const CLASSES_UP_TO_BITS: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct ListSpec {
    pub size: usize,
    /// The longest leaf that updates path metrics. If it is `None`, the parallelism decides.
    pub leaf_length: Option<usize>,
    /// Whether one g serves the whole tree.
    pub is_wired: bool,
    pub alignment: Alignment,
    pub rule: IncrementRule,
}

/// How the magnitudes at a leaf find their increments.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Alignment {
    /// A magnitude has the same increments at every leaf. This needs wired nodes.
    Wired,
    /// Each leaf relabels its magnitudes into one alphabet of this many labels.
    Labels(usize),
    /// Each leaf has its own increments.
    None,
}

impl ListSpec {
    /// Makes the spec for floating point or min-sum, which leave no choice of increments.
    pub(crate) fn plain(size: usize, leaf_length: Option<usize>, method: Method) -> Self {
        let is_exact = method == Method::Float { rule: FloatRule::Exact };
        let rule = if is_exact { IncrementRule::Exact } else { IncrementRule::Approximate };
        let is_wired = method.widths().is_some();
        let alignment = if is_wired { Alignment::Wired } else { Alignment::None };
        Self { size, leaf_length, is_wired, alignment, rule }
    }

    /// Returns whether rate-1 and SPC leaves split at their weakest bits only. That is sound if a
    /// bit which follows its sign costs nothing, and cheap if all leaves have the same increments.
    fn has_fast_leaves(self) -> bool {
        self.alignment == Alignment::Wired && self.rule == IncrementRule::Approximate
    }

    /// Returns whether the frozen and repetition leaves choose among a few wired tables.
    fn has_classes(self, code: &PolarCode, method: Method) -> bool {
        let Method::Ib { widths, .. } = method else { return false };
        let pays = code.n - code.k > CLASSES_ABOVE_FROZEN_BITS || widths.bits <= CLASSES_UP_TO_BITS;
        pays && self.has_fast_leaves()
    }
}

impl Spec<PolarCode> for ListSpec {
    fn design(&self, code: PolarCode, request: &Request) -> Result<Designed> {
        let (method, rate) = (request.method, code.format().rate());
        let units = request.hardware.parallelism.min(code.shape().most_units());
        // A list of one decodes as successive cancellation does, whose leaves need not fit a word.
        let sums_repetitions = self.size == 1 && self.is_wired;
        let usual = if sums_repetitions { MAX_LEAF_LENGTH } else { units.min(LEAF_LENGTH) };
        let leaf_length = self.leaf_length.unwrap_or(1 << usual.ilog2());
        let longest_repetition = if sums_repetitions { leaf_length } else { 1 };
        let tree = match self.is_wired {
            true => TreeSpec::Wired { longest_repetition },
            false => TreeSpec::PerNode,
        };
        let gain = libm::pow(self.size.min(GAINING_SIZE) as f64, LIST_GAIN);
        let risk = if self.is_wired { Risk::Doubt } else { Risk::SureWrongSign };
        // With one table of increments, a label has to stand for the same LLR at every leaf.
        let may_rescale = self.alignment != Alignment::Wired || self.has_classes(&code, method);
        let aim = Aim { risk, gain, may_rescale };
        let designed =
            tree.design(code, request, if self.size > 1 { aim } else { Aim::SINGLE_PATH });
        let roots = designed.quantizer.as_ref().zip(method.widths()).map(|(quantizer, widths)| {
            let received =
                quantizer.received(Awgn::at(designed.ebn0_db, rate), request.hardware.input);
            designed.decoder.roots(&received.channel(), widths.magnitudes())
        });
        Ok(designed.map(|tables| {
            let pruner = Pruner::new(&tables, method, *self, leaf_length);
            let parts = pruner.all_parts(roots.as_deref());
            self.with_leaves(tables, parts, method, leaf_length)
        }))
    }
}

impl ListSpec {
    /// Gives the leaves their increments, and the tree the nodes that those leaves need.
    fn with_leaves(
        self,
        mut tree: TreeTables,
        Parts { nodes, mut leaves, densities }: Parts,
        method: Method,
        leaf_length: usize,
    ) -> ListDesign {
        let has_classes = self.has_classes(&tree.code, method);
        let with_metrics = leaves.iter().filter(|leaf| leaf.kind.updates_metrics()).collect_vec();
        let (labels, increments) =
            increments::design(self, method, has_classes, &with_metrics, &densities);
        let with_metrics = leaves.iter_mut().filter(|leaf| leaf.kind.updates_metrics());
        with_metrics.zip(labels).for_each(|(leaf, labels)| leaf.labels = labels);

        let aligned_labels = match (self.alignment, method) {
            (Alignment::Labels(labels), _) => Some(labels),
            (Alignment::Wired, Method::Ib { widths, .. }) => Some(2 * widths.magnitudes()),
            _ => None,
        };
        if tree.wired.is_none() {
            tree.nodes = nodes;
        }
        let list = List {
            size: self.size,
            leaf_length,
            aligned_labels,
            rule: self.rule,
            metric_bits: increments::metric_bits(method, has_classes)
                .filter(|_| self.has_fast_leaves()),
            increments,
            leaves,
        };
        ListDesign { tree, list }
    }
}
