//! Reads text as editors, spreadsheets and scripts save it.

mod format1_compat;
mod line;
mod number;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use super::{Error, Result, progress};
pub(crate) use format1_compat::repaired;
pub(crate) use line::{Line, Word};
pub(crate) use number::{bits, normalized, real, whole};

pub(crate) const MIB: u64 = 1 << 20;

/// A user's file, with its encoding and line ends normalized.
pub(crate) struct Text {
    pub name: String,
    pub content: String,
    /// The number of title lines, once it is known.
    titles: OnceLock<usize>,
}

impl Text {
    pub(crate) fn new(name: &str, bytes: &[u8]) -> Self {
        let (decoded, ..) = format1_compat::unmarked_encoding(bytes).decode(bytes);
        let mut content = decoded.into_owned();
        // A file that was saved twice may have a second byte-order mark.
        content.drain(..content.len() - content.trim_start_matches('\u{feff}').len());
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.to_owned(), content, titles: OnceLock::new() }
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

    pub(crate) fn is_json(&self) -> bool {
        self.content.trim_start().starts_with('{')
    }

    /// Returns the lines that are not empty, even those that hold no word.
    pub(crate) fn all_lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        let lines = self.content.lines().zip(1..).filter(|line| !line.0.is_empty());
        lines.map(|(text, number)| Line::new(&self.name, number, text))
    }

    /// Returns the lines that hold more than blanks and a comment.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.all_lines().filter(|line| line.has_words())
    }

    /// Returns the first lines, if they are titles and data follows them.
    pub(crate) fn titles(&self) -> impl Iterator<Item = Line<'_>> {
        self.lines().take(self.title_count())
    }

    fn title_count(&self) -> usize {
        const MOST: usize = 100;
        let count = || self.lines().take(MOST + 1).position(|line| !line.is_title());
        *self.titles.get_or_init(|| count().unwrap_or(0))
    }

    /// Tells the user which lines were taken for titles, where a dropped line of data would not
    /// show.
    pub(crate) fn note_titles(&self) {
        for title in self.titles() {
            progress::note(&format!("line {} of {} is taken for a title", title.number, self.name));
        }
    }

    /// Returns the lines that follow the titles.
    pub(crate) fn body(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.lines().skip(self.title_count())
    }

    /// Returns all words that follow the titles.
    pub(crate) fn words(&self) -> impl Iterator<Item = Word<'_>> + Clone {
        self.body().flat_map(|line| line.words().map(move |text| Word { line, text }))
    }
}

pub(crate) fn too_large(path: &Path, limit: u64) -> Error {
    Error::input(format!("{} is larger than the limit of {} MiB", path.display(), limit / MIB))
        .help("check that this is the right file")
}

/// Returns the word that names an enum's variant in the design file.
pub(crate) fn word(choice: impl serde::Serialize) -> String {
    serde_json::json!(choice).as_str().unwrap_or_default().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(bytes: &[u8]) -> Vec<Vec<String>> {
        let text = Text::new("file", bytes);
        text.body().map(|line| line.words().map(str::to_owned).collect()).collect()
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
            b"5G NR, rate 1/2\n802.11n (648,540)\nN = 648\n1 2\n3 4",
            b"H = np.array([[1, 2],\n [3, 4]],\n dtype=int8)",
            b"```text\n1 2\n3 4\n```",
            b"H = [1 2 ...\n3 4];",
            b"int h[2][2] = {{1, 2},\n{3, 4}};",
            &utf16(u16::to_le_bytes),
            &utf16(u16::to_be_bytes),
            &utf16(u16::to_le_bytes)[2..],
            &utf16(u16::to_be_bytes)[2..],
            b"1\xa02\n3\xa04",
        ] {
            assert_eq!(words(saved), clean, "{}", String::from_utf8_lossy(saved));
        }
    }

    #[test]
    fn a_damaged_line_of_data_is_no_title() {
        for first in ["NaN 1 2", "N/A,1,0", "1 O 1 1", "01x1", "#DIV/0!,2", "x 1 2 3 4 5 6 7"] {
            assert_eq!(words(format!("{first}\n1 2").as_bytes()).len(), 2, "{first}");
        }
        assert_eq!(words(b"only\nwords").len(), 2);
    }
}
