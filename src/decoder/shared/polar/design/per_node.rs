//! Designs a table for each f and g of a tree.

use std::collections::HashMap;

use super::{Risk, UnionBound, best_step};
use crate::channel::{Awgn, Channel, Role};
use crate::code::polar::construction::Layout;
use crate::code::{Span, Subtree};
use crate::decoder::shared::polar::PlacedNode;
use crate::decoder::shared::polar::window::{self, WindowNodes};
use crate::quantize::{
    Alphabet, ChannelQuantizer, Input, Method, Node, Objective, design_node, saturating_node,
};

pub(super) struct Designer<'a> {
    pub bound: UnionBound<'a>,
    pub method: Method,
    pub input: Input,
    pub layout: Layout,
    pub rate: f64,
    /// Nodes that are tuned for frame errors are tuned this far below the design SNR.
    pub tuning_margin_db: f64,
}

/// The widths of the nodes that may be narrower than the design.
pub(super) type Widths = HashMap<Span, usize>;

pub(super) type Tables = (ChannelQuantizer, Vec<WindowNodes>, Vec<PlacedNode>);

impl Designer<'_> {
    pub(super) fn channel(&self, quantizer: &ChannelQuantizer, ebn0_db: f64) -> Channel {
        quantizer.received(Awgn::at(ebn0_db, self.rate), self.input).channel()
    }

    pub(super) fn frame_error_bound(&self, tables: &Tables, ebn0_db: f64) -> f64 {
        let (quantizer, windows, nodes) = tables;
        let roots =
            window::roots(windows, &self.channel(quantizer, ebn0_db), self.bound.magnitudes);
        UnionBound { risk: Risk::WrongSign, ..self.bound }.of(&roots, nodes)
    }

    /// Designs all tables for one SNR.
    pub(super) fn tables(&self, ebn0_db: f64, narrowed: &Widths) -> Tables {
        let awgn = Awgn::at(ebn0_db, self.rate);
        let roots =
            |windows: &[_], channel| window::roots(windows, &channel, self.bound.magnitudes);
        // With a margin, nodes are designed and tuned for a noisier channel.
        let rated = |quantizer, margin_db: Option<f64>| {
            let designed_for = self.channel(&quantizer, ebn0_db - margin_db.unwrap_or(0.0));
            let windows = window::design(&designed_for, self.layout, self.method);
            let inputs = roots(&windows, designed_for);
            let trees = self.bound.tree.roots().zip(&inputs);
            let mut nodes: Vec<_> =
                trees.flat_map(|(root, input)| self.nodes_below(root, input, narrowed)).collect();
            if margin_db.is_some() {
                self.bound.tune(&inputs, &mut nodes);
            }
            let bound = self.bound.of(&roots(&windows, self.channel(&quantizer, ebn0_db)), &nodes);
            (bound, (quantizer, windows, nodes))
        };
        match self.method {
            Method::Ib { widths, nodes } => {
                let optimal = |objective| {
                    let alphabet = Alphabet { magnitudes: widths.channel_magnitudes(), objective };
                    ChannelQuantizer::optimal(awgn, alphabet, self.input)
                };
                if nodes.objective != Objective::FrameErrors {
                    return rated(optimal(nodes.objective), None).1;
                }
                // These thresholds are narrower than Bhattacharyya's, which suits LLRs at a lower
                // SNR.
                rated(optimal(Objective::Information), Some(self.tuning_margin_db)).1
            }
            Method::MinSum { widths } => {
                best_step(awgn, widths, |step| {
                    let magnitudes = widths.channel_magnitudes();
                    rated(ChannelQuantizer::uniform(awgn, magnitudes, step, self.input), None)
                })
                .1
            }
            Method::Float { .. } => unreachable!("floating point has no tables"),
        }
    }

    /// Designs the node at `span`, and returns it with the density of its output.
    pub(super) fn node(
        &self,
        span: Span,
        input: &Channel,
        narrowed: &Widths,
    ) -> (PlacedNode, Channel) {
        let (role, widest) = (span.role(), self.bound.magnitudes);
        // Below a narrow node, an f has no use for more bits, and a g for more than one.
        let useful = input.magnitudes() << usize::from(role == Role::Variable);
        let allowed = narrowed.get(&span).map_or(widest, |bits| 1 << (bits - 1));
        let outputs = if narrowed.is_empty() { widest } else { allowed.min(useful) };
        let node = match (self.method, role) {
            (Method::Ib { nodes, .. }, _) => design_node(input, role, outputs, nodes),
            (_, Role::Variable) if outputs < widest => {
                Node::NarrowingSum { largest: outputs as u8 - 1 }
            }
            _ => saturating_node(role, input.magnitudes(), outputs),
        };
        let bits = (outputs < widest).then(|| outputs.ilog2() as usize + 1);
        let placed = PlacedNode { bits, ..PlacedNode::new(span, node) };
        let output = placed.evolve(input, widest);
        (placed, output)
    }

    /// Designs the nodes below `span`, whose messages have the density `channel`.
    fn nodes_below(&self, span: Span, channel: &Channel, narrowed: &Widths) -> Vec<PlacedNode> {
        let half = |span: Span| {
            if self.bound.tree.subtree(span) != Subtree::Mixed {
                return Vec::new();
            }
            let (placed, output) = self.node(span, channel, narrowed);
            let mut nodes = vec![placed];
            nodes.extend(self.nodes_below(span, &output, narrowed));
            nodes
        };
        let [left, right] = span.halves();
        let (mut nodes, more) = rayon::join(|| half(left), || half(right));
        nodes.extend(more);
        nodes
    }
}

/// Returns the best node that `method` allows in `role`, and the density of its output.
pub(crate) fn best_node(input: &Channel, role: Role, method: Method) -> (Node, Channel) {
    let magnitudes = method.widths().expect("the method is quantized").magnitudes();
    let node = match method {
        Method::Ib { nodes, .. } => design_node(input, role, magnitudes, nodes),
        _ => saturating_node(role, input.magnitudes(), magnitudes),
    };
    let output = node.evolve(role, input, magnitudes);
    (node, output)
}
