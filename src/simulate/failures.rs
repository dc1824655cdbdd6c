//! Failed frames as text that `decode` and `cosim --replay` take.

use itertools::Itertools;

use super::{Results, Source};
use crate::design::{Design, Model, SENT};
use crate::engine::Frame;
use crate::quantize::{InputKind, Rounding};
use crate::simd::{BLOCK_FRAMES, InstructionSet};

pub(crate) const HEADING: &str = "# Frames that ibfec simulate failed on, format 1.";
/// Writes the failed frames as text. It draws them again, by their numbers.
pub(crate) fn text(design: &Design, results: &Results) -> String {
    let (model, mut text) = (Model::new(design), format!("{HEADING}\n"));
    for point in &results.points {
        for run in &point.runs {
            let source = Source::new(design, point.ebn0_db, run.seed, InstructionSet::best());
            let mut block = source.empty_block();
            for &number in &run.failed_frames {
                let (index, lane) = (number / BLOCK_FRAMES as u64, number as usize % BLOCK_FRAMES);
                let sent = source.fill(&model, index, &mut block);
                let values = values(design, block.frame(lane)).iter().join(" ");
                let (db, seed) = (point.ebn0_db, run.seed);
                let sent = sent.iter().map(|bits| bits >> lane & 1).join("");
                text +=
                    &format!("{values} # {db} dB, seed {seed}, frame {number}, {SENT} {sent}\n");
            }
        }
    }
    text
}

/// Converts a frame to the unit that `hardware.input` names. Each message gets the smallest byte
/// that gives it.
fn values(design: &Design, frame: Frame) -> Vec<f64> {
    let input = design.hardware.input;
    let messages = match frame {
        Frame::Messages(messages) => messages,
        Frame::Llrs(llrs) if input.kind == InputKind::Sample => {
            let scale = design.awgn(design.design_ebn0_db).llr(1.0);
            return llrs.into_iter().map(|llr| llr / scale).collect();
        }
        Frame::Llrs(llrs) => return llrs,
    };
    let unit = f64::from(1 << input.fraction_bits);
    let value = |byte: u8| match (input.kind, input.rounding) {
        (InputKind::Message, _) => f64::from(byte),
        (_, Rounding::Nearest) => f64::from(byte.cast_signed()) / unit,
        (_, Rounding::Floor) => (f64::from(byte.cast_signed()) + 0.5) / unit,
    };
    let quantizer = design.input_quantizer();
    let by_message = [0, 1].map(|position| {
        let mut values = [0.0; 256];
        for byte in (0..=u8::MAX).sorted_by(|&a, &b| value(b).abs().total_cmp(&value(a).abs())) {
            values[usize::from(quantizer.message_of(byte, position))] = value(byte);
        }
        values
    });
    let tables = by_message.iter().cycle();
    messages.into_iter().zip(tables).map(|(message, table)| table[usize::from(message)]).collect()
}
