//! Plain loops, which compilers turn into whatever vector code the target always has.

use super::{Bytes, Lanes, Table};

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
    lanewise!(
        and => |a, b| a & b,
        xor => |a, b| a ^ b,
        add => u8::wrapping_add,
        sub => u8::wrapping_sub,
        min => Ord::min,
        max => Ord::max,
        equal => |a, b| if a == b { 0xff } else { 0 },
        greater => |a, b| if a.cast_signed() > b.cast_signed() { 0xff } else { 0 }
    );

    #[inline(always)]
    fn load(bytes: &Bytes) -> Self {
        *bytes
    }

    #[inline(always)]
    fn store(self) -> Bytes {
        self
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
