//! A matrix file's numbers, whatever lines they stand on.

use std::ops::RangeInclusive;

use crate::support::{Error, Result, Word, text};

/// Parses a whole number. A dash stands for -1, as in the standards' tables.
pub(super) fn value(word: &str) -> Option<i64> {
    if text::normalized(word) == "-" { Some(-1) } else { text::whole(word) }
}

pub(super) struct Numbers<'a, I> {
    words: I,
    last: Option<Word<'a>>,
    name: &'a str,
    /// A description of the file's format, which every error gives as its remedy.
    format: &'static str,
}

impl<'a, I: Iterator<Item = Word<'a>>> Numbers<'a, I> {
    pub(super) fn new(words: I, name: &'a str, format: &'static str) -> Self {
        Self { words, last: None, name, format }
    }

    /// Points at the number that was read last.
    pub(super) fn locate(&self, error: Error) -> Error {
        error.at(self.last.map(Word::place))
    }

    pub(super) fn error(&self, message: String) -> Error {
        self.locate(Error::input(message).help(self.format))
    }

    pub(super) fn next(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<Option<i64>> {
        let Some(word) = self.words.next() else { return Ok(None) };
        self.last = Some(word);
        let (least, most) = (range.start(), range.end());
        match value(word.text).filter(|number| range.contains(number)) {
            None => {
                Err(self.error(format!("{what} must be a whole number from {least} to {most}")))
            }
            number => Ok(number),
        }
    }

    pub(super) fn required(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64> {
        self.next(what, range)?
            .ok_or_else(|| self.error(format!("{} is cut short: {what} is missing", self.name)))
    }

    pub(super) fn count(&mut self, what: &str, range: RangeInclusive<usize>) -> Result<usize> {
        self.required(what, *range.start() as i64..=*range.end() as i64).map(|count| count as usize)
    }
}
