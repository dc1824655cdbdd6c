//! The top module: the AXI4-Stream shell around any decoder or encoder.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Core, Datapath, End, Framing, Hardware, Output, bits_for, crc_module, library};
use crate::code::{Crc, FrameFormat};
use crate::quantize::{ChannelQuantizer, InputKind, Rounding};
use crate::support::{File, render};

/// All that the stream shell has to know of a design.
pub(crate) struct Shell<'a> {
    /// The name of the top module, and the user's own lines for the top of each file.
    pub name: String,
    pub header: Option<&'a str>,
    /// The headings of the top module's opening comment, each with one line of text.
    pub description: Vec<(&'static str, String)>,
    pub hardware: &'a Hardware,
    /// The lengths of a frame. In a switched core, they are those of the frame that is timed.
    pub format: FrameFormat,
    /// Whether the core has the control port.
    pub is_switched: bool,
    /// This is `None` for an encoder.
    pub decoding: Option<Decoding<'a>>,
}

/// What the shell has to know of a decoder.
#[derive(Clone, Copy)]
pub(crate) struct Decoding<'a> {
    pub quantizer: &'a ChannelQuantizer,
    pub channel_bits: usize,
    /// The iteration limit, which is `None` for a decoder that does not iterate.
    pub max_iterations: Option<u8>,
    /// Whether a frame is judged by the code's parity checks, and not by a CRC.
    pub has_parity_checks: bool,
}

impl Shell<'_> {
    pub(crate) fn end(&self) -> End {
        if self.decoding.is_some() { End::Decoder } else { End::Encoder }
    }

    pub(super) fn max_iterations(&self) -> Option<u8> {
        self.decoding?.max_iterations
    }

    /// Puts the shell around a datapath, and collects every module that the two need.
    pub(crate) fn around(self, mut datapath: Datapath) -> Core {
        let (end, (top, word_bits)) = (self.end(), top(&self, &datapath));
        // A decoder that checks CRCs itself shares this module. Its words are no wider than a byte.
        datapath.generated.extend(self.decoding.map(|_| crc_module(datapath.crc, word_bits)));
        let [input_beats, output_beats] = self.hardware.beats(end, self.format);
        let beats =
            [input_beats, end.input_bytes(self.format) / datapath.input_messages, output_beats];
        let mut core = Core {
            end,
            name: self.name,
            header: self.header.map(str::to_owned),
            files: Vec::new(),
            latency_bound: datapath.cycles + beats.iter().sum::<usize>() + 32,
            cycles_per_frame: beats.into_iter().fold(datapath.period, usize::max),
            frames_at_once: datapath.frames_at_once,
        };
        let file = |(name, text): (_, String)| File::verilog(core.identity(), "rtl", name, &text);
        core.files = library::with_dependencies(top, &datapath).into_iter().map(file).collect();
        core
    }

    /// Returns the width of a message that the input port makes of a byte.
    fn message_bits(&self) -> usize {
        let erasures = usize::from(self.hardware.input.erasures);
        self.decoding.map_or(8, |decoding| decoding.channel_bits + erasures)
    }
}

/// Generates the top module. Also returns the width of the words whose CRC it would check.
fn top(shell: &Shell, datapath: &Datapath) -> (String, usize) {
    let (hardware, end) = (shell.hardware, shell.end());
    let [input_bytes, output_bytes] = hardware.beat_bytes(end);
    let [_, output_beats] = hardware.beats(end, shell.format);
    let (beat_bits, result_bits) = (8 * output_bytes, end.output_bits(shell.format));
    let payload_bits = result_bits + datapath.crc.map_or(0, Crc::bits);
    // A result of one beat takes its CRC along, so that an unrolled core keeps a frame a cycle.
    let is_one_word = matches!(datapath.output, Output::Frame) && output_beats == 1;
    let word_bits = if is_one_word { beat_bits.max(payload_bits) } else { beat_bits };
    let words = payload_bits.div_ceil(word_bits);
    let (given_bits, count_bits, spare_bits) = match datapath.output {
        Output::Counted(bits) => (bits, bits_for(bits), 0),
        Output::Whole(bits) => (bits, 0, 0),
        Output::Frame => (payload_bits, 0, words * word_bits - payload_bits),
    };
    let values = json!({
        "end": end,
        "description": shell.description,
        "iterates": shell.max_iterations().is_some(),
        "length_bits": datapath.length_bits,
        "is_msb_first": !hardware.bit_order.is_lsb_first(),
        "input_bytes": input_bytes,
        "message_bits": shell.message_bits(),
        "input": input(shell),
        "regroup": input_gearbox(shell, datapath.input_messages),
        "datapath": {
            "module": datapath.module,
            "parameters": datapath.parameters,
            "messages": datapath.input_messages,
            "bits": given_bits,
            "count_bits": count_bits,
        },
        "word_bits": word_bits,
        "spare_bits": spare_bits,
        "pack": match datapath.output {
            Output::Counted(_) if shell.is_switched => Some(gearbox(1, beat_bits, beat_bits)),
            Output::Counted(bits) => Some(gearbox(1, bits, word_bits)),
            Output::Whole(bits) => (bits != beat_bits).then(|| {
                let item = common_divisor(bits, beat_bits);
                gearbox(item, bits / item, beat_bits / item)
            }),
            Output::Frame => (words > 1).then(|| gearbox(word_bits, words, 1)),
        },
        "crc": datapath.crc.map(|crc| json!({
            "bits": crc.bits(),
            "message_words": output_beats,
            "last_word_bits": payload_bits - (words - 1) * word_bits,
        })),
        "beat_bits": beat_bits,
        "last_beat_bits": match shell.is_switched {
            true => beat_bits,
            false => result_bits - (output_beats - 1) * beat_bits,
        },
    });
    (render(include_str!("templates/top.v.j2"), &values), word_bits)
}

fn input(shell: &Shell) -> Value {
    let (input, decoding) = (shell.hardware.input, shell.decoding);
    let thresholds = decoding.iter().flat_map(|decoding| &decoding.quantizer.byte_thresholds);
    let thresholds = thresholds.rev().map(|byte| format!("8'd{byte}")).collect_vec();
    json!({
        "bits": decoding.map_or(8, |decoding| decoding.channel_bits),
        "erasures": decoding.is_some() && input.erasures,
        "beats": if shell.is_switched { 0 } else { shell.hardware.beats(shell.end(), shell.format)[0] },
        "use_tlast": u8::from(shell.hardware.framing == Framing::Tlast),
        "bytes": match (input.kind, input.rounding) {
            _ if decoding.is_none() => "message",
            (InputKind::Message, _) => "message",
            (_, Rounding::Nearest) => "nearest",
            (_, Rounding::Floor) => "floor",
        },
        "thresholds": thresholds.chunks(8).map(|line| line.join(", ")).collect_vec(),
    })
}

/// Returns the gearbox from beats to the datapath's words, unless the two are equally wide.
/// Its items are the largest groups of messages that divide both.
fn input_gearbox(shell: &Shell, word_messages: usize) -> Option<Value> {
    let [beat_messages, _] = shell.hardware.beat_bytes(shell.end());
    let item = common_divisor(beat_messages, word_messages);
    (beat_messages != word_messages).then(|| {
        let mut values =
            gearbox(item * shell.message_bits(), beat_messages / item, word_messages / item);
        // A switched core's words are whole beats, and it drops the spare messages itself.
        let in_last_beat = (shell.end().input_bytes(shell.format) - 1) % beat_messages + 1;
        let last_messages = if shell.is_switched { beat_messages } else { in_last_beat };
        values["last_items"] = json!(last_messages.div_ceil(item));
        values
    })
}

/// Returns the greatest common divisor.
fn common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

fn gearbox(item_bits: usize, in_items: usize, out_items: usize) -> Value {
    json!({
        "item_bits": item_bits,
        "in_items": in_items,
        "out_items": out_items,
        "count_bits": bits_for(in_items),
    })
}
