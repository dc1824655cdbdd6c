//! Random messages, and what a link makes of their codewords.
//!
//! A block's frames depend only on the seed, the SNR and the block's number. Codewords are random,
//! because ties would flatter the all-zero word.

use rand::RngCore;

use super::generator::{Generator, Purpose};
use super::link::{self, Link};
use crate::code::FrameFormat;
use crate::design::{Design, Model};
use crate::engine::Block;
use crate::simd::InstructionSet;

pub(super) struct Source {
    format: FrameFormat,
    instructions: InstructionSet,
    seed: u64,
    ebn0_db: f64,
    link: Box<dyn Link>,
}

impl Source {
    pub(super) fn new(
        design: &Design,
        ebn0_db: f64,
        seed: u64,
        instructions: InstructionSet,
    ) -> Self {
        let link = link::awgn(design, ebn0_db);
        Self { format: design.frame_format(), instructions, seed, ebn0_db, link }
    }

    pub(super) fn empty_block(&self) -> Block {
        self.link.empty_block(self.format.n)
    }

    /// Fills `block` with block number `index`, and returns the messages that were sent.
    pub(super) fn fill(&self, model: &Model, index: u64, block: &mut Block) -> Vec<u64> {
        let snr_key = (self.ebn0_db * 1e6).round() as i64;
        let generator =
            Generator::new([self.seed, snr_key.cast_unsigned(), 0, 0], index, self.instructions);
        let mut bits = generator.stream(Purpose::Message);
        let message: Vec<u64> = (0..self.format.k).map(|_| bits.next_u64()).collect();
        self.link.transmit(&model.encode(&message), block, generator);
        message
    }
}
