//! ROMs whose words are made of numeric fields.

use itertools::Itertools;
use serde_json::{Value, json};

use super::bits_for;
use crate::support::render;

/// One field of a ROM word: a width in bits, and values of that width, lowest first.
pub(crate) type Field = (usize, Vec<usize>);

/// One word of a ROM.
pub(crate) struct Word {
    /// The word's fields, highest first.
    pub fields: Vec<Field>,
    pub comment: String,
}

impl From<Vec<Field>> for Word {
    fn from(fields: Vec<Field>) -> Self {
        Self { fields, comment: String::new() }
    }
}

/// Returns a hexadecimal literal of `bits`, which come lowest first.
pub(crate) fn literal(bits: impl IntoIterator<Item = bool>) -> String {
    let bits = bits.into_iter().collect_vec();
    let digit = |bits: &[bool]| bits.iter().rev().fold(0, |digit, &bit| digit << 1 | u8::from(bit));
    format!(
        "{}'h{}",
        bits.len(),
        bits.chunks(4).rev().map(|four| format!("{:x}", digit(four))).join("")
    )
}

/// Returns the fields for a long row of `bits`, which come lowest first. They take little memory.
pub(crate) fn packed(bits: &[bool]) -> impl Iterator<Item = Field> {
    let value =
        |bits: &[bool]| bits.iter().rev().fold(0, |value, &bit| value << 1 | usize::from(bit));
    let (whole, rest) = bits.split_at(bits.len() / 32 * 32);
    let rest = (1, rest.iter().copied().map_into().collect_vec());
    [rest, (32, whole.chunks(32).map(value).collect())]
        .into_iter()
        .filter(|field| !field.1.is_empty())
}

/// Formats a single number in decimal, a few flags in binary, and any other field in hexadecimal.
fn field_literal((width, values): &Field) -> String {
    match values[..] {
        [value] if *width > 1 => format!("{width}'d{value}"),
        _ if *width == 1 && values.len() <= 8 => {
            format!("{}'b{}", values.len(), values.iter().rev().format(""))
        }
        _ => literal(
            values.iter().flat_map(|value| (0..*width).map(move |bit| value >> bit & 1 == 1)),
        ),
    }
}

/// Generates the ROM `name`. `purpose` has the lines of its opening comment.
pub(crate) fn module(
    name: &'static str,
    purpose: &[&str],
    words: impl IntoIterator<Item = impl Into<Word>>,
) -> (&'static str, String) {
    styled(name, purpose, words.into_iter().map_into().collect(), false)
}

/// Generates a ROM as `module` does, but asks for block RAM if it has more words than fit a LUT.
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
    let line = |word: &Word| {
        let fields = word.fields.iter().map(field_literal).join(", ");
        json!({"word": fields, "comment": word.comment})
    };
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

/// The positions of the message bits among the hard decisions that `run_emitter` stores.
pub(crate) struct Runs {
    /// Each run is a word, the run's first lane in that word, and its length.
    runs: Vec<[usize; 3]>,
    lanes: usize,
}

impl Runs {
    /// `positions` has the word and the lane of each message bit.
    pub(crate) fn new(positions: impl Iterator<Item = (usize, usize)>, lanes: usize) -> Self {
        let positions = positions.collect_vec();
        let runs = positions.chunk_by(|a, b| (a.0, a.1 + 1) == *b);
        Self { runs: runs.map(|run| [run[0].0, run[0].1, run.len()]).collect(), lanes }
    }

    pub(crate) fn count(&self) -> usize {
        self.runs.len()
    }

    /// Generates the ROM of the runs, for a `run_emitter` that stores this many `words`.
    pub(crate) fn module(&self, words: usize) -> (&'static str, String) {
        let fields = |(index, &[word, lane, length]): (usize, &[usize; 3])| {
            vec![
                (1, vec![usize::from(index + 1 == self.count())]),
                (bits_for(words - 1), vec![word]),
                (bits_for(self.lanes - 1), vec![lane]),
                (bits_for(self.lanes), vec![length]),
            ]
        };
        let purpose = [
            "A ROM of the runs of message bits among the hard decisions. A run's fields are:",
            "  last    It is the frame's last run.",
            "  word    The word of decisions that holds it.",
            "  offset  Its first bit in that word.",
            "  count   Its length in bits.",
        ];
        module("message_runs", &purpose, self.runs.iter().enumerate().map(fields))
    }
}
