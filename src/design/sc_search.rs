//! Designs the nodes of a successive-cancellation decoder, and finds their SNR.

use super::sc::PlacedNode;
use super::sc_bound::{Risk, UnionBound};
use super::{ChannelQuantizer, ScDesign, WindowNodes, list, window};
use crate::code::construction::{Layout, gaussian};
use crate::code::{PolarCode, Span, Subtree};
use crate::config::{Hardware, Input, ListConfig, Method, Objective, Quantization, Role};
use crate::quantize::awgn::Awgn;
use crate::quantize::{Channel, Node, design_node, saturating_node};
use crate::{progress, search};

/// `design_ebn0_db = "auto"` is where the union bound on frame errors reaches this.
const TARGET_BOUND: f64 = 1e-3;
/// A buffer requantizes at each window. Designed for this bound, it gains 0.02 dB at a FER of 1e-2, and
/// loses nothing at 1e-3.
const WINDOW_TARGET_BOUND: f64 = 4e-3;
/// A list makes up for a higher bound, by about this power of its size.
const LIST_GAIN: f64 = 2.0;
/// Longer lists gain too little to lower the design SNR further.
const GAINING_SIZE: usize = 8;
/// A list's default. Longer leaves save few cycles, for wider adders in every path.
const LEAF_LENGTH: usize = 8;
/// Nodes tuned for frame errors are tuned for a bound that is this much higher. That costs nothing at
/// the design SNR, and gains up to 0.04 dB below it.
const TUNING_FACTOR: f64 = 5.0;

/// The design SNR, the channel quantizer and the decoder.
pub(super) fn design(
    code: PolarCode,
    list: Option<ListConfig>,
    quantization: &Quantization,
    hardware: &Hardware,
) -> (f64, Option<ChannelQuantizer>, ScDesign) {
    let (method, rate) = (quantization.method, code.rate());
    let target = if code.window.is_some() { WINDOW_TARGET_BOUND } else { TARGET_BOUND };
    let is_list = list.is_some_and(|list| list.size > 1);
    let risk = if is_list { Risk::SureWrongSign } else { Risk::WrongSign };
    let gain = libm::pow(list.map_or(1, |list| list.size.min(GAINING_SIZE)) as f64, LIST_GAIN);
    let (ebn0_db, quantizer, sc) =
        cancellation(code, quantization, hardware.input, target * gain, risk);
    let Some(list) = list else { return (ebn0_db, quantizer, sc) };
    let roots = quantizer.as_ref().zip(method.widths()).map(|(quantizer, widths)| {
        let channel = quantizer.received(Awgn::at(ebn0_db, rate), hardware.input).channel();
        window::roots(&sc.windows, &channel, widths.magnitudes())
    });
    let units = hardware.parallelism.min(sc.code.window.unwrap_or(sc.code.n / 2));
    let leaf_length = list.leaf_length.unwrap_or(1 << units.min(LEAF_LENGTH).ilog2());
    (ebn0_db, quantizer, list::design(sc, roots, method, list, leaf_length))
}

/// Successive cancellation. Its automatic design SNR is where the bound reaches `target`.
fn cancellation(
    code: PolarCode,
    quantization: &Quantization,
    input: Input,
    target: f64,
    risk: Risk,
) -> (f64, Option<ChannelQuantizer>, ScDesign) {
    let (method, guess_db) = (quantization.method, unquantized_ebn0_db(&code, target));
    let Some(widths) = method.widths() else {
        return (
            guess_db,
            None,
            ScDesign { code, windows: Vec::new(), nodes: Vec::new(), list: None },
        );
    };
    let tree = code.tree();
    let designer = Designer {
        bound: UnionBound { tree: &tree, magnitudes: widths.magnitudes(), risk },
        method,
        input,
        layout: code.layout(),
        rate: code.rate(),
        tuning_margin_db: guess_db - unquantized_ebn0_db(&code, TUNING_FACTOR * target),
    };
    let spinner = progress::spinner("designing tables");
    let trial = |ebn0_db| {
        spinner.set_message(format!("at {ebn0_db} dB"));
        let tables = designer.tables(ebn0_db).1;
        let bound = designer.frame_error_bound(&tables, ebn0_db);
        (libm::log(bound / target), tables)
    };
    let (ebn0_db, (channel, windows, nodes)) = match quantization.design_ebn0_db {
        Some(ebn0_db) => (ebn0_db, trial(ebn0_db).1),
        None => search::crossing_db(guess_db + 0.1, trial),
    };
    (ebn0_db, Some(channel), ScDesign { code, windows, nodes, list: None })
}

/// Where the Gaussian approximation's bound reaches `target`.
pub(super) fn unquantized_ebn0_db(code: &PolarCode, target: f64) -> f64 {
    let trial = |ebn0_db| {
        let bound = gaussian::union_bound(
            Awgn::at(ebn0_db, code.rate()),
            code.layout(),
            &code.information_set,
        );
        (libm::log(bound / target), ())
    };
    search::crossing_db(3.0, trial).0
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

    /// All tables for one SNR, after their risk there.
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
                self.bound.tune(&inputs, &mut nodes, self.method.value_bits());
            }
            (
                self.bound.of(&roots(&windows, channel(&quantizer, awgn)), &nodes),
                (quantizer, windows, nodes),
            )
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
                    return rated(optimal(nodes.objective), None);
                }
                // These thresholds are the narrower, which suits LLRs that shrink as the SNR falls.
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

/// The best node that `method` allows in `role`, and the density of its output.
pub(super) fn best_node(input: &Channel, role: Role, method: Method) -> (Node, Channel) {
    let magnitudes = method.widths().expect("the method is quantized").magnitudes();
    let node = match method {
        Method::Ib { nodes, .. } => design_node(input, role, magnitudes, nodes),
        _ => saturating_node(role, input.magnitudes(), magnitudes),
    };
    let output = node.evolve(role, input, magnitudes);
    (node, output)
}
