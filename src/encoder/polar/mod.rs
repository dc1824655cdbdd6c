//! The polar encoder: the parameters and the ROMs of `polar_butterflies`.

use include_dir::{Dir, include_dir};
use itertools::Itertools;
use serde_json::json;

use crate::code::PolarCode;
use crate::hdl::{
    Datapath, Field, Hardware, MAX_LANES, Output, bits_for, crc_module, numeric, rom,
};
use crate::support::render;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/encoder/polar/verilog");

/// The cycles that the stages outside the transforms take, with some to spare.
const PIPELINE_CYCLES: usize = 24;

pub(super) fn datapath(code: &PolarCode, hardware: &Hardware) -> Datapath {
    let window = code.window.unwrap_or(code.n);
    let lanes = (8 * hardware.encoder_bytes).next_power_of_two().min(window).min(MAX_LANES);
    let (word_bits, words, transforms) = (lanes.max(8), code.n / lanes, transforms(code));
    let mut is_information = vec![false; code.n];
    code.information_set.iter().for_each(|&position| is_information[position] = true);
    let masks = is_information.chunks(lanes).collect_vec();

    let mut parameters = numeric([
        ("WORD_BITS", word_bits),
        ("LANES", lanes),
        ("WORDS", words),
        ("WINDOW_WORDS", window / lanes),
        ("TRANSFORMS", transforms),
    ]);
    let features = json!({
        "has_crc": code.crc.is_some(),
        "has_windows": code.window.is_some(),
        "is_systematic": code.systematic,
    });
    let pipeline = render(include_str!("templates/polar_butterflies.v.j2"), &features);
    let mut generated = vec![("polar_butterflies", pipeline), counts(&masks), routes(&masks)];
    let purpose = ["The information set. Each word of the codeword has a bit for each position."];
    let mask_word = |mask: &&[bool]| vec![flags(mask)];
    generated.push(rom::module("polar_masks", &purpose, masks.iter().map(mask_word)));
    if let Some(crc) = code.crc {
        let last_word_bits = (code.k - 1) % word_bits + 1;
        parameters.extend(numeric([("LAST_WORD_BITS", last_word_bits), ("CRC_BITS", crc.bits())]));
        generated.push(crc_module(Some(crc), word_bits + crc.bits()));
    }
    Datapath {
        module: "polar_butterflies",
        parameters,
        library: vec![&super::VERILOG, &VERILOG],
        generated,
        length_bits: None,
        input_messages: word_bits / 8,
        output: Output::Whole(lanes),
        crc: None,
        cycles: (2 + transforms) * (words + bits_for(words)) + PIPELINE_CYCLES,
        period: words,
        frames_at_once: 1,
    }
}

/// Returns the number of transforms that give the codeword, with the frozen positions cleared
/// between them.
///
/// On the information set, a transform is a triangular matrix with ones on its diagonal. So some
/// power of two of them is the identity, which makes the code systematic. Usual sets take two.
fn transforms(code: &PolarCode) -> usize {
    if !code.systematic {
        return 1;
    }
    let plain = PolarCode { systematic: false, crc: None, ..code.clone() };
    let set = &code.information_set;
    let transformed = |bits: &[u64]| {
        let word = plain.encode(bits);
        set.iter().map(|&position| word[position]).collect_vec()
    };
    let order = |first: usize| {
        let unit = |index: usize| if index / 64 == first / 64 { 1 << (index % 64) } else { 0 };
        let units = (0..set.len()).map(unit).collect_vec();
        let powers =
            std::iter::successors(Some(transformed(&units)), |bits| Some(transformed(bits)));
        1 + powers.take_while(|bits| *bits != units).count()
    };
    (0..set.len()).step_by(64).map(order).max().unwrap_or(1)
}

fn flags(bits: &[bool]) -> Field {
    (1, bits.iter().copied().map(usize::from).collect())
}

fn counts(masks: &[&[bool]]) -> (&'static str, String) {
    let word = |(index, mask): (usize, &&[bool])| {
        let count = mask.iter().filter(|&&is_information| is_information).count();
        vec![flags(&[index + 1 == masks.len()]), (bits_for(mask.len()), vec![count])]
    };
    let purpose = [
        "The bits that each word of u takes. A word's fields are:",
        "  last   It ends the frame.",
        "  count  The number of its positions that are not frozen.",
    ];
    rom::module("polar_counts", &purpose, masks.iter().enumerate().map(word))
}

fn routes(masks: &[&[bool]]) -> (&'static str, String) {
    let word = |mask: &&[bool]| {
        let moves = |level: u32| {
            let mut arrives = vec![false; mask.len()];
            for (rank, position) in
                mask.iter().positions(|&is_information| is_information).enumerate()
            {
                let steps = (position - rank) >> level;
                arrives[rank + (steps << level)] = steps % 2 == 1;
            }
            flags(&arrives)
        };
        [flags(mask)].into_iter().chain((0..mask.len().ilog2()).rev().map(moves)).collect_vec()
    };
    let purpose = [
        "Where the bits of each word of u go. A word's fields each have a bit for each position:",
        "  mask   The position is not frozen.",
        "  moves  One field for each power of two, from the highest down. The position takes",
        "         the bit that is that far below it.",
    ];
    rom::module("polar_routes", &purpose, masks.iter().map(word))
}
