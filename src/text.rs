//! Reads text as editors, spreadsheets and scripts save it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, Place, Result};

pub(crate) const MIB: u64 = 1 << 20;

/// Read as a comment, one of these in a line's first cell would drop the whole line unnoticed.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

/// A user's file, with its encoding and line ends normalized.
pub(crate) struct Text {
    pub name: String,
    pub content: String,
}

impl Text {
    pub(crate) fn new(name: &str, bytes: &[u8]) -> Self {
        let content = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
        Self { name: name.to_owned(), content }
    }

    /// Reads the file, unless it holds more than `limit` bytes.
    pub(crate) fn read(path: &Path, limit: u64) -> Result<Self> {
        let file = File::open(path).map_err(|cause| Error::file("read", path, &cause))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size > limit {
            return Err(too_large(path, limit));
        }
        Self::read_from(file, path, limit)
    }

    pub(crate) fn read_from(reader: impl Read, path: &Path, limit: u64) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = reader.take(limit + 1).read_to_end(&mut bytes);
        read.map_err(|cause| Error::file("read", path, &cause))?;
        if bytes.len() as u64 > limit {
            return Err(too_large(path, limit));
        }
        Ok(Self::new(&path.display().to_string(), &bytes))
    }

    /// The lines that hold more than blanks and a comment.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.content.lines().zip(1..);
        lines
            .map(|(text, number)| Line { source: &self.name, number, text })
            .filter(|line| line.words().next().is_some())
    }
}

pub(crate) fn too_large(path: &Path, limit: u64) -> Error {
    Error::input(format!("{} is larger than the limit of {} MiB", path.display(), limit / MIB))
        .help("check that this is the right file")
}

fn decode(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        // What is not UTF-8 is most often Latin-1, whose bytes are its code points.
        _ => str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned),
    };
    text.trim_start_matches('\u{feff}').to_owned()
}

/// One line of a data file.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    source: &'a str,
    number: usize,
    text: &'a str,
}

impl<'a> Line<'a> {
    /// The fields before any comment, between blanks, commas, semicolons, brackets and quotes.
    pub(crate) fn words(self) -> impl Iterator<Item = &'a str> {
        let opens_comment = |&(at, _): &(usize, &str)| {
            !SPREADSHEET_ERRORS.iter().any(|error| self.text[at..].starts_with(error))
        };
        let comment = self.text.match_indices(['#', '%']).find(opens_comment);
        let data = comment.map_or(self.text, |(at, _)| &self.text[..at]);
        let data = data.split("//").next().unwrap_or_default();
        data.split(|c: char| c.is_whitespace() || ",;[]\"\u{feff}".contains(c))
            .filter(|word| !word.is_empty())
    }

    /// What follows its last `#`.
    pub(crate) fn comment(self) -> &'a str {
        self.text.rsplit_once('#').map_or("", |parts| parts.1)
    }

    /// Whether it starts with a word, not with a number.
    pub(crate) fn is_title(self) -> bool {
        self.words().next().is_some_and(|word| word.starts_with(char::is_alphabetic))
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

/// Parses a real number, with a typeset minus too. NaN is not one.
pub(crate) fn real(word: &str) -> Option<f64> {
    let number = word.parse().or_else(|_| word.replace(['\u{2212}', '\u{2013}'], "-").parse());
    number.ok().filter(|number: &f64| !number.is_nan())
}

/// Parses a whole number, also where it was saved as a real one (`3.000e+00`).
pub(crate) fn whole(word: &str) -> Option<i64> {
    let from_real = || real(word).filter(|x| x.fract() == 0.0 && x.abs() < 1e15).map(|x| x as i64);
    word.parse().ok().or_else(from_real)
}

/// Reads a word as bits: a run of `0` and `1`, or one bit saved as a real number.
pub(crate) fn bits(word: &str) -> Option<Vec<u8>> {
    if word.bytes().all(|byte| matches!(byte, b'0' | b'1')) {
        return Some(word.bytes().map(|byte| byte - b'0').collect());
    }
    whole(word).filter(|bit| matches!(bit, 0 | 1)).map(|bit| vec![bit as u8])
}

/// The word that names an enum's variant in the design file.
pub(crate) fn word(choice: impl serde::Serialize) -> String {
    serde_json::json!(choice).as_str().unwrap_or_default().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(bytes: &[u8]) -> Vec<Vec<String>> {
        let text = Text::new("file", bytes);
        text.lines().map(|line| line.words().map(str::to_owned).collect()).collect()
    }

    #[test]
    fn saved_forms_read_like_the_clean_one() {
        let clean = words(b"1 2\n3 4\n");
        let utf16 = |unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
            "\u{feff}1 2\r\n3 4".encode_utf16().flat_map(unit).collect()
        };
        for saved in [
            "\u{feff}1,2\r\n\r\n3;4".as_bytes(),
            "# title\n1\t2 % note\r3\u{a0}4 // note\n".as_bytes(),
            b"# caf\xe9\n[1, 2]\n\"3\",\"4\"\n",
            &utf16(u16::to_le_bytes),
            &utf16(u16::to_be_bytes),
        ] {
            assert_eq!(words(saved), clean, "{saved:?}");
        }
    }

    #[test]
    fn numbers() {
        assert_eq!(real("\u{2212}1.5"), Some(-1.5));
        assert_eq!(real("NaN"), None);
        assert_eq!(whole("3.000e+00"), Some(3));
        assert_eq!(whole("3.5"), None);
        assert_eq!(bits("0110"), Some(vec![0, 1, 1, 0]));
        assert_eq!(bits("1.0e+00"), Some(vec![1]));
        assert_eq!(bits("012"), None);
    }
}
