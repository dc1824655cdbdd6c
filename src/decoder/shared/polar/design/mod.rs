//! Designs the f and g nodes of a polar tree, and finds their SNR.

mod bound;
mod per_node;
pub(crate) mod repetition;
mod unrolled;
mod wired;
mod wired_bound;

use super::{Leaves, PrunedTree, TreeTables};
use crate::channel::{Awgn, Role};
use crate::code::PolarCode;
use crate::code::polar::construction::unquantized_ebn0_db;
use crate::decoder::shared::{Designed, Request};
use crate::quantize::{Method, NodeKind, NodeSettings, Objective, Widths, search};
use crate::support::progress;
pub(crate) use bound::Risk;
use bound::UnionBound;
pub(crate) use per_node::best_node;
pub(crate) use unrolled::MAX_SPC_LENGTH;

/// `design_ebn0_db = "auto"` is where the union bound on frame errors reaches this.
const TARGET_BOUND: f64 = 1e-3;
/// The target of a sliding-window code, whose buffer is requantized at each window. Designing for
/// it gains 0.02 dB at a FER of 1e-2, and loses nothing at 1e-3.
const WINDOW_TARGET_BOUND: f64 = 4e-3;
/// Nodes tuned for frame errors are tuned for a bound that is this much higher. That costs nothing
/// at the design SNR, and gains up to 0.04 dB below it.
const TUNING_FACTOR: f64 = 5.0;

/// What narrower nodes may cost in dB, by default and at most.
pub(crate) const DEFAULT_NARROWING_DB: f64 = 0.02;
pub(crate) const MAX_NARROWING_DB: f64 = 1.0;

/// Which tables a tree gets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TreeSpec {
    /// One g serves the whole tree. Repetition nodes of up to `longest_repetition` bits are summed.
    Wired { longest_repetition: usize },
    /// Each node has its own table.
    PerNode,
    /// Each node has its own table and its own width. Saving LUTs may cost `narrowing_db` in all.
    Unrolled { narrowing_db: f64 },
}

/// Returns the settings of wired nodes. A design file can change only their `internal_bits`.
pub(crate) fn wired_nodes(widths: Widths) -> NodeSettings {
    NodeSettings {
        check_node: NodeKind::Min,
        variable_node: NodeKind::Lut,
        internal_bits: widths.bits + 1,
        objective: Objective::FrameErrors,
    }
}

/// Returns whether nodes of these kinds can each have their own width.
pub(crate) fn can_narrow(method: Method) -> bool {
    matches!(method.kind(Role::Check), None | Some(NodeKind::Min | NodeKind::Lut))
        && matches!(method.kind(Role::Variable), None | Some(NodeKind::Lut))
}

/// What the tables of a tree are designed to reach.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub risk: Risk,
    /// The automatic design SNR is where the union bound is this many times the usual target.
    pub gain: f64,
    /// Whether a wired g may scale its sum down, so that labels stand for more deeper in the tree.
    pub may_rescale: bool,
}

impl Aim {
    /// A single path loses a frame to any wrong sign at an information bit.
    pub(crate) const SINGLE_PATH: Self =
        Self { risk: Risk::WrongSign, gain: 1.0, may_rescale: true };

    fn bound(self, code: &PolarCode) -> f64 {
        self.gain * if code.window.is_some() { WINDOW_TARGET_BOUND } else { TARGET_BOUND }
    }
}

impl TreeSpec {
    pub(crate) fn design(
        self,
        code: PolarCode,
        request: &Request,
        aim: Aim,
    ) -> Designed<TreeTables> {
        let guess_db = unquantized_ebn0_db(&code, aim.bound(&code));
        let Some(widths) = request.method.widths() else {
            let decoder = TreeTables::empty(code);
            return Designed { ebn0_db: guess_db, quantizer: None, decoder };
        };
        let _spinner = progress::spinner("designing tables");
        let task = Task { code, request, widths, aim, guess_db };
        match self {
            Self::Wired { longest_repetition } => task.wired(longest_repetition),
            Self::PerNode => task.per_node(),
            Self::Unrolled { narrowing_db } => task.unrolled(narrowing_db),
        }
    }
}

struct Task<'a> {
    code: PolarCode,
    request: &'a Request<'a>,
    widths: Widths,
    aim: Aim,
    /// The Eb/N0 at which an unquantized decoder reaches the aim.
    guess_db: f64,
}

impl Task<'_> {
    /// Returns the user's design SNR, or else the one at which `bound` reaches the aim.
    fn design_snr<T>(&self, bound: impl Fn(f64) -> (f64, T)) -> (f64, T) {
        if let Some(ebn0_db) = self.request.design_ebn0_db {
            return (ebn0_db, bound(ebn0_db).1);
        }
        search::crossing_db(self.guess_db + 0.1, |ebn0_db| {
            let (bound, tables) = bound(ebn0_db);
            (libm::log(bound / self.aim.bound(&self.code)), tables)
        })
    }

    fn wired(self, longest_repetition: usize) -> Designed<TreeTables> {
        let leaves = Leaves::SinglePath { longest_repetition };
        let pruned = &PrunedTree { tree: self.code.tree(), leaves };
        let search = |ebn0_db, risk| wired::Search {
            pruned,
            risk,
            may_rescale: self.aim.may_rescale,
            method: self.request.method,
            widths: self.widths,
            awgn: Awgn::at(ebn0_db, self.code.format().rate()),
            input: self.request.hardware.input,
        };
        // A whole search at each trial SNR would be slow, and its table hardly changes between them.
        let ebn0_db = self.request.design_ebn0_db.unwrap_or_else(|| {
            let first = search(self.guess_db + 0.1, self.aim.risk).best();
            let bound = |ebn0_db| {
                let search = search(ebn0_db, Risk::WrongSign);
                (search.bound(&search.rounded_anew(&first)), ())
            };
            self.design_snr(bound).0
        });
        let wired::Candidate { quantizer, nodes } = search(ebn0_db, self.aim.risk).best();
        let decoder = TreeTables { wired: Some(nodes), ..TreeTables::empty(self.code) };
        Designed { ebn0_db, quantizer: Some(quantizer), decoder }
    }

    fn per_node(self) -> Designed<TreeTables> {
        let (code, method, tree) = (&self.code, self.request.method, &self.code.tree());
        let (magnitudes, value_bits) = (self.widths.magnitudes(), method.value_bits());
        let tuned_for_db = unquantized_ebn0_db(code, TUNING_FACTOR * self.aim.bound(code));
        let designer = per_node::Designer {
            bound: UnionBound { tree, magnitudes, value_bits, risk: self.aim.risk },
            method,
            input: self.request.hardware.input,
            layout: code.layout(),
            rate: code.format().rate(),
            tuning_margin_db: self.guess_db - tuned_for_db,
        };
        let (ebn0_db, (quantizer, windows, nodes)) = self.design_snr(|ebn0_db| {
            let tables = designer.tables(ebn0_db);
            (designer.frame_error_bound(&tables, ebn0_db), tables)
        });
        let decoder = TreeTables { windows, nodes, ..TreeTables::empty(self.code) };
        Designed { ebn0_db, quantizer: Some(quantizer), decoder }
    }

    fn unrolled(self, narrowing_db: f64) -> Designed<TreeTables> {
        let (request, widths) = (self.request, self.widths);
        let Designed { ebn0_db, quantizer, decoder } = self.per_node();
        let (tree, rate) = (&decoder.code.tree(), decoder.code.format().rate());
        let builder = unrolled::Builder { tree, method: request.method, widths };
        let (input, awgn) = (request.hardware.input, Awgn::at(ebn0_db, rate));
        let (quantizer, nodes) = unrolled::Search { builder, input, awgn }
            .best(&quantizer.expect("it is quantized"), Awgn::at(ebn0_db - narrowing_db, rate));
        Designed { ebn0_db, quantizer: Some(quantizer), decoder: TreeTables { nodes, ..decoder } }
    }
}

/// Returns the trial of least cost, with that cost, among the steps on y of evenly spaced magnitudes.
fn best_step<T>(awgn: Awgn, widths: Widths, trial: impl Fn(f64) -> (f64, T)) -> (f64, T) {
    // Clipping, in the channel's messages or in the widest sums, sets the step's scale.
    let (channel, inner) = (widths.channel_magnitudes(), widths.magnitudes());
    let finest = 0.5 * awgn.sigma / channel.max(inner) as f64;
    let coarsest = 20.0 * awgn.sigma / channel.min(inner) as f64;
    search::least(finest, coarsest, 10, trial)
}

/// Returns the union bound on the frame errors of finished tables.
#[cfg(test)]
pub(crate) fn frame_error_bound(
    tables: &TreeTables,
    pruned: &PrunedTree,
    channel: &crate::channel::Channel,
    widths: Widths,
) -> f64 {
    let (risk, magnitudes) = (Risk::WrongSign, widths.magnitudes());
    match &tables.wired {
        Some(wired) => wired_bound::WiredBound::of(pruned, risk, wired, channel),
        None => UnionBound { tree: &pruned.tree, magnitudes, value_bits: 0, risk }
            .of(&tables.roots(channel, magnitudes), &tables.nodes),
    }
}
