//! Random messages, and what the channel makes of their codewords.
//!
//! A block's frames depend only on the seed, the SNR and the block's number. Codewords are random,
//! because ties would flatter the all-zero word.

use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use sha2::{Digest, Sha256};

use super::alias::{Alias, WideRng};
use crate::design::{Design, Received};
use crate::model::lanes::{Bytes, InstructionSet, Job, Lanes};
use crate::model::{BLOCK_FRAMES, Block, Model, SIGN};
use crate::quantize::awgn::Awgn;

pub(super) struct Source {
    n: usize,
    k: usize,
    seed: u64,
    ebn0_db: f64,
    awgn: Awgn,
    /// A quantized decoder sees only messages, so they are drawn straight from their distribution.
    labels: Option<Labels>,
}

/// The distribution of a message where the bit 0 was sent.
struct Labels {
    alias: Alias,
    /// The spare code that stands for the byte 0, whose sign does not depend on the sent bit.
    neutral: Option<u8>,
}

impl Source {
    pub(super) fn new(design: &Design, ebn0_db: f64, seed: u64) -> Self {
        let awgn = design.awgn(ebn0_db);
        let received =
            design.channel.as_ref().map(|channel| channel.received(awgn, design.hardware.input));
        Self {
            n: design.n(),
            k: design.k(),
            seed,
            ebn0_db,
            awgn,
            labels: received.map(Labels::new),
        }
    }

    pub(super) fn empty_block(&self) -> Block {
        match self.labels {
            Some(_) => Block::Messages(vec![Bytes([0; _]); self.n]),
            None => Block::Llrs(vec![[0.0; BLOCK_FRAMES]; self.n]),
        }
    }

    /// Fills `block` with block number `index`, and returns the messages that were sent.
    pub(super) fn fill(
        &self,
        model: &Model,
        index: u64,
        block: &mut Block,
        instructions: InstructionSet,
    ) -> Vec<u64> {
        let snr_key = (self.ebn0_db * 1e6).round() as i64;
        let key = [self.seed.to_le_bytes(), snr_key.to_le_bytes(), index.to_le_bytes()];
        let mut rng = Xoshiro256PlusPlus::from_seed(Sha256::digest(key.as_flattened()).into());
        let message: Vec<u64> = (0..self.k).map(|_| rng.random()).collect();
        let codeword = model.encode(&message);
        match (block, &self.labels) {
            (Block::Messages(rows), Some(labels)) => {
                instructions.run(Transmit { labels, codeword: &codeword, rows, rng });
            }
            (Block::Llrs(rows), _) => {
                let scale = self.awgn.llr(1.0);
                for (row, bits) in rows.iter_mut().zip(codeword) {
                    for (frame, llr) in row.iter_mut().enumerate() {
                        let sent = 1.0 - 2.0 * (bits >> frame & 1) as f64;
                        *llr =
                            scale * (sent + self.awgn.sigma * rng.sample::<f64, _>(StandardNormal));
                    }
                }
            }
            _ => unreachable!("the block is from `empty_block`"),
        }
        message
    }
}

impl Labels {
    fn new(received: Received) -> Self {
        let by_magnitude = (0..SIGN).zip(received.outcomes);
        let mut symbols: Vec<(u8, f64)> = by_magnitude
            .flat_map(|(magnitude, outcome)| {
                [(magnitude, outcome.right), (magnitude | SIGN, outcome.wrong)]
            })
            .filter(|symbol| symbol.1 > 0.0)
            .collect();
        // The byte 0 is one of 256, so the other bytes leave it a code.
        let is_spare = |code: &u8| symbols.iter().all(|symbol| symbol.0 != *code);
        let neutral = (0..=u8::MAX).find(is_spare).filter(|_| received.neutral > 0.0);
        symbols.extend(neutral.map(|code| (code, received.neutral)));
        Self { alias: Alias::new(&symbols), neutral }
    }
}

struct Transmit<'a> {
    labels: &'a Labels,
    codeword: &'a [u64],
    rows: &'a mut [Bytes],
    rng: Xoshiro256PlusPlus,
}

impl Job for Transmit<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self) {
        let mut wide = WideRng::new(&mut self.rng);
        for (position, (row, &bits)) in self.rows.iter_mut().zip(self.codeword).enumerate() {
            let drawn: L = self.labels.alias.draw(&mut wide, &mut self.rng);
            let mut messages = drawn.xor(L::from_top_bits(bits));
            if let Some(code) = self.labels.neutral {
                let by_position = L::splat(if position % 2 == 1 { SIGN } else { 0 });
                messages = drawn.equal(L::splat(code)).select(by_position, messages);
            }
            *row = messages.store();
        }
    }
}
