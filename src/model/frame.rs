//! What goes into a decoder and what comes out: for one frame, and for a block of them.

use super::{BLOCK_FRAMES, byte_of, input, lanes, message_of};
use crate::config::Method;
use crate::design::Design;

/// What the channel gives a decoder for one frame.
pub(crate) enum Frame {
    Messages(Vec<u8>),
    Llrs(Vec<f64>),
}

/// The same for a block of frames, by position and then by frame.
#[derive(Clone)]
pub(crate) enum Block {
    Messages(Vec<lanes::Bytes>),
    Llrs(Vec<[f64; BLOCK_FRAMES]>),
}

impl Frame {
    /// From a quantized core's input bytes.
    pub(crate) fn from_bytes(design: &Design, bytes: &[u8]) -> Self {
        let message = |(position, &byte)| message_of(design, byte, position);
        Self::Messages(bytes.iter().enumerate().map(message).collect())
    }

    /// From real values, in the unit that `hardware.input` names.
    pub(crate) fn from_values(design: &Design, values: &[f64]) -> Self {
        if let Method::Float { .. } = design.quantization {
            return Self::Llrs(values.iter().map(|&value| input::llr_of(design, value)).collect());
        }
        let bytes: Vec<u8> =
            values.iter().map(|&value| byte_of(design.hardware.input, value)).collect();
        Self::from_bytes(design, &bytes)
    }
}

impl Block {
    pub(crate) fn frame(&self, index: usize) -> Frame {
        match self {
            Self::Messages(rows) => Frame::Messages(rows.iter().map(|row| row.0[index]).collect()),
            Self::Llrs(rows) => Frame::Llrs(rows.iter().map(|row| row[index]).collect()),
        }
    }
}

/// What a core puts out for one frame.
#[derive(Debug, PartialEq)]
pub(crate) struct Decoded {
    pub message: Vec<u8>,
    /// True where the code has no check.
    pub checks_hold: bool,
    /// 0 for a decoder that does not iterate.
    pub iterations: u8,
}

/// The same for a block, with one frame in each bit of a `u64`.
pub(crate) struct DecodedBlock {
    pub message: Vec<u64>,
    pub checks_hold: u64,
    pub iterations: [u8; BLOCK_FRAMES],
}

impl DecodedBlock {
    pub(super) fn empty(k: usize) -> Self {
        Self { message: vec![0; k], checks_hold: 0, iterations: [0; _] }
    }

    /// Records the results of `frames`, which have none yet.
    #[inline(always)]
    pub(super) fn keep(
        &mut self,
        mut frames: u64,
        message: impl IntoIterator<Item = u64>,
        checks_hold: u64,
        iterations: u8,
    ) {
        if frames == 0 {
            return;
        }
        self.message.iter_mut().zip(message).for_each(|(kept, bits)| *kept |= bits & frames);
        self.checks_hold |= checks_hold & frames;
        while frames != 0 {
            self.iterations[frames.trailing_zeros() as usize] = iterations;
            frames &= frames - 1;
        }
    }
}
