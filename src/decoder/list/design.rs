//! Designs a list decoder: the tree's nodes for a lower SNR, then its leaves and their increments.

use itertools::Itertools;

use super::tables::{INCREMENT_BITS, LARGEST_INCREMENT, List};
use super::{IncrementRule, ListDesign};
use crate::channel::{Awgn, Channel, Outcome};
use crate::code::{Family, PolarCode, Span, Subtree, Tree};
use crate::decoder::shared::polar::{
    Leaf, LeafKind, PlacedNode, Risk, TreeTables, best_node, design, window,
};
use crate::decoder::shared::{Designed, Request, Spec};
use crate::quantize::{Alphabet, FloatRule, Method};
use crate::support::Result;

/// The number of steps of a path metric in each unit of LLR.
const STEPS_PER_LLR: f64 = 4.0;
/// No path splits at a bit whose sign is wrong this seldom at the design SNR.
const SURE: f64 = 1e-6;

/// A list tolerates a higher union bound, by about this power of its size.
const LIST_GAIN: f64 = 2.0;
/// Longer lists gain too little to lower the design SNR further.
const GAINING_SIZE: usize = 8;
/// The default leaf length. Longer leaves save few cycles, and need wider adders in every path.
const LEAF_LENGTH: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct ListSpec {
    pub size: usize,
    /// The longest leaf that updates path metrics. If it is `None`, the parallelism decides.
    pub leaf_length: Option<usize>,
    /// The number of labels that all leaves share. If it is `None`, each leaf keeps its own.
    pub aligned_labels: Option<usize>,
    pub rule: IncrementRule,
}

impl ListSpec {
    /// Makes the spec for floating point or min-sum, which leave no choice of increments.
    pub(crate) fn plain(size: usize, leaf_length: Option<usize>, method: Method) -> Self {
        let is_exact = method == Method::Float { rule: FloatRule::Exact };
        let rule = if is_exact { IncrementRule::Exact } else { IncrementRule::Approximate };
        Self { size, leaf_length, aligned_labels: None, rule }
    }
}

impl Spec<PolarCode> for ListSpec {
    fn design(&self, code: PolarCode, request: &Request) -> Result<Designed> {
        let (method, rate) = (request.method, code.format().rate());
        let units = request.hardware.parallelism.min(code.shape().most_units());
        let leaf_length = self.leaf_length.unwrap_or(1 << units.min(LEAF_LENGTH).ilog2());
        let risk = if self.size > 1 { Risk::SureWrongSign } else { Risk::WrongSign };
        let gain = libm::pow(self.size.min(GAINING_SIZE) as f64, LIST_GAIN);
        let designed = design(code, request, gain, risk);
        let roots = designed.quantizer.as_ref().zip(method.widths()).map(|(quantizer, widths)| {
            let received =
                quantizer.received(Awgn::at(designed.ebn0_db, rate), request.hardware.input);
            window::roots(&designed.decoder.windows, &received.channel(), widths.magnitudes())
        });
        Ok(designed.map(|tree| with_leaves(tree, roots, method, *self, leaf_length)))
    }
}

/// Adds leaves to `tables`. `roots` are the densities that the trees of a quantized decoder
/// receive.
fn with_leaves(
    tables: TreeTables,
    roots: Option<Vec<Channel>>,
    method: Method,
    config: ListSpec,
    leaf_length: usize,
) -> ListDesign {
    let tree = tables.code.tree();
    let designer =
        Designer { tables: &tables, tree: &tree, method, size: config.size, leaf_length };
    let mut parts = Parts::default();
    for (window, root) in tree.roots().enumerate() {
        parts.extend(designer.parts(root, roots.as_ref().map(|roots| roots[window].clone())));
    }
    let Parts { nodes, mut leaves, densities } = parts;
    let mut with_metrics =
        leaves.iter_mut().filter(|leaf| leaf.kind.updates_metrics()).collect_vec();
    let (labels, increments) = match (method, config.aligned_labels) {
        (Method::Float { .. }, _) => (Vec::new(), Vec::new()),
        (Method::MinSum { widths }, _) => min_sum(widths.magnitudes(), densities.len()),
        (Method::Ib { nodes, .. }, Some(labels)) => {
            aligned(&with_metrics, &densities, nodes.objective.with(labels / 2), config.rule)
        }
        (_, None) => separate(&densities, config.rule),
    };
    with_metrics.iter_mut().zip(labels).for_each(|(leaf, labels)| leaf.labels = labels);
    let ListSpec { size, aligned_labels, rule, .. } = config;
    let list = List { size, leaf_length, aligned_labels, rule, increments, leaves };
    ListDesign { tree: TreeTables { nodes, ..tables }, list }
}

#[derive(Default)]
struct Parts {
    nodes: Vec<PlacedNode>,
    leaves: Vec<Leaf>,
    /// The density at each leaf that updates path metrics.
    densities: Vec<Channel>,
}

impl Parts {
    fn extend(&mut self, later: Self) {
        self.nodes.extend(later.nodes);
        self.leaves.extend(later.leaves);
        self.densities.extend(later.densities);
    }
}

struct Designer<'a> {
    /// The nodes of a single path, which the list keeps wherever it needs them.
    tables: &'a TreeTables,
    tree: &'a Tree,
    method: Method,
    size: usize,
    leaf_length: usize,
}

impl Designer<'_> {
    fn parts(&self, span: Span, density: Option<Channel>) -> Parts {
        if let Some(kind) = self.leaf(span, density.as_ref()) {
            let leaf = Leaf { offset: span.offset, length: span.length, kind, labels: Vec::new() };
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
                parts
                    .nodes
                    .insert(0, PlacedNode { offset: half.offset, length: half.length, node });
            }
            parts
        };
        let [left, right] = span.halves();
        let (mut parts, later) = rayon::join(|| half(left), || half(right));
        parts.extend(later);
        parts
    }

    fn leaf(&self, span: Span, density: Option<&Channel>) -> Option<LeafKind> {
        let (prunes, is_alone) = (self.leaf_length > 1, self.size == 1);
        // The root is never such a leaf, since the channel's own messages have no table.
        let fits = span.length <= self.leaf_length && span.length < self.tables.code.n;
        let is_sure = || density.is_some_and(|density| density.error_probability() <= SURE);
        match self.tree.subtree(span) {
            Subtree::Rate0 if prunes && (is_alone || self.tree.is_before_information(span)) => {
                Some(LeafKind::Rate0)
            }
            Subtree::Rate1 if prunes && (is_alone || is_sure()) => Some(LeafKind::Rate1),
            Subtree::Rate0 if fits => Some(LeafKind::Rate0WithMetrics),
            Subtree::Rate1 if fits => Some(LeafKind::Rate1WithSplits),
            // With one path, a repetition leaf would differ from successive cancellation.
            Subtree::Mixed if fits && !is_alone && self.tree.is_repetition(span) => {
                Some(LeafKind::Repetition)
            }
            _ => None,
        }
    }
}

/// Each leaf's labels, and each label's increments.
type Translation = (Vec<Vec<u8>>, Vec<[u8; 2]>);

fn increments(llr: f64, rule: IncrementRule) -> [u8; 2] {
    let steps = |llr: f64| (llr * STEPS_PER_LLR).round() as u8;
    let agree = if rule == IncrementRule::Exact { steps(libm::log1p(libm::exp(-llr))) } else { 0 };
    [agree, agree.saturating_add(steps(llr)).min(LARGEST_INCREMENT)]
}

/// Makes min-sum's increments, in which a bit that disagrees costs its magnitude.
fn min_sum(magnitudes: usize, leaves: usize) -> Translation {
    let shift = magnitudes.ilog2().saturating_sub(INCREMENT_BITS as u32);
    let labels = (0..=u8::MAX).take(magnitudes).map(|magnitude| magnitude >> shift).collect_vec();
    (vec![labels; leaves], (0..=u8::MAX).take(magnitudes >> shift).map(|cost| [0, cost]).collect())
}

/// Gives each leaf the increments of its own LLRs. Those that round alike are stored once.
fn separate(densities: &[Channel], rule: IncrementRule) -> Translation {
    let rounded = |density: &Channel| {
        density.llrs().into_iter().map(|llr| increments(llr, rule)).collect_vec()
    };
    let tables = densities.iter().map(rounded).collect_vec();
    let distinct = tables.iter().flatten().copied().sorted().dedup().collect_vec();
    let label = |pair: &[u8; 2]| distinct.partition_point(|other| other < pair) as u8;
    (tables.iter().map(|table| table.iter().map(label).collect()).collect(), distinct)
}

/// Applies Shah's message alignment, which is one quantizer over the messages of all leaves.
fn aligned(
    leaves: &[&mut Leaf],
    densities: &[Channel],
    alphabet: Alphabet,
    rule: IncrementRule,
) -> Translation {
    let weighted = leaves.iter().zip(densities).flat_map(|(leaf, density)| {
        let outcomes = density.outcomes().iter().map(|outcome| outcome.scaled(leaf.length as f64));
        density.llrs().into_iter().zip(outcomes)
    });
    let keyed: Vec<(f64, Outcome)> = weighted.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect();
    if keyed.is_empty() {
        return (Vec::new(), Vec::new());
    }
    let labels = alphabet.labels_by_key(&keyed);
    let label = |llr: f64| labels[keyed.partition_point(|key| key.0 < llr)];
    let tables = densities.iter().map(|density| density.llrs().into_iter().map(label).collect());
    let pooled = labels.iter().copied().zip(keyed.iter().map(|key| key.1));
    let llrs = Channel::collect(alphabet.magnitudes, pooled).llrs();
    (tables.collect(), llrs.into_iter().map(|llr| increments(llr, rule)).collect())
}
