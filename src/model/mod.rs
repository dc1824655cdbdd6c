//! Bit-exact decoders: a plain reference, and a fast engine that gives the same bits.

mod input;
mod kernel;
pub(crate) mod lanes;
mod sc_fast;
mod sc_reference;

pub(crate) use input::{byte_of, check_length, check_value, message_of};
pub(crate) use sc_fast::FastDecoder;

use crate::config::Method;
use crate::design::{Decoder, Design};

/// The bit of a model's message that says "the bit is 1". The magnitude is in the bits below.
pub(crate) const SIGN: u8 = 0x80;

/// Frames that the fast engine decodes at once: one in each bit of a `u64`.
pub(crate) const BLOCK_FRAMES: usize = 64;

/// What the channel gives a decoder for one frame.
pub(crate) enum Frame {
    Messages(Vec<u8>),
    Llrs(Vec<f64>),
}

/// The same for a block of frames, by position and then by frame.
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
}

/// The encoder and the reference decoder of a design.
pub(crate) struct Model<'a> {
    design: &'a Design,
    reference: sc_reference::Reference<'a>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(design: &'a Design) -> Self {
        let Decoder::Sc(sc) = &design.decoder;
        Self { design, reference: sc_reference::Reference::new(sc, design.quantization) }
    }

    pub(crate) fn encode<B: crate::code::Bit>(&self, message: &[B]) -> Vec<B> {
        let Decoder::Sc(sc) = &self.design.decoder;
        sc.code.encode(message)
    }

    pub(crate) fn decode(&self, frame: &Frame) -> Decoded {
        self.reference.decode(frame)
    }
}

#[cfg(test)]
mod tests;
