//! Implements a vector as one AVX-512 register. VBMI looks up 128 entries in one instruction.

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable};

use super::{Bytes, Job, Lanes, Table, WideLanes};

#[target_feature(enable = "avx512bw,avx512vbmi")]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Avx512>()
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Avx512(__m512i);

macro_rules! vector {
    ($body:expr) => {
        // SAFETY: the type is private, and only `run` uses it, which needs these instructions.
        unsafe { $body }
    };
}

macro_rules! lanewise {
    ($($name:ident => $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(vector!($intrinsic(self.0, other.0)))
        }
    )*};
}

impl Lanes for Avx512 {
    type Wide = Wide;

    lanewise!(
        and => _mm512_and_si512,
        xor => _mm512_xor_si512,
        add => _mm512_add_epi8,
        sub => _mm512_sub_epi8,
        add_saturating => _mm512_adds_epi8,
        min => _mm512_min_epu8,
        max => _mm512_max_epu8
    );

    #[inline(always)]
    fn abs(self) -> Self {
        Self(vector!(_mm512_abs_epi8(self.0)))
    }

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self(vector!(_mm512_set1_epi8(byte.cast_signed())))
    }

    #[inline(always)]
    fn from_top_bits(bits: u64) -> Self {
        Self(vector!(_mm512_maskz_set1_epi8(bits, i8::MIN)))
    }

    #[inline(always)]
    fn top_bits(self) -> u64 {
        vector!(_mm512_movepi8_mask(self.0))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        let words = vector!(_mm512_srl_epi16(self.0, _mm_cvtsi32_si128(bits.cast_signed())));
        Self(words).and(Self::splat(0xff >> bits))
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        Self(vector!(_mm512_movm_epi8(_mm512_cmpeq_epi8_mask(self.0, other.0))))
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self(vector!(_mm512_movm_epi8(_mm512_cmpgt_epi8_mask(self.0, other.0))))
    }

    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        Self(vector!(_mm512_mask_blend_epi8(self.top_bits(), clear.0, set.0)))
    }

    #[inline(always)]
    fn lookup(self, table: &Table) -> Self {
        let quarters = table.entries.as_chunks::<64>().0;
        let quarter = |index: usize| Self::load(&Bytes(quarters[index])).0;
        if table.length <= 64 {
            return Self(vector!(_mm512_permutexvar_epi8(self.0, quarter(0))));
        }
        let low = Self(vector!(_mm512_permutex2var_epi8(quarter(0), self.0, quarter(1))));
        if table.length <= 128 {
            return low;
        }
        self.select(Self(vector!(_mm512_permutex2var_epi8(quarter(2), self.0, quarter(3)))), low)
    }
}

/// A vector of 16-bit lanes. Unpacking and packing both work within 16 bytes, so the order
/// survives.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Wide([__m512i; 2]);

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
            }
        ]))
    };
}

impl WideLanes<Avx512> for Wide {
    #[inline(always)]
    fn splat(word: i16) -> Self {
        Self([vector!(_mm512_set1_epi16(word)); _])
    }

    #[inline(always)]
    fn join(low: Avx512, high: Avx512) -> Self {
        Self(vector!([_mm512_unpacklo_epi8(low.0, high.0), _mm512_unpackhi_epi8(low.0, high.0)]))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        registers!(|i| _mm512_add_epi16(self.0[i], other.0[i]))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        registers!(|i| _mm512_sub_epi16(self.0[i], other.0[i]))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        registers!(|i| _mm512_abs_epi16(self.0[i]))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        registers!(|i| _mm512_srl_epi16(self.0[i], _mm_cvtsi32_si128(bits.cast_signed())))
    }

    #[inline(always)]
    fn clipped(self) -> Avx512 {
        Avx512(vector!(_mm512_packs_epi16(self.0[0], self.0[1])))
    }
}
