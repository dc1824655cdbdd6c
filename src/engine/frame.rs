//! What goes into a decoder and what comes out: for one frame, and for a block of them.

use super::Reals;
use crate::simd::{BLOCK_FRAMES, Bytes};

/// What the channel gives a decoder for one frame.
pub(crate) enum Frame {
    Messages(Vec<u8>),
    Llrs(Vec<f64>),
}

/// What a user may choose anew for each frame. The default is the design's own choice.
#[derive(Clone, Copy, Default)]
pub(crate) struct FrameOptions {
    /// The iteration limit as bits 7:0 of `s_axis_tuser` give it, where 0 is the design's.
    pub iteration_limit: u8,
}

impl FrameOptions {
    /// Returns the most iterations that this frame gets from a decoder that allows
    /// `max_iterations`.
    pub(crate) fn iterations(self, max_iterations: u8) -> u8 {
        if self.iteration_limit == 0 {
            max_iterations
        } else {
            self.iteration_limit.min(max_iterations)
        }
    }
}

/// A reference decoder: the obvious algorithm, on one frame at a time.
pub(crate) trait FrameDecoder: Send + Sync {
    fn decode(&self, frame: &Frame, options: FrameOptions) -> Decoded;
}

/// The channel's messages for a block of frames, by position and then by frame.
#[derive(Clone)]
pub(crate) enum Block {
    Messages(Vec<Bytes>),
    Llrs(Vec<Reals>),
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
    /// Whether the CRC or the parity checks hold. It is true where the code has no check.
    pub checks_hold: bool,
    /// The number of iterations run, which is 0 for a decoder that does not iterate.
    pub iterations: u8,
}

/// What a core puts out for a block of frames, with one frame in each bit of a `u64`.
pub(crate) struct DecodedBlock {
    pub message: Vec<u64>,
    pub checks_hold: u64,
    pub iterations: [u8; BLOCK_FRAMES],
}

impl DecodedBlock {
    pub(crate) fn empty(k: usize) -> Self {
        Self { message: vec![0; k], checks_hold: 0, iterations: [0; _] }
    }

    /// Records the results of `frames`, which have none yet.
    #[inline(always)]
    pub(crate) fn keep(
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
