//! The list core: what it adds to the parameters of the folded polar processor.

use include_dir::{Dir, include_dir};

use super::ListDesign;
use crate::code::Crc;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::rtl::{MULTIPATH_RUN_BITS, Program, processor};
use crate::hdl::{Datapath, Output, bits_for, bytes, numeric};

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/list/rtl/verilog");

pub(super) fn datapath(context: &Context, decoder: &ListDesign) -> Datapath {
    let (ListDesign { tree: tables, list }, pruned) = (decoder, decoder.pruned());
    let program = Program::new(context, tables, &pruned);
    let mut datapath = processor("scl_folded", context, tables, &pruned, &program);
    datapath.library.push(&VERILOG);
    let (run, information_bits) =
        (program.units.min(MULTIPATH_RUN_BITS), tables.code.information_set.len());
    let (words, label_bits) =
        (information_bits.div_ceil(run), bits_for(list.increments.len().saturating_sub(1)));
    let longest_leaf = list.metric_leaves().map(|leaf| leaf.length).max().unwrap_or(1);
    let numbers = [
        ("LOG_PATHS", list.size.ilog2() as usize),
        ("LOG_LEAF", longest_leaf.ilog2() as usize),
        ("LABEL_BITS", label_bits),
        ("LOG_RUN", run.ilog2() as usize),
        ("INFORMATION_BITS", information_bits),
        ("CRC_BITS", tables.code.crc.map_or(1, Crc::bits)),
    ];
    datapath.parameters.extend(numeric(numbers));
    let mut increments = list.increments.concat();
    increments.resize(2 << label_bits, 0);
    datapath.parameters.push(("INCREMENTS", bytes(&increments)));
    // The selector looks at each path, and then sends the best.
    let cycles = datapath.cycles + list.size + words;
    Datapath { output: Output::Counted(run), cycles, ..datapath }
}
