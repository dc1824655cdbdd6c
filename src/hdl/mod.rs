//! What every core's Verilog is built from: hardware settings, ROMs, nodes and the stream shell.
//!
//! Nothing here may use the model, so that their agreement means something.

mod crc;
mod hardware;
mod library;
mod limits;
mod name;
mod node;
mod part;
mod ports;
pub(crate) mod rom;
mod shell;
mod table;

use include_dir::Dir;
use itertools::Itertools;

use crate::code::Crc;
use crate::support::{File, Identity};
pub(crate) use crc::{crc_module, powers_of_x};
pub(crate) use hardware::{Architecture, BitOrder, End, Framing, Hardware, Target};
pub(crate) use limits::{Admission, MAX_LANES, check_frame_length, refuse};
pub(crate) use name::{check_name, check_switched_name, nearest_valid};
pub(crate) use node::{Layout, kind_name, node_module, wired_form};
pub(crate) use ports::Ports;
pub(crate) use rom::{Field, Runs, Word};
pub(crate) use shell::{Decoding, Shell};
pub(crate) use table::{Row, Table, byte_list, list, llr_lines, slot_bits};

/// A core's Verilog.
pub(crate) struct Core {
    pub end: End,
    /// The name of the top module, and the user's own lines for the top of each file.
    pub name: String,
    header: Option<String>,
    /// The files of `rtl/`, with the top module last.
    pub files: Vec<File>,
    /// No frame needs more cycles from its first beat in to its last beat out, without stalls.
    pub latency_bound: usize,
    /// An estimate of the cycles between frames that use every iteration. `cosim` measures them.
    pub cycles_per_frame: usize,
    /// The number of frames that are decoded together, and so end together.
    pub frames_at_once: usize,
}

impl Core {
    pub(crate) fn identity(&self) -> Identity<'_> {
        Identity { name: &self.name, header: self.header.as_deref(), options: self.end.option() }
    }
}

/// A decoder or an encoder, without its shell.
pub(crate) struct Datapath {
    /// The name of its outermost module, without the core's prefix.
    pub module: &'static str,
    /// The parameters that the top module sets on it, with their values as Verilog text.
    pub parameters: Vec<(&'static str, String)>,
    /// The folders of fixed modules that it uses, beside the shared ones.
    pub library: Vec<&'static Dir<'static>>,
    /// The modules that are generated for this design, by name.
    pub generated: Vec<(&'static str, String)>,
    /// The width of the number of input bytes that a switched core makes of each control word.
    pub length_bits: Option<usize>,
    /// The number of messages in one input word. An encoder's messages are bytes.
    pub input_messages: usize,
    pub output: Output,
    /// The CRC that the shell has to check. Its bits follow the message bits.
    pub crc: Option<Crc>,
    /// The most cycles from a frame's last word in to its last word out.
    pub cycles: usize,
    /// An estimate of the cycles between frames that use every iteration.
    pub period: usize,
    /// The number of frames that are decoded together, and so end together.
    pub frames_at_once: usize,
}

/// How a datapath delivers its bits.
pub(crate) enum Output {
    /// Each word has up to this many bits, and comes with their count.
    Counted(usize),
    /// Each word has this many bits.
    Whole(usize),
    /// One word has all bits of a frame.
    Frame,
}

/// Returns the width of a number that counts up to `largest`. The Verilog has the same function.
pub(crate) fn bits_for(largest: usize) -> usize {
    largest.max(1).ilog2() as usize + 1
}

/// Formats numbers as a module's parameters.
pub(crate) fn numeric(
    numbers: impl IntoIterator<Item = (&'static str, usize)>,
) -> Vec<(&'static str, String)> {
    numbers.into_iter().map(|(name, value)| (name, value.to_string())).collect()
}

/// Formats `values` as a parameter of the top module, with the first in the lowest byte.
pub(crate) fn bytes(values: &[u8]) -> String {
    let line = |line: &[u8]| line.iter().rev().map(|value| format!("8'd{value}")).join(", ");
    let lines = values.chunks(8).rev().map(line).collect_vec();
    match &lines[..] {
        [line] => format!("{{{line}}}"),
        _ => format!("{{\n        {}\n      }}", lines.join(",\n        ")),
    }
}

/// Returns the lines of a concatenation of `vector`'s bits at rising `positions`.
pub(crate) fn slices(vector: &str, positions: &[usize]) -> Vec<String> {
    let runs = positions.chunk_by(|a, b| a + 1 == *b).rev();
    let slices: Vec<_> =
        runs.map(|run| format!("{vector}[{}:{}]", run[run.len() - 1], run[0])).collect();
    slices.chunks(5).map(|line| line.join(", ")).collect()
}
