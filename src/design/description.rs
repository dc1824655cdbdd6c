//! A design in words, for `inspect` and for a core's README and top module.

use itertools::Itertools;

use super::Design;
use crate::code::{Code, Construction, LdpcCode, PolarCode};
use crate::hdl::Architecture;
use crate::quantize::{InputKind, Method, Rounding};
use crate::support::text::word;

impl Design {
    /// Headings, each with one line.
    pub(crate) fn description(&self) -> Vec<(&'static str, String)> {
        let mut lines = match self.code() {
            Code::Polar(code) => polar(code),
            Code::Ldpc(code) => ldpc(code),
        };
        lines.push(("Decoder", self.decoder.description()));
        lines.extend(self.arithmetic());
        if self.channel.is_some() {
            lines.extend(self.core_lines());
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
                let kinds = match self.decoder.node_description() {
                    Some(nodes) => nodes.to_owned(),
                    None => format!("{} and {}", word(nodes.check_node), word(nodes.variable_node)),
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

    fn core_lines(&self) -> [(&'static str, String); 3] {
        let (hardware, format) = (&self.hardware, self.frame_format());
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
                format!(
                    "{} x {} bytes a frame: {bytes}",
                    hardware.input_beats(format),
                    hardware.input_bytes
                ),
            ),
            (
                "Output",
                format!(
                    "{} x {} bytes a frame",
                    hardware.output_beats(format),
                    hardware.output_bytes
                ),
            ),
        ]
    }
}

fn polar(code: &PolarCode) -> Vec<(&'static str, String)> {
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
    ]
}

fn ldpc(code: &LdpcCode) -> Vec<(&'static str, String)> {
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
