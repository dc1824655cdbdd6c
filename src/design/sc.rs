//! The nodes of a successive-cancellation decoder.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{ChannelQuantizer, search};
use crate::code::construction::gaussian;
use crate::code::{PolarCode, Span, Subtree, Tree};
use crate::config::{Input, Method, Quantization};
use crate::progress;
use crate::quantize::awgn::Awgn;
use crate::quantize::{Channel, Node, design_node, saturating_node};

/// `design_ebn0_db = "auto"` is where the union bound on frame errors reaches this.
const TARGET_BOUND: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ScDesign {
    pub code: PolarCode,
    /// One for each of the tree's mixed spans, in decoding order. None for floating point.
    pub nodes: Vec<PlacedNode>,
}

/// The node that computes the messages for bits `offset..offset + length` of u.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlacedNode {
    pub offset: usize,
    pub length: usize,
    pub node: Node,
}

impl PlacedNode {
    pub(crate) fn span(&self) -> Span {
        Span { offset: self.offset, length: self.length }
    }
}

impl ScDesign {
    /// `None` where only the span's signs matter.
    pub(crate) fn node(&self, span: Span) -> Option<&Node> {
        let order = |placed: &PlacedNode| placed.span().decoding_order();
        let found = self.nodes.binary_search_by_key(&span.decoding_order(), order);
        found.ok().map(|index| &self.nodes[index].node)
    }

    /// The density of the messages at the root and at each mixed span.
    pub(crate) fn densities(&self, channel: Channel, magnitudes: usize) -> HashMap<Span, Channel> {
        let mut densities = HashMap::from([(Span { offset: 0, length: self.code.n }, channel)]);
        for placed in &self.nodes {
            let span = placed.span();
            let output = placed.node.evolve(span.role(), &densities[&span.parent()], magnitudes);
            densities.insert(span, output);
        }
        densities
    }
}

/// The design SNR, the channel quantizer and the decoder.
pub(super) fn design(
    code: PolarCode,
    quantization: &Quantization,
    input: Input,
) -> (f64, Option<ChannelQuantizer>, ScDesign) {
    let method = quantization.method;
    if method.widths().is_none() {
        return (unquantized_ebn0_db(&code), None, ScDesign { code, nodes: Vec::new() });
    }
    let tree = code.tree();
    let spinner = progress::spinner("designing tables");
    let trial = |ebn0_db| {
        spinner.set_message(format!("at {ebn0_db} dB"));
        let (bound, tables) = tables(&tree, Awgn::at(ebn0_db, code.rate()), method, input);
        (libm::log(bound / TARGET_BOUND), tables)
    };
    let (ebn0_db, (channel, nodes)) = match quantization.design_ebn0_db {
        Some(ebn0_db) => (ebn0_db, trial(ebn0_db).1),
        None => search::crossing_db(unquantized_ebn0_db(&code) + 0.1, trial),
    };
    (ebn0_db, Some(channel), ScDesign { code, nodes })
}

/// Where the Gaussian approximation's bound reaches the target.
fn unquantized_ebn0_db(code: &PolarCode) -> f64 {
    let trial = |ebn0_db| {
        let channels = gaussian::bit_channels(Awgn::at(ebn0_db, code.rate()), code.n);
        let bound: f64 =
            code.information_set.iter().map(|&i| channels[i].error_probability()).sum();
        (libm::log(bound / TARGET_BOUND), ())
    };
    search::crossing_db(3.0, trial).0
}

/// All tables for one SNR, after their union bound on frame errors.
fn tables(
    tree: &Tree,
    awgn: Awgn,
    method: Method,
    input: Input,
) -> (f64, (ChannelQuantizer, Vec<PlacedNode>)) {
    let with = |quantizer: ChannelQuantizer| {
        let channel = quantizer.received(awgn, input).channel();
        let (bound, nodes) = descend(tree, tree.root(), &channel, method);
        (bound, (quantizer, nodes))
    };
    match method {
        Method::Ib { widths, nodes } => with(ChannelQuantizer::optimal(
            awgn,
            widths.channel_magnitudes(),
            nodes.objective,
            input,
        )),
        Method::MinSum { widths } => {
            // Clipping, in the channel's messages or in the widest sums, sets the step's scale.
            let step = |y: f64, magnitudes: usize| y / magnitudes as f64;
            let finest =
                step(0.5 * awgn.sigma, widths.magnitudes().max(widths.channel_magnitudes()));
            let coarsest =
                step(20.0 * awgn.sigma, widths.magnitudes().min(widths.channel_magnitudes()));
            search::least(finest, coarsest, |step| {
                with(ChannelQuantizer::uniform(awgn, widths.channel_magnitudes(), step, input))
            })
        }
        Method::Float { .. } => unreachable!("floating point has no tables"),
    }
}

/// The best node that `method` allows at `span`, and the density of its output.
pub(super) fn best_node(input: &Channel, span: Span, method: Method) -> (Node, Channel) {
    let magnitudes = method.widths().expect("the method is quantized").magnitudes();
    let node = match method {
        Method::Ib { nodes, .. } => design_node(input, span.role(), magnitudes, nodes),
        _ => saturating_node(span.role(), input.magnitudes(), magnitudes),
    };
    let output = node.evolve(span.role(), input, magnitudes);
    (node, output)
}

/// Designs the nodes below `span`, whose messages have the density `channel`.
fn descend(tree: &Tree, span: Span, channel: &Channel, method: Method) -> (f64, Vec<PlacedNode>) {
    if tree.subtree(span) == Subtree::Information {
        return (span.length as f64 * channel.error_probability(), Vec::new());
    }
    let child = |span: Span| match tree.subtree(span) {
        Subtree::Frozen => (0.0, Vec::new()),
        Subtree::Information => {
            let wrong: f64 = channel.pairs(span.role()).map(|pair| pair.1.wrong).sum();
            (span.length as f64 * wrong, Vec::new())
        }
        Subtree::Mixed => {
            let (node, output) = best_node(channel, span, method);
            let (bound, mut nodes) = descend(tree, span, &output, method);
            nodes.insert(0, PlacedNode { offset: span.offset, length: span.length, node });
            (bound, nodes)
        }
    };
    let [left, right] = span.halves();
    let ((left_bound, mut nodes), (right_bound, right_nodes)) =
        rayon::join(|| child(left), || child(right));
    nodes.extend(right_nodes);
    (left_bound + right_bound, nodes)
}
