//! What every core's Verilog is built from: hardware settings, ROMs, nodes and the stream shell.
//!
//! Nothing here may use the model, so that their agreement means something.

mod crc;
mod hardware;
mod library;
mod name;
mod node;
mod part;
mod ports;
pub(crate) mod rom;
mod shell;
mod table;

use include_dir::Dir;

use crate::code::Crc;
use crate::support::File;
pub(crate) use crc::powers_of_x;
pub(crate) use hardware::{Architecture, Framing, Hardware, Target};
pub(crate) use name::{check_name, nearest_valid};
pub(crate) use node::{Layout, kind_name, node_module};
pub(crate) use ports::Ports;
pub(crate) use rom::{Field, Runs, Word};
pub(crate) use shell::Shell;
pub(crate) use table::{Row, Table, byte_list, list, llr_lines, slot_bits};

/// A core's Verilog.
pub(crate) struct Core {
    /// In `rtl/`, the top module last.
    pub files: Vec<File>,
    /// No frame needs more cycles from its first beat in to its last beat out, without stalls.
    pub latency_bound: usize,
    /// Between frames that use every iteration. An estimate: `cosim` measures it.
    pub cycles_per_frame: usize,
}

/// A decoder without its shell.
pub(crate) struct Datapath {
    pub module: &'static str,
    pub parameters: Vec<(&'static str, String)>,
    /// The folders of fixed modules that it uses, beside the shared ones.
    pub library: Vec<&'static Dir<'static>>,
    /// Modules that are made for this design, by name.
    pub generated: Vec<(&'static str, String)>,
    /// In one input word.
    pub input_messages: usize,
    pub output: Output,
    /// To be checked by the shell. Its bits follow the message's.
    pub crc: Option<Crc>,
    /// From a frame's last word in to its last word out, at most.
    pub cycles: usize,
    /// From one such frame to the next, about.
    pub period: usize,
}

pub(crate) enum Output {
    /// A word of up to this many bits, with their count.
    Counted(usize),
    /// All bits of a frame at once.
    Whole,
}

/// The bits of a number that counts up to `largest`.
pub(crate) fn bits_for(largest: usize) -> usize {
    largest.max(1).ilog2() as usize + 1
}

/// As a module's parameters.
pub(crate) fn numeric(
    numbers: impl IntoIterator<Item = (&'static str, usize)>,
) -> Vec<(&'static str, String)> {
    numbers.into_iter().map(|(name, value)| (name, value.to_string())).collect()
}

/// The lines of a concatenation of `vector`'s bits at rising `positions`.
pub(crate) fn slices(vector: &str, positions: &[usize]) -> Vec<String> {
    let runs = positions.chunk_by(|a, b| a + 1 == *b).rev();
    let slices: Vec<_> =
        runs.map(|run| format!("{vector}[{}:{}]", run[run.len() - 1], run[0])).collect();
    slices.chunks(5).map(|line| line.join(", ")).collect()
}
