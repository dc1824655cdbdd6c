//! The folded successive-cancellation decoder: its two ROMs, and its parameters.

use std::collections::BTreeSet;

use serde_json::json;

use super::sc_program::Program;
use super::sc_tables::{TableRom, relabels};
use super::tables::{self, Meanings};
use super::{Datapath, Leaf, Output, bits_for, numeric, widths};
use crate::design::{Design, ScDesign};
use crate::template::render;

pub(super) fn datapath(design: &Design, sc: &ScDesign) -> Datapath {
    let program = Program::new(design, sc);
    let mut datapath = processor(design, sc, &program);
    let parity_leaves = program.steps.iter().filter(|step| step.leaf == Some(Leaf::Parity));
    let parity_length: usize = parity_leaves.map(|step| 1 << step.level).max().unwrap_or(1);
    datapath.parameters.push(("PARITY_LENGTH", parity_length.to_string()));
    let root = json!({"is_windowed": sc.code.window.is_some(), "relabels": relabels(design, sc)});
    datapath.generated.push(("sc_folded", render(include_str!("templates/sc_folded.v.j2"), &root)));
    datapath
}

/// All that a list decoder has too.
pub(super) fn processor(design: &Design, sc: &ScDesign, program: &Program) -> Datapath {
    let (widths, rom) = (widths(design), TableRom::new(design, sc, program));
    let numbers = [
        ("LOG_N", program.levels as usize),
        ("LOG_UNITS", program.units.ilog2() as usize),
        ("SYSTEMATIC", sc.code.systematic.into()),
        ("CHANNEL_BITS", widths.channel_bits),
        ("BITS", widths.bits),
        ("UNIT_BITS", rom.unit_bits),
        ("STEPS", program.steps.len()),
        ("STEP_ADDRESS_BITS", bits_for(program.steps.len() - 1)),
        ("LEVEL_BITS", program.level_bits()),
        ("TABLE_ADDRESS_BITS", rom.address_bits()),
        ("TABLE_BITS", rom.bits),
    ];
    let kinds = [("CHECK_KIND", rom.check_kind), ("VARIABLE_KIND", rom.variable_kind)];
    Datapath {
        module: "sc_folded",
        parameters: numeric(numbers)
            .into_iter()
            .chain(kinds.map(|(name, kind)| (name, format!("\"{kind}\""))))
            .collect(),
        generated: vec![
            ("sc_program", program.module(&rom)),
            ("sc_tables", rom.module(&Meanings::new(design, sc))),
            tables::node_module(
                design,
                sc.shift(),
                &BTreeSet::from([rom.check_kind, rom.variable_kind]),
            ),
        ],
        input_messages: program.units,
        output: Output::Counted(program.units),
        crc: sc.code.crc,
        cycles: program.cycles(),
        period: program.cycles(),
    }
}
