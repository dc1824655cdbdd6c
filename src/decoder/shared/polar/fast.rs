//! What the fast polar engines share: the steps that walk the tree, and the CRC's verdict on a
//! block.

use super::{LeafKind, PrunedTree, TreeTables, leaf_at};
use crate::channel::Role;
use crate::code::{PolarCode, Site, Span};
use crate::engine::{DecodedBlock, Rule};
use crate::quantize::{Method, Widths};
use crate::simd::Table;

pub(crate) enum Step {
    /// Relabels the buffer, which ends with this window, and the next window, and joins them.
    Join { window: Span, role: Role, labels: Box<[Table; 2]>, rule: Rule },
    /// The buffer becomes the last window's messages.
    TakeBuffer,
    /// Computes the span's messages from its parent's.
    Descend(Span, Rule),
    /// Takes the signs of the span's messages as its codeword.
    Decide(Span),
    /// Updates the path metrics at a leaf, by each magnitude's increments for agreeing and
    /// disagreeing.
    UpdateMetrics(Span, LeafKind, Box<[Table; 2]>),
    /// Joins the codewords of the span's halves.
    Combine(Span),
}

/// Lists the steps that decode a frame. `increments` are the path metric's, by the leaves' labels.
pub(crate) fn plan(
    tables: &TreeTables,
    pruned: &PrunedTree,
    increments: &[[u8; 2]],
    method: Method,
) -> Vec<Step> {
    // Floating point has no tables, and any widths serve.
    let widths = method.widths().unwrap_or(Widths { bits: 1, channel_bits: 1 });
    let mut planner = Planner { tables, pruned, increments, widths, steps: Vec::new() };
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

struct Planner<'a> {
    tables: &'a TreeTables,
    pruned: &'a PrunedTree<'a>,
    increments: &'a [[u8; 2]],
    widths: Widths,
    steps: Vec<Step>,
}

impl Planner<'_> {
    fn rule(&self, site: Site, inputs: usize) -> Rule {
        Rule::new(self.tables.node_at(site), site.role(), inputs, self.widths.max_magnitude())
    }

    fn join(&mut self, index: usize, window: Span, role: Role) {
        let nodes = self.tables.windows.get(index);
        let labels = [0, 1].map(|side| Table::new(nodes.map_or(&[], |nodes| &nodes.labels[side])));
        let rule = self.rule(Site::Window(index, role), nodes.map_or(1, |nodes| nodes.inputs()));
        self.steps.push(Step::Join { window, role, labels: Box::new(labels), rule });
    }

    fn decode(&mut self, span: Span) {
        match (self.pruned.leaf(span), self.pruned.leaves) {
            (None, _) => self.descend(span),
            (Some(LeafKind::Rate1), _) => self.steps.push(Step::Decide(span)),
            (Some(kind), Some(leaves)) if kind.updates_metrics() => {
                let labels = leaf_at(leaves, span).map_or(&[][..], |leaf| &leaf.labels);
                let table = |side: usize| {
                    let cost = |&label: &u8| self.increments[usize::from(label)][side];
                    Table::new(&labels.iter().map(cost).collect::<Vec<_>>())
                };
                self.steps.push(Step::UpdateMetrics(span, kind, Box::new([0, 1].map(table))));
            }
            _ => {}
        }
    }

    fn descend(&mut self, span: Span) {
        let is_channel = span.length == self.tables.code.n;
        let inputs =
            if is_channel { self.widths.channel_magnitudes() } else { self.widths.magnitudes() };
        for half in span.halves() {
            if self.pruned.leaf(half) != Some(LeafKind::Rate0) {
                self.steps.push(Step::Descend(half, self.rule(Site::Span(half), inputs)));
                self.decode(half);
            }
        }
        self.steps.push(Step::Combine(span));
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
