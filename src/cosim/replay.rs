//! Reads the frames that `cosim --replay` sends.

use std::path::Path;

use itertools::Itertools;

use super::records;
use crate::design::{Design, SENT, frames};
use crate::engine::byte_of;
use crate::hdl::End;
use crate::support::{Error, Line, Result, Text, text};

/// One of the user's frames.
pub(crate) struct Replayed {
    pub bytes: Vec<u8>,
    /// The message that was sent, if the file gives it.
    pub message: Option<Vec<u8>>,
}

/// Reads the frames of `simulate --failures`, or any others, or an encoder's messages. There has to
/// be at least one.
pub(crate) fn read_replayed(design: &Design, end: End, path: &Path) -> Result<Vec<Replayed>> {
    let (text, k) = (Text::read(path, frames::MAX_FILE_BYTES)?, design.frame_format().k);
    let received = |(values, line): (Vec<f64>, Line)| {
        let sent = line.comment().split_once(SENT).and_then(|parts| text::bits(parts.1.trim()));
        Replayed {
            bytes: values.iter().map(|&value| byte_of(design.hardware.input, value)).collect(),
            message: sent.map(Vec::from_iter).filter(|bits| bits.len() == k),
        }
    };
    let message = |bits: Vec<u8>| Replayed {
        bytes: records::packed(&bits, design.hardware.bit_order),
        message: None,
    };
    let frames = match end {
        End::Decoder => frames::read_values(&text, design)?.map(received).collect_vec(),
        End::Encoder => frames::read_messages(&text, k)?.map(message).collect(),
    };
    if frames.is_empty() {
        let help = match end {
            End::Decoder => "write one frame a line, or save some with `ibfec simulate --failures`",
            End::Encoder => "write one message a line, as `ibfec encode` takes them",
        };
        return Err(Error::input(format!("{} holds no frame", path.display())).help(help));
    }
    Ok(frames)
}
