//! One line of a data file, and its words.

use super::format1_compat::data_of;
use super::whole;
use crate::support::Place;

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    source: &'a str,
    /// The line's number, counting from 1.
    pub number: usize,
    text: &'a str,
    /// The text without its comment, and without the program text around a pasted array.
    pub data: &'a str,
    /// Whether the line ends in MATLAB's `...`.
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
        let data = data_of(text);
        let continued = data.trim_end().strip_suffix("...").filter(|rest| !rest.trim().is_empty());
        let (data, is_continued) = (continued.unwrap_or(data), continued.is_some());
        Self { source, number, text, data, is_continued }
    }

    /// Narrows the line to `data`, which is a slice of it.
    pub(crate) fn with_data(self, data: &'a str) -> Self {
        Self { data, ..self }
    }

    pub(crate) fn has_words(self) -> bool {
        self.data.contains(|c| !is_separator(c))
    }

    /// Returns the fields between blanks, commas, semicolons, brackets and quotes.
    pub(crate) fn words(self) -> impl Iterator<Item = &'a str> + Clone {
        self.data.split(is_separator).filter(|word| !word.is_empty())
    }

    /// Returns the fields of a line whose commas are decimal commas.
    pub(crate) fn words_with_commas(self) -> impl Iterator<Item = &'a str> + Clone {
        self.data.split(|c| c != ',' && is_separator(c)).filter(|word| !word.is_empty())
    }

    /// Returns the text after the line's last `#`.
    pub(crate) fn comment(self) -> &'a str {
        self.text.rsplit_once('#').map_or("", |parts| parts.1)
    }

    /// Returns whether the line could be a spreadsheet's numbering of three or more columns.
    pub(crate) fn counts_columns(self) -> bool {
        let first = self.words().next().and_then(whole).filter(|first| matches!(first, 0 | 1));
        let is_next = |(word, number)| whole(word) == Some(number);
        self.words().nth(2).is_some()
            && first.is_some_and(|first| self.words().zip(first..).all(is_next))
    }

    pub(crate) fn place(self) -> Place {
        self.place_of(self.text)
    }

    /// Returns the place of `word`, which is a slice of this line.
    pub(crate) fn place_of(self, word: &str) -> Place {
        let start = word.as_ptr().addr() - self.text.as_ptr().addr();
        Place::in_line(self.source, self.number, self.text, start..start + word.len())
    }
}
