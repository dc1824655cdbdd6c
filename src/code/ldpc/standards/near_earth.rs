//! The near-Earth code C2 of CCSDS 131.0-B.
//!
//! Its matrix has two dependent rows, and inverting either block of parity bits keeps every check.
//! The standard's generator picks one of those four codewords.

use super::grid;
use crate::code::Bit;
use crate::code::ldpc::{Blocks, Placement};

const LIFTING: usize = 511;
const MESSAGE_BLOCKS: usize = 14;
/// For each block of parity bits, the message blocks whose generator circulant has an odd weight.
/// They are counted in table A-1 of CCSDS 131.1-O-2.
const ODD_CIRCULANTS: [&[usize]; 2] = [&[5, 6, 8, 9, 10, 13], &[4, 5, 7, 9, 10, 11, 12, 13]];

/// One of the code's two forms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NearEarth {
    /// The (8176,7154) code.
    Basic,
    /// The (8160,7136) code, whose lengths are multiples of 32.
    Shortened,
}

impl NearEarth {
    pub(super) const ALL: [Self; 2] = [Self::Basic, Self::Shortened];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|form| form.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Basic => "ccsds-c2-8176",
            Self::Shortened => "ccsds-c2-8160",
        }
    }

    /// Returns the number of zeros before the message that are not sent.
    fn virtual_fill(self) -> usize {
        if self == Self::Shortened { 18 } else { 0 }
    }

    pub(crate) fn k(self) -> usize {
        MESSAGE_BLOCKS * LIFTING - self.virtual_fill()
    }

    pub(crate) fn blocks(self) -> Blocks {
        let placement = match self {
            Self::Basic => Placement::InOrder,
            Self::Shortened => Placement::Filled { leading: self.virtual_fill(), trailing: 2 },
        };
        Blocks { placement, ..grid(include_str!("near_earth.txt"), "c2", LIFTING, |shift| shift) }
    }

    /// Turns any codeword into the standard's for the same message.
    ///
    /// The generator fixes whether each parity block's weight is odd, and an inversion changes
    /// that.
    pub(crate) fn settle_parity<B: Bit>(self, word: &mut [B]) {
        let start = |block: usize| (block * LIFTING).saturating_sub(self.virtual_fill());
        let bits = |block: usize| start(block)..start(block + 1);
        for (odd, own) in ODD_CIRCULANTS.into_iter().zip(MESSAGE_BLOCKS..) {
            let mut is_inverted = B::default();
            odd.iter().copied().chain([own]).flat_map(bits).for_each(|at| is_inverted ^= word[at]);
            word[bits(own)].iter_mut().for_each(|bit| *bit ^= is_inverted);
        }
    }
}
