//! The layered LDPC core: the parameters and the ROMs of `layered_folded`.

mod program;
mod schedule;

use include_dir::{Dir, include_dir};
use itertools::Itertools;

use super::LayeredDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Output, Runs, bytes, numeric};
use program::Program;
use schedule::PASS_GAP;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/layered/rtl/verilog");

pub(super) fn datapath(context: &Context, layered: &LayeredDesign) -> Datapath {
    let (units, widths) = (context.hardware.parallelism, context.widths());
    let tables = layered.tables.as_ref().expect("floating point has no hardware");
    let program = Program::new(layered, tables, units);
    let Program { schedule, column_words, rows, .. } = &program;

    let message = &layered.code.arranged().message;
    let columns = message.iter().map(|bit| bit / layered.lifting).sorted().dedup().collect_vec();
    let locate = |&bit: &usize| {
        let rank = columns.partition_point(|&column| column < bit / layered.lifting);
        (rank * column_words + bit % layered.lifting / units, bit % units)
    };
    let runs = Runs::new(message.iter().map(locate), units);
    let result_words = columns.len() * column_words;
    let reads = program.pass().into_iter().chain(program.unload(&columns)).collect_vec();

    let [v2c_bits, posterior_bits] = [layered.extrinsic_bits(), layered.posterior_bits()]
        .map(|bits| bits.expect("there are tables"));
    // Spare tables repeat the others, which takes the least logic.
    let values = tables.phases.iter().cartesian_product(0..1 << program.table_bits()).flat_map(
        |(phase, table)| {
            let values = phase.values.get(table % program.table_count());
            values.cloned().unwrap_or_else(|| vec![0; widths.magnitudes()])
        },
    );
    let later_starts = tables.phases[1..].iter().map(|phase| phase.first_iteration);
    let numbers = [
        ("UNITS", units),
        ("COLUMN_WORDS", *column_words),
        ("BITS", widths.bits),
        ("CHANNEL_BITS", widths.channel_bits),
        ("V2C_BITS", v2c_bits),
        ("POSTERIOR_BITS", posterior_bits),
        ("PHASES", tables.phases.len()),
        ("TABLES", program.table_count()),
        ("WORDS", program.words()),
        ("SENT_WORDS", program.sent_words),
        ("FORWARDING", (0..schedule.edges.len()).any(|edge| program.is_forwarded(edge)).into()),
        ("PASS_STEPS", schedule.steps),
        ("STEPS", reads.len()),
        ("EDGES", schedule.edges.len()),
        ("ROWS", rows.len()),
        ("BUFFER_ENTRIES", schedule.buffer_entries),
        ("RESULT_WORDS", result_words),
        ("RUNS", runs.count()),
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
    let cycles = program.sent_words + passes + reads.len() - schedule.steps
        + 2 * column_words
        + runs.count();
    // The syndrome of a frame's last iteration is computed during the next one's first pass.
    let period = usize::from(layered.max_iterations) * (schedule.steps - 1 + PASS_GAP)
        + reads.len()
        - schedule.steps
        + 1;
    Datapath {
        module: "layered_folded",
        library: vec![&VERILOG],
        parameters: numeric(numbers).into_iter().chain(lists).collect(),
        generated: vec![
            program.read_program(reads),
            program.write_program(),
            runs.module(result_words),
        ],
        input_messages: units,
        output: Output::Counted(units),
        crc: None,
        cycles,
        period,
        frames_at_once: 1,
    }
}
