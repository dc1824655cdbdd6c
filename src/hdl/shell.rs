//! The top module: the AXI4-Stream shell around any decoder.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Core, Datapath, Framing, Hardware, Output, bits_for, crc, library};
use crate::code::{Crc, FrameFormat};
use crate::quantize::{ChannelQuantizer, InputKind, Rounding};
use crate::support::{File, Identity, render};

/// All that the stream shell has to know of a design.
pub(crate) struct Shell<'a> {
    pub identity: Identity<'a>,
    /// The headings of the top module's opening comment, each with one line of text.
    pub description: Vec<(&'static str, String)>,
    pub hardware: &'a Hardware,
    /// The lengths of a frame. In a switched core, they are those of the frame that is timed.
    pub format: FrameFormat,
    /// Whether the core has the control port.
    pub is_switched: bool,
    pub quantizer: &'a ChannelQuantizer,
    pub channel_bits: usize,
    /// The iteration limit, which is `None` for a decoder that does not iterate.
    pub max_iterations: Option<u8>,
    /// Whether a frame is judged by the code's parity checks, and not by a CRC.
    pub has_parity_checks: bool,
}

impl Shell<'_> {
    /// Puts the shell around a decoder, and collects every module that the two need.
    pub(crate) fn around(&self, mut datapath: Datapath) -> Core {
        let (top, remainder) = top(self, &datapath);
        datapath.generated.push(remainder);
        let words = self.format.n / datapath.input_messages;
        let beats = [self.input_beats(), words, self.output_beats()];
        let file = |(name, text): (_, String)| File::verilog(self.identity, "rtl", name, &text);
        Core {
            files: library::with_dependencies(top, &datapath).into_iter().map(file).collect(),
            latency_bound: datapath.cycles + beats.iter().sum::<usize>() + 32,
            cycles_per_frame: beats.into_iter().fold(datapath.period, usize::max),
            frames_at_once: datapath.frames_at_once,
        }
    }

    fn input_beats(&self) -> usize {
        self.hardware.input_beats(self.format)
    }

    fn output_beats(&self) -> usize {
        self.hardware.output_beats(self.format)
    }
}

/// Generates the top module, and the module that computes its CRC.
fn top(shell: &Shell, datapath: &Datapath) -> (String, (&'static str, String)) {
    let hardware = shell.hardware;
    let beat_bits = 8 * hardware.output_bytes;
    let payload_bits = shell.format.k + datapath.crc.map_or(0, Crc::bits);
    // A result of one beat takes its CRC along, so that an unrolled core keeps a frame a cycle.
    let is_one_word = matches!(datapath.output, Output::Frame) && shell.output_beats() == 1;
    let word_bits = if is_one_word { beat_bits.max(payload_bits) } else { beat_bits };
    let words = payload_bits.div_ceil(word_bits);
    let values = json!({
        "description": shell.description,
        "iterates": shell.max_iterations.is_some(),
        "length_bits": datapath.length_bits,
        "input_bytes": hardware.input_bytes,
        "input": input(shell),
        "regroup": input_gearbox(shell, datapath.input_messages),
        "decoder": {
            "module": datapath.module,
            "parameters": datapath.parameters,
            "messages": datapath.input_messages,
            "bits": match datapath.output { Output::Counted(bits) => bits, Output::Frame => payload_bits },
            "count_bits": match datapath.output { Output::Counted(bits) => bits_for(bits), Output::Frame => 0 },
        },
        "word_bits": word_bits,
        "spare_bits": words * word_bits - payload_bits,
        "pack": match datapath.output {
            Output::Counted(_) if shell.is_switched => Some(gearbox(1, beat_bits, beat_bits)),
            Output::Counted(bits) => Some(gearbox(1, bits, word_bits)),
            Output::Frame => (words > 1).then(|| gearbox(word_bits, words, 1)),
        },
        "crc": datapath.crc.map(|crc| json!({
            "bits": crc.bits(),
            "message_words": shell.output_beats(),
            "last_word_bits": payload_bits - (words - 1) * word_bits,
        })),
        "beat_bits": beat_bits,
        "last_beat_bits": match shell.is_switched {
            true => beat_bits,
            false => shell.format.k - (shell.output_beats() - 1) * beat_bits,
        },
    });
    // A decoder that checks CRCs itself shares this module. Its words are no wider than a byte.
    let remainder = crc::remainder_module(datapath.crc, word_bits);
    (render(include_str!("templates/top.v.j2"), &values), remainder)
}

fn input(shell: &Shell) -> Value {
    let input = shell.hardware.input;
    let thresholds = shell.quantizer.byte_thresholds.iter();
    let thresholds = thresholds.rev().map(|byte| format!("8'd{byte}")).collect_vec();
    json!({
        "bits": shell.channel_bits,
        "erasures": u8::from(input.erasures),
        "beats": if shell.is_switched { 0 } else { shell.input_beats() },
        "use_tlast": u8::from(shell.hardware.framing == Framing::Tlast),
        "bytes": match (input.kind, input.rounding) {
            (InputKind::Message, _) => "message",
            (_, Rounding::Nearest) => "nearest",
            (_, Rounding::Floor) => "floor",
        },
        "thresholds": thresholds.chunks(8).map(|line| line.join(", ")).collect_vec(),
    })
}

/// Returns the gearbox from beats to the decoder's words, unless the two are equally wide.
/// Its items are the largest groups of messages that divide both.
fn input_gearbox(shell: &Shell, word_messages: usize) -> Option<Value> {
    let beat_messages = shell.hardware.input_bytes;
    let divides_all =
        |size: &usize| [beat_messages, word_messages].iter().all(|count| count % size == 0);
    let item = (1..=word_messages).rfind(divides_all).unwrap_or(1);
    let message_bits = shell.channel_bits + usize::from(shell.hardware.input.erasures);
    (beat_messages != word_messages).then(|| {
        let mut values = gearbox(item * message_bits, beat_messages / item, word_messages / item);
        // A switched decoder's words are whole beats, and it drops the spare messages itself.
        let spare = shell.input_beats() * beat_messages - shell.format.n;
        let last_messages = beat_messages - if shell.is_switched { 0 } else { spare };
        values["last_items"] = json!(last_messages.div_ceil(item));
        values
    })
}

fn gearbox(item_bits: usize, in_items: usize, out_items: usize) -> Value {
    json!({
        "item_bits": item_bits,
        "in_items": in_items,
        "out_items": out_items,
        "count_bits": bits_for(in_items),
    })
}
