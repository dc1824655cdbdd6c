//! Tables as Verilog concatenations, with a comment on each line.

use itertools::Itertools;
use serde::Serialize;

/// The number of entries in one line of a table.
const LINE_ENTRIES: usize = 8;

/// One line of a Verilog concatenation.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Row {
    pub bits: usize,
    pub literal: String,
    pub comment: String,
}

/// The rows of a Verilog concatenation, highest first.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Table(pub Vec<Row>);

impl Table {
    pub(crate) fn bits(&self) -> usize {
        self.0.iter().map(|row| row.bits).sum()
    }

    pub(crate) fn padded(mut self, bits: usize) -> Self {
        let spare = bits - self.bits();
        if spare > 0 {
            self.0.insert(
                0,
                Row { bits: spare, literal: format!("{spare}'d0"), comment: "spare".into() },
            );
        }
        self
    }
}

/// Returns the width of an entry's slot in a table. It is a whole number of hexadecimal digits, and
/// a power of two, so that indexing needs no multiplier.
pub(crate) fn slot_bits(entry_bits: usize) -> usize {
    entry_bits.next_power_of_two().max(4)
}

/// Lays `entries` out as `list` does, in the byte slots that the module `translate` reads.
pub(crate) fn byte_list(name: &str, entries: &[u8], count: usize) -> Vec<Row> {
    list(name, &entries.iter().map(|&entry| entry.into()).collect_vec(), count, 8)
}

/// Lays `entries` out in `count` slots. The last entry fills any spare slots.
pub(crate) fn list(name: &str, entries: &[u16], count: usize, slot_bits: usize) -> Vec<Row> {
    let indices = (0..count).rev().collect_vec();
    let row = |indices: &[usize]| Row {
        bits: slot_bits * indices.len(),
        literal: indices
            .iter()
            .map(|&i| format!("{slot_bits}'d{}", entries[i.min(entries.len() - 1)]))
            .join(", "),
        comment: format!("{name} {} down to {}", indices[0], indices[indices.len() - 1]),
    };
    indices.chunks(LINE_ENTRIES).map(row).collect()
}

/// Returns comment lines that give the LLR of each magnitude.
pub(crate) fn llr_lines(prefix: &str, llrs: &[f64]) -> Vec<String> {
    let line = |(index, llrs): (usize, &[f64])| {
        let llrs = llrs.iter().map(|llr| format!("{llr:.2}")).join(" ");
        format!("{prefix}LLRs from magnitude {}: {llrs}", index * LINE_ENTRIES)
    };
    llrs.chunks(LINE_ENTRIES).enumerate().map(line).collect()
}
