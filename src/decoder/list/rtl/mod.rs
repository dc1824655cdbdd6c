//! The list core: what it adds to the folded polar processor.

use include_dir::{Dir, include_dir};
use itertools::Itertools;
use serde_json::json;

use super::ListDesign;
use super::tables::List;
use crate::code::{Crc, Span};
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::rtl::{
    Flag, Issue, LeafDecoder, Program, Step, TableRom, Top, processor,
};
use crate::decoder::shared::polar::{Leaf, LeafKind, leaf_at};
use crate::hdl::{Datapath, Table, bits_for, byte_list, bytes, numeric};

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/list/rtl/verilog");

/// The cycles from the issue of a leaf that splits to its next one, and to the step that needs its
/// survivors' pointers.
const SPLIT_LATENCY: usize = 2;
const POINTER_LATENCY: usize = 8;
/// The cycles from the issue of a rate-0 leaf to that of a g which needs its zeros.
const RATE0_LATENCY: usize = 2;

pub(super) fn program(context: &Context, decoder: &ListDesign) -> Program {
    let ListDesign { tree, list } = decoder;
    Program::new(context, &tree.code, &decoder.pruned(), list, list.size)
}

pub(super) fn datapath(context: &Context, decoder: &ListDesign) -> Datapath {
    let (ListDesign { tree: tables, list }, pruned) = (decoder, &decoder.pruned());
    let program = program(context, decoder);
    let magnitudes = context.widths().magnitudes();
    let labels = labels(list, &program, magnitudes);
    let top = Top {
        module: "scl_folded",
        template: include_str!("templates/scl_folded.v.j2"),
        values: json!({"systematic": tables.code.systematic}),
        label_addresses: Some(&labels.addresses),
    };
    let mut datapath = processor(top, context, tables, pruned, &program);
    datapath.library.push(&VERILOG);
    let purpose = ["The label in INCREMENTS of each magnitude at a leaf, in a byte each."];
    datapath.generated.push(labels.module("scl_labels", &purpose, |_| Vec::new()));

    let label_bits = bits_for(list.increments.len().saturating_sub(1));
    let summed = list.metric_leaves().filter(|leaf| !leaf.kind.is_fast());
    let increments = summed.flat_map(|leaf| list.increments_of(leaf)).flatten();
    let flip_costs = list.flip_costs();
    let numbers = [
        ("LOG_PATHS", list.size.ilog2() as usize),
        ("METRIC_BITS", list.metric_bits()),
        ("LOG_SHORTEST_LEAF", list.lengths()[0].ilog2() as usize),
        ("LOG_LANES", list.lengths()[1].ilog2() as usize),
        ("FAST", flip_costs.is_some().into()),
        ("LABELS_ADDRESS_BITS", labels.address_bits()),
        ("LABEL_BITS", label_bits),
        ("INCREMENT_BITS", bits_for(increments.max().unwrap_or(0).into())),
        ("INFORMATION_BITS", tables.code.information_set.len()),
        ("CRC_BITS", tables.code.crc.map_or(1, Crc::bits)),
    ];
    datapath.parameters.extend(numeric(numbers));
    let mut increments = list.increments.concat();
    increments.resize(2 << label_bits, 0);
    datapath.parameters.push(("INCREMENTS", bytes(&increments)));
    datapath.parameters.extend(flip_costs.map(|costs| ("FLIP_COSTS", bytes(&costs))));
    datapath
}

/// Makes the ROM of the labels of each leaf whose increments are added up.
fn labels(list: &List, program: &Program, magnitudes: usize) -> TableRom {
    let table = |step: &Step| {
        step.leaf.as_ref().filter(|issue| issue.has(Flag::Sums))?;
        let labels = &leaf_at(&list.leaves, step.span?)?.labels;
        Some((step.site?, Table(byte_list("labels", labels, magnitudes))))
    };
    TableRom::new(8 * magnitudes, program.steps.iter().map(table))
}

impl List {
    /// Returns the shortest and the longest length of the leaves that update path metrics.
    fn lengths(&self) -> [usize; 2] {
        self.metric_leaves().map(|leaf| leaf.length).minmax().into_option().unwrap_or((1, 1)).into()
    }

    /// Lists the flags of each update of the path metrics that a leaf makes.
    fn updates(&self, leaf: &Leaf) -> Vec<Issue> {
        let issue = |flags: &[_]| Issue::new(flags, SPLIT_LATENCY);
        let splits = |flags: &[_]| vec![issue(flags); leaf.splits.unwrap_or(0)];
        match leaf.kind {
            LeafKind::Rate0WithMetrics => vec![issue(&[Flag::Sums])],
            LeafKind::Repetition => vec![issue(&[Flag::Sums, Flag::Splits])],
            LeafKind::Rate1WithSplits => {
                let first_lane = leaf.length % self.lengths()[1];
                let at = |lane| Issue { lane, ..issue(&[Flag::Signs, Flag::Sums, Flag::Splits]) };
                (first_lane..first_lane + leaf.length).map(at).collect()
            }
            LeafKind::FastRate1 => splits(&[Flag::Signs, Flag::Weakest, Flag::Splits]),
            LeafKind::FastSpc => [
                vec![issue(&[Flag::Signs, Flag::Weakest, Flag::Spc])],
                splits(&[Flag::Weakest, Flag::Spc, Flag::Splits]),
            ]
            .concat(),
            LeafKind::Rate0 | LeafKind::Rate1 | LeafKind::SummedRepetition => Vec::new(),
        }
    }
}

impl LeafDecoder for List {
    fn issues(&self, span: Span) -> Vec<Issue> {
        let Some(leaf) = leaf_at(&self.leaves, span) else { return Vec::new() };
        let mut issues = self.updates(leaf);
        issues[0].flags.push(Flag::First);
        let last = issues.last_mut().expect("the leaf updates the path metrics");
        last.flags.push(Flag::Ends);
        last.latency =
            if leaf.kind == LeafKind::Rate0WithMetrics { RATE0_LATENCY } else { POINTER_LATENCY };
        issues
    }
}
