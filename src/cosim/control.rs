//! The control words that test a switched core: every code, with any k and n, and bad words too.

use std::ops::RangeInclusive;

use rand::Rng;
use rand::seq::SliceRandom;

use crate::code::{CodeList, FrameChoice, FrameFormat};

/// The share of the frames that keep the code of the frame before. Only those can overlap with it.
const REPEATS: f64 = 0.3;

pub(super) struct ControlWords<'a> {
    codes: &'a CodeList,
    /// The codes that are still to come, before any of them comes again.
    deck: Vec<usize>,
    previous: Option<FrameChoice>,
}

impl<'a> ControlWords<'a> {
    pub(super) fn new(codes: &'a CodeList) -> Self {
        Self { codes, deck: Vec::new(), previous: None }
    }

    /// Draws the next valid frame.
    pub(super) fn choice(&mut self, rng: &mut impl Rng) -> FrameChoice {
        let code = match self.previous.filter(|_| rng.random_bool(REPEATS)) {
            Some(previous) if rng.random() => return previous,
            Some(previous) => previous.code,
            None => self.deal(rng),
        };
        let k = length(self.codes[code].message_lengths(), rng);
        let n = length(self.codes[code].frame_lengths(k), rng);
        *self.previous.insert(FrameChoice { code, format: FrameFormat { n, k } })
    }

    fn deal(&mut self, rng: &mut impl Rng) -> usize {
        if self.deck.is_empty() {
            self.deck.extend(0..self.codes.len());
            self.deck.shuffle(rng);
        }
        self.deck.pop().expect("a list has a code")
    }

    /// Returns a word that asks for `choice`. It often has a 0 where that means the same.
    pub(super) fn word(&self, choice: FrameChoice, rng: &mut impl Rng) -> u64 {
        let FrameChoice { code, format: FrameFormat { n, k } } = choice;
        let listed = &self.codes[code];
        let mut field = |value, most| if value == most && rng.random() { 0 } else { value };
        let fields = [code, field(k, listed.whole.k), field(n, *listed.frame_lengths(k).end())];
        pack(fields, rng)
    }

    /// Draws a word with one field out of its range, and often only just.
    pub(super) fn bad_word(&self, rng: &mut impl Rng) -> u64 {
        let code = rng.random_range(0..self.codes.len());
        let listed = &self.codes[code];
        let k = length(listed.message_lengths(), rng);
        let fields = match rng.random_range(0..3) {
            0 => [outside(0..=self.codes.len() - 1, rng), 0, 0],
            1 => [code, outside(listed.message_lengths(), rng), 0],
            _ => [code, k, outside(listed.frame_lengths(k), rng)],
        };
        pack(fields, rng)
    }
}

/// Draws a length, which is often at an end of its range.
fn length(range: RangeInclusive<usize>, rng: &mut impl Rng) -> usize {
    match rng.random_range(0..10) {
        0 => *range.start(),
        1..4 => *range.end(),
        4 => (range.end() - 1).max(*range.start()),
        _ => rng.random_range(range),
    }
}

/// Draws a field that is neither in `range` nor 0.
fn outside(range: RangeInclusive<usize>, rng: &mut impl Rng) -> usize {
    let (least, most) = range.clone().into_inner();
    match rng.random_range(0..5) {
        0 if least > 1 => least - 1,
        1 if least > 1 => rng.random_range(1..least),
        2 => rng.random_range(most + 1..=u16::MAX.into()),
        // A core that ignored a field's top bit would take this for a valid one.
        3 if most < 1 << 15 => rng.random_range(range) | 1 << 15,
        _ => most + 1,
    }
}

/// Packs the code, k and n. The last field means nothing for an LDPC code, so it is random.
fn pack(fields: [usize; 3], rng: &mut impl Rng) -> u64 {
    let ignored = u64::from(rng.random::<u16>());
    fields.into_iter().rev().fold(ignored, |word, field| word << 16 | field as u64)
}
