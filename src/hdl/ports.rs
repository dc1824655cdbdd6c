//! A core's ports in words, for its README and its datasheet. Backticks mark names.

use itertools::Itertools;

use super::{BitOrder, Decoding, End, Framing, Shell};
use crate::quantize::{Input, InputKind, Rounding};

const CONTROL_ROWS: [[&str; 2]; 2] = [
    [
        "`s_axis_ctrl_tdata[63:0]`",
        "One word for each frame. Bits 15:0: the code's index. Bits 31:16: k, or 0 for the code's \
         own. Bits 47:32: n, or 0 for all that k leaves. Bits 63:48 are ignored",
    ],
    [
        "`s_axis_ctrl_tvalid`, `s_axis_ctrl_tready`",
        "AXI4-Stream, before the frame's data or after that is offered. After a word that is not \
         valid, beats are dropped through the next `s_axis_tlast`, and the result is one beat of zeros",
    ],
];

pub(crate) struct Ports {
    /// The rows of the table of ports. Each has the ports' names, and their meaning.
    pub rows: Vec<[String; 2]>,
    /// What an input byte of a decoder stands for.
    pub input: Option<String>,
}

impl Ports {
    pub(crate) fn of(shell: &Shell) -> Self {
        let (hardware, end) = (shell.hardware, shell.end());
        let [input_bytes, output_bytes] = hardware.beat_bytes(end);
        let last = match hardware.framing {
            Framing::Tlast => {
                "High on a frame's last beat. If early, the frame is padded with the byte 0. \
                 If missing, beats are dropped through the next one"
            }
            Framing::Count => "Ignored: the core counts beats",
        };
        let limit = match (end, shell.max_iterations()) {
            (End::Encoder, _) => "Ignored".to_owned(),
            (_, None) => "Tie to 0".to_owned(),
            (_, Some(most)) => format!(
                "On the first beat. Bits 7:0: this frame's iteration limit, up to {most}; \
                 0 means {most}. Tie the rest to 0"
            ),
        };
        let checks = match shell.decoding {
            None => "always 1",
            Some(Decoding { has_parity_checks: true, .. }) => "all parity checks hold",
            Some(_) => "the CRC holds, or there is none",
        };
        let used = shell.max_iterations().map_or("", |_| "Bits 15:8: iterations used. ");
        let row = |names: &str, meaning: &str| [names.to_owned(), meaning.to_owned()];
        let [n, k] = match shell.is_switched {
            true => ["n".to_owned(), "k".to_owned()],
            false => [shell.format.n, shell.format.k].map(|bits| bits.to_string()),
        };
        let first = match hardware.bit_order {
            BitOrder::LsbFirst => "the first in bit 0",
            BitOrder::MsbFirst => "from the lowest byte up, with each byte's first on top",
        };
        let [taken, given] = match end {
            End::Decoder => [
                format!(
                    "One byte for each of a frame's {n} bits, the first lowest. \
                     Spare bytes of the last beat are ignored"
                ),
                format!("The {k} message bits, {first}. Spare bits are 0"),
            ],
            End::Encoder => [
                format!("The {k} message bits, {first}. Spare bits are ignored"),
                format!("The {n} transmitted bits, {first}. Spare bits are 0"),
            ],
        };
        let refused =
            if shell.is_switched { "Bit 2: the control word was not valid. " } else { "" };
        let mut rows = vec![
            row(
                "`aclk`, `aresetn`",
                "Clock; synchronous reset, active low. One cycle of reset is enough",
            ),
            row(&format!("`s_axis_tdata[{}:0]`", 8 * input_bytes - 1), &taken),
            row(
                "`s_axis_tvalid`, `s_axis_tready`",
                "AXI4-Stream handshake. A frame starts on a new beat",
            ),
            row("`s_axis_tlast`", last),
            row("`s_axis_tuser[15:0]`", &limit),
            row(
                "`s_axis_tid[7:0]`, `m_axis_tid[7:0]`",
                "The first beat's tag comes back on every beat of its result",
            ),
            row(&format!("`m_axis_tdata[{}:0]`", 8 * output_bytes - 1), &given),
            row(
                "`m_axis_tvalid`, `m_axis_tready`, `m_axis_tlast`",
                "AXI4-Stream. Any stall is safe",
            ),
            row(
                "`m_axis_tuser[15:0]`",
                &format!(
                    "On the last beat. Bit 0: {checks}. Bit 1: `s_axis_tlast` was misplaced. \
                     {refused}{used}Other bits are 0"
                ),
            ),
        ];
        rows.extend(CONTROL_ROWS.iter().filter(|_| shell.is_switched).map(|[a, b]| row(a, b)));
        Self { rows, input: shell.decoding.map(|decoding| input(hardware.input, decoding)) }
    }
}

fn input(input: Input, decoding: Decoding) -> String {
    let (meaning, sent) = match input.kind {
        InputKind::Llr => ("an LLR", ""),
        InputKind::Sample => ("a received value", ", which is sent as +1"),
        InputKind::Message => {
            let thresholds = decoding.quantizer.thresholds.iter();
            return format!(
                "A byte's low {} bits hold a message. Its top bit is 1 where the received value y is \
                 negative, and the\nbits below count the thresholds that |y| reaches: {:.4}.\n\
                 Bit 0 is sent as y = +1.",
                decoding.channel_bits,
                thresholds.format(", ")
            );
        }
    };
    let value = if input.rounding == Rounding::Nearest { "v" } else { "(v + 1/2)" };
    let erasures = match input.rounding {
        _ if !input.erasures => "",
        Rounding::Nearest => {
            " The byte 0 is an erasure: send it for a bit that you never received."
        }
        Rounding::Floor => {
            " The bytes 0 and -1 are erasures: send 0 for a bit that you never received."
        }
    };
    format!(
        "The signed byte v stands for {meaning} of {value}/{}. Positive means 0{sent}.\n\
         Saturate values beyond the byte's range.{erasures}",
        1 << input.fraction_bits
    )
}
