//! The folded processor that walks a polar tree: its program, its table ROM and its parameters.

mod meanings;
mod program;
mod table_rom;

use std::collections::BTreeSet;

use include_dir::{Dir, include_dir};

use super::{LeafKind, PrunedTree, TreeTables};
use crate::code::Span;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Output, node_module, numeric};
use crate::quantize::{Method, NodeKind};
pub(crate) use meanings::Meanings;
pub(crate) use program::{MULTIPATH_RUN_BITS, Program};
use table_rom::TableRom;
pub(crate) use table_rom::relabels;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/shared/polar/rtl/verilog");

/// Returns the processor as a datapath, which a decoder then completes with its own parts.
pub(crate) fn processor(
    module: &'static str,
    context: &Context,
    tables: &TreeTables,
    pruned: &PrunedTree,
    program: &Program,
) -> Datapath {
    let (widths, rom) = (context.widths(), TableRom::new(context, tables, pruned, program));
    let numbers = [
        ("LOG_N", program.levels as usize),
        ("LOG_UNITS", program.units.ilog2() as usize),
        ("SYSTEMATIC", tables.code.systematic.into()),
        ("CHANNEL_BITS", widths.channel_bits),
        ("BITS", widths.bits),
        ("STEPS", program.steps.len()),
        ("TABLES", rom.table_count()),
        ("TABLE_BITS", rom.bits),
    ];
    let kinds = [("CHECK_KIND", rom.check_kind), ("VARIABLE_KIND", rom.variable_kind)];
    Datapath {
        module,
        library: vec![&VERILOG],
        parameters: numeric(numbers)
            .into_iter()
            .chain(kinds.map(|(name, kind)| (name, format!("\"{kind}\""))))
            .collect(),
        generated: vec![
            ("polar_program", program.module(&rom)),
            ("polar_tables", rom.module(&Meanings::new(context, tables))),
            node_module(
                context.method,
                tables.shift(),
                &BTreeSet::from([rom.check_kind, rom.variable_kind]),
            ),
        ],
        input_messages: program.units,
        output: Output::Counted(program.units),
        crc: tables.code.crc,
        cycles: program.cycles(),
        period: program.cycles(),
    }
}

/// The longest SPC node that is decoded in one cycle. A longer one would limit the clock rate.
const MAX_SPC_LENGTH: usize = 8;

/// How a vertex's codeword is found without going further down the tree.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LeafUnit {
    /// A rate-1 node takes the hard decisions.
    Rate1,
    /// A single-parity-check node also inverts the least reliable bit if the parity is odd.
    Spc,
    /// The leaf updates the path metrics, and may split the paths.
    WithMetrics(LeafKind),
}

/// Returns the unit that decodes `span`. An inner vertex has none, and nor has a plain rate-0 node.
pub(crate) fn leaf(context: &Context, pruned: &PrunedTree, span: Span) -> Option<LeafUnit> {
    // Under the minimum rule, inverting the least reliable bit is exactly what the subtree does.
    let is_min = match context.method {
        Method::Ib { nodes, .. } => nodes.check_node == NodeKind::Min,
        _ => true,
    };
    let is_single_path = pruned.leaves.is_none();
    match pruned.leaf(span) {
        Some(LeafKind::Rate0) => None,
        Some(LeafKind::Rate1) => Some(LeafUnit::Rate1),
        Some(kind) => Some(LeafUnit::WithMetrics(kind)),
        None if is_single_path
            && is_min
            && span.length < context.format.n
            && span.length <= MAX_SPC_LENGTH =>
        {
            pruned.tree.is_parity_check(span).then_some(LeafUnit::Spc)
        }
        None => None,
    }
}
