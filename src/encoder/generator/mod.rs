//! The encoder for any matrix, which stores the rows of its generator matrix.

use include_dir::{Dir, include_dir};
use itertools::Itertools;

use crate::code::LdpcCode;
use crate::hdl::{Datapath, Output, Word, numeric, rom};

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/encoder/generator/verilog");

/// The longest code. At rate 1/2, its ROM has 16 Mbit.
pub(super) const MAX_LENGTH: usize = 8192;
/// Yosys maps a ROM of this size in about a minute.
pub(super) const QUICK_ROM_BITS: usize = 1 << 20;
/// The cycles from a frame's last bit in to its first bit out, with some to spare.
const PIPELINE_CYCLES: usize = 16;

pub(super) fn datapath(code: &LdpcCode) -> Datapath {
    let (n, k) = (code.n(), code.k());
    // At least one bit is left for the rest, which ends the frame.
    let in_place = code.arranged().message.iter().zip(0..n - 1);
    let direct = in_place.take_while(|&(&position, index)| position == index).count();
    let row = |(index, word): (usize, Vec<bool>)| {
        let fields = [(1, vec![usize::from(index < direct)])].into_iter();
        Word::from(fields.chain(rom::packed(&word[direct..n])).collect_vec())
    };
    let purpose = [
        "The generator matrix, with a row for each message bit. A row's fields are:",
        "  direct  The message bit is the codeword's next bit.",
        "  rest    What it adds to the codeword's bits after the direct ones, the first lowest.",
    ];
    let rows = code.generator_rows((0..k).collect()).enumerate().map(row);
    let period = k + n - direct;
    Datapath {
        module: "generator_rows",
        parameters: numeric([("MESSAGE_BITS", k), ("REST_BITS", n - direct)]),
        library: vec![&super::VERILOG, &VERILOG],
        generated: vec![rom::module("generator_matrix", &purpose, rows)],
        length_bits: None,
        input_messages: 1,
        output: Output::Whole(1),
        crc: None,
        cycles: period + PIPELINE_CYCLES,
        period,
        frames_at_once: 1,
    }
}
