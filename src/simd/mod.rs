//! Vectors of 64 bytes, one for each frame, on the best instruction set that the processor has.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod math;
mod portable;

use bytemuck::{Pod, Zeroable, must_cast};

pub(crate) use math::{exp, ln_ratio};

/// The number of frames that the fast engine decodes at once: one in each bit of a `u64`.
pub(crate) const BLOCK_FRAMES: usize = 64;

/// A vector in memory.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Bytes(pub [u8; BLOCK_FRAMES]);

/// A table of up to 256 bytes, for `Lanes::lookup`.
#[repr(C, align(64))]
pub(crate) struct Table {
    entries: [u8; Self::CAPACITY],
    length: usize,
}

impl Table {
    pub(crate) const CAPACITY: usize = 256;

    pub(crate) fn new(entries: &[u8]) -> Self {
        let mut table = Self { entries: [0; Self::CAPACITY], length: entries.len() };
        table.entries[..entries.len()].copy_from_slice(entries);
        table
    }
}

/// A vector in registers. Unless it says otherwise, arithmetic is unsigned, and wraps.
pub(crate) trait Lanes: Pod {
    type Wide: WideLanes<Self>;

    fn splat(byte: u8) -> Self;
    /// Puts 0x80 in each lane whose bit is set, and 0 in the others.
    fn from_top_bits(bits: u64) -> Self;
    fn top_bits(self) -> u64;
    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// Adds signed lanes, and saturates.
    fn add_saturating(self, other: Self) -> Self;
    /// Returns the absolute values of signed lanes, as unsigned ones.
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// Shifts each lane right by fewer than 8 bits.
    fn shift_right(self, bits: u32) -> Self;
    /// Gives 0xff in the lanes that are equal, and 0 in the others.
    fn equal(self, other: Self) -> Self;
    /// Gives 0xff in the lanes that are greater as signed numbers, and 0 in the others.
    fn greater(self, other: Self) -> Self;
    /// Takes `set` in the lanes whose top bit is set, and `clear` in the others.
    fn select(self, set: Self, clear: Self) -> Self;
    /// Looks each lane up in `table`. A lane beyond the table's end gets an arbitrary byte.
    fn lookup(self, table: &Table) -> Self;

    #[inline(always)]
    fn load(bytes: &Bytes) -> Self {
        must_cast(*bytes)
    }

    #[inline(always)]
    fn store(self) -> Bytes {
        must_cast(self)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self::splat(0).sub(self)
    }
}

/// A wide vector in memory. The order of its lanes is the instruction set's own.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Words([i16; BLOCK_FRAMES]);

impl Words {
    pub(crate) const ZERO: Self = Self([0; _]);
}

/// Signed lanes of 16 bits, in registers. Arithmetic wraps.
pub(crate) trait WideLanes<L: Lanes>: Pod {
    fn splat(word: i16) -> Self;
    /// Builds each lane from its low and its high byte.
    fn join(low: L, high: L) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn abs(self) -> Self;
    /// Shifts each lane right by fewer than 16 bits, filling with zeros.
    fn shift_right(self, bits: u32) -> Self;
    /// Narrows the lanes to signed bytes, and saturates.
    fn clipped(self) -> L;

    #[inline(always)]
    fn load(words: &Words) -> Self {
        must_cast(*words)
    }

    #[inline(always)]
    fn store(self) -> Words {
        must_cast(self)
    }

    #[inline(always)]
    fn signed(bytes: L) -> Self {
        Self::join(bytes, L::splat(0).greater(bytes))
    }
}

/// Work that is written once for all vector types.
pub(crate) trait Job {
    type Output;

    /// This and all that it calls must be `#[inline(always)]`, to be compiled for `L`'s
    /// instructions.
    fn run<L: Lanes>(self) -> Self::Output;
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct InstructionSet(Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl InstructionSet {
    /// Lists this processor's instruction sets, slowest first.
    pub(crate) fn available() -> Vec<Self> {
        let kinds = [
            (Kind::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (
                Kind::Avx512,
                is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vbmi"),
            ),
        ];
        kinds.into_iter().filter(|kind| kind.1).map(|kind| Self(kind.0)).collect()
    }

    pub(crate) fn best() -> Self {
        Self::available().pop().unwrap_or(Self(Kind::Portable))
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            Kind::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => "AVX-512 VBMI",
        }
    }

    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            Kind::Portable => job.run::<Bytes>(),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: only `available` makes this kind, after detecting its instructions.
            Kind::Avx2 => unsafe { avx2::run(job) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: only `available` makes this kind, after detecting its instructions.
            Kind::Avx512 => unsafe { avx512::run(job) },
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    struct EveryOperation<'a>([Bytes; 3], &'a Table);

    impl Job for EveryOperation<'_> {
        type Output = Vec<Bytes>;

        #[inline(always)]
        fn run<L: Lanes>(self) -> Vec<Bytes> {
            let [a, b, index] = self.0.each_ref().map(L::load);
            let binary = [L::and, L::xor, L::add, L::sub, L::min, L::max, L::equal, L::greater];
            let mut results = binary.map(|operation| operation(a, b)).to_vec();
            results.extend((0..8).map(|bits| a.shift_right(bits)));
            results.extend([
                a.equal(a.max(b)),
                a.select(b, index),
                index.lookup(self.1),
                L::splat(0x9c),
            ]);
            results
                .extend([L::from_top_bits(a.top_bits()), L::from_top_bits(0x0123_4567_89ab_cdef)]);
            let (x, y) = (L::Wide::join(a, b), L::Wide::load(&L::Wide::join(index, a).store()));
            for wide in [x.add(y), x.sub(y), x.abs(), x.add(L::Wide::splat(-300))] {
                results.extend([0, 3, 9].map(|bits| wide.shift_right(bits).clipped()));
            }
            results.push(L::Wide::signed(a).clipped());
            results.extend([a.add_saturating(b), a.abs()]);
            results.into_iter().map(L::store).collect()
        }
    }

    #[test]
    fn every_instruction_set_agrees_with_the_portable_one() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(5);
        for length in 1..=Table::CAPACITY {
            let table = Table::new(&(0..length).map(|_| rng.random()).collect::<Vec<u8>>());
            let index = Bytes(std::array::from_fn(|_| rng.random_range(0..length) as u8));
            let inputs = [Bytes(rng.random()), Bytes(rng.random()), index];
            let expected = EveryOperation(inputs, &table).run::<Bytes>();
            for instructions in InstructionSet::available() {
                assert_eq!(
                    instructions.run(EveryOperation(inputs, &table)),
                    expected,
                    "{instructions:?}"
                );
            }
        }
    }
}
