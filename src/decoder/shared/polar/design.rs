//! Designs the f and g nodes of a polar tree, and finds their SNR.

use super::window::{self, WindowNodes};
use super::{PlacedNode, Risk, TreeTables, UnionBound};
use crate::channel::{Awgn, Channel, Role};
use crate::code::polar::construction::{Layout, unquantized_ebn0_db};
use crate::code::{PolarCode, Span, Subtree};
use crate::decoder::shared::{Designed, Request};
use crate::quantize::{
    Alphabet, ChannelQuantizer, Input, Method, Node, Objective, design_node, saturating_node,
    search,
};
use crate::support::progress;

/// `design_ebn0_db = "auto"` is where the union bound on frame errors reaches this.
const TARGET_BOUND: f64 = 1e-3;
/// The target of a sliding-window code, whose buffer is requantized at each window. Designing for
/// it gains 0.02 dB at a FER of 1e-2, and loses nothing at 1e-3.
const WINDOW_TARGET_BOUND: f64 = 4e-3;
/// Nodes tuned for frame errors are tuned for a bound that is this much higher. That costs nothing
/// at the design SNR, and gains up to 0.04 dB below it.
const TUNING_FACTOR: f64 = 5.0;

/// Designs all nodes against `risk`. The automatic design SNR is where the union bound on frame
/// errors is `gain` times the usual target.
pub(crate) fn design(
    code: PolarCode,
    request: &Request,
    gain: f64,
    risk: Risk,
) -> Designed<TreeTables> {
    let target = gain * if code.window.is_some() { WINDOW_TARGET_BOUND } else { TARGET_BOUND };
    let (method, guess_db) = (request.method, unquantized_ebn0_db(&code, target));
    let Some(widths) = method.widths() else {
        let decoder = TreeTables { code, windows: Vec::new(), nodes: Vec::new() };
        return Designed { ebn0_db: guess_db, quantizer: None, decoder };
    };
    let tree = code.tree();
    let (magnitudes, value_bits) = (widths.magnitudes(), method.value_bits());
    let designer = Designer {
        bound: UnionBound { tree: &tree, magnitudes, value_bits, risk },
        method,
        input: request.hardware.input,
        layout: code.layout(),
        rate: code.format().rate(),
        tuning_margin_db: guess_db - unquantized_ebn0_db(&code, TUNING_FACTOR * target),
    };
    let spinner = progress::spinner("designing tables");
    let trial = |ebn0_db| {
        spinner.set_message(format!("at {ebn0_db} dB"));
        let tables = designer.tables(ebn0_db).1;
        let bound = designer.frame_error_bound(&tables, ebn0_db);
        (libm::log(bound / target), tables)
    };
    let (ebn0_db, (channel, windows, nodes)) = match request.design_ebn0_db {
        Some(ebn0_db) => (ebn0_db, trial(ebn0_db).1),
        None => search::crossing_db(guess_db + 0.1, trial),
    };
    Designed { ebn0_db, quantizer: Some(channel), decoder: TreeTables { code, windows, nodes } }
}

struct Designer<'a> {
    bound: UnionBound<'a>,
    method: Method,
    input: Input,
    layout: Layout,
    rate: f64,
    tuning_margin_db: f64,
}

type Tables = (ChannelQuantizer, Vec<WindowNodes>, Vec<PlacedNode>);

impl Designer<'_> {
    fn frame_error_bound(&self, (quantizer, windows, nodes): &Tables, ebn0_db: f64) -> f64 {
        let channel = quantizer.received(Awgn::at(ebn0_db, self.rate), self.input).channel();
        let roots = window::roots(windows, &channel, self.bound.magnitudes);
        UnionBound { risk: Risk::WrongSign, ..self.bound }.of(&roots, nodes)
    }

    /// Designs all tables for one SNR, and returns them with their risk there.
    fn tables(&self, ebn0_db: f64) -> (f64, Tables) {
        let awgn = Awgn::at(ebn0_db, self.rate);
        let channel =
            |quantizer: &ChannelQuantizer, awgn| quantizer.received(awgn, self.input).channel();
        let roots =
            |windows: &[_], channel| window::roots(windows, &channel, self.bound.magnitudes);
        // With a margin, nodes are designed and tuned for a noisier channel.
        let rated = |quantizer, margin_db: Option<f64>| {
            let designed_for =
                channel(&quantizer, Awgn::at(ebn0_db - margin_db.unwrap_or(0.0), self.rate));
            let windows = window::design(&designed_for, self.layout, self.method);
            let inputs = roots(&windows, designed_for);
            let trees = self.bound.tree.roots().zip(&inputs);
            let mut nodes: Vec<_> =
                trees.flat_map(|(root, input)| self.nodes_below(root, input)).collect();
            if margin_db.is_some() {
                self.bound.tune(&inputs, &mut nodes);
            }
            let bound = self.bound.of(&roots(&windows, channel(&quantizer, awgn)), &nodes);
            (bound, (quantizer, windows, nodes))
        };
        match self.method {
            Method::Ib { widths, nodes } => {
                let optimal = |objective| {
                    let alphabet = Alphabet { magnitudes: widths.channel_magnitudes(), objective };
                    ChannelQuantizer::optimal(awgn, alphabet, self.input)
                };
                if nodes.objective != Objective::FrameErrors {
                    return rated(optimal(nodes.objective), None);
                }
                // These thresholds are narrower than Bhattacharyya's, which suits LLRs at a lower
                // SNR.
                rated(optimal(Objective::Information), Some(self.tuning_margin_db))
            }
            Method::MinSum { widths } => {
                // Clipping, in the channel's messages or in the widest sums, sets the step's scale.
                let (channel, inner) = (widths.channel_magnitudes(), widths.magnitudes());
                let finest = 0.5 * awgn.sigma / channel.max(inner) as f64;
                let coarsest = 20.0 * awgn.sigma / channel.min(inner) as f64;
                search::least(finest, coarsest, 10, |step| {
                    rated(ChannelQuantizer::uniform(awgn, channel, step, self.input), None)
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
            let (node, output) = best_node(channel, span.role(), self.method);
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
