//! The parallel belief-propagation decoder: a row of blocks that does a whole stage in each cycle.

use itertools::Itertools;
use serde_json::json;

use super::VERILOG;
use super::nodes::{self, shuffled_positions, subtree};
use crate::code::{PolarCode, Subtree};
use crate::decoder::bp::BpDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Output, Word, bits_for, numeric, rom, slices};
use crate::support::render;

pub(super) fn datapath(context: &Context, bp: &BpDesign) -> Datapath {
    let (code, widths) = (&bp.code, context.widths());
    let (stages, tree) = (code.n.ilog2() as usize, code.tree());
    let input_messages = context.padded_length();
    let is_information = |position| subtree(&tree, 0, position) == Subtree::Rate1;
    let values = json!({
        "n": code.n,
        "k": code.k,
        "stages": stages,
        "bits": widths.bits,
        "channel_bits": widths.channel_bits,
        "input_messages": input_messages,
        "systematic": code.systematic,
        "information": rom::literal((0..code.n).map(is_information)),
        "crc_taps": nodes::crc_taps(code).into_iter().map(rom::literal).collect_vec(),
        "slices": slices("decoded", &code.information_set[..code.k]),
    });
    let mut generated = nodes::modules(context, bp);
    generated.extend([
        program(code),
        ("bp_parallel", render(include_str!("templates/bp_parallel.v.j2"), &values)),
    ]);
    let cycles = usize::from(bp.max_iterations) * (2 * stages + 1) + 4;
    Datapath {
        module: "bp_parallel",
        library: vec![&VERILOG],
        parameters: numeric(nodes::control_parameters(bp)),
        generated,
        length_bits: None,
        input_messages,
        output: Output::Frame,
        crc: None,
        cycles,
        period: cycles,
        frames_at_once: 1,
    }
}

/// Generates the ROM that has the steps of one iteration.
fn program(code: &PolarCode) -> (&'static str, String) {
    let (stages, tree) = (code.n.ilog2() as usize, code.tree());
    let word = |flags: [bool; 3], next_stage: usize, level: usize, comment: String| {
        let is_frozen =
            |position| level < stages && subtree(&tree, level, position) == Subtree::Rate0;
        let frozen = shuffled_positions(stages, level % stages).map(is_frozen);
        let fields = vec![
            (1, flags.into_iter().rev().map_into().collect()),
            (bits_for(stages - 1), vec![next_stage]),
            (1, frozen.map_into().collect()),
        ];
        Word { fields, comment }
    };
    let first = word([true, false, false], stages - 1, stages, "takes the channel".to_owned());
    let left = (0..stages).rev().map(|stage| {
        word(
            [false, true, stage == 0],
            stage.saturating_sub(1),
            stage,
            format!("stage {stage} left"),
        )
    });
    let right = (0..stages).map(|stage| {
        word([false; 3], (stage + 1) % stages, stage + 1, format!("stage {stage} right"))
    });
    let purpose = [
        "The program ROM, which is one iteration. A step's fields are:",
        "  flags       The three bits {takes_channel, left, reaches_u}.",
        "  next_stage  The stage of the factor graph that the next step computes.",
        "  frozen      The lanes that are frozen in the level which this step gives messages to.",
    ];
    rom::module("bp_program", &purpose, [first].into_iter().chain(left).chain(right))
}
