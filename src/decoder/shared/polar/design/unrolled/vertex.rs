//! The nodes of an unrolled decoder while they are designed, and what they cost.
//!
//! A node is described by thresholds on the LLR of its output. When one node changes, those below it
//! follow by themselves, so the bound on frame errors shows at once whether the change helps.

use std::iter::Sum;

use super::lut_estimate;
use crate::channel::{Channel, Pair, Role};
use crate::code::{Span, Subtree, Tree};
use crate::decoder::shared::polar::PlacedNode;
use crate::quantize::{Method, Node, NodeKind, Widths, design_node, saturating_node};

/// The core decodes SPC nodes of up to this length in one cycle, if their nodes are alike. Longer
/// ones would limit its clock rate.
pub(crate) const MAX_SPC_LENGTH: usize = 8;

/// The node that computes a span's messages, with the nodes below it.
#[derive(Clone)]
pub(super) struct Vertex {
    pub span: Span,
    pub bits: usize,
    /// The LLRs above which the magnitudes from 1 up start. Unless there is one for each, the node
    /// is designed for its own output alone.
    pub thresholds: Vec<f64>,
    /// What a bit less added to the bound for each LUT that it saved, when that was last tried.
    pub narrowing_price: f64,
    pub halves: Vec<Vertex>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub bound: f64,
    pub luts: f64,
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        let add = |a: Self, b: Self| Self { bound: a.bound + b.bound, luts: a.luts + b.luts };
        costs.fold(Self::default(), add)
    }
}

impl Vertex {
    /// Returns the number of magnitudes of its output. Below a narrow node, an f has no use for more
    /// than it gets, and a g for more than twice as many.
    pub(super) fn outputs(&self, input: &Channel) -> usize {
        let useful = input.magnitudes() << usize::from(self.span.role() == Role::Variable);
        useful.min(1 << (self.bits - 1))
    }
}

/// Turns vertices into nodes, and weighs them.
#[derive(Clone, Copy)]
pub(in crate::decoder::shared::polar::design) struct Builder<'a> {
    pub tree: &'a Tree,
    pub method: Method,
    pub widths: Widths,
}

impl Builder<'_> {
    /// Makes the vertices below `span`, at their full width.
    pub(super) fn vertices_below(&self, span: Span) -> Vec<Vertex> {
        let mixed = span.halves().into_iter().filter(|&at| self.tree.subtree(at) == Subtree::Mixed);
        let vertex = |span| Vertex {
            span,
            bits: self.widths.bits,
            thresholds: Vec::new(),
            narrowing_price: 0.0,
            halves: self.vertices_below(span),
        };
        mixed.map(vertex).collect()
    }

    /// Lists the nodes of `vertices` and of all below them, in decoding order.
    pub(super) fn nodes(&self, vertices: &[Vertex], input: &Channel) -> Vec<PlacedNode> {
        let with_those_below = |vertex: &Vertex| {
            let (placed, output) = self.node(vertex, input);
            [placed].into_iter().chain(self.nodes(&vertex.halves, &output))
        };
        vertices.iter().flat_map(with_those_below).collect()
    }

    /// Returns the vertex's node, and the density of its output.
    pub(super) fn node(&self, vertex: &Vertex, input: &Channel) -> (PlacedNode, Channel) {
        let (role, widest) = (vertex.span.role(), self.widths.magnitudes());
        let outputs = vertex.outputs(input);
        let node = match self.method {
            _ if vertex.thresholds.len() + 1 == outputs && self.has_table(vertex, input) => {
                self.table(role, input, &vertex.thresholds)
            }
            Method::Ib { nodes, .. } => design_node(input, role, outputs, nodes),
            _ if role == Role::Variable && outputs < widest => {
                Node::NarrowingSum { largest: outputs as u8 - 1 }
            }
            _ => saturating_node(role, input.magnitudes(), outputs),
        };
        let bits = (outputs < widest).then(|| bits_of(outputs));
        let placed = PlacedNode { bits, ..PlacedNode::new(vertex.span, node) };
        let output = placed.evolve(input, widest);
        (placed, output)
    }

    pub(super) fn has_table(&self, vertex: &Vertex, input: &Channel) -> bool {
        match self.method.kind(vertex.span.role()) {
            Some(NodeKind::Min) => input.magnitudes() > vertex.outputs(input),
            kind => kind.is_some(),
        }
    }

    /// Returns the LLR that each entry of a node's table stands for.
    pub(super) fn entry_llrs(&self, role: Role, input: &Channel) -> impl Fn(Pair) -> f64 + use<> {
        let is_min = self.method.kind(role) == Some(NodeKind::Min);
        let llrs = match is_min {
            true => Node::Min.evolve(role, input, input.magnitudes()).llrs(),
            false => input.llrs(),
        };
        move |Pair { larger, smaller, differ }| match is_min {
            true => llrs[usize::from(smaller)],
            false => role.llr(llrs[usize::from(larger)], llrs[usize::from(smaller)], differ),
        }
    }

    fn table(&self, role: Role, input: &Channel, thresholds: &[f64]) -> Node {
        let entry_llr = self.entry_llrs(role, input);
        let label = |pair| {
            let llr = entry_llr(pair);
            thresholds.iter().filter(|&&threshold| llr > threshold).count() as u8
        };
        if self.method.kind(role) != Some(NodeKind::Min) {
            return Node::lut(role, input.magnitudes(), label);
        }
        let of_smaller = |smaller| label(Pair { larger: smaller, smaller, differ: false });
        Node::NarrowingMin { labels: (0..input.magnitudes() as u8).map(of_smaller).collect() }
    }

    /// Returns the cost of the vertex's node, and of all that lies below it.
    pub(super) fn cost(&self, vertex: &Vertex, input: &Channel) -> Cost {
        let (span, output) = (vertex.span, self.node(vertex, input).1);
        let [input_bits, output_bits] = [input, &output].map(|side| bits_of(side.magnitudes()));
        let lane = lut_estimate::node(self.method, span.role(), input_bits, output_bits);
        let below = self.cost_below(span, &vertex.halves, &output);
        Cost { luts: below.luts + span.length as f64 * lane, ..below }
    }

    /// Returns the cost of decoding `span` from messages of the density `input`.
    pub(super) fn cost_below(&self, span: Span, halves: &[Vertex], input: &Channel) -> Cost {
        let (bits, lanes) = (bits_of(input.magnitudes()), span.length as f64 / 2.0);
        let is_rate1 = |&half: &Span| self.tree.subtree(half) == Subtree::Rate1;
        let signs = span.halves().into_iter().filter(is_rate1).map(|half| Cost {
            bound: lanes * input.pairs(half.role()).map(|pair| pair.1.wrong).sum::<f64>(),
            luts: lanes * lut_estimate::node(self.method, half.role(), bits, 1),
        });
        // The messages wait for the g, unless the left half is decoded at once.
        let delay = Cost { bound: 0.0, luts: lut_estimate::delay(span.length * bits) };
        let delay = self.has_stages(span.halves()[0]).then_some(delay);
        halves.iter().map(|half| self.cost(half, input)).chain(signs).chain(delay).sum()
    }

    /// Returns whether the core has f and g nodes below `span`.
    pub(super) fn has_stages(&self, span: Span) -> bool {
        let is_spc = span.length <= MAX_SPC_LENGTH && self.tree.is_parity_check(span);
        self.tree.subtree(span) == Subtree::Mixed && !is_spc
    }
}

pub(super) fn bits_of(magnitudes: usize) -> usize {
    magnitudes.ilog2() as usize + 1
}
