//! Bit-exact decoders: a plain reference, and a fast engine that gives the same bits.

mod bp_fast;
mod bp_reference;
mod flooding_fast;
mod flooding_graph;
mod flooding_minima;
mod flooding_reference;
mod input;
mod kernel;
pub(crate) mod lanes;
mod layered_fast;
mod layered_float;
mod layered_kernel;
mod layered_reference;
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
pub(crate) use input::{byte_of, check_length, check_value, message_of};

use crate::config::Method;
use crate::design::{Code, Decoder, Design};
use stragglers::Stragglers;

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
    fn empty(k: usize) -> Self {
        Self { message: vec![0; k], checks_hold: 0, iterations: [0; _] }
    }

    /// Records the results of `frames`, which have none yet.
    #[inline(always)]
    fn keep(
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

/// One thread's fast engine.
pub(crate) struct FastDecoder<'a>(Engine<'a>);

enum Engine<'a> {
    Sc(sc_fast::Cancellation<'a>),
    Bp(Box<Propagation<'a>>),
    Flooding(Box<flooding_fast::Flooding<'a>>),
    Layered(Box<layered_fast::Layered<'a>>),
}

impl<'a> FastDecoder<'a> {
    pub(crate) fn new(design: &'a Design) -> Self {
        let method = design.quantization;
        Self(match &design.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => {
                Engine::Sc(sc_fast::Cancellation::new(sc, method))
            }
            Decoder::Bp(bp) => Engine::Bp(Box::new(Propagation::new(bp, method))),
            Decoder::Flooding(flooding) => {
                Engine::Flooding(Box::new(flooding_fast::Flooding::new(flooding, method)))
            }
            Decoder::Layered(layered) => {
                Engine::Layered(Box::new(layered_fast::Layered::new(layered, method)))
            }
        })
    }

    /// Roughly, with its block.
    pub(crate) fn working_bytes(design: &Design) -> u64 {
        let messages = match &design.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => {
                sc.code.n * sc.list.as_ref().map_or(1, |list| list.size)
            }
            Decoder::Bp(bp) => bp.code.n * (bp.code.n.ilog2() as usize + 2),
            Decoder::Flooding(flooding) => flooding.code.matrix.edges(),
            Decoder::Layered(layered) => layered.code.matrix.edges() + 2 * layered.code.matrix.n,
        };
        let message_bytes = if design.channel.is_some() { 1 } else { size_of::<f64>() };
        (messages + design.n()) as u64 * (BLOCK_FRAMES * message_bytes) as u64
    }

    pub(crate) fn decode(
        &mut self,
        block: &Block,
        instructions: lanes::InstructionSet,
    ) -> DecodedBlock {
        self.decode_most(block, 0, instructions).0
    }

    /// It may give up on as many as `spared` frames, and returns those too.
    fn decode_most(
        &mut self,
        block: &Block,
        spared: u32,
        instructions: lanes::InstructionSet,
    ) -> (DecodedBlock, u64) {
        match &mut self.0 {
            Engine::Sc(decoder) => (decoder.decode(block, instructions), 0),
            Engine::Bp(decoder) => decoder.decode_most(block, spared, instructions),
            Engine::Flooding(decoder) => decoder.decode_most(block, spared, instructions),
            Engine::Layered(decoder) => decoder.decode_most(block, spared, instructions),
        }
    }

    /// Whether `decode_all` gains from taking many blocks.
    pub(crate) fn gathers_stragglers(&self) -> bool {
        !matches!(self.0, Engine::Sc(_))
    }

    /// Decodes `count` blocks, each of which `fill` puts into `block` in turn.
    pub(crate) fn decode_all(
        &mut self,
        count: usize,
        block: &mut Block,
        mut fill: impl FnMut(usize, &mut Block),
        instructions: lanes::InstructionSet,
    ) -> Vec<DecodedBlock> {
        let (mut results, mut stragglers) = (Vec::new(), None);
        for number in 0..count {
            fill(number, block);
            let spared = if count > 1 { stragglers::SPARED } else { 0 };
            let (decoded, unfinished) = self.decode_most(block, spared, instructions);
            results.push(decoded);
            for lane in (0..BLOCK_FRAMES).filter(|lane| unfinished >> lane & 1 == 1) {
                let stragglers = stragglers.get_or_insert_with(|| Stragglers::new(block));
                stragglers.add(block, number, lane);
                if stragglers.is_full() {
                    stragglers.finish(|block| self.decode(block, instructions), &mut results);
                }
            }
        }
        if let Some(stragglers) = &mut stragglers {
            stragglers.finish(|block| self.decode(block, instructions), &mut results);
        }
        results
    }
}

#[cfg(test)]
mod bp_tests;
#[cfg(test)]
mod layered_tests;
#[cfg(test)]
mod tests;
