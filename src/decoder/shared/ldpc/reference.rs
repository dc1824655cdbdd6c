//! The parts of a check node that the LDPC reference decoders share.

use crate::quantize::SIGN;

/// Replaces each of `items` with all the others joined, without needing an inverse of `join`.
pub(crate) fn extrinsic<T: Copy>(items: &mut [T], nothing: T, join: impl Fn(T, T) -> T) {
    fn from<T: Copy>(before: T, items: &mut [T], nothing: T, join: &impl Fn(T, T) -> T) -> T {
        let Some((first, rest)) = items.split_first_mut() else { return nothing };
        let after = from(join(before, *first), rest, nothing, join);
        join(std::mem::replace(first, join(before, after)), after)
    }
    from(nothing, items, nothing, &join);
}

/// Applies the minimum rule to two messages.
pub(crate) fn min_sum(a: u8, b: u8) -> u8 {
    (a ^ b) & SIGN | (a & !SIGN).min(b & !SIGN)
}
