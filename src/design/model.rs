//! A design's encoder and its reference decoder, for frames that come one by one.

use super::Design;
use crate::code::Bit;
use crate::engine::{Block, Decoded, DecodedBlock, Frame, FrameDecoder, FrameOptions};

/// The encoder and the reference decoder of a design.
pub(crate) struct Model<'a> {
    pub design: &'a Design,
    reference: Box<dyn FrameDecoder + 'a>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(design: &'a Design) -> Self {
        Self { design, reference: design.decoder.reference(design.quantization) }
    }

    pub(crate) fn encode<B: Bit>(&self, message: &[B]) -> Vec<B> {
        self.design.code().encode(message)
    }

    pub(crate) fn decode(&self, frame: &Frame) -> Decoded {
        self.decode_with(frame, FrameOptions::default())
    }

    pub(crate) fn decode_with(&self, frame: &Frame, options: FrameOptions) -> Decoded {
        self.reference.decode(frame, options)
    }

    /// Decodes the first `frames` frames of a block, one by one.
    pub(crate) fn decode_block(&self, block: &Block, frames: usize) -> DecodedBlock {
        let mut all = DecodedBlock::empty(self.design.frame_format().k);
        for frame in 0..frames {
            let Decoded { message, checks_hold, iterations } = self.decode(&block.frame(frame));
            let message = message.into_iter().map(|bit| u64::from(bit) << frame);
            all.keep(1 << frame, message, u64::from(checks_hold) << frame, iterations);
        }
        all
    }
}
