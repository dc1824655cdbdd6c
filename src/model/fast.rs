//! The fast engine: any decoder's schedule on a block of frames, in the processor's vectors.

use super::lanes::{InstructionSet, Job, Lanes};
use super::stragglers::{self, Stragglers};
use super::{BLOCK_FRAMES, Block, DecodedBlock, Propagation, flooding_fast, layered_fast, sc_fast};
use crate::design::{Decoder, Design};

/// One thread's decoder, with its working memory.
pub(crate) trait BlockDecoder: Sized {
    /// As `decode_most`. It has to be inlined, to be compiled for the vector type `L`.
    fn decode_in<L: Lanes>(&mut self, block: &Block, spared: u32) -> (DecodedBlock, u64);

    /// It may give up once at most `spared` frames are still running, and returns those too.
    fn decode_most(
        &mut self,
        block: &Block,
        spared: u32,
        instructions: InstructionSet,
    ) -> (DecodedBlock, u64) {
        instructions.run(Decode { decoder: self, block, spared })
    }
}

struct Decode<'a, D> {
    decoder: &'a mut D,
    block: &'a Block,
    spared: u32,
}

impl<D: BlockDecoder> Job for Decode<'_, D> {
    type Output = (DecodedBlock, u64);

    #[inline(always)]
    fn run<L: Lanes>(self) -> Self::Output {
        self.decoder.decode_in::<L>(self.block, self.spared)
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

    pub(crate) fn decode(&mut self, block: &Block, instructions: InstructionSet) -> DecodedBlock {
        self.decode_most(block, 0, instructions).0
    }

    fn decode_most(
        &mut self,
        block: &Block,
        spared: u32,
        instructions: InstructionSet,
    ) -> (DecodedBlock, u64) {
        match &mut self.0 {
            Engine::Sc(decoder) => decoder.decode_most(block, spared, instructions),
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
        instructions: InstructionSet,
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
