//! The nodes of a successive-cancellation decoder.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::ChannelQuantizer;
use super::sc_bound::UnionBound;
use crate::code::construction::gaussian;
use crate::code::{PolarCode, Span, Subtree};
use crate::config::{Input, Method, Objective, Quantization};
use crate::quantize::awgn::Awgn;
use crate::quantize::{Channel, Node, design_node, saturating_node};
use crate::{progress, search};

/// `design_ebn0_db = "auto"` is where the union bound on frame errors reaches this.
const TARGET_BOUND: f64 = 1e-3;
/// Nodes tuned for frame errors are tuned for this higher bound. That costs nothing at the design
/// SNR, and gains up to 0.04 dB below it.
const TUNING_BOUND: f64 = 5e-3;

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
    let (method, guess_db) = (quantization.method, unquantized_ebn0_db(&code, TARGET_BOUND));
    let Some(widths) = method.widths() else {
        return (guess_db, None, ScDesign { code, nodes: Vec::new() });
    };
    let tree = code.tree();
    let designer = Designer {
        bound: UnionBound { tree: &tree, magnitudes: widths.magnitudes() },
        method,
        input,
        rate: code.rate(),
        tuning_margin_db: guess_db - unquantized_ebn0_db(&code, TUNING_BOUND),
    };
    let spinner = progress::spinner("designing tables");
    let trial = |ebn0_db| {
        spinner.set_message(format!("at {ebn0_db} dB"));
        let (bound, tables) = designer.tables(ebn0_db);
        (libm::log(bound / TARGET_BOUND), tables)
    };
    let (ebn0_db, (channel, nodes)) = match quantization.design_ebn0_db {
        Some(ebn0_db) => (ebn0_db, trial(ebn0_db).1),
        None => search::crossing_db(guess_db + 0.1, trial),
    };
    (ebn0_db, Some(channel), ScDesign { code, nodes })
}

/// Where the Gaussian approximation's bound reaches `target`.
fn unquantized_ebn0_db(code: &PolarCode, target: f64) -> f64 {
    let trial = |ebn0_db| {
        let bound =
            gaussian::union_bound(Awgn::at(ebn0_db, code.rate()), code.n, &code.information_set);
        (libm::log(bound / target), ())
    };
    search::crossing_db(3.0, trial).0
}

struct Designer<'a> {
    bound: UnionBound<'a>,
    method: Method,
    input: Input,
    rate: f64,
    tuning_margin_db: f64,
}

type Tables = (ChannelQuantizer, Vec<PlacedNode>);

impl Designer<'_> {
    /// All tables for one SNR, after their bound there.
    fn tables(&self, ebn0_db: f64) -> (f64, Tables) {
        let awgn = Awgn::at(ebn0_db, self.rate);
        let channel =
            |quantizer: &ChannelQuantizer, awgn| quantizer.received(awgn, self.input).channel();
        let rated = |quantizer, nodes: Vec<_>| {
            (self.bound.of(&channel(&quantizer, awgn), &nodes), (quantizer, nodes))
        };
        let plain = |quantizer| {
            let nodes = self.nodes_below(self.bound.tree.root(), &channel(&quantizer, awgn));
            rated(quantizer, nodes)
        };
        match self.method {
            Method::Ib { widths, nodes } => {
                let optimal = |objective| {
                    ChannelQuantizer::optimal(
                        awgn,
                        widths.channel_magnitudes(),
                        objective,
                        self.input,
                    )
                };
                if nodes.objective != Objective::FrameErrors {
                    return plain(optimal(nodes.objective));
                }
                // These thresholds are the narrower, which suits LLRs that shrink as the SNR falls.
                let quantizer = optimal(Objective::Information);
                let noisier =
                    channel(&quantizer, Awgn::at(ebn0_db - self.tuning_margin_db, self.rate));
                let mut nodes = self.nodes_below(self.bound.tree.root(), &noisier);
                self.bound.tune(&noisier, &mut nodes, self.method.value_bits());
                rated(quantizer, nodes)
            }
            Method::MinSum { widths } => {
                // Clipping, in the channel's messages or in the widest sums, sets the step's scale.
                let (channel, inner) = (widths.channel_magnitudes(), widths.magnitudes());
                let finest = 0.5 * awgn.sigma / channel.max(inner) as f64;
                let coarsest = 20.0 * awgn.sigma / channel.min(inner) as f64;
                search::least(finest, coarsest, 10, |step| {
                    plain(ChannelQuantizer::uniform(awgn, channel, step, self.input))
                })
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
            let (node, output) = best_node(channel, span, self.method);
            let mut nodes = vec![PlacedNode { offset: span.offset, length: span.length, node }];
            nodes.extend(self.nodes_below(span, &output));
            nodes
        };
        let [left, right] = span.halves();
        let (mut nodes, more) = rayon::join(|| half(left), || half(right));
        nodes.extend(more);
        nodes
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
