//! Plain loops, which compilers turn into whatever vector code the target always has.

use super::{Bytes, Lanes, Table, WideLanes, Words};

impl Bytes {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(u8, u8) -> u8) -> Self {
        Self(std::array::from_fn(|lane| operation(self.0[lane], other.0[lane])))
    }
}

macro_rules! lanewise {
    ($($name:ident => $operation:expr),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            self.zip(other, $operation)
        }
    )*};
}

impl Lanes for Bytes {
    type Wide = Words;

    lanewise!(
        and => |a, b| a & b,
        xor => |a, b| a ^ b,
        add => u8::wrapping_add,
        sub => u8::wrapping_sub,
        add_saturating => |a, b| a.cast_signed().saturating_add(b.cast_signed()).cast_unsigned(),
        min => Ord::min,
        max => Ord::max,
        equal => |a, b| if a == b { 0xff } else { 0 },
        greater => |a, b| if a.cast_signed() > b.cast_signed() { 0xff } else { 0 }
    );

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.map(|byte| byte.cast_signed().unsigned_abs()))
    }

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self([byte; _])
    }

    #[inline(always)]
    fn from_top_bits(bits: u64) -> Self {
        let bytes = bits.to_le_bytes();
        Self(std::array::from_fn(
            |lane| if bytes[lane / 8] & 1 << (lane % 8) == 0 { 0 } else { 0x80 },
        ))
    }

    #[inline(always)]
    fn top_bits(self) -> u64 {
        self.0.iter().enumerate().fold(0, |bits, (lane, &byte)| bits | u64::from(byte >> 7) << lane)
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(self.0.map(|byte| byte >> bits))
    }

    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        clear.xor(set.xor(clear).and(Self::splat(0).greater(self)))
    }

    #[inline(always)]
    fn lookup(self, table: &Table) -> Self {
        Self(self.0.map(|index| table.entries[usize::from(index)]))
    }
}

impl WideLanes<Bytes> for Words {
    #[inline(always)]
    fn splat(word: i16) -> Self {
        Self([word; _])
    }

    #[inline(always)]
    fn join(low: Bytes, high: Bytes) -> Self {
        Self(std::array::from_fn(|lane| i16::from_le_bytes([low.0[lane], high.0[lane]])))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| self.0[lane].wrapping_add(other.0[lane])))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| self.0[lane].wrapping_sub(other.0[lane])))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.map(i16::wrapping_abs))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(self.0.map(|word| word.cast_unsigned().wrapping_shr(bits).cast_signed()))
    }

    #[inline(always)]
    fn clipped(self) -> Bytes {
        Bytes(self.0.map(|word| word.clamp(-128, 127) as u8))
    }
}
