//! Bit-exact decoders: a plain reference, and a fast engine that gives the same bits.

mod beliefs;
mod bp_fast;
mod bp_reference;
mod fast;
mod flooding_fast;
mod flooding_graph;
mod flooding_minima;
mod flooding_reference;
mod frame;
mod input;
mod kernel;
pub(crate) mod lanes;
mod layered_fast;
mod layered_kernel;
mod layered_reference;
mod ldpc_results;
mod lineage;
mod list_kernel;
mod math;
mod odds;
mod sc_fast;
mod sc_plan;
mod sc_reference;
mod scl_fast;
mod scl_reference;
mod stragglers;
mod wide_float;
mod wide_kernel;

pub(crate) use bp_fast::Propagation;
pub(crate) use fast::{BlockDecoder, FastDecoder};
pub(crate) use frame::{Block, Decoded, DecodedBlock, Frame};
pub(crate) use input::{byte_of, check_length, check_value, message_of};

use crate::design::{Code, Decoder, Design};

/// The bit of a model's message that says "the bit is 1". The magnitude is in the bits below.
pub(crate) const SIGN: u8 = 0x80;

/// Frames that the fast engine decodes at once: one in each bit of a `u64`.
pub(crate) const BLOCK_FRAMES: usize = 64;

/// What `values` makes of a message's magnitude, with its sign.
fn signed_value(values: &[u8], message: u8) -> i16 {
    let value = i16::from(values[usize::from(message & !SIGN)]);
    if message & SIGN == 0 { value } else { -value }
}

/// The encoder and the reference decoder of a design.
pub(crate) struct Model<'a> {
    design: &'a Design,
    reference: Reference<'a>,
}

enum Reference<'a> {
    Sc(sc_reference::Reference<'a>),
    Bp(bp_reference::Reference<'a>),
    Flooding(flooding_reference::Reference<'a>),
    Layered(layered_reference::Reference<'a>),
}

impl<'a> Model<'a> {
    pub(crate) fn new(design: &'a Design) -> Self {
        let method = design.quantization;
        let reference = match &design.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => {
                Reference::Sc(sc_reference::Reference::new(sc, method))
            }
            Decoder::Bp(bp) => Reference::Bp(bp_reference::Reference::new(bp, method)),
            Decoder::Flooding(flooding) => {
                Reference::Flooding(flooding_reference::Reference::new(flooding, method))
            }
            Decoder::Layered(layered) => {
                Reference::Layered(layered_reference::Reference::new(layered, method))
            }
        };
        Self { design, reference }
    }

    pub(crate) fn encode<B: crate::code::Bit>(&self, message: &[B]) -> Vec<B> {
        match self.design.code() {
            Code::Polar(code) => code.encode(message),
            Code::Ldpc(code) => code.encode(message),
        }
    }

    pub(crate) fn decode(&self, frame: &Frame) -> Decoded {
        self.decode_within(frame, 0)
    }

    /// With an iteration limit as `s_axis_tuser` gives it: 0 is the design's.
    pub(crate) fn decode_within(&self, frame: &Frame, limit: u8) -> Decoded {
        let most = self.design.max_iterations().unwrap_or(0);
        let limit = if limit == 0 { most } else { limit.min(most) };
        match &self.reference {
            Reference::Sc(reference) => reference.decode(frame),
            Reference::Bp(reference) => reference.decode(frame, limit),
            Reference::Flooding(reference) => reference.decode(frame, limit),
            Reference::Layered(reference) => reference.decode(frame, limit),
        }
    }

    /// The first `frames` frames of a block, one by one.
    pub(crate) fn decode_block(&self, block: &Block, frames: usize) -> DecodedBlock {
        let mut all = DecodedBlock::empty(self.design.k());
        for frame in 0..frames {
            let Decoded { message, checks_hold, iterations } = self.decode(&block.frame(frame));
            let message = message.into_iter().map(|bit| u64::from(bit) << frame);
            all.keep(1 << frame, message, u64::from(checks_hold) << frame, iterations);
        }
        all
    }
}

#[cfg(test)]
mod bp_tests;
#[cfg(test)]
mod layered_tests;
#[cfg(test)]
mod tests;
