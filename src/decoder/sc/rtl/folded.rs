//! The folded successive-cancellation decoder: what it adds to the folded polar processor.

use itertools::Itertools;
use serde_json::json;

use super::{VERILOG, is_spc, value_parameters};
use crate::code::Span;
use crate::decoder::sc::ScDesign;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::rtl::{
    Flag, Issue, LeafDecoder, MAX_LEAF_WORDS, Program, Top, processor, relabels, unit_count,
};
use crate::decoder::shared::polar::{LeafKind, MAX_LEAF_LENGTH, PrunedTree, TreeTables};
use crate::hdl::{Datapath, numeric};

/// The lanes of the unit for the last levels, which decodes a leaf in one cycle.
const SHORT_LANES: usize = 4;

pub(super) fn datapath(context: &Context, decoder: &ScDesign) -> Datapath {
    let (tables, pruned) = (&decoder.tree, &decoder.pruned());
    let leaves = LeafUnits::new(tables, pruned, unit_count(context, &tables.code));
    let program = Program::new(context, &tables.code, pruned, &leaves, 1);
    let top = Top {
        module: "sc_folded",
        template: include_str!("templates/sc_folded.v.j2"),
        values: json!({
            "is_windowed": tables.code.window.is_some(),
            "relabels": relabels(context, tables),
        }),
        label_addresses: None,
    };
    let mut datapath = processor(top, context, tables, pruned, &program);
    datapath.library.push(&VERILOG);
    datapath.parameters.extend(leaves.parameters());
    datapath.parameters.extend(value_parameters(tables));
    datapath
}

pub(crate) fn gains_by_turns(context: &Context, decoder: &ScDesign) -> bool {
    let (code, pruned) = (&decoder.tree.code, &decoder.pruned());
    let leaves = LeafUnits::new(&decoder.tree, pruned, unit_count(context, code));
    Program::new(context, code, pruned, &leaves, 1).gains_by_turns(code)
}

/// The leaf units of a core, and the SPC and repetition leaves that go through them.
struct LeafUnits<'a> {
    tables: &'a TreeTables,
    pruned: &'a PrunedTree<'a>,
    units: usize,
    spans: Vec<Span>,
    /// The lanes of the wider leaf unit.
    lanes: usize,
    has_short_unit: bool,
}

impl<'a> LeafUnits<'a> {
    fn new(tables: &'a TreeTables, pruned: &'a PrunedTree<'a>, units: usize) -> Self {
        let mut leaves =
            Self { tables, pruned, units, spans: Vec::new(), lanes: 1, has_short_unit: false };
        for root in pruned.tree.roots() {
            match root.length < tables.code.n {
                true => leaves.gather(root),
                false => root.halves().into_iter().for_each(|half| leaves.gather(half)),
            }
        }
        let lengths = leaves.spans.iter().map(|span| span.length.min(units));
        let (shortest, lanes) = lengths.minmax().into_option().unwrap_or((1, 1));
        let has_short_unit = shortest <= SHORT_LANES && lanes > SHORT_LANES;
        Self { lanes, has_short_unit, ..leaves }
    }

    fn gather(&mut self, span: Span) {
        // A leaf of several words needs a lane for each unit.
        let longest_spc = if self.units <= MAX_LEAF_LENGTH {
            MAX_LEAF_WORDS * self.units
        } else {
            MAX_LEAF_LENGTH
        };
        match self.pruned.leaf(span) {
            Some(LeafKind::SummedRepetition) => self.spans.push(span),
            Some(_) => {}
            None if span.length <= longest_spc && is_spc(self.tables, self.pruned, span) => {
                self.spans.push(span);
            }
            None => span.halves().into_iter().for_each(|half| self.gather(half)),
        }
    }

    fn is_repetition(&self, span: Span) -> bool {
        self.pruned.leaf(span) == Some(LeafKind::SummedRepetition)
    }

    fn parameters(&self) -> Vec<(&'static str, String)> {
        let any = |holds: &dyn Fn(Span) -> bool| self.spans.iter().copied().any(holds).into();
        let shortest = self.spans.iter().map(|span| span.length).fold(self.lanes, usize::min);
        numeric([
            ("HAS_SPC", any(&|span| !self.is_repetition(span))),
            ("HAS_REPETITION", any(&|span| self.is_repetition(span))),
            ("LOG_SHORTEST_LEAF", shortest.ilog2() as usize),
            ("LOG_LANES", self.lanes.ilog2() as usize),
            ("HAS_SHORT_UNIT", self.has_short_unit.into()),
            ("HAS_LONG_SPC", any(&|span| span.length > self.units && !self.is_repetition(span))),
            (
                "HAS_LONG_REPETITION",
                any(&|span| span.length > self.units && self.is_repetition(span)),
            ),
        ])
    }
}

impl LeafDecoder for LeafUnits<'_> {
    fn issues(&self, span: Span) -> Vec<Issue> {
        if self
            .spans
            .binary_search_by_key(&span.decoding_order(), |at| at.decoding_order())
            .is_err()
        {
            return Vec::new();
        }
        let is_short =
            self.lanes <= SHORT_LANES || self.has_short_unit && span.length <= SHORT_LANES;
        let (latency, is_long) =
            (if is_short { 3 } else { 4 }, usize::from(span.length > self.units));
        // Joining the words takes a cycle, and the next g needs the flipped word's index one early.
        vec![match self.is_repetition(span) {
            true => Issue::new(&[Flag::Ends, Flag::Sums], latency + is_long),
            false => Issue::new(&[Flag::Ends, Flag::Signs, Flag::Weakest], latency + 2 * is_long),
        }]
    }
}
