//! Failed frames as text that `decode` and `cosim --replay` take.

use std::path::Path;

use itertools::Itertools;

use super::results::Results;
use super::source::Source;
use crate::config::{InputKind, Rounding};
use crate::cosim::Replayed;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::frames;
use crate::model::lanes::InstructionSet;
use crate::model::{BLOCK_FRAMES, Frame, Model, byte_of, message_of};
use crate::text::{self, Text};

pub(crate) const HEADING: &str = "# Frames that ibfec simulate failed on, format 1.";
/// In a frame's comment, the message follows this word.
const SENT: &str = "sent";

/// Draws the frames again, by their numbers.
pub(crate) fn text(design: &Design, results: &Results) -> String {
    let (model, mut text) = (Model::new(design), format!("{HEADING}\n"));
    for point in &results.points {
        for run in &point.runs {
            let source = Source::new(design, point.ebn0_db, run.seed);
            let mut block = source.empty_block();
            for &number in &run.failed_frames {
                let (index, lane) = (number / BLOCK_FRAMES as u64, number as usize % BLOCK_FRAMES);
                let sent = source.fill(&model, index, &mut block, InstructionSet::best());
                text += &format!(
                    "{} # {} dB, seed {}, frame {number}, {SENT} {}\n",
                    values(design, block.frame(lane)).iter().join(" "),
                    point.ebn0_db,
                    run.seed,
                    sent.iter().map(|bits| bits >> lane & 1).join("")
                );
            }
        }
    }
    text
}

/// These frames or any others, for `cosim`, which needs at least one.
pub(crate) fn read(design: &Design, path: &Path) -> Result<Vec<Replayed>> {
    let text = Text::read(path, frames::MAX_FILE_BYTES)?;
    let frames = frames::read_values(&text, design)?.map(|(values, line)| {
        let sent = line.comment().split_once(SENT).and_then(|parts| text::bits(parts.1.trim()));
        Replayed {
            bytes: values.iter().map(|&value| byte_of(design.hardware.input, value)).collect(),
            message: sent.map(Vec::from_iter).filter(|bits| bits.len() == design.k()),
        }
    });
    let frames = frames.collect_vec();
    if frames.is_empty() {
        return Err(Error::input(format!("{} holds no frame", path.display()))
            .help("write one frame a line, or save some with `ibfec simulate --failures`"));
    }
    Ok(frames)
}

/// In the unit that `hardware.input` names. Of the bytes that give a message, it takes the least.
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
    let by_message = [0, 1].map(|position| {
        let mut values = [0.0; 256];
        for byte in (0..=u8::MAX).sorted_by(|&a, &b| value(b).abs().total_cmp(&value(a).abs())) {
            values[usize::from(message_of(design, byte, position))] = value(byte);
        }
        values
    });
    messages
        .iter()
        .enumerate()
        .map(|(at, &message)| by_message[at % 2][usize::from(message)])
        .collect()
}
