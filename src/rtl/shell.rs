//! The top module: the AXI4-Stream shell around any decoder.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Datapath, Output, bits_for, crc, widths};
use crate::code::Crc;
use crate::config::{Framing, InputKind, Rounding};
use crate::design::Design;
use crate::template::render;

/// The top module, and the module that is generated for its CRC.
pub(super) fn top(design: &Design, datapath: &Datapath) -> (String, (&'static str, String)) {
    let hardware = &design.hardware;
    let beat_bits = 8 * hardware.output_bytes;
    let payload_bits = design.k() + datapath.crc.map_or(0, Crc::bits);
    // A result of one beat takes its CRC along, so that an unrolled core keeps a frame a cycle.
    let is_one_word = matches!(datapath.output, Output::Whole) && design.output_beats() == 1;
    let word_bits = if is_one_word { beat_bits.max(payload_bits) } else { beat_bits };
    let words = payload_bits.div_ceil(word_bits);
    let values = json!({
        "description": design.description(),
        "iterates": design.max_iterations().is_some(),
        "input_bytes": hardware.input_bytes,
        "input": input(design),
        "regroup": input_gearbox(design, datapath.input_messages),
        "decoder": {
            "module": datapath.module,
            "parameters": datapath.parameters,
            "messages": datapath.input_messages,
            "bits": match datapath.output { Output::Counted(bits) => bits, Output::Whole => payload_bits },
            "count_bits": match datapath.output { Output::Counted(bits) => bits_for(bits), Output::Whole => 0 },
        },
        "word_bits": word_bits,
        "spare_bits": words * word_bits - payload_bits,
        "pack": match datapath.output {
            Output::Counted(bits) => Some(gearbox(1, bits, word_bits)),
            Output::Whole => (words > 1).then(|| gearbox(word_bits, words, 1)),
        },
        "crc": datapath.crc.map(|crc| json!({
            "bits": crc.bits(),
            "message_words": design.output_beats(),
            "count_bits": bits_for(design.output_beats()),
            "last_word_bits": payload_bits - (words - 1) * word_bits,
        })),
        "beat_bits": beat_bits,
        "last_beat_bits": design.k() - (design.output_beats() - 1) * beat_bits,
    });
    // A list's own checks share it. Their words are no wider than a byte.
    let remainder = crc::remainder_module(datapath.crc, word_bits);
    (render(include_str!("templates/top.v.j2"), &values), remainder)
}

fn input(design: &Design) -> Value {
    let input = design.hardware.input;
    let thresholds = design.channel.iter().flat_map(|channel| &channel.byte_thresholds);
    let thresholds = thresholds.rev().map(|byte| format!("8'd{byte}")).collect_vec();
    json!({
        "bits": widths(design).channel_bits,
        "beats": design.input_beats(),
        "beat_bits": bits_for(design.input_beats() - 1),
        "use_tlast": u8::from(design.hardware.framing == Framing::Tlast),
        "bytes": match (input.kind, input.rounding) {
            (InputKind::Message, _) => "message",
            (_, Rounding::Nearest) => "nearest",
            (_, Rounding::Floor) => "floor",
        },
        "thresholds": thresholds.chunks(8).map(|line| line.join(", ")).collect_vec(),
    })
}

/// From beats to the decoder's words, in the largest items that both are made of.
fn input_gearbox(design: &Design, word_messages: usize) -> Option<Value> {
    let beat_messages = design.hardware.input_bytes;
    let divides_all =
        |size: &usize| [beat_messages, word_messages].iter().all(|count| count % size == 0);
    let item = (1..=word_messages).rfind(divides_all).unwrap_or(1);
    (beat_messages != word_messages).then(|| {
        let mut values =
            gearbox(item * widths(design).channel_bits, beat_messages / item, word_messages / item);
        values["last_items"] =
            json!((design.n() - (design.input_beats() - 1) * beat_messages).div_ceil(item));
        values
    })
}

fn gearbox(item_bits: usize, in_items: usize, out_items: usize) -> Value {
    json!({
        "item_bits": item_bits,
        "in_items": in_items,
        "out_items": out_items,
        "count_bits": bits_for(in_items + out_items - 1),
    })
}
