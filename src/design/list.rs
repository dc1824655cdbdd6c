//! What a list decoder adds to successive cancellation: its leaves, and their metric increments.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::sc::PlacedNode;
use super::sc_search::best_node;
use super::{LeafKind, ScDesign};
use crate::code::{Span, Subtree, Tree};
use crate::config::{IncrementRule, ListConfig, Method, Objective};
use crate::quantize::{Channel, Outcome, best_labels_by_key};

pub(crate) const INCREMENT_BITS: usize = 6;
pub(super) const LARGEST_INCREMENT: u8 = (1 << INCREMENT_BITS) - 1;
/// Of a metric, in each unit of LLR.
const STEPS_PER_LLR: f64 = 4.0;
/// No path splits at a bit whose sign is wrong this seldom at the design SNR.
const SURE: f64 = 1e-6;

/// Metrics are bytes that saturate. Each leaf first takes the least of them from all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct List {
    pub size: usize,
    /// No weighed leaf is longer. At 1, nothing is pruned.
    pub leaf_length: usize,
    pub aligned_labels: Option<usize>,
    pub rule: IncrementRule,
    /// By label: for a bit that agrees with its message's sign, and for one that does not.
    pub increments: Vec<[u8; 2]>,
    /// They cover u, in order.
    pub leaves: Vec<Leaf>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Leaf {
    pub offset: usize,
    pub length: usize,
    pub kind: LeafKind,
    /// For each magnitude: its place in `increments`. Empty where there is nothing to translate.
    pub labels: Vec<u8>,
}

impl Leaf {
    pub(crate) fn span(&self) -> Span {
        Span { offset: self.offset, length: self.length }
    }
}

impl List {
    /// The leaf that `span` is, or lies in.
    pub(crate) fn leaf(&self, span: Span) -> Option<&Leaf> {
        let leaf = &self.leaves[self.leaves.partition_point(|leaf| leaf.offset <= span.offset) - 1];
        (leaf.length >= span.length).then_some(leaf)
    }

    pub(crate) fn weighed_leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.leaves.iter().filter(|leaf| leaf.kind.is_weighed())
    }
}

/// Makes a list decoder of `sc`. `roots` are the densities that its trees receive, if it is quantized.
pub(super) fn design(
    sc: ScDesign,
    roots: Option<Vec<Channel>>,
    method: Method,
    config: ListConfig,
    leaf_length: usize,
) -> ScDesign {
    let tree = sc.code.tree();
    let designer = Designer { sc: &sc, tree: &tree, method, size: config.size, leaf_length };
    let mut parts = Parts::default();
    for (window, root) in tree.roots().enumerate() {
        parts.extend(designer.parts(root, roots.as_ref().map(|roots| roots[window].clone())));
    }
    let Parts { nodes, mut leaves, densities } = parts;
    let mut weighed = leaves.iter_mut().filter(|leaf| leaf.kind.is_weighed()).collect_vec();
    let (labels, increments) = match (method, config.aligned_labels) {
        (Method::Float { .. }, _) => (Vec::new(), Vec::new()),
        (Method::MinSum { widths }, _) => min_sum(widths.magnitudes(), densities.len()),
        (Method::Ib { nodes, .. }, Some(labels)) => {
            aligned(&weighed, &densities, labels / 2, nodes.objective, config.rule)
        }
        (_, None) => separate(&densities, config.rule),
    };
    weighed.iter_mut().zip(labels).for_each(|(leaf, labels)| leaf.labels = labels);
    let ListConfig { size, aligned_labels, rule, .. } = config;
    let list = List { size, leaf_length, aligned_labels, rule, increments, leaves };
    ScDesign { nodes, list: Some(list), ..sc }
}

#[derive(Default)]
struct Parts {
    nodes: Vec<PlacedNode>,
    leaves: Vec<Leaf>,
    /// Of each weighed leaf.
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
    /// Its nodes are kept wherever the list needs them.
    sc: &'a ScDesign,
    tree: &'a Tree,
    method: Method,
    size: usize,
    leaf_length: usize,
}

impl Designer<'_> {
    fn parts(&self, span: Span, density: Option<Channel>) -> Parts {
        if let Some(kind) = self.leaf(span, density.as_ref()) {
            let leaf = Leaf { offset: span.offset, length: span.length, kind, labels: Vec::new() };
            let densities = density.into_iter().filter(|_| kind.is_weighed()).collect();
            return Parts { nodes: Vec::new(), leaves: vec![leaf], densities };
        }
        let half = |half: Span| {
            let Some(input) = &density else { return self.parts(half, None) };
            let magnitudes = self.method.widths().map_or(0, |widths| widths.magnitudes());
            let (node, output) = match self.sc.node(half) {
                Some(node) => (node.clone(), node.evolve(half.role(), input, magnitudes)),
                None => best_node(input, half.role(), self.method),
            };
            let mut parts = self.parts(half, Some(output));
            if parts.leaves.len() > 1 || parts.leaves[0].kind.is_weighed() {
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
        // The channel's own messages have no table.
        let fits = span.length <= self.leaf_length && span.length < self.sc.code.n;
        let is_sure = || density.is_some_and(|density| density.error_probability() <= SURE);
        match self.tree.subtree(span) {
            Subtree::Frozen if prunes && (is_alone || self.tree.is_before_information(span)) => {
                Some(LeafKind::Zeros)
            }
            Subtree::Information if prunes && (is_alone || is_sure()) => Some(LeafKind::Signs),
            Subtree::Frozen if fits => Some(LeafKind::Frozen),
            Subtree::Information if fits => Some(LeafKind::Information),
            // A lone path would decide it better than successive cancellation, and so otherwise.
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

/// The conventional decoder's: a bit that disagrees costs its magnitude.
fn min_sum(magnitudes: usize, leaves: usize) -> Translation {
    let shift = magnitudes.ilog2().saturating_sub(INCREMENT_BITS as u32);
    let labels = (0..=u8::MAX).take(magnitudes).map(|magnitude| magnitude >> shift).collect_vec();
    (vec![labels; leaves], (0..=u8::MAX).take(magnitudes >> shift).map(|cost| [0, cost]).collect())
}

/// Each leaf's own LLRs. Those that round alike are stored once.
fn separate(densities: &[Channel], rule: IncrementRule) -> Translation {
    let rounded = |density: &Channel| {
        density.llrs().into_iter().map(|llr| increments(llr, rule)).collect_vec()
    };
    let tables = densities.iter().map(rounded).collect_vec();
    let distinct = tables.iter().flatten().copied().sorted().dedup().collect_vec();
    let label = |pair: &[u8; 2]| distinct.partition_point(|other| other < pair) as u8;
    (tables.iter().map(|table| table.iter().map(label).collect()).collect(), distinct)
}

/// Shah's message alignment: one quantizer over the messages of all leaves.
fn aligned(
    leaves: &[&mut Leaf],
    densities: &[Channel],
    magnitudes: usize,
    objective: Objective,
    rule: IncrementRule,
) -> Translation {
    let weighted = leaves.iter().zip(densities).flat_map(|(leaf, density)| {
        let outcomes = density.outcomes().iter().map(|outcome| outcome.scaled(leaf.length as f64));
        density.llrs().into_iter().zip(outcomes)
    });
    let keyed: Vec<(f64, Outcome)> = weighted.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect();
    let Some(labels) =
        (!keyed.is_empty()).then(|| best_labels_by_key(&keyed, magnitudes, objective))
    else {
        return (Vec::new(), Vec::new());
    };
    let label = |llr: f64| labels[keyed.partition_point(|key| key.0 < llr)];
    let tables = densities.iter().map(|density| density.llrs().into_iter().map(label).collect());
    let pooled = labels.iter().copied().zip(keyed.iter().map(|key| key.1));
    let llrs = Channel::collect(magnitudes, pooled).llrs();
    (tables.collect(), llrs.into_iter().map(|llr| increments(llr, rule)).collect())
}
