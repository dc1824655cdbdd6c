//! Gathers the slowest frames of many blocks, so that a few of them do not keep a whole block
//! running.

use super::fast::FastDecoder;
use super::{Block, DecodedBlock};
use crate::simd::{BLOCK_FRAMES, InstructionSet};

/// A block gives up its last frames once they are this few. They then start again, side by side.
pub(super) const MAX_UNFINISHED: u32 = 8;

pub(super) struct Stragglers {
    block: Block,
    instructions: InstructionSet,
    /// The block and the lane that each gathered frame came from.
    origins: Vec<(usize, usize)>,
}

impl Stragglers {
    /// Starts with no frames. Unused lanes keep the frames of `like`.
    pub(super) fn new(like: &Block, instructions: InstructionSet) -> Self {
        Self { block: like.clone(), instructions, origins: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.origins.len() == BLOCK_FRAMES
    }

    pub(super) fn add(&mut self, block: &Block, number: usize, lane: usize) {
        let own = self.origins.len();
        match (&mut self.block, block) {
            (Block::Messages(to), Block::Messages(from)) => {
                to.iter_mut().zip(from).for_each(|(to, from)| to.0[own] = from.0[lane]);
            }
            (Block::Llrs(to), Block::Llrs(from)) => {
                to.iter_mut().zip(from).for_each(|(to, from)| to[own] = from[lane]);
            }
            _ => unreachable!("all blocks are made for one design"),
        }
        self.origins.push((number, lane));
    }

    /// Decodes the gathered frames, and hands each result back to its own block.
    pub(super) fn finish(&mut self, decoder: &mut dyn FastDecoder, results: &mut [DecodedBlock]) {
        if self.origins.is_empty() {
            return;
        }
        let decoded = decoder.decode(&self.block, self.instructions);
        for (own, (number, lane)) in self.origins.drain(..).enumerate() {
            let moved = |bits: u64| (bits >> own & 1) << lane;
            let message = decoded.message.iter().copied().map(moved);
            let (checks_hold, iterations) = (moved(decoded.checks_hold), decoded.iterations[own]);
            results[number].keep(1 << lane, message, checks_hold, iterations);
        }
    }
}
