//! The fast engine: any decoder's schedule on a block of frames, in the processor's vectors.

use super::stragglers::{self, Stragglers};
use super::{Block, DecodedBlock};
use crate::simd::{BLOCK_FRAMES, InstructionSet, Job, Lanes};

/// A decoder's schedule for 64 frames, written once for all vector types.
pub(crate) trait BlockDecoder {
    /// Does the work of `FastDecoder::decode_most`. It must be inlined, to be compiled for `L`.
    fn decode_in<L: Lanes>(&mut self, block: &Block, max_unfinished: u32) -> (DecodedBlock, u64);
}

/// One thread's fast engine, with its working memory.
pub(crate) trait FastDecoder {
    /// Decodes a block, but may give up once at most `max_unfinished` frames are still running.
    ///
    /// It also returns a bit for each frame that it gave up.
    fn decode_most(
        &mut self,
        block: &Block,
        max_unfinished: u32,
        instructions: InstructionSet,
    ) -> (DecodedBlock, u64);
}

impl<D: BlockDecoder> FastDecoder for D {
    fn decode_most(
        &mut self,
        block: &Block,
        max_unfinished: u32,
        instructions: InstructionSet,
    ) -> (DecodedBlock, u64) {
        instructions.run(Decode { decoder: self, block, max_unfinished })
    }
}

struct Decode<'a, D> {
    decoder: &'a mut D,
    block: &'a Block,
    max_unfinished: u32,
}

impl<D: BlockDecoder> Job for Decode<'_, D> {
    type Output = (DecodedBlock, u64);

    #[inline(always)]
    fn run<L: Lanes>(self) -> Self::Output {
        self.decoder.decode_in::<L>(self.block, self.max_unfinished)
    }
}

impl dyn FastDecoder + '_ {
    pub(crate) fn decode(&mut self, block: &Block, instructions: InstructionSet) -> DecodedBlock {
        self.decode_most(block, 0, instructions).0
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
            let max_unfinished = if count > 1 { stragglers::MAX_UNFINISHED } else { 0 };
            let (decoded, unfinished) = self.decode_most(block, max_unfinished, instructions);
            results.push(decoded);
            for lane in (0..BLOCK_FRAMES).filter(|lane| unfinished >> lane & 1 == 1) {
                let stragglers =
                    stragglers.get_or_insert_with(|| Stragglers::new(block, instructions));
                stragglers.add(block, number, lane);
                if stragglers.is_full() {
                    stragglers.finish(self, &mut results);
                }
            }
        }
        if let Some(stragglers) = &mut stragglers {
            stragglers.finish(self, &mut results);
        }
        results
    }
}
