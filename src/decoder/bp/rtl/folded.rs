//! The folded belief-propagation decoder: its ROMs, and its parameters.

use serde_json::json;

use super::program::Program;
use super::{VERILOG, nodes};
use crate::code::Family;
use crate::decoder::bp::BpDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Output, Runs, bits_for, numeric, rom};
use crate::support::render;

/// The cycles from an iteration's last step until it is known whether the frame stops.
const DRAIN_CYCLES: usize = 6;

pub(super) fn datapath(context: &Context, bp: &BpDesign) -> Datapath {
    let (code, widths) = (&bp.code, context.widths());
    let units = context.hardware.parallelism.min(code.shape().most_units());
    let (program, lanes, pairs) = (Program::new(code, units), 2 * units, code.n / (2 * units));
    // Decisions come a pair of words at a time: neighbours of u, or one from each half of x.
    let locate = |position: usize| match code.systematic {
        true => (position / units % pairs, position / (code.n / 2) * units + position % units),
        false => (position / lanes, position % lanes),
    };
    let runs = Runs::new(code.information_set[..code.k].iter().copied().map(locate), lanes);

    let rows = nodes::crc_taps(code);
    let mut taps = vec![vec![(1, vec![0; lanes]); rows.len()]; pairs];
    for (field, row) in rows.iter().rev().enumerate() {
        for (position, &is_tap) in row.iter().enumerate() {
            let (pair, lane) = locate(position);
            taps[pair][field].1[lane] = is_tap.into();
        }
    }
    let purpose = [
        "The CRC's taps, with a ROM word for each pair of words of decisions. Each bit of the",
        "remainder has a mask of the decisions that add to it.",
    ];
    let crc = json!({"pair_bits": bits_for(pairs - 1), "lanes": lanes, "crc_bits": rows.len()});

    let mut generated = nodes::modules(context, bp);
    generated.extend([
        program.module(),
        runs.module(pairs),
        rom::module("bp_crc_taps", &purpose, taps),
        ("bp_crc", render(include_str!("templates/bp_crc.v.j2"), &crc)),
    ]);
    let numbers = [
        ("LOG_N", code.n.ilog2() as usize),
        ("LOG_UNITS", units.ilog2() as usize),
        ("SYSTEMATIC", code.systematic.into()),
        ("CHANNEL_BITS", widths.channel_bits),
        ("BITS", widths.bits),
        ("STEPS", program.cycles()),
        ("RUNS", runs.count()),
    ];
    Datapath {
        module: "bp_folded",
        library: vec![&VERILOG],
        parameters: numeric(numbers.into_iter().chain(nodes::control_parameters(bp))),
        generated,
        length_bits: None,
        input_messages: units,
        output: Output::Counted(lanes),
        crc: None,
        cycles: usize::from(bp.max_iterations) * (program.cycles() + DRAIN_CYCLES) + runs.count(),
        period: usize::from(bp.max_iterations) * program.cycles() + runs.count(),
        frames_at_once: 1,
    }
}
