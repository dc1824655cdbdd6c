//! Designs a table for each f and g of a tree.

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

pub(super) type Tables = (ChannelQuantizer, Vec<WindowNodes>, Vec<PlacedNode>);

impl Designer<'_> {
    fn channel(&self, quantizer: &ChannelQuantizer, ebn0_db: f64) -> Channel {
        quantizer.received(Awgn::at(ebn0_db, self.rate), self.input).channel()
    }

    pub(super) fn frame_error_bound(&self, tables: &Tables, ebn0_db: f64) -> f64 {
        let (quantizer, windows, nodes) = tables;
        let roots =
            window::roots(windows, &self.channel(quantizer, ebn0_db), self.bound.magnitudes);
        UnionBound { risk: Risk::WrongSign, ..self.bound }.of(&roots, nodes)
    }

    /// Designs all tables for one SNR.
    pub(super) fn tables(&self, ebn0_db: f64) -> Tables {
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
                trees.flat_map(|(root, input)| self.nodes_below(root, input)).collect();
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

    /// Designs the nodes below `span`, whose messages have the density `channel`.
    fn nodes_below(&self, span: Span, channel: &Channel) -> Vec<PlacedNode> {
        let half = |span: Span| {
            if self.bound.tree.subtree(span) != Subtree::Mixed {
                return Vec::new();
            }
            let (node, output) = best_node(channel, span.role(), self.method);
            let mut nodes = vec![PlacedNode::new(span, node)];
            nodes.extend(self.nodes_below(span, &output));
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
