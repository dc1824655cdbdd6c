//! Random bits as a function of a key and a counter: Threefry-4x64 with 13 rounds, from Salmon,
//! Moraes, Dror and Shaw, "Parallel Random Numbers: As Easy as 1, 2, 3" (2011).

use rand::RngCore;

use crate::simd::{Bytes, InstructionSet, Job, Lanes};

/// The number of counters that one batch takes side by side, so that it compiles to vector code.
const WIDTH: usize = 8;
type Words = [u64; WIDTH];

/// What a block's random bits are for. Each purpose has counters of its own.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Message,
    Coins,
    Columns,
    Ties,
    Gaussian,
}

/// The random bits of one block of frames.
#[derive(Clone, Copy)]
pub(super) struct Generator {
    /// The key, followed by its parity word.
    key: [u64; 5],
    block: u64,
    pub instructions: InstructionSet,
}

impl Generator {
    pub(super) fn new(key: [u64; 4], block: u64, instructions: InstructionSet) -> Self {
        let [a, b, c, d] = key;
        Self { key: [a, b, c, d, a ^ b ^ c ^ d ^ 0x1bd1_1bda_a9fc_1a22], block, instructions }
    }

    #[inline(always)]
    fn words(&self, purpose: Purpose, index: u64) -> [Words; 4] {
        let mut counters = [0; WIDTH];
        for (counter, lane) in counters.iter_mut().zip(0..) {
            *counter = index * WIDTH as u64 + lane;
        }
        self.encrypt([counters, [self.block; _], [purpose as u64; _], [0; _]])
    }

    #[inline(always)]
    pub(super) fn batch(&self, purpose: Purpose, index: u64) -> [Bytes; 4] {
        let mut batch = [Bytes([0; _]); 4];
        for (bytes, words) in batch.iter_mut().zip(self.words(purpose, index)) {
            for (bytes, word) in bytes.0.as_chunks_mut().0.iter_mut().zip(words) {
                *bytes = word.to_le_bytes();
            }
        }
        batch
    }

    pub(super) fn stream(self, purpose: Purpose) -> Stream {
        Stream { generator: self, purpose, words: [[0; _]; 4], taken: 0 }
    }

    #[inline(always)]
    fn encrypt(&self, mut state: [Words; 4]) -> [Words; 4] {
        const EARLY: [[u32; 2]; 4] = [[14, 16], [52, 57], [23, 40], [5, 37]];
        const LATE: [[u32; 2]; 4] = [[25, 33], [46, 12], [58, 22], [32, 32]];
        let [first, second, third, fourth] = &mut state;
        for lane in 0..WIDTH {
            let mut x = [first[lane], second[lane], third[lane], fourth[lane]];
            x = four_rounds(self.keyed(x, 0), EARLY);
            x = four_rounds(self.keyed(x, 1), LATE);
            x = four_rounds(self.keyed(x, 2), EARLY);
            let [a, b, c, d] = self.keyed(x, 3);
            (first[lane], second[lane]) = mix(a, b, LATE[0][0]);
            (third[lane], fourth[lane]) = mix(c, d, LATE[0][1]);
        }
        state
    }

    #[inline(always)]
    fn keyed(&self, [a, b, c, d]: [u64; 4], count: usize) -> [u64; 4] {
        let key = |word: usize| self.key[(count + word) % 5];
        let d = d.wrapping_add(key(3)).wrapping_add(count as u64);
        [a.wrapping_add(key(0)), b.wrapping_add(key(1)), c.wrapping_add(key(2)), d]
    }
}

#[inline(always)]
fn mix(a: u64, b: u64, bits: u32) -> (u64, u64) {
    let sum = a.wrapping_add(b);
    (sum, b.rotate_left(bits) ^ sum)
}

#[inline(always)]
fn four_rounds([a, b, c, d]: [u64; 4], bits: [[u32; 2]; 4]) -> [u64; 4] {
    let ((a, b), (c, d)) = (mix(a, b, bits[0][0]), mix(c, d, bits[0][1]));
    let ((a, d), (c, b)) = (mix(a, d, bits[1][0]), mix(c, b, bits[1][1]));
    let ((a, b), (c, d)) = (mix(a, b, bits[2][0]), mix(c, d, bits[2][1]));
    let ((a, d), (c, b)) = (mix(a, d, bits[3][0]), mix(c, b, bits[3][1]));
    [a, b, c, d]
}

/// The random words of one purpose, in sequence.
pub(super) struct Stream {
    generator: Generator,
    purpose: Purpose,
    words: [Words; 4],
    taken: u64,
}

struct Refill<'a>(&'a mut Stream);

impl Job for Refill<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        self.0.words = self.0.generator.words(self.0.purpose, self.0.taken / (4 * WIDTH) as u64);
    }
}

impl RngCore for Stream {
    #[inline(always)]
    fn next_u64(&mut self) -> u64 {
        let at = self.taken as usize % (4 * WIDTH);
        if at == 0 {
            self.generator.instructions.run(Refill(self));
        }
        self.taken += 1;
        self.words.as_flattened()[at]
    }

    fn next_u32(&mut self) -> u32 {
        self.next_u64() as u32
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        rand::rand_core::impls::fill_bytes_via_next(self, bytes);
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    /// The answers are test vectors of Random123, the library of the generator's authors.
    #[test]
    fn known_answers() {
        for (word, expected) in [
            (
                0,
                [
                    0x4071_fabe_e1dc_8e05,
                    0x02ed_3113_695c_9c62,
                    0x3973_11b5_b89f_9d49,
                    0xe212_92c3_2580_24bc,
                ],
            ),
            (
                !0,
                [
                    0x7eae_d935_4797_22b5,
                    0x9099_4358_c429_f31c,
                    0x4963_8108_3e07_a75b,
                    0x627e_d0d7_4682_1121,
                ],
            ),
        ] {
            let output =
                Generator::new([word; 4], 0, InstructionSet::best()).encrypt([[word; WIDTH]; 4]);
            assert_eq!(output, expected.map(|word| [word; WIDTH]));
        }
    }

    #[test]
    fn no_word_comes_twice() {
        let streams = itertools::iproduct!(0..3, 0..3, [Purpose::Message, Purpose::Ties]);
        let words = streams.flat_map(|(seed, block, purpose)| {
            let mut stream =
                Generator::new([seed, 0, 0, 0], block, InstructionSet::best()).stream(purpose);
            (0..100).map(move |_| stream.next_u64())
        });
        assert_eq!(words.unique().count(), 1800);
    }
}
