//! ROMs whose words are made of numeric fields.

use itertools::Itertools;
use serde_json::{Value, json};

use super::bits_for;
use crate::support::render;

/// A width, and values of that width, lowest first.
pub(crate) type Field = (usize, Vec<usize>);

/// One word of a ROM.
pub(crate) struct Word {
    /// Highest first.
    pub fields: Vec<Field>,
    pub comment: String,
}

impl From<Vec<Field>> for Word {
    fn from(fields: Vec<Field>) -> Self {
        Self { fields, comment: String::new() }
    }
}

/// A hexadecimal literal of `bits`, which come lowest first.
pub(crate) fn literal(bits: impl IntoIterator<Item = bool>) -> String {
    let bits = bits.into_iter().collect_vec();
    let digit = |bits: &[bool]| bits.iter().rev().fold(0, |digit, &bit| digit << 1 | u8::from(bit));
    format!(
        "{}'h{}",
        bits.len(),
        bits.chunks(4).rev().map(|four| format!("{:x}", digit(four))).join("")
    )
}

/// The named module. `purpose` are the lines of its opening comment.
pub(crate) fn module(
    name: &'static str,
    purpose: &[&str],
    words: impl IntoIterator<Item = impl Into<Word>>,
) -> (&'static str, String) {
    styled(name, purpose, words.into_iter().map_into().collect(), false)
}

/// The same, but it asks for block RAM once it has more words than a LUT.
pub(crate) fn block_module(
    name: &'static str,
    purpose: &[&str],
    words: Vec<Word>,
) -> (&'static str, String) {
    let is_block = words.len() > 64;
    styled(name, purpose, words, is_block)
}

fn styled(
    name: &'static str,
    purpose: &[&str],
    words: Vec<Word>,
    is_block: bool,
) -> (&'static str, String) {
    let field = |(width, values): &Field| {
        literal(values.iter().flat_map(|value| (0..*width).map(move |bit| value >> bit & 1 == 1)))
    };
    let line = |word: &Word| json!({"word": word.fields.iter().map(field).join(", "), "comment": word.comment});
    let values = json!({
        "module": name,
        "purpose": purpose,
        "is_block": is_block,
        "tables": words.iter().map(line).collect_vec(),
        "address_bits": bits_for(words.len() - 1),
        "width": words[0].fields.iter().map(|(width, values)| width * values.len()).sum::<usize>(),
    });
    (name, commented(&values))
}

/// Renders a ROM whose words the caller has laid out, as `templates/rom.v.j2` takes them.
pub(crate) fn commented(values: &Value) -> String {
    render(include_str!("templates/rom.v.j2"), values)
}

/// Where a message sits among the decisions that `run_emitter` holds.
pub(crate) struct Runs {
    /// Each is a word, its first lane there, and a length.
    runs: Vec<[usize; 3]>,
    lanes: usize,
}

impl Runs {
    /// `places` are each message bit's word and lane.
    pub(crate) fn new(places: impl Iterator<Item = (usize, usize)>, lanes: usize) -> Self {
        let places = places.collect_vec();
        let runs = places.chunk_by(|a, b| (a.0, a.1 + 1) == *b);
        Self { runs: runs.map(|run| [run[0].0, run[0].1, run.len()]).collect(), lanes }
    }

    pub(crate) fn count(&self) -> usize {
        self.runs.len()
    }

    pub(crate) fn module(&self, word_bits: usize) -> (&'static str, String) {
        let fields = |(index, &[word, lane, length]): (usize, &[usize; 3])| {
            vec![
                (1, vec![usize::from(index + 1 == self.count())]),
                (word_bits, vec![word]),
                (bits_for(self.lanes - 1), vec![lane]),
                (bits_for(self.lanes), vec![length]),
            ]
        };
        let purpose = [
            "Where the message sits, in runs: {whether it is the last, its word, its first bit there, its length}.",
        ];
        module("message_runs", &purpose, self.runs.iter().enumerate().map(fields))
    }
}
