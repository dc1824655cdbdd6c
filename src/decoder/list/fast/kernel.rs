//! Path metrics on a block of frames at once. They have the type of the messages.

use crate::engine::{Kernel, Quantized, Reals, float, lanewise};
use crate::quantize::{FloatRule, SIGN};
use crate::simd::{BLOCK_FRAMES, Bytes, Lanes, Table};

pub(super) trait ListKernel: Kernel {
    const ZERO: Self::Messages;
    /// This exceeds every magnitude, and sums saturate at it.
    const WORST: Self::Messages;

    /// Returns the metric at which a quantized decoder's is `worst`.
    fn worst_metric(worst: u8) -> Self::Messages;
    fn magnitude(messages: &Self::Messages) -> Self::Messages;
    /// Returns the increments for agreeing with each message's sign, and for disagreeing.
    fn costs(&self, increments: &[Table; 2], messages: &Self::Messages) -> [Self::Messages; 2];
    fn add(a: &Self::Messages, b: &Self::Messages) -> Self::Messages;
    fn subtract(a: &Self::Messages, b: &Self::Messages) -> Self::Messages;
    fn min(a: &Self::Messages, b: &Self::Messages) -> Self::Messages;
    /// Returns the frames in which `a` is less than `b`.
    fn less(a: &Self::Messages, b: &Self::Messages) -> u64;
    /// Takes `a` in the `frames`, and `b` in the others.
    fn choose(frames: u64, a: &Self::Messages, b: &Self::Messages) -> Self::Messages;
}

impl<L: Lanes> ListKernel for Quantized<L> {
    const ZERO: Bytes = Bytes([0; _]);
    const WORST: Bytes = Bytes([u8::MAX; _]);

    fn worst_metric(worst: u8) -> Bytes {
        Bytes([worst; _])
    }

    #[inline(always)]
    fn magnitude(messages: &Bytes) -> Bytes {
        L::load(messages).and(L::splat(!SIGN)).store()
    }

    #[inline(always)]
    fn min(a: &Bytes, b: &Bytes) -> Bytes {
        L::load(a).min(L::load(b)).store()
    }

    #[inline(always)]
    fn costs(&self, [agree, disagree]: &[Table; 2], messages: &Bytes) -> [Bytes; 2] {
        let magnitudes = L::load(messages).and(L::splat(!SIGN));
        [magnitudes.lookup(agree).store(), magnitudes.lookup(disagree).store()]
    }

    #[inline(always)]
    fn add(a: &Bytes, b: &Bytes) -> Bytes {
        let room = L::load(a).xor(L::splat(u8::MAX));
        L::load(a).add(L::load(b).min(room)).store()
    }

    #[inline(always)]
    fn subtract(a: &Bytes, b: &Bytes) -> Bytes {
        L::load(a).sub(L::load(b)).store()
    }

    #[inline(always)]
    fn less(a: &Bytes, b: &Bytes) -> u64 {
        !L::load(a).max(L::load(b)).equal(L::load(a)).top_bits()
    }

    #[inline(always)]
    fn choose(frames: u64, a: &Bytes, b: &Bytes) -> Bytes {
        L::from_top_bits(frames).select(L::load(a), L::load(b)).store()
    }
}

impl ListKernel for FloatRule {
    const ZERO: Reals = [0.0; _];
    const WORST: Reals = [f64::INFINITY; _];

    fn worst_metric(_: u8) -> Reals {
        Self::WORST
    }

    #[inline(always)]
    fn magnitude(llrs: &Reals) -> Reals {
        lanewise(|lane| llrs[lane].abs())
    }

    #[inline(always)]
    fn min(a: &Reals, b: &Reals) -> Reals {
        lanewise(|lane| if a[lane] < b[lane] { a[lane] } else { b[lane] })
    }

    #[inline(always)]
    fn costs(&self, _: &[Table; 2], llrs: &Reals) -> [Reals; 2] {
        let mut agree = Self::ZERO;
        if *self == Self::Exact {
            for lane in 0..BLOCK_FRAMES {
                agree[lane] = float::cost_of_agreeing(Self::Exact, llrs[lane]);
            }
        }
        [agree, lanewise(|lane| agree[lane] + llrs[lane].abs())]
    }

    #[inline(always)]
    fn add(a: &Reals, b: &Reals) -> Reals {
        lanewise(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn subtract(a: &Reals, b: &Reals) -> Reals {
        lanewise(|lane| a[lane] - b[lane])
    }

    #[inline(always)]
    fn less(a: &Reals, b: &Reals) -> u64 {
        (0..BLOCK_FRAMES).fold(0, |frames, lane| frames | u64::from(a[lane] < b[lane]) << lane)
    }

    #[inline(always)]
    fn choose(frames: u64, a: &Reals, b: &Reals) -> Reals {
        lanewise(|lane| {
            let mask = (frames >> lane & 1).wrapping_neg();
            f64::from_bits(a[lane].to_bits() & mask | b[lane].to_bits() & !mask)
        })
    }
}
