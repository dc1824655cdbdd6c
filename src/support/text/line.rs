//! One line of a data file, and its words.

use super::number::{bits, real, whole};
use crate::support::error::Place;

/// Read as a comment, one of these in a line's first cell would drop the whole line unnoticed.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

const MISSING_VALUES: [&str; 5] = ["nan", "na", "n/a", "null", "none"];

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    source: &'a str,
    /// From 1.
    pub number: usize,
    text: &'a str,
    /// Without a comment, and without the program text around a pasted array.
    pub data: &'a str,
    /// It ends in MATLAB's `...`.
    pub is_continued: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub line: Line<'a>,
    pub text: &'a str,
}

impl Word<'_> {
    pub(crate) fn place(self) -> Place {
        self.line.place_of(self.text)
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, ',' | ';' | '[' | ']' | '{' | '}' | '"' | '\u{feff}' | '\u{200b}')
}

impl<'a> Line<'a> {
    pub(super) fn new(source: &'a str, number: usize, text: &'a str) -> Self {
        // With no early end, this becomes vector code.
        let is_special = |byte| matches!(byte, b'#' | b'%' | b'/' | b'=' | b'(' | b')' | b'`');
        let is_plain = !text.bytes().fold(false, |any, byte| any | is_special(byte));
        let data = if is_plain { text } else { within_brackets(before_comment(text)) };
        let continued = data.trim_end().strip_suffix("...").filter(|rest| !rest.trim().is_empty());
        let (data, is_continued) = (continued.unwrap_or(data), continued.is_some());
        Self { source, number, text, data, is_continued }
    }

    /// With a part of its data only.
    pub(crate) fn with_data(self, data: &'a str) -> Self {
        Self { data, ..self }
    }

    pub(crate) fn has_words(self) -> bool {
        self.data.contains(|c| !is_separator(c))
    }

    /// The fields between blanks, commas, semicolons, brackets and quotes.
    pub(crate) fn words(self) -> impl Iterator<Item = &'a str> + Clone {
        self.data.split(is_separator).filter(|word| !word.is_empty())
    }

    /// The same where a comma is a decimal one.
    pub(crate) fn words_with_commas(self) -> impl Iterator<Item = &'a str> + Clone {
        self.data.split(|c| c != ',' && is_separator(c)).filter(|word| !word.is_empty())
    }

    /// What follows its last `#`.
    pub(crate) fn comment(self) -> &'a str {
        self.text.rsplit_once('#').map_or("", |parts| parts.1)
    }

    /// Whether it has too much prose to be a line of numbers with a slip in it.
    pub(crate) fn is_title(self) -> bool {
        const SAMPLE: usize = 64;
        let is_prose = |word: &&str| {
            word.chars().take(SAMPLE).any(char::is_alphabetic)
                && !word.starts_with('#')
                && !MISSING_VALUES.iter().any(|missing| word.eq_ignore_ascii_case(missing))
                && real(word).is_none()
                && bits(word).is_none()
        };
        let words: Vec<&str> = self.words().take(SAMPLE).collect();
        let prose = words.iter().copied().filter(is_prose).count();
        match words[..] {
            [first, ..] if first.starts_with(char::is_alphabetic) && is_prose(&first) => {
                words.len() <= 3 * prose + 2
            }
            [] | [_] => false,
            _ => words.len() <= 3 * prose,
        }
    }

    /// Whether it could be a spreadsheet's numbering of three or more columns, from 0 or 1.
    pub(crate) fn counts_columns(self) -> bool {
        let first = self.words().next().and_then(whole).filter(|first| matches!(first, 0 | 1));
        let is_next = |(word, number)| whole(word) == Some(number);
        self.words().nth(2).is_some()
            && first.is_some_and(|first| self.words().zip(first..).all(is_next))
    }

    pub(crate) fn place(self) -> Place {
        self.place_of(self.text)
    }

    /// Where `word`, a slice of this line, stands.
    pub(crate) fn place_of(self, word: &str) -> Place {
        let start = word.as_ptr().addr() - self.text.as_ptr().addr();
        Place::in_line(self.source, self.number, self.text, start..start + word.len())
    }
}

fn before_comment(text: &str) -> &str {
    let opens_comment = |&(at, byte): &(usize, u8)| match byte {
        b'#' => !SPREADSHEET_ERRORS.iter().any(|error| text[at..].starts_with(error)),
        b'/' => text[at..].starts_with("//"),
        // The fence around a block that is pasted from Markdown.
        b'`' => at == 0 && text.starts_with("```"),
        _ => byte == b'%',
    };
    text.bytes().enumerate().find(opens_comment).map_or(text, |(at, _)| &text[..at])
}

/// Drops `H = ` or `np.array(` before an array, and `, dtype=int8)` after it.
fn within_brackets(text: &str) -> &str {
    let text = text.split("dtype=").next().unwrap_or_default();
    let closed = text.trim_end().trim_end_matches([';', ')']);
    let text = if closed.ends_with(']') { closed } else { text };
    let value = text.split_once('=').map_or(text, |parts| parts.1).trim_start();
    let call = value.split_once('(').filter(|parts| parts.0.starts_with(char::is_alphabetic));
    let array = call.map_or(value, |parts| parts.1.trim_start());
    if array.starts_with(['[', '{']) { array } else { text }
}
