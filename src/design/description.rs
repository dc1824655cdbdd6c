//! A design in words, for `inspect` and for a core's README and top module.

use itertools::Itertools;

use super::{BpDesign, BpNodes, Decoder, Design, ScDesign};
use crate::code::{LdpcCode, PolarCode};
use crate::config::{Architecture, Construction, InputKind, Method, Rounding};
use crate::text::word;

impl Design {
    /// Headings, each with one line.
    pub(crate) fn description(&self) -> Vec<(&'static str, String)> {
        let mut lines = match &self.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => polar(&sc.code, cancellation(sc)),
            Decoder::Bp(bp) => {
                polar(&bp.code, iterative("belief propagation", bp.max_iterations, bp.early_stop))
            }
            Decoder::Flooding(flooding) => ldpc(
                &flooding.code,
                iterative("flooding", flooding.max_iterations, flooding.early_stop),
            ),
            Decoder::Layered(layered) => {
                let schedule = match layered.lifting {
                    1 => "layered, row by row".to_owned(),
                    lifting => format!("layered, lifting size {lifting}"),
                };
                ldpc(
                    &layered.code,
                    iterative(&schedule, layered.max_iterations, layered.early_stop),
                )
            }
        };
        lines.extend(self.arithmetic());
        if self.channel.is_some() {
            lines.extend(self.core());
        }
        lines
    }

    fn arithmetic(&self) -> Vec<(&'static str, String)> {
        let (widths, nodes) = match self.quantization {
            Method::Float { rule } => {
                return vec![("Messages", format!("floating point, {} rule", word(rule)))];
            }
            Method::MinSum { widths } => (widths, "min-sum".to_owned()),
            Method::Ib { widths, nodes } => {
                let kinds = match self.decoder {
                    Decoder::Bp(BpDesign { nodes: BpNodes::PerBlock(_), .. }) => {
                        "three-input tables for each block and iteration".to_owned()
                    }
                    _ => format!("{} and {}", word(nodes.check_node), word(nodes.variable_node)),
                };
                (widths, format!("{kinds}, for the {} objective", word(nodes.objective)))
            }
        };
        let designed = format!("designed at Eb/N0 = {} dB", self.design_ebn0_db);
        vec![
            (
                "Messages",
                format!(
                    "{} bits; {} from the channel; {designed}",
                    widths.bits, widths.channel_bits
                ),
            ),
            ("Nodes", nodes),
        ]
    }

    fn core(&self) -> [(&'static str, String); 3] {
        let hardware = &self.hardware;
        let architecture = match hardware.architecture {
            Architecture::Folded => format!("folded, parallelism {}", hardware.parallelism),
            other => word(other),
        };
        let rounding =
            if hardware.input.rounding == Rounding::Floor { "down" } else { "to nearest" };
        let grid =
            format!("in units of 1/{}, rounded {rounding}", 1 << hardware.input.fraction_bits);
        let bytes = match hardware.input.kind {
            InputKind::Llr => format!("LLRs {grid}"),
            InputKind::Sample => format!("received values {grid}"),
            InputKind::Message => "sign-magnitude messages".to_owned(),
        };
        [
            ("Architecture", architecture),
            (
                "Input",
                format!("{} x {} bytes a frame: {bytes}", self.input_beats(), hardware.input_bytes),
            ),
            (
                "Output",
                format!("{} x {} bytes a frame", self.output_beats(), hardware.output_bytes),
            ),
        ]
    }
}

fn cancellation(ScDesign { list, .. }: &ScDesign) -> String {
    let list = list.as_ref().map(|list| {
        let pruning = match list.leaf_length {
            1 => "unpruned".to_owned(),
            length => format!("leaves of up to {length} bits"),
        };
        format!(", list of {}, {pruning}", list.size)
    });
    format!("successive cancellation{}", list.unwrap_or_default())
}

fn iterative(schedule: &str, iterations: u8, early_stop: bool) -> String {
    format!("{schedule}, {}{iterations} iterations", if early_stop { "at most " } else { "" })
}

fn polar(code: &PolarCode, decoder: String) -> Vec<(&'static str, String)> {
    let window = code
        .window
        .map(|window| format!(", {} sliding windows of {window}", code.n / window))
        .unwrap_or_default();
    let crc = code.crc.map(|crc| format!(", {}-bit CRC {:#x}", crc.bits(), crc.polynomial));
    let systematic = if code.systematic { ", systematic" } else { "" };
    vec![
        (
            "Code",
            format!(
                "polar ({}, {}){window}{}{systematic}",
                code.n,
                code.k,
                crc.unwrap_or_default()
            ),
        ),
        ("Construction", construction(code.construction)),
        ("Decoder", decoder),
    ]
}

fn ldpc(code: &LdpcCode, decoder: String) -> Vec<(&'static str, String)> {
    let (matrix, k) = (&code.matrix, code.k());
    let standard = code.standard.as_ref().map(|name| format!(" of {name}")).unwrap_or_default();
    let punctured = match code.punctured.len() {
        0 => String::new(),
        count => format!("; {count} more bits are punctured"),
    };
    let span = |degrees: Vec<(usize, usize)>| {
        [degrees[0].0, degrees[degrees.len() - 1].0].iter().dedup().join(" to ")
    };
    vec![
        (
            "Code",
            format!(
                "LDPC ({}, {k}){standard}, {} checks of rank {}{punctured}",
                code.n(),
                matrix.checks.len(),
                matrix.n - k
            ),
        ),
        (
            "Degrees",
            format!(
                "variables {}, checks {}; {} edges",
                span(matrix.variable_degrees()),
                span(matrix.check_degrees()),
                matrix.edges()
            ),
        ),
        ("Decoder", decoder),
    ]
}

fn construction(construction: Construction) -> String {
    match construction {
        Construction::Ib { design_ebn0_db, levels } => {
            format!("information bottleneck at {design_ebn0_db} dB, {levels} levels")
        }
        Construction::TalVardy { design_ebn0_db, levels } => {
            format!("Tal and Vardy's at {design_ebn0_db} dB, {levels} levels")
        }
        Construction::Ga { design_ebn0_db } => {
            format!("Gaussian approximation at {design_ebn0_db} dB")
        }
        Construction::Bec { erasure_probability } => {
            format!("erasure channel, probability {erasure_probability}")
        }
        Construction::Nr => "5G NR sequence".to_owned(),
        Construction::File => "from a file".to_owned(),
    }
}
