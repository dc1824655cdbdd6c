//! Implements a vector as two AVX2 registers.

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable};

use super::{Job, Lanes, Table, WideLanes};

#[target_feature(enable = "avx2")]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Avx2>()
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Avx2([__m256i; 2]);

macro_rules! vector {
    ($body:expr) => {
        // SAFETY: the types are private, and only `run` uses them, which needs AVX2.
        unsafe { $body }
    };
}

/// Evaluates `$body` for each of the two registers, with `$half` as its index.
macro_rules! halves {
    (|$half:ident| $body:expr) => {
        vector!([
            {
                let $half = 0;
                $body
            },
            {
                let $half = 1;
                $body
            }
        ])
    };
}

macro_rules! lanewise {
    ($($name:ident => $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(halves!(|half| $intrinsic(self.0[half], other.0[half])))
        }
    )*};
}

impl Avx2 {
    /// Looks each lane up by its low four bits, and gives 0 where it has the top bit set.
    #[inline(always)]
    fn shuffle(self, entries: [u8; 16]) -> Self {
        let entries = vector!(_mm256_broadcastsi128_si256(bytemuck::must_cast(entries)));
        Self(halves!(|half| _mm256_shuffle_epi8(entries, self.0[half])))
    }
}

impl Lanes for Avx2 {
    type Wide = Wide;

    lanewise!(
        and => _mm256_and_si256,
        xor => _mm256_xor_si256,
        add => _mm256_add_epi8,
        sub => _mm256_sub_epi8,
        add_saturating => _mm256_adds_epi8,
        min => _mm256_min_epu8,
        max => _mm256_max_epu8,
        equal => _mm256_cmpeq_epi8,
        greater => _mm256_cmpgt_epi8
    );

    #[inline(always)]
    fn abs(self) -> Self {
        Self(halves!(|half| _mm256_abs_epi8(self.0[half])))
    }

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self(halves!(|_half| _mm256_set1_epi8(byte.cast_signed())))
    }

    #[inline(always)]
    fn from_top_bits(bits: u64) -> Self {
        const ONES: i64 = 0x0101_0101_0101_0101;
        let spread = Self(halves!(|half| {
            let sources = _mm256_setr_epi64x(0, ONES, 2 * ONES, 3 * ONES);
            _mm256_shuffle_epi8(_mm256_set1_epi32((bits >> (32 * half)) as i32), sources)
        }));
        let own_bit =
            Self(halves!(|_half| _mm256_set1_epi64x(0x8040_2010_0804_0201_u64.cast_signed())));
        spread.and(own_bit).equal(own_bit).and(Self::splat(0x80))
    }

    #[inline(always)]
    fn top_bits(self) -> u64 {
        let [low, high] =
            halves!(|half| u64::from(_mm256_movemask_epi8(self.0[half]).cast_unsigned()));
        high << 32 | low
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        let words =
            halves!(|half| _mm256_srl_epi16(self.0[half], _mm_cvtsi32_si128(bits.cast_signed())));
        Self(words).and(Self::splat(0xff >> bits))
    }

    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        Self(halves!(|half| _mm256_blendv_epi8(clear.0[half], set.0[half], self.0[half])))
    }

    #[inline(always)]
    fn lookup(self, table: &Table) -> Self {
        let chunks = table.entries.as_chunks::<16>().0;
        if table.length <= 16 {
            return self.shuffle(chunks[0]);
        }
        let (mut index, mut result) = (self, Self::splat(0));
        for &chunk in &chunks[..table.length.div_ceil(16)] {
            // The saturating sum has its top bit set unless the index is in this chunk.
            let own = Self(halves!(|half| _mm256_adds_epu8(index.0[half], _mm256_set1_epi8(0x70))));
            result = result.xor(own.shuffle(chunk));
            index = index.sub(Self::splat(16));
        }
        result
    }
}

/// A vector of 16-bit lanes. Unpacking and packing both work within 16 bytes, so the order
/// survives.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Wide([__m256i; 4]);

macro_rules! registers {
    (|$index:ident| $body:expr) => {
        Wide(vector!([
            {
                let $index = 0;
                $body
            },
            {
                let $index = 1;
                $body
            },
            {
                let $index = 2;
                $body
            },
            {
                let $index = 3;
                $body
            }
        ]))
    };
}

impl WideLanes<Avx2> for Wide {
    #[inline(always)]
    fn splat(word: i16) -> Self {
        Self([vector!(_mm256_set1_epi16(word)); _])
    }

    #[inline(always)]
    fn join(low: Avx2, high: Avx2) -> Self {
        let [a, b] = halves!(|half| _mm256_unpacklo_epi8(low.0[half], high.0[half]));
        let [c, d] = halves!(|half| _mm256_unpackhi_epi8(low.0[half], high.0[half]));
        Self([a, b, c, d])
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        registers!(|i| _mm256_add_epi16(self.0[i], other.0[i]))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        registers!(|i| _mm256_sub_epi16(self.0[i], other.0[i]))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        registers!(|i| _mm256_abs_epi16(self.0[i]))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        registers!(|i| _mm256_srl_epi16(self.0[i], _mm_cvtsi32_si128(bits.cast_signed())))
    }

    #[inline(always)]
    fn clipped(self) -> Avx2 {
        Avx2(halves!(|half| _mm256_packs_epi16(self.0[half], self.0[half + 2])))
    }
}
