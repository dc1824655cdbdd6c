//! What only a switched core has: the ROM of its codes, and a shifter for several sizes.

use itertools::Itertools;

use super::geometry::Geometry;
use super::program::Program;
use crate::decoder::layered::SwitchedDesign;
use crate::decoder::layered::table_sets::RATE_STEPS;
use crate::hdl::{Word, bits_for, numeric, rom};

/// The widths of a frame's lengths, and of a lifting size.
#[derive(Clone, Copy)]
pub(super) struct LengthBits {
    pub frame: usize,
    pub lifting: usize,
}

/// Lists the sets that serve a code, each after its least rate, by rising rate.
fn choices(design: &SwitchedDesign, code: usize) -> Vec<(usize, usize)> {
    (0..=RATE_STEPS)
        .map(|rate| (rate, design.set_at(code, rate)))
        .dedup_by(|a, b| a.1 == b.1)
        .collect()
}

fn most_choices(design: &SwitchedDesign) -> usize {
    (0..design.codes.len()).map(|code| choices(design, code).len()).max().unwrap_or(1)
}

pub(super) fn parameters(
    design: &SwitchedDesign,
    geometry: &Geometry,
) -> Vec<(&'static str, String)> {
    let is_size = |size| geometry.codes.iter().any(|code| code.lanes == size);
    let mut parameters = numeric([
        ("CODES", geometry.codes.len()),
        ("CHOICES", most_choices(design)),
        ("GAP_UNIT", geometry.shifter.gap_unit),
        ("GAP_BITS", geometry.shifter.gap_bits),
        ("DROP_BITS", geometry.shifter.drop_bits),
    ]);
    parameters.push(("SIZES", rom::literal((1..=geometry.lanes).map(is_size))));
    parameters
}

pub(super) fn codes(
    design: &SwitchedDesign,
    geometry: &Geometry,
    program: &Program,
    bits: LengthBits,
) -> (&'static str, String) {
    let [list_bits, _, shift_address_bits] = program.address_bits();
    let choice_count = most_choices(design);
    let word = |(index, code): (usize, &super::CoreCode)| {
        let (listed, graph) = (&design.codes[index], &code.graph);
        let message_columns = graph.result_columns - graph.sent.start;
        let optional_rows = graph.row_counts.end() - graph.row_counts.start();
        let parity_columns = graph.sent.len() - message_columns - optional_rows;
        let own = choices(design, index);
        let choices = (0..choice_count).rev().flat_map(|at| {
            let (rate, set) = own[at.min(own.len() - 1)];
            [(bits_for(RATE_STEPS), rate), (bits_for(design.sets.len() - 1), set)]
        });
        let lengths = listed.control_lengths().map(|n| (bits.frame, n));
        let others = [
            (bits.lifting, code.blocks.lifting),
            (bits.lifting, code.blocks.parity_run()),
            (1, code.blocks.accumulator_run().is_some().into()),
            (geometry.part_bits(), code.parts() - 1),
            (geometry.shift_bits(), code.lanes - 1),
            (
                geometry.shifter.gap_bits.max(1),
                (geometry.lanes - code.lanes) / geometry.shifter.gap_unit,
            ),
            (shift_address_bits, program.shift_offset(index)),
            (geometry.word_bits(), graph.sent.start * geometry.parts()),
            (geometry.column_bits(), message_columns),
            (
                geometry.column_bits(),
                parity_columns * code.blocks.lifting / code.blocks.parity_run(),
            ),
            (list_bits, program.first_list(index)),
            (list_bits, (geometry.schedule(index).passes[0].layers.len() + 1) % (1 << list_bits)),
        ];
        let fields = lengths.into_iter().chain(choices).chain(others);
        Word {
            fields: fields.map(|(bits, value)| (bits, vec![value])).collect_vec(),
            comment: listed.standard.name(),
        }
    };
    let purpose = [
        "The codes, by the index that a control word gives. A code's fields are:",
        "  whole_k          The bits of its whole message.",
        "  punctured        The first message bits, which are never sent.",
        "  whole_parity     The parity bits that can be sent.",
        "  choices          Pairs of a least rate in 32nds and a set of tables, by falling rate. The",
        "                   first rate that a frame reaches gives its set.",
        "  lifting          Its lifting size.",
        "  parity_run       The parity bits in a run: a block column, or else one bit of each.",
        "  has_accumulator  Its runs are of the second kind.",
        "  last_part        The parts of a block row, less 1.",
        "  last_lane        The lanes that a part fills, less 1.",
        "  gap              The lanes that it leaves, in the shifter's units.",
        "  shift_offset     How far its shifts lie beyond its steps.",
        "  first_word       The first word that is sent.",
        "  message_columns  The block columns of the message that are sent.",
        "  parity_runs      The fewest runs that follow them.",
        "  first_list       The address of its shortest list of layers.",
        "  list_length      The length of that list, with its unloading.",
    ];
    rom::module("layered_codes", &purpose, geometry.codes.iter().enumerate().map(word))
}
