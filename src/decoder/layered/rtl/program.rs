//! The two programs of a layered core: what it reads in each step, and what it writes.

use itertools::Itertools;

use super::schedule::{Edge, Schedule};
use crate::code::Circulant;
use crate::decoder::layered::LayeredDesign;
use crate::hdl::{Word, bits_for, rom};
use crate::quantize::FixedTables;

/// A step of the read program that reads a word. `Program::read_program` describes the fields.
#[derive(Clone, Default)]
pub(super) struct Read {
    is_check: bool,
    is_last: bool,
    is_first_use: bool,
    is_forwarded: bool,
    word: usize,
    shift: usize,
    final_shift: usize,
    edge: usize,
    entry: usize,
    table: usize,
    comment: String,
}

pub(super) struct Program<'a> {
    tables: &'a FixedTables,
    units: usize,
    /// The number of words in a block column.
    pub column_words: usize,
    /// The number of words in a frame, which leaves out the punctured ones.
    pub sent_words: usize,
    /// The rows of checks, and then a dummy row for each word that is in no check. A dummy row has
    /// a table of zeros, and only lets its word reach the decisions.
    pub rows: Vec<Vec<Circulant>>,
    /// The number of rows that are checks.
    checks: usize,
    pub schedule: Schedule,
    /// The rotation in which a pass leaves each word.
    final_rotations: Vec<usize>,
}

impl<'a> Program<'a> {
    pub(super) fn new(layered: &LayeredDesign, tables: &'a FixedTables, units: usize) -> Self {
        let (blocks, column_words) = (layered.blocks().split(units), layered.lifting / units);
        let layer = |layer: &usize| &blocks.rows[layer * column_words..(layer + 1) * column_words];
        let mut rows = layered.layers.iter().flat_map(layer).cloned().collect_vec();
        let checks = rows.len();
        let idle = blocks.column_degrees().into_iter().positions(|degree| degree == 0);
        rows.extend(idle.map(|column| vec![Circulant { column, shift: 0 }]));
        let schedule = Schedule::new(&rows, blocks.columns);
        let mut final_rotations = vec![0; blocks.columns];
        for Edge { circulant, .. } in &schedule.edges {
            final_rotations[circulant.column] = circulant.shift;
        }
        let sent_words = layered.code.n() / units;
        Self { tables, units, column_words, sent_words, rows, checks, schedule, final_rotations }
    }

    pub(super) fn table_count(&self) -> usize {
        self.tables.classes() + usize::from(self.rows.len() > self.checks)
    }

    fn table(&self, row: usize) -> usize {
        if row < self.checks {
            self.tables.class(self.rows[row].len())
        } else {
            self.tables.classes()
        }
    }

    pub(super) fn table_bits(&self) -> usize {
        bits_for(self.table_count() - 1)
    }

    pub(super) fn words(&self) -> usize {
        self.final_rotations.len()
    }

    fn index_bits(&self) -> usize {
        bits_for(self.words() - 1)
    }

    /// Returns the width of a shift, which has some bits for each of the rotator's two stages.
    fn shift_bits(&self) -> usize {
        bits_for(self.units - 1).max(3)
    }

    fn edge_bits(&self) -> usize {
        bits_for(self.schedule.edges.len() - 1)
    }

    fn entry_bits(&self) -> usize {
        bits_for(self.schedule.buffer_entries - 1)
    }

    /// Returns the shift that takes a word from one rotation to another.
    fn shift(&self, from: usize, to: usize) -> usize {
        (to + self.units - from) % self.units
    }

    /// Returns whether the edge before this one is in the same row and word, and so forwards its
    /// sum.
    pub(super) fn is_forwarded(&self, edge: usize) -> bool {
        let row_and_word =
            |edge: usize| self.schedule.edges.get(edge).map(|at| (at.row, at.circulant.column));
        edge > 0 && row_and_word(edge - 1) == row_and_word(edge)
    }

    /// Returns the steps of one pass over the layers. A step that is `None` waits.
    pub(super) fn pass(&self) -> Vec<Option<Read>> {
        let mut steps = vec![None; self.schedule.steps];
        let (mut rotations, mut numbers) = (vec![None; self.final_rotations.len()], 0..);
        for edges in self.schedule.edges.chunk_by(|a, b| a.row == b.row) {
            let last_read = edges.iter().map(|edge| edge.read).max();
            for (&Edge { row, circulant, read, entry, .. }, edge) in edges.iter().zip(&mut numbers)
            {
                let word = circulant.column;
                steps[read] = Some(Read {
                    is_check: row < self.checks,
                    is_last: Some(read) == last_read,
                    is_first_use: rotations[word].is_none(),
                    is_forwarded: self.is_forwarded(edge),
                    word,
                    shift: self.shift(rotations[word].unwrap_or(0), circulant.shift),
                    final_shift: self.shift(self.final_rotations[word], circulant.shift),
                    edge,
                    entry,
                    table: self.table(row),
                    comment: format!("row {row}, word {word}, shift {}", circulant.shift),
                });
            }
            for Edge { circulant, .. } in edges {
                rotations[circulant.column] = Some(circulant.shift);
            }
        }
        steps
    }

    /// Returns the steps that read the decisions of these block columns.
    pub(super) fn unload(&self, columns: &[usize]) -> Vec<Option<Read>> {
        let read = |word: usize| {
            let (final_shift, comment) =
                (self.shift(self.final_rotations[word], 0), format!("unload word {word}"));
            Some(Read { word, final_shift, comment, ..Read::default() })
        };
        let words = |column: &usize| {
            (column * self.column_words..(column + 1) * self.column_words).map(read).collect_vec()
        };
        let pause = if self.column_words > 1 && self.units > 1 { self.column_words } else { 0 };
        columns.iter().map(words).collect_vec().join(&vec![None; pause][..])
    }

    pub(super) fn read_program(&self, steps: Vec<Option<Read>>) -> (&'static str, String) {
        let word = |step: Option<Read>| {
            let reads = step.is_some();
            let read = step.unwrap_or_else(|| Read { comment: "wait".into(), ..Read::default() });
            let is_punctured = read.is_first_use && read.word >= self.sent_words;
            let flags = [
                read.is_forwarded,
                is_punctured,
                read.is_first_use,
                read.is_last,
                read.is_check,
                reads,
            ];
            let fields = vec![
                (1, flags.map(usize::from).to_vec()),
                (self.index_bits(), vec![read.word]),
                (self.shift_bits(), vec![read.shift]),
                (self.shift_bits(), vec![read.final_shift]),
                (self.edge_bits(), vec![read.edge]),
                (self.entry_bits(), vec![read.entry]),
                (self.table_bits(), vec![read.table]),
            ];
            Word { fields, comment: read.comment }
        };
        let purpose = [
            "The read program: one pass over the layers, and then the steps that unload a result.",
            "A step's first field has these flags, highest first:",
            "  reads         The step reads a word. Otherwise it only waits.",
            "  is_check      The row is one of checks, and counts toward the syndrome.",
            "  last          This is the last edge that its row reads.",
            "  is_first_use  No earlier row of the pass has this word.",
            "  is_punctured  This is the first use of a punctured word.",
            "  is_forwarded  The edge is forwarded a sum by the edge that is written before it.",
            "Its other fields are:",
            "  word          The word of posteriors.",
            "  shift         The rotation to this edge from the word's last row, or from the channel.",
            "  final_shift   The rotation to this edge from where a pass leaves the word.",
            "  edge          The edge's address in the write program.",
            "  entry         The edge's entry in the v2c buffer.",
            "  table         The row's translation table.",
        ];
        rom::block_module("layered_read_program", &purpose, steps.into_iter().map(word).collect())
    }

    pub(super) fn write_program(&self) -> (&'static str, String) {
        let edges = &self.schedule.edges;
        let fields = |(number, edge): (usize, &Edge)| {
            let next = edges.get(number + 1);
            let receiver = next.filter(|_| self.is_forwarded(number + 1));
            let forward_shift = receiver
                .map_or(0, |receiver| self.shift(edge.circulant.shift, receiver.circulant.shift));
            vec![
                (1, vec![next.is_none_or(|next| next.row != edge.row).into()]),
                (self.index_bits(), vec![edge.circulant.column]),
                (self.entry_bits(), vec![edge.entry]),
                (self.table_bits(), vec![self.table(edge.row)]),
                (self.shift_bits(), vec![forward_shift]),
            ]
        };
        let purpose = [
            "The write program, which has the edges in the order of their writing. An edge's fields are:",
            "  last           This is the last edge that its row writes.",
            "  word           The word of posteriors.",
            "  entry          The edge's entry in the v2c buffer.",
            "  table          The row's translation table.",
            "  forward_shift  The rotation with which its sum is forwarded to the next edge, or else 0.",
        ];
        rom::module("layered_write_program", &purpose, edges.iter().enumerate().map(fields))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Standard;
    use crate::decoder::layered::rtl::schedule::PASS_GAP;
    use crate::testing::{decoder, standard};

    /// The steps do not depend on the lifting size, so each base graph is tried once.
    #[test]
    fn every_standard_takes_under_three_cycles_for_two_circulants() {
        let names = Standard::all().into_iter().map(Standard::name);
        let prefixes = ["wifi", "wimax-576", "ccsds-tc", "ccsds-ar4ja-k1024"];
        let names = names.filter(|name| prefixes.iter().any(|prefix| name.starts_with(prefix)));
        let nr = [(1, 46), (2, 42)].into_iter().flat_map(|(graph, most)| {
            (4..=most)
                .map(move |rows| (format!("5g-bg{graph}-z8"), format!("code.parity_rows={rows}")))
        });
        let quick =
            "quantization.method=min-sum quantization.bits=2 quantization.design_ebn0_db=20";
        for (name, rows) in names.map(|name| (name, String::new())).chain(nr) {
            let design = standard(&name, &format!("{rows} {quick} decoder.iterations=1"));
            let layered: &LayeredDesign = decoder(&design);
            let schedule =
                Program::new(layered, layered.tables.as_ref().unwrap(), layered.lifting).schedule;
            let frame =
                10 * (schedule.steps - 1 + PASS_GAP) + 1 + layered.code.k() / layered.lifting;
            assert!(frame < 15 * schedule.edges.len(), "{name} {rows}: {frame}");
        }
    }
}
