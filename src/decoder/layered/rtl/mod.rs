//! The layered LDPC decoder: its parameters.

mod program;
mod schedule;

use include_dir::{Dir, include_dir};
use itertools::Itertools;

use super::LayeredDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Output, Runs, bits_for, numeric};
use program::Program;
use schedule::PASS_GAP;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/layered/rtl/verilog");

pub(super) fn datapath(context: &Context, layered: &LayeredDesign) -> Datapath {
    let (units, widths) = (context.hardware.parallelism, context.widths());
    let tables = layered.tables.as_ref().expect("floating point has no hardware");
    let program = Program::new(layered, tables, units);
    let Program { schedule, parts, rows, .. } = &program;

    let message = &layered.code.arranged().message;
    let columns = message.iter().map(|bit| bit / layered.lifting).sorted().dedup().collect_vec();
    let place = |&bit: &usize| {
        let rank = columns.partition_point(|&column| column < bit / layered.lifting);
        (rank * parts + bit % layered.lifting / units, bit % units)
    };
    let runs = Runs::new(message.iter().map(place), units);
    let result_bits = bits_for(columns.len() * parts - 1);
    let reads = program.pass().into_iter().chain(program.unload(&columns)).collect_vec();

    let [sum_bits, posterior_bits] = [layered.extrinsic_bits(), layered.posterior_bits()]
        .map(|bits| bits.expect("there are tables"));
    let largest_threshold = usize::from(tables.thresholds[tables.thresholds.len() - 1]);
    // Spare tables repeat the others, which is the least logic.
    let values = tables.phases.iter().cartesian_product(0..1 << program.table_bits()).flat_map(
        |(phase, table)| {
            let values = phase.values.get(table % program.table_count());
            values.cloned().unwrap_or_else(|| vec![0; widths.magnitudes()])
        },
    );
    let later_starts = tables.phases[1..].iter().map(|phase| phase.first_iteration);
    let numbers = [
        ("UNITS", units),
        ("UNIT_BITS", bits_for(units - 1)),
        ("COUNT_BITS", bits_for(units)),
        ("PARTS", *parts),
        ("BITS", widths.bits),
        ("CHANNEL_BITS", widths.channel_bits),
        ("SUM_BITS", sum_bits),
        ("POSTERIOR_BITS", posterior_bits),
        ("NEAR_BITS", sum_bits.min(bits_for(largest_threshold - 1) + 1)),
        ("PHASES", tables.phases.len()),
        ("PHASE_BITS", bits_for(tables.phases.len() - 1)),
        ("TABLE_BITS", program.table_bits()),
        ("WORD_BITS", program.word_bits()),
        ("SENT_WORD_BITS", bits_for(program.sent_words - 1)),
        // An even number, since two bits of a shift make one six-input LUT.
        ("EARLY_BITS", (program.shift_bits() + 1) / 4 * 2),
        ("SHIFT_BITS", program.shift_bits()),
        ("REPEATS", (0..schedule.edges.len()).any(|edge| program.is_handed(edge)).into()),
        ("PASS_STEPS", schedule.steps),
        ("STEPS", reads.len()),
        ("STEP_BITS", bits_for(reads.len() - 1)),
        ("EDGES", schedule.edges.len()),
        ("EDGE_BITS", program.edge_bits()),
        ("ROW_BITS", bits_for(rows.len() - 1)),
        ("PLACE_BITS", program.place_bits()),
        ("RESULT_BITS", result_bits),
        ("RUN_BITS", bits_for(runs.count() - 1)),
        ("ITERATIONS", layered.max_iterations.into()),
        ("EARLY_STOP", layered.early_stop.into()),
    ];
    let lists = [
        ("CHANNEL_VALUES", bytes(&tables.channel_values)),
        ("THRESHOLDS", bytes(&tables.thresholds)),
        ("VALUES", bytes(&values.collect_vec())),
        ("PHASE_ENDS", bytes(&later_starts.chain([0]).collect_vec())),
    ];
    // Both transposers take a cycle for each word in, and one for each word out.
    let passes = (usize::from(layered.max_iterations) + 1) * (schedule.steps + PASS_GAP);
    let cycles =
        program.sent_words + passes + reads.len() - schedule.steps + 2 * parts + runs.count();
    // A frame's last check runs during the next one's first pass.
    let period = usize::from(layered.max_iterations) * (schedule.steps - 1 + PASS_GAP)
        + reads.len()
        - schedule.steps
        + 1;
    Datapath {
        module: "layered_folded",
        library: vec![&VERILOG],
        parameters: numeric(numbers).into_iter().chain(lists).collect(),
        generated: vec![program.reads(reads), program.writes(), runs.module(result_bits)],
        input_messages: units,
        output: Output::Counted(units),
        crc: None,
        cycles,
        period,
    }
}

/// A concatenation whose lowest byte is the first.
fn bytes(values: &[u8]) -> String {
    let line = |line: &[u8]| line.iter().rev().map(|value| format!("8'd{value}")).join(", ");
    format!("{{{}}}", values.chunks(8).rev().map(line).join(",\n          "))
}
