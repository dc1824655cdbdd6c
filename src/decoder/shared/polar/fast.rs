//! What the fast polar engines share: the steps that walk the tree, and the CRC's verdict on a
//! block.

use std::sync::Arc;

use super::window::WindowNodes;
use super::{Leaf, LeafKind, PrunedTree, TreeTables, WiredNodes};
use crate::channel::Role;
use crate::code::{PolarCode, Site, Span};
use crate::engine::{DecodedBlock, Kernel, Rule};
use crate::quantize::{Method, Widths};
use crate::simd::Table;

pub(crate) enum Step<'a> {
    /// Relabels the buffer, which ends with this window, and the next window, and joins them.
    /// Wired nodes have one alphabet, and so no labels.
    Join { window: Span, role: Role, labels: Option<Box<[Table; 2]>>, rule: Arc<Rule> },
    /// The buffer becomes the last window's messages.
    TakeBuffer,
    /// Computes the span's messages from its parent's.
    Descend(Span, Arc<Rule>),
    /// Takes the signs of the span's messages as its codeword.
    Decide(Span),
    /// Decides a repetition node by the sum of these values.
    DecideSum(Span, Box<Table>),
    /// Updates the path metrics at a leaf, by each magnitude's increments for agreeing and
    /// disagreeing.
    UpdateMetrics(&'a Leaf, Box<[Table; 2]>),
    /// Joins the codewords of the span's halves.
    Combine(Span),
}

/// Lists the steps that decode a frame. `increments` are the path metric's, by the leaves' labels.
pub(crate) fn plan<'a>(
    tables: &TreeTables,
    pruned: &PrunedTree<'a>,
    increments: &[[u8; 2]],
    method: Method,
) -> Vec<Step<'a>> {
    // Floating point has no tables, and any widths serve.
    let widths = method.widths().unwrap_or(Widths { bits: 1, channel_bits: 1 });
    let rule = |wired: &WiredNodes, role| {
        let (inputs, max_magnitude) = (widths.widest_magnitudes(), widths.max_magnitude());
        Arc::new(Rule::new(Some(wired.node(role)), role, inputs, max_magnitude))
    };
    let roles = [Role::Check, Role::Variable];
    let wired = tables.wired.as_ref().map(|wired| roles.map(|role| rule(wired, role)));
    let mut planner = Planner { tables, pruned, increments, widths, wired, steps: Vec::new() };
    for (window, root) in planner.pruned.tree.roots().enumerate() {
        if root.range().end < tables.code.n {
            planner.join(window, root, Role::Check);
            planner.decode(root);
            planner.join(window, root, Role::Variable);
        } else {
            planner.steps.extend((window > 0).then_some(Step::TakeBuffer));
            planner.decode(root);
        }
    }
    planner.steps
}

struct Planner<'a, 'b> {
    tables: &'b TreeTables,
    pruned: &'b PrunedTree<'a>,
    increments: &'b [[u8; 2]],
    widths: Widths,
    /// The wired f and g, which all steps share so that they stay in the cache.
    wired: Option<[Arc<Rule>; 2]>,
    steps: Vec<Step<'a>>,
}

impl Planner<'_, '_> {
    fn rule(&self, site: Site) -> Arc<Rule> {
        let (tables, role) = (self.tables, site.role());
        if let Some(wired) = &self.wired {
            return wired[usize::from(role == Role::Variable)].clone();
        }
        let inputs = tables.inputs(site, self.widths);
        Arc::new(Rule::new(tables.node_at(site), role, inputs, self.widths.max_magnitude()))
    }

    fn join(&mut self, index: usize, window: Span, role: Role) {
        let tables = |nodes: &WindowNodes| Box::new([0, 1].map(|at| Table::new(&nodes.labels[at])));
        let labels = self.tables.windows.get(index).map(tables);
        let rule = self.rule(Site::Window(index, role));
        self.steps.push(Step::Join { window, role, labels, rule });
    }

    fn decode(&mut self, span: Span) {
        match (self.pruned.leaf(span), self.pruned.listed(span), &self.tables.wired) {
            (None, ..) => self.descend(span),
            (Some(LeafKind::Rate1), ..) => self.steps.push(Step::Decide(span)),
            (Some(LeafKind::SummedRepetition), _, Some(wired)) => {
                self.steps.push(Step::DecideSum(span, Box::new(Table::new(&wired.values))));
            }
            (_, Some(leaf), _) if leaf.kind.updates_metrics() => {
                let table = |side: usize| {
                    let cost = |&label: &u8| self.increments[usize::from(label)][side];
                    Table::new(&leaf.labels.iter().map(cost).collect::<Vec<_>>())
                };
                self.steps.push(Step::UpdateMetrics(leaf, Box::new([0, 1].map(table))));
            }
            _ => {}
        }
    }

    fn descend(&mut self, span: Span) {
        for half in span.halves() {
            if self.pruned.leaf(half) != Some(LeafKind::Rate0) {
                let rule = match self.pruned.needs_magnitudes(half) {
                    true => self.rule(Site::Span(half)),
                    false => Arc::new(Rule::Smaller),
                };
                self.steps.push(Step::Descend(half, rule));
                self.decode(half);
            }
        }
        self.steps.push(Step::Combine(span));
    }
}

/// Relabels a message of the buffer if `side` is 0, and of the new window if it is 1.
#[inline(always)]
pub(crate) fn relabelled<K: Kernel>(
    kernel: &K,
    labels: &Option<Box<[Table; 2]>>,
    side: usize,
    messages: &K::Messages,
) -> K::Messages {
    match labels {
        Some(labels) => kernel.relabel(&labels[side], messages),
        None => *messages,
    }
}

/// Extracts the messages from each window's own codeword, and checks their CRCs.
pub(crate) fn checked_block(code: &PolarCode, codeword: Vec<u64>) -> DecodedBlock {
    let mut message = code.payload(codeword);
    let crc_bits = message.split_off(code.k);
    let expected = code.crc.map(|crc| crc.of(&message)).unwrap_or_default();
    let checks_hold = expected.iter().zip(crc_bits).fold(u64::MAX, |all, (a, b)| all & !(a ^ b));
    DecodedBlock { message, checks_hold, iterations: [0; _] }
}
