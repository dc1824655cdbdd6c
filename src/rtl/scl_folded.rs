//! The list decoder: what it adds to the folded successive-cancellation decoder's parameters.

use itertools::Itertools;

use super::sc_program::{LIST_RUN, Program};
use super::{Datapath, Output, bits_for, numeric, sc_folded};
use crate::code::Crc;
use crate::design::{Design, ScDesign};

pub(super) fn datapath(design: &Design, sc: &ScDesign) -> Datapath {
    let list = sc.list.as_ref().expect("the design has a list");
    let program = Program::new(design, sc);
    let mut datapath = sc_folded::processor(design, sc, &program);
    let (run, payload_bits) = (program.units.min(LIST_RUN), sc.code.information_set.len());
    let (words, label_bits) =
        (payload_bits.div_ceil(run), bits_for(list.increments.len().saturating_sub(1)));
    let longest_leaf = list.weighed_leaves().map(|leaf| leaf.length).max().unwrap_or(1);
    let numbers = [
        ("LOG_PATHS", list.size.ilog2() as usize),
        ("LOG_LEAF", longest_leaf.ilog2() as usize),
        ("LABEL_BITS", label_bits),
        ("LOG_RUN", run.ilog2() as usize),
        ("ADDRESS_BITS", bits_for(words - 1)),
        ("LAST_WORD_BITS", payload_bits - (words - 1) * run),
        ("CRC_BITS", sc.code.crc.map_or(1, Crc::bits)),
    ];
    datapath.parameters.extend(numeric(numbers));
    let increments = (0..1 << label_bits).rev().map(|label: usize| {
        let [agree, disagree] = list.increments.get(label).copied().unwrap_or_default();
        format!("8'd{disagree}, 8'd{agree}")
    });
    datapath.parameters.push(("INCREMENTS", concatenation(&increments.collect_vec(), 4)));
    // The selector looks at each path, and then sends the best.
    let cycles = datapath.cycles + list.size + words;
    Datapath { module: "scl_folded", output: Output::Counted(run), cycles, ..datapath }
}

/// As the value of a parameter in the top module.
fn concatenation(parts: &[String], per_line: usize) -> String {
    let lines = parts.chunks(per_line).map(|line| format!("        {}", line.join(", ")));
    format!("{{\n{}\n      }}", lines.format(",\n"))
}
