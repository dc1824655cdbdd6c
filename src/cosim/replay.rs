//! Reads the frames that `cosim --replay` sends.

use std::path::Path;

use itertools::Itertools;

use crate::design::{Design, SENT, frames};
use crate::engine::byte_of;
use crate::support::{Error, Result, Text, text};

/// One of the user's frames.
pub(crate) struct Replayed {
    pub bytes: Vec<u8>,
    /// The message that was sent, if the file gives it.
    pub message: Option<Vec<u8>>,
}

/// Reads the frames of `simulate --failures`, or any others. There has to be at least one.
pub(crate) fn read_replayed(design: &Design, path: &Path) -> Result<Vec<Replayed>> {
    let text = Text::read(path, frames::MAX_FILE_BYTES)?;
    let frames = frames::read_values(&text, design)?.map(|(values, line)| {
        let sent = line.comment().split_once(SENT).and_then(|parts| text::bits(parts.1.trim()));
        Replayed {
            bytes: values.iter().map(|&value| byte_of(design.hardware.input, value)).collect(),
            message: sent.map(Vec::from_iter).filter(|bits| bits.len() == design.frame_format().k),
        }
    });
    let frames = frames.collect_vec();
    if frames.is_empty() {
        return Err(Error::input(format!("{} holds no frame", path.display()))
            .help("write one frame a line, or save some with `ibfec simulate --failures`"));
    }
    Ok(frames)
}
