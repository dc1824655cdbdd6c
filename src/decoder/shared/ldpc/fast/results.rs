//! When the frames of a block stop, and what they then put out.

use crate::code::LdpcCode;
use crate::decoder::shared::Iterations;
use crate::engine::DecodedBlock;

pub(crate) struct Results<'a> {
    code: &'a LdpcCode,
    iterations: Iterations,
    decoded: DecodedBlock,
    /// A mask of the frames that have not stopped.
    running: u64,
    max_unfinished: u32,
}

impl<'a> Results<'a> {
    pub(crate) fn new(code: &'a LdpcCode, iterations: Iterations, max_unfinished: u32) -> Self {
        let decoded = DecodedBlock::empty(code.k());
        Self { code, iterations, decoded, running: 0, max_unfinished }
    }

    /// Starts the block's frames whose bits are set.
    #[inline(always)]
    pub(crate) fn start(&mut self, frames: u64) {
        self.running = frames;
        // Giving up the slowest frames gains too little in less than a whole block.
        if self.running != u64::MAX {
            self.max_unfinished = 0;
        }
    }

    /// Returns whether any frame may stop after this iteration, which counts from 1.
    #[inline(always)]
    pub(crate) fn may_stop(&self, iteration: u8) -> bool {
        iteration == self.iterations.most || (iteration > 0 && self.iterations.early_stop)
    }

    /// Records the frames that stop with these `decisions`. Returns whether few enough are left.
    #[inline(always)]
    pub(crate) fn keep(&mut self, iteration: u8, decisions: &[u64]) -> bool {
        let arranged = self.code.arranged();
        let holding = arranged.matrix.codewords_among(self.running, decisions);
        let stopping = if iteration == self.iterations.most { self.running } else { holding };
        let message = arranged.message.iter().map(|&column| decisions[column]);
        self.decoded.keep(stopping, message, holding, iteration);
        self.running &= !stopping;
        self.running.count_ones() <= self.max_unfinished
    }

    /// Returns the results, and a mask of the frames that were given up.
    pub(crate) fn finish(self) -> (DecodedBlock, u64) {
        (self.decoded, self.running)
    }
}
