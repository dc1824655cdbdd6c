//! One alphabet for all blocks and iterations, and the two nodes that work on it.
//!
//! Magnitude 0 is "unknown", though it keeps a sign. The top magnitude is also a frozen bit's.

use itertools::Itertools;

use super::evolution::Evolution;
use crate::channel::{Awgn, Channel, Outcome, Role};
use crate::decoder::bp::graph::FactorGraph;
use crate::decoder::bp::tables::{IterationFigures, SharedNodes};
use crate::quantize::{
    ChannelQuantizer, Input, Method, Node, NodeKind, NodeSettings, Objective, Update, Widths,
};

/// The graph's messages are taken to be sums of this many of the channel's, each equally often.
const REPETITIONS: [f64; 4] = [1.0, 2.0, 4.0, 8.0];
const GRID_CELLS: usize = 2048;

/// Each phase scales the magnitudes of the channel's messages, and then adds to them. A frame that
/// rounding has trapped often gets free once they are rounded another way.
const PHASES: [(f64, f64); SharedNodes::MOST_PHASES] = [
    (1.0, 0.0),
    (1.0, -1.0),
    (0.85, 0.9),
    (0.5, 0.25),
    (1.0, 1.0),
    (0.7, 0.0),
    (1.4, 0.0),
    (0.85, 0.0),
];
/// Min-sum's frames are more often trapped by clipping, since its largest channel message is as
/// strong as a frozen bit. So two of its phases weaken the channel, and most leave it alone.
const MIN_SUM_PHASES: [(f64, f64); SharedNodes::MOST_PHASES] = [
    (0.5, 0.25),
    (1.0, 0.0),
    (1.0, 0.0),
    (1.0, 0.0),
    (1.4, 0.0),
    (0.35, 0.6),
    (1.0, 0.0),
    (1.0, 0.0),
];

impl SharedNodes {
    pub(super) fn with_phases(self, method: Method) -> Self {
        let phases = if matches!(method, Method::MinSum { .. }) { MIN_SUM_PHASES } else { PHASES };
        let phase = |(scale, offset): (f64, f64)| {
            let moved = |&label: &u8| (f64::from(label) * scale + offset).round() as u8;
            self.labels_at(0).iter().map(|label| moved(label).min(self.max_magnitude())).collect()
        };
        Self { channel_labels: phases.map(phase).into(), ..self }
    }

    pub(super) fn progress(
        &self,
        graph: &FactorGraph,
        channel: &Channel,
        most: u8,
    ) -> Vec<IterationFigures> {
        let magnitudes = self.llrs.len();
        let labelled = self.labels_at(0).iter().copied().zip(channel.outcomes().iter().copied());
        let labels: [Vec<u8>; 2] = [(); 2].map(|()| (0..=self.max_magnitude()).collect());
        let node = |role, first: &Channel, second: &Channel| {
            self.node(role).evolve(role, &Channel::joined([first, second], &labels), magnitudes)
        };
        let update = |update, [a, b, c]: [&Channel; 3]| match update {
            Update::CheckOfSum => ((), node(Role::Check, a, &node(Role::Variable, c, b))),
            Update::SumOfCheck => ((), node(Role::Variable, &node(Role::Check, b, c), a)),
        };
        let frozen = Channel::collect(magnitudes, [(self.max_magnitude(), Outcome::SURE)]);
        let mut evolution = Evolution::new(graph, Channel::collect(magnitudes, labelled), frozen);
        (0..most).map(|_| evolution.iterate(&update, &mut |_, ()| ())).collect()
    }
}

/// What shared nodes are made for.
#[derive(Clone, Copy)]
pub(super) struct AlphabetSpec {
    pub awgn: Awgn,
    pub method: Method,
    pub input: Input,
}

impl AlphabetSpec {
    pub(super) fn widths(self) -> Widths {
        self.method.widths().expect("the method is quantized")
    }

    /// Spaces the magnitudes a `step` of y apart, so that sums hit them exactly.
    ///
    /// The largest are spread out until the top one has grown by the share `stretch`, so that
    /// strong messages saturate later.
    pub(super) fn stretched(self, step: f64, stretch: f64) -> (ChannelQuantizer, SharedNodes) {
        let max_magnitude = (self.widths().magnitudes() - 1) as f64;
        let llr = |magnitude: usize| {
            let share = (magnitude as f64 / max_magnitude) * (magnitude as f64 / max_magnitude);
            self.awgn.llr(step) * magnitude as f64 * (1.0 + stretch * share * share)
        };
        self.with_alphabet((0..=max_magnitude as usize).map(llr).collect())
    }

    /// Designs the best alphabet, by `objective`, for sums of the channel's LLRs.
    pub(super) fn optimal(self, objective: Objective) -> (ChannelQuantizer, SharedNodes) {
        // No sum exceeds an input byte's largest LLR by enough to matter.
        let step = self.awgn.llr(2.0 + 4.0 * self.awgn.sigma).min(32.0) / GRID_CELLS as f64;
        let mut pooled = vec![Outcome::default(); GRID_CELLS];
        for repetitions in REPETITIONS {
            let awgn = Awgn { sigma: self.awgn.sigma / repetitions.sqrt() };
            let grid = (1..GRID_CELLS).map(|cell| cell as f64 * step / awgn.llr(1.0)).collect_vec();
            pooled.iter_mut().zip(awgn.cells(0.0, &grid)).for_each(|(sum, cell)| *sum += cell);
        }
        // Each magnitude but 0 takes two cells, and stands for the LLR between them.
        let labels = objective.with(2 * self.widths().magnitudes() - 1).labels(&pooled);
        let cuts = (1..GRID_CELLS).filter(|&cell| labels[cell - 1] != labels[cell]);
        let llrs = cuts.skip(1).step_by(2).map(|cell| cell as f64 * step);
        self.with_alphabet([0.0].into_iter().chain(llrs).collect())
    }

    fn with_alphabet(self, mut llrs: Vec<f64>) -> (ChannelQuantizer, SharedNodes) {
        let (check, variable) = match self.method {
            Method::Ib { nodes, .. } => {
                let variable = variable_node(&mut llrs, nodes);
                (check_node(&llrs, nodes.check_node), variable)
            }
            _ => (Node::Min, Node::Sum),
        };
        let (quantizer, labels) = self.channel(&llrs);
        let llrs = llrs.iter().map(|llr| (llr * 1e4).round() / 1e4).collect();
        (quantizer, SharedNodes { llrs, channel_labels: vec![labels], check, variable })
    }

    fn channel(self, llrs: &[f64]) -> (ChannelQuantizer, Vec<u8>) {
        let Self { awgn, method, input } = self;
        let (magnitudes, max_magnitude) = (self.widths().channel_magnitudes(), llrs.len() - 1);
        let plain = (0..magnitudes).map(|magnitude| magnitude.min(max_magnitude) as u8).collect();
        if let Method::MinSum { .. } = method {
            let step = llrs[1] / awgn.llr(1.0);
            return (ChannelQuantizer::uniform(awgn, magnitudes, step, input), plain);
        }
        if magnitudes == llrs.len() {
            let thresholds = midpoints(llrs).map(|llr| llr / awgn.llr(1.0)).collect();
            return (ChannelQuantizer::rounded(thresholds, awgn, input), plain);
        }
        let quantizer =
            ChannelQuantizer::optimal(awgn, Objective::Information.with(magnitudes), input);
        let own = awgn.quantized(&quantizer.thresholds).llrs();
        (quantizer, own.into_iter().map(|llr| nearest(llrs, llr)).collect())
    }
}

fn midpoints(values: &[f64]) -> impl Iterator<Item = f64> {
    values.windows(2).map(|pair| pair[0].midpoint(pair[1]))
}

fn nearest(llrs: &[f64], llr: f64) -> u8 {
    midpoints(llrs).filter(|&midpoint| midpoint < llr).count() as u8
}

/// Fills a table whose rows go by the larger magnitude, and whose columns by the smaller.
fn triangle(magnitudes: usize, entry: impl Fn(usize, usize) -> u8) -> Vec<Vec<u8>> {
    let row = |larger| (0..=larger).map(|smaller| entry(larger, smaller)).collect();
    (0..magnitudes).map(row).collect()
}

fn check_node(llrs: &[f64], kind: NodeKind) -> Node {
    if kind == NodeKind::Min {
        return Node::Min;
    }
    let entry = |larger: usize, smaller: usize| match larger + 1 == llrs.len() {
        true => smaller as u8,
        false => nearest(llrs, Role::Check.llr(llrs[larger], llrs[smaller], false)),
    };
    Node::Lut { agree: triangle(llrs.len(), entry), differ: Vec::new() }
}

/// Designs the variable node, and moves `llrs` to the nearest that a node of this kind can add.
fn variable_node(llrs: &mut [f64], settings: NodeSettings) -> Node {
    let (max_magnitude, largest) = (llrs.len() - 1, (1u16 << (settings.internal_bits - 1)) - 1);
    if settings.variable_node == NodeKind::Lut {
        let table =
            |sign: f64| triangle(llrs.len(), |a, b| nearest(llrs, llrs[a] + sign * llrs[b]));
        return Node::Lut { agree: table(1.0), differ: table(-1.0) };
    }
    let is_uniform = settings.variable_node == NodeKind::Uniform;
    // Whole steps keep sums exact. A shift gives evenly spaced labels, so only its top one can
    // stretch.
    let steps =
        if is_uniform { 1.0 } else { (f64::from(largest) * llrs[1] / llrs[max_magnitude]).floor() };
    let unit = llrs[1] / steps.max(1.0);
    let mut values: Vec<u16> = Vec::new();
    for (magnitude, llr) in llrs.iter_mut().enumerate() {
        let wanted =
            if is_uniform && magnitude < max_magnitude { 0 } else { (*llr / unit).round() as u16 };
        let least = values.last().map_or(0, |below| below + 1);
        values.push(wanted.min(largest - (max_magnitude - magnitude) as u16).max(least));
        *llr = f64::from(values[magnitude]) * unit;
    }
    if is_uniform {
        return Node::Uniform { values, shift: 0 };
    }
    let thresholds = values.windows(2).map(|pair| pair[0].midpoint(pair[1]) + 1).collect();
    Node::Threshold { values, thresholds }
}
