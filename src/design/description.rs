//! A design in words, for `inspect` and for a core's README and top module.

use itertools::Itertools;

use super::Design;
use crate::code::{Code, CodeList, Construction, LdpcCode, PolarCode};
use crate::hdl::{Architecture, End};
use crate::quantize::{InputKind, Method, Rounding, Widths};
use crate::support::word;

impl Design {
    /// Returns rows for the code and its decoder, each of which is a heading and one line of text.
    pub(crate) fn description(&self) -> Vec<(&'static str, String)> {
        let mut lines = self.code_lines();
        lines.push(("Decoder", self.decoder.description()));
        lines.extend(self.arithmetic());
        match &self.model_only {
            Some(reason) => lines.push(("Model only", reason.clone())),
            None => lines.extend(self.core_lines()),
        }
        lines
    }

    /// Returns such rows for the code and its encoder, which has to have a core.
    pub(crate) fn encoder_description(&self) -> Vec<(&'static str, String)> {
        let ([input, output], mut lines) = (self.beat_lines(End::Encoder), self.code_lines());
        let method = self.encoder().method().to_owned();
        lines.extend([
            ("Encoder", method),
            ("Input", input + self.bit_order()),
            ("Output", output),
        ]);
        lines
    }

    /// Returns one line on the encoder's core, or on why there is none.
    pub(crate) fn encoder_line(&self) -> String {
        let beat_bits = 8 * self.hardware.encoder_bytes;
        match self.check_encoder() {
            Ok(()) => format!("{}; beats of {beat_bits} bits", self.encoder().method()),
            Err((_, error)) => format!("a model only: {}", error.in_brief()),
        }
    }

    fn code_lines(&self) -> Vec<(&'static str, String)> {
        match (self.codes(), self.code()) {
            (Some(codes), _) => vec![("Codes", switched(codes))],
            (_, Code::Polar(code)) => polar(code),
            (_, Code::Ldpc(code)) => ldpc(code),
        }
    }

    /// Returns the sizes of one end's input and output. The output also has its order of bits.
    fn beat_lines(&self, end: End) -> [String; 2] {
        let bytes = self.hardware.beat_bytes(end);
        let beats = self.hardware.beats(end, self.frame_format());
        let line = |stream: usize| match self.codes() {
            Some(_) => format!("{} bytes a beat", bytes[stream]),
            None => format!("{} x {} bytes a frame", beats[stream], bytes[stream]),
        };
        [line(0), line(1) + self.bit_order()]
    }

    fn bit_order(&self) -> &'static str {
        if self.hardware.bit_order.is_lsb_first() {
            ""
        } else {
            ", with each byte's first bit on top"
        }
    }

    /// Returns rows for the frame that a switched design has chosen. Its core does not depend on
    /// it.
    pub(crate) fn chosen_description(&self) -> Vec<(&'static str, String)> {
        let Some(code) = self.codes().and(self.code().ldpc()) else { return Vec::new() };
        let mut lines = ldpc(code);
        lines[0].0 = "Chosen frame";
        let db = self.design_ebn0_db;
        lines.extend(
            self.channel.as_ref().map(|_| ("Its tables", format!("designed at Eb/N0 = {db} dB"))),
        );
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
        let (Widths { bits, channel_bits }, db) = (widths, self.design_ebn0_db);
        let mut messages = format!("{bits} bits; {channel_bits} from the channel");
        messages.extend(self.codes().is_none().then(|| format!("; designed at Eb/N0 = {db} dB")));
        vec![("Messages", messages), ("Nodes", nodes)]
    }

    fn core_lines(&self) -> [(&'static str, String); 3] {
        let hardware = &self.hardware;
        let architecture = match hardware.architecture {
            Architecture::Folded => {
                let turns = if hardware.interleave { ", two frames take turns" } else { "" };
                let memories = if hardware.block_ram { ", in block RAM" } else { "" };
                format!("folded, parallelism {}{turns}{memories}", hardware.parallelism)
            }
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
        let bytes = if hardware.input.erasures { bytes + ", with erasures" } else { bytes };
        let [input, output] = self.beat_lines(End::Decoder);
        [("Architecture", architecture), ("Input", format!("{input}: {bytes}")), ("Output", output)]
    }
}

fn polar(code: &PolarCode) -> Vec<(&'static str, String)> {
    let PolarCode { n, k, window, crc, systematic, .. } = code;
    let mut text = format!("polar ({n}, {k})");
    text.extend(window.map(|window| format!(", {} sliding windows of {window}", n / window)));
    text.extend(crc.map(|crc| format!(", {}-bit CRC {:#x}", crc.bits(), crc.polynomial)));
    text.extend(systematic.then_some(", systematic"));
    vec![("Code", text), ("Construction", construction(code.construction))]
}

fn switched(codes: &CodeList) -> String {
    let families = codes.iter().map(|code| code.standard.family()).unique().join("; ");
    match codes.len() {
        1 => format!("1 LDPC code of {families}, with its lengths chosen for each frame"),
        count => format!("{count} LDPC codes of {families}, chosen for each frame"),
    }
}

fn ldpc(code: &LdpcCode) -> Vec<(&'static str, String)> {
    let (matrix, k, whole) = (&code.matrix, code.k(), code.whole_format());
    let punctured = matrix.n - code.n() - (whole.k - k);
    let mut text = format!("LDPC ({}, {k})", code.n());
    text.extend(code.standard.iter().map(|name| format!(" of {name}")));
    text += &format!(", {} checks of rank {}", matrix.checks.len(), code.rank());
    text.extend((k < whole.k).then(|| format!("; shortened by {}", whole.k - k)));
    text.extend((punctured > 0).then(|| format!("; {punctured} more bits are punctured")));
    let span = |degrees: Vec<(usize, usize)>| {
        [degrees[0].0, degrees[degrees.len() - 1].0].iter().dedup().join(" to ")
    };
    let [variables, checks] = [matrix.variable_degrees(), matrix.check_degrees()].map(span);
    let degrees = format!("variables {variables}, checks {checks}; {} edges", matrix.edges());
    vec![("Code", text), ("Degrees", degrees)]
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
