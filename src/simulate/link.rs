//! The channel behind a simulation: what a decoder receives for a block of codewords.

use rand::{Rng, RngCore};
use rand_distr::StandardNormal;

use super::alias::Alias;
use super::generator::{Generator, Purpose, Stream};
use crate::channel::{Awgn, Outcome};
use crate::design::Design;
use crate::engine::Block;
use crate::quantize::{Received, SIGN};
use crate::simd::{BLOCK_FRAMES, Bytes, Job, Lanes};

/// All that lies between the encoder and the decoder's messages.
pub(super) trait Link: Sync {
    /// Makes a block of the kind that `transmit` fills, for frames of `n` bits.
    fn empty_block(&self, n: usize) -> Block;
    /// Fills `block` from 64 codewords, with no random bits but those of `generator`.
    fn transmit(&self, codeword: &[u64], block: &mut Block, generator: Generator);
}

/// Makes the link for BPSK over AWGN, followed by the design's input quantizer if it has one.
pub(super) fn awgn(design: &Design, ebn0_db: f64) -> Box<dyn Link> {
    let awgn = design.awgn(ebn0_db);
    let (Some(quantizer), input) = (&design.channel, design.input_quantizer()) else {
        return Box::new(awgn);
    };
    let zeros = [0, 1].map(|position| input.message_of(0, position));
    Box::new(Labels::new(quantizer.received(awgn, input.input), zeros))
}

impl Link for Awgn {
    fn empty_block(&self, n: usize) -> Block {
        Block::Llrs(vec![[0.0; BLOCK_FRAMES]; n])
    }

    fn transmit(&self, codeword: &[u64], block: &mut Block, generator: Generator) {
        let Block::Llrs(rows) = block else { unreachable!("the block is from `empty_block`") };
        let (mut rng, scale) = (generator.stream(Purpose::Gaussian), self.llr(1.0));
        for (row, bits) in rows.iter_mut().zip(codeword) {
            for (frame, llr) in row.iter_mut().enumerate() {
                let sent = 1.0 - 2.0 * (bits >> frame & 1) as f64;
                *llr = scale * (sent + self.sigma * rng.sample::<f64, _>(StandardNormal));
            }
        }
    }
}

/// A quantized decoder sees only messages, so they are drawn straight from their distribution.
impl Link for Labels {
    fn empty_block(&self, n: usize) -> Block {
        Block::Messages(vec![Bytes([0; _]); n])
    }

    fn transmit(&self, codeword: &[u64], block: &mut Block, generator: Generator) {
        let Block::Messages(rows) = block else { unreachable!("the block is from `empty_block`") };
        let ties = generator.stream(Purpose::Ties);
        generator.instructions.run(Transmit { labels: self, codeword, rows, generator, ties });
    }
}

/// The distribution of a message where the bit 0 was sent.
struct Labels {
    alias: Alias,
    /// The spare code that stands for the byte 0, whose sign does not depend on the sent bit.
    neutral: Option<u8>,
    /// The message of the byte 0 at an even position, and at an odd one.
    zeros: [u8; 2],
}

impl Labels {
    fn new(received: Received, zeros: [u8; 2]) -> Self {
        let signs =
            |(magnitude, Outcome { right, wrong })| [(magnitude, right), (magnitude | SIGN, wrong)];
        let symbols = (0..SIGN).zip(received.outcomes).flat_map(signs);
        let mut symbols: Vec<(u8, f64)> = symbols.filter(|symbol| symbol.1 > 0.0).collect();
        // The byte 0 is one of 256, so the other bytes leave it a code.
        let is_spare = |code: &u8| symbols.iter().all(|symbol| symbol.0 != *code);
        let neutral = (0..=u8::MAX).find(is_spare).filter(|_| received.neutral > 0.0);
        symbols.extend(neutral.map(|code| (code, received.neutral)));
        Self { alias: Alias::new(&symbols), neutral, zeros }
    }
}

struct Transmit<'a> {
    labels: &'a Labels,
    codeword: &'a [u64],
    rows: &'a mut [Bytes],
    generator: Generator,
    ties: Stream,
}

/// The number of positions that are drawn before their ties are settled. A branch at each position
/// would often be mispredicted.
const STRETCH: usize = 64;

impl Job for Transmit<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self) {
        let Labels { alias, neutral, zeros } = self.labels;
        let (mut coins, mut columns) =
            ([[Bytes([0; _]); 4]; STRETCH / 4], [[Bytes([0; _]); 4]; STRETCH / 4]);
        let stretches = self.rows.chunks_mut(STRETCH).zip(self.codeword.chunks(STRETCH));
        for ((rows, codeword), first_batch) in stretches.zip((0..).step_by(STRETCH / 4)) {
            for (batch, index) in (0..rows.len().div_ceil(4)).zip(first_batch..) {
                coins[batch] = self.generator.batch(Purpose::Coins, index);
                if batch % 2 == 1 && alias.is_narrow() {
                    let earlier = columns[batch - 1];
                    for (high, both) in columns[batch].iter_mut().zip(&earlier) {
                        *high = L::load(both).shift_right(4).store();
                    }
                } else {
                    columns[batch] = self.generator.batch(Purpose::Columns, index);
                }
            }
            let (coins, columns) = (coins.as_flattened(), columns.as_flattened());
            let (mut tied_rows, mut tied_lanes) = (0_u64, [0; STRETCH]);
            for (at, (row, &bits)) in rows.iter_mut().zip(codeword).enumerate() {
                let (drawn, ties) = alias.draw(L::load(&columns[at]), L::load(&coins[at]));
                let mut messages = drawn.xor(L::from_top_bits(bits));
                if let Some(code) = *neutral {
                    messages =
                        drawn.equal(L::splat(code)).select(L::splat(zeros[at % 2]), messages);
                }
                (*row, tied_lanes[at]) = (messages.store(), ties);
                tied_rows |= u64::from(ties != 0) << at;
            }
            while tied_rows != 0 {
                let at = tied_rows.trailing_zeros() as usize;
                let lane = tied_lanes[at].trailing_zeros() as usize;
                tied_lanes[at] &= tied_lanes[at] - 1;
                tied_rows ^= u64::from(tied_lanes[at] == 0) << at;
                let drawn = alias.settle(columns[at].0[lane], self.ties.next_u64());
                let sign = if codeword[at] >> lane & 1 == 1 { SIGN } else { 0 };
                rows[at].0[lane] =
                    if Some(drawn) == *neutral { zeros[at % 2] } else { drawn ^ sign };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::InstructionSet;

    /// Both messages are too rare for a coin's byte, so they are drawn only when ties are settled.
    #[test]
    fn rare_messages_are_drawn_as_often_as_they_should() {
        let outcomes =
            vec![Outcome { right: 0.0, wrong: 0.0 }, Outcome { right: 0.9985, wrong: 0.001 }];
        let labels = Labels::new(Received { neutral: 0.0005, outcomes }, [0, SIGN]);
        let generator = Generator::new([8; 4], 0, InstructionSet::best());
        let (mut rows, codeword) = (vec![Bytes([0; _]); 62_500], vec![u64::MAX; 62_500]);
        let ties = generator.stream(Purpose::Ties);
        generator.instructions.run(Transmit {
            labels: &labels,
            codeword: &codeword,
            rows: &mut rows,
            generator,
            ties,
        });
        for (message, expected) in [(1, 4000.0), (0, 1000.0), (SIGN, 1000.0)] {
            let count = rows.iter().flat_map(|row| row.0).filter(|&drawn| drawn == message).count();
            assert!(
                (count as f64 - expected).abs() < 3.3 * f64::sqrt(expected),
                "{message}: {count}"
            );
        }
    }
}
