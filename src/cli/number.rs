//! Parsers for the numbers that options take.

use std::ops::RangeInclusive;

use crate::simulate::MAX_FRAMES;
use crate::support::text;

/// Parses a count such as 100 or 1e9. It is capped at `MAX_FRAMES`, which is never reached either.
pub(super) fn count(word: &str) -> Result<u64, &'static str> {
    let number = text::real(word).filter(|number| *number >= 1.0 && number.fract() == 0.0);
    number.map(|number| MAX_FRAMES.min(number as u64)).ok_or("give a whole number, 1 or more")
}

pub(super) fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |word| {
        let number = text::real(word).filter(|number| range.contains(number));
        number.ok_or_else(|| format!("give a number from {:?} to {:?}", range.start(), range.end()))
    }
}
