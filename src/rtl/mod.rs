//! Verilog. What is fixed is in `verilog/`; only tables, programs and wiring are generated.
//!
//! Nothing here may use the model: their agreement has to mean something.

mod bp_folded;
mod bp_nodes;
mod bp_parallel;
mod bp_program;
mod crc;
mod layered_folded;
mod layered_program;
mod layered_schedule;
mod ldpc_folded;
mod ldpc_nodes;
mod ldpc_parallel;
mod ldpc_schedule;
mod library;
mod ports;
mod rom;
mod sc_folded;
mod sc_program;
mod sc_tables;
mod sc_unrolled;
mod scl_folded;
mod shell;
mod tables;

pub(crate) use ports::Ports;

use crate::code::{Crc, Span};
use crate::config::{Architecture, Method, NodeKind, Widths};
use crate::design::{Decoder, Design, LeafKind, Outline};
use crate::template::File;

/// The longest single parity check that is decoded in one cycle. A longer one would set the clock.
const PARITY_LENGTH: usize = 8;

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
struct Datapath {
    module: &'static str,
    parameters: Vec<(&'static str, String)>,
    /// Modules that are made for this design, by name.
    generated: Vec<(&'static str, String)>,
    /// In one input word.
    input_messages: usize,
    output: Output,
    /// To be checked by the shell. Its bits follow the message's.
    crc: Option<Crc>,
    /// From a frame's last word in to its last word out, at most.
    cycles: usize,
    /// From one such frame to the next, about.
    period: usize,
}

enum Output {
    /// A word of up to this many bits, with their count.
    Counted(usize),
    /// All bits of a frame at once.
    Whole,
}

/// For a design that has passed `Hardware::check_limits`.
pub(crate) fn core(design: &Design) -> Core {
    let is_folded = design.hardware.architecture == Architecture::Folded;
    let mut datapath = match &design.decoder {
        Decoder::Scl(sc) => scl_folded::datapath(design, sc),
        Decoder::Sc(sc) if is_folded => sc_folded::datapath(design, sc),
        Decoder::Sc(sc) => sc_unrolled::datapath(design, sc),
        Decoder::Bp(bp) if is_folded => bp_folded::datapath(design, bp),
        Decoder::Bp(bp) => bp_parallel::datapath(design, bp),
        Decoder::Flooding(flooding) if is_folded => ldpc_folded::datapath(design, flooding),
        Decoder::Flooding(flooding) => ldpc_parallel::datapath(design, flooding),
        Decoder::Layered(layered) => layered_folded::datapath(design, layered),
    };
    let (top, remainder) = shell::top(design, &datapath);
    datapath.generated.push(remainder);
    let beats = [design.input_beats(), design.n() / datapath.input_messages, design.output_beats()];
    let modules = library::with_dependencies(top, &datapath.generated);
    Core {
        files: modules
            .iter()
            .map(|(name, text)| File::verilog(design, "rtl", name, text))
            .collect(),
        latency_bound: datapath.cycles + beats.iter().sum::<usize>() + 32,
        cycles_per_frame: beats.into_iter().fold(datapath.period, usize::max),
    }
}

fn widths(design: &Design) -> Widths {
    design.quantization.widths().expect("floating point has no hardware")
}

/// The bits of a number that counts up to `largest`.
fn bits_for(largest: usize) -> usize {
    largest.max(1).ilog2() as usize + 1
}

/// As a module's parameters.
fn numeric(
    numbers: impl IntoIterator<Item = (&'static str, usize)>,
) -> Vec<(&'static str, String)> {
    numbers.into_iter().map(|(name, value)| (name, value.to_string())).collect()
}

/// The lines of a concatenation of `vector`'s bits at rising `positions`.
fn slices(vector: &str, positions: &[usize]) -> Vec<String> {
    let runs = positions.chunk_by(|a, b| a + 1 == *b).rev();
    let slices: Vec<_> =
        runs.map(|run| format!("{vector}[{}:{}]", run[run.len() - 1], run[0])).collect();
    slices.chunks(5).map(|line| line.join(", ")).collect()
}

/// How a vertex's codeword is found without going further down the tree.
#[derive(Clone, Copy, PartialEq)]
enum Leaf {
    Signs,
    Parity,
    /// By a list.
    Weighed(LeafKind),
}

/// `None` for a span of plain zeros too.
fn leaf(design: &Design, outline: &Outline, span: Span) -> Option<Leaf> {
    // Under the minimum rule, inverting the weakest sign is exactly what the subtree would do.
    let is_min = match design.quantization {
        Method::Ib { nodes, .. } => nodes.check_node == NodeKind::Min,
        _ => true,
    };
    let is_alone = matches!(design.decoder, Decoder::Sc(_));
    match outline.leaf(span) {
        Some(LeafKind::Zeros) => None,
        Some(LeafKind::Signs) => Some(Leaf::Signs),
        Some(kind) => Some(Leaf::Weighed(kind)),
        None if is_alone && is_min && span.length < design.n() && span.length <= PARITY_LENGTH => {
            outline.tree.is_parity_check(span).then_some(Leaf::Parity)
        }
        None => None,
    }
}
