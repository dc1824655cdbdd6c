//! The folded processor that walks a polar tree: its program, its ROMs and its parameters.

mod meanings;
mod nodes;
mod program;
mod runs;
mod steps;
mod table_rom;
mod timing;

use include_dir::{Dir, include_dir};
use serde_json::Value;

use super::{PrunedTree, TreeTables};
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Output, node_module, numeric};
use crate::support::render;
pub(crate) use meanings::Meanings;
use nodes::Nodes;
pub(crate) use nodes::relabels;
pub(crate) use program::{Program, unit_count};
pub(crate) use steps::{Flag, Issue, LeafDecoder, MAX_LEAF_WORDS, Step};
pub(crate) use table_rom::TableRom;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/shared/polar/rtl/verilog");

/// A longer ROM asks for block RAM.
const MOST_ROM_WORDS_IN_LUTS: usize = 128;

/// A decoder's outermost module, whose template may use the macros of `templates/processor.j2`.
pub(crate) struct Top<'a> {
    pub module: &'static str,
    pub template: &'a str,
    pub values: Value,
    /// Each step's address in the ROM of a list's labels.
    pub label_addresses: Option<&'a [usize]>,
}

/// Returns the processor as a datapath, which a decoder then completes with its own parts.
pub(crate) fn processor(
    top: Top,
    context: &Context,
    tables: &TreeTables,
    pruned: &PrunedTree,
    program: &Program,
) -> Datapath {
    let (widths, nodes) = (context.widths(), Nodes::new(context, tables, program));
    let log = |count: usize| count.ilog2() as usize;
    let index_bits = program.levels as usize - log(program.units);
    let numbers = [
        ("LOG_N", program.levels as usize),
        ("LOG_UNITS", log(program.units)),
        ("FRAMES", program.frames),
        ("SYSTEMATIC", tables.code.systematic.into()),
        ("CHANNEL_BITS", widths.channel_bits),
        ("BITS", widths.bits),
        ("UNIT_BITS", log(nodes.layout.inputs) + 1),
        ("ORDERED", usize::from(!nodes.layout.unordered)),
        ("WIRED", nodes.rom.is_constant().into()),
        ("CHECK_OFFSET", nodes.check_offset),
        ("TABLE_ADDRESS_BITS", nodes.rom.address_bits()),
        ("TABLE_BITS", nodes.rom.bits),
        ("STEPS", program.steps.len()),
        ("LOG_SHORTEST", program.log_shortest()),
        ("LOG_LEAF_WORDS", log(program.most_leaf_words())),
        ("RUNS", program.runs.count()),
        ("LOG_RUN", log(program.runs.longest)),
    ];
    let kinds = ["CHECK_KIND", "VARIABLE_KIND"].into_iter().zip(nodes.kinds);
    let template = format!("{}{}", include_str!("templates/processor.j2"), top.template);
    let steps = program.module(&pruned.tree, &nodes.rom.addresses, top.label_addresses);
    // A frame may have to wait for a whole run of the program in which it has no turn.
    let decoding_cycles = program.frames * program.frames * program.ticks();
    Datapath {
        module: top.module,
        library: vec![&VERILOG],
        parameters: numeric(numbers)
            .into_iter()
            .chain(kinds.map(|(name, kind)| (name, format!("\"{kind}\""))))
            .collect(),
        generated: vec![
            (top.module, render(&template, &top.values)),
            ("polar_program", steps),
            program.runs.module(index_bits, if tables.code.systematic { 'x' } else { 'u' }),
            nodes.module(&Meanings::new(context, tables, pruned)),
            node_module(context.method, tables.shift(), &nodes.kinds.into()),
        ],
        length_bits: None,
        input_messages: program.units,
        output: Output::Counted(program.runs.longest),
        crc: tables.code.crc,
        cycles: decoding_cycles + program.output_cycles().iter().sum::<usize>(),
        period: program.period(),
        frames_at_once: program.frames,
    }
}
