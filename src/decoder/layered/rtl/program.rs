//! The two programs of a layered core: what it reads in each step, and what it writes.

use itertools::Itertools;

use super::schedule::{Edge, Schedule};
use crate::code::Circulant;
use crate::decoder::layered::LayeredDesign;
use crate::hdl::{Word, bits_for, rom};
use crate::quantize::FixedTables;

/// A step of the first program that reads a word.
#[derive(Clone, Default)]
pub(super) struct Read {
    is_check: bool,
    is_last: bool,
    is_fresh: bool,
    is_handed: bool,
    word: usize,
    shift: usize,
    final_shift: usize,
    edge: usize,
    place: usize,
    table: usize,
    comment: String,
}

pub(super) struct Program<'a> {
    tables: &'a FixedTables,
    units: usize,
    pub parts: usize,
    pub sent_words: usize,
    /// The checks, and then a row for each word that is in none. Its table of zeros only lets the
    /// word reach the decisions.
    pub rows: Vec<Vec<Circulant>>,
    checks: usize,
    pub schedule: Schedule,
    /// For each word: how a pass leaves it rotated.
    final_rotations: Vec<usize>,
}

impl<'a> Program<'a> {
    pub(super) fn new(layered: &LayeredDesign, tables: &'a FixedTables, units: usize) -> Self {
        let (blocks, parts) = (layered.blocks().split(units), layered.lifting / units);
        let layer = |layer: &usize| &blocks.rows[layer * parts..(layer + 1) * parts];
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
        Self { tables, units, parts, sent_words, rows, checks, schedule, final_rotations }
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

    pub(super) fn word_bits(&self) -> usize {
        bits_for(self.final_rotations.len() - 1)
    }

    /// At least one for each of the rotator's two stages.
    pub(super) fn shift_bits(&self) -> usize {
        bits_for(self.units - 1).max(3)
    }

    pub(super) fn edge_bits(&self) -> usize {
        bits_for(self.schedule.edges.len() - 1)
    }

    pub(super) fn place_bits(&self) -> usize {
        bits_for(self.schedule.places - 1)
    }

    /// What takes a word from one rotation to another.
    fn shift(&self, from: usize, to: usize) -> usize {
        (to + self.units - from) % self.units
    }

    /// Whether the edge before it is in the same row and word.
    pub(super) fn is_handed(&self, edge: usize) -> bool {
        let home =
            |edge: usize| self.schedule.edges.get(edge).map(|at| (at.row, at.circulant.column));
        edge > 0 && home(edge - 1) == home(edge)
    }

    pub(super) fn pass(&self) -> Vec<Option<Read>> {
        let mut steps = vec![None; self.schedule.steps];
        let (mut rotations, mut numbers) = (vec![None; self.final_rotations.len()], 0..);
        for edges in self.schedule.edges.chunk_by(|a, b| a.row == b.row) {
            let last_read = edges.iter().map(|edge| edge.read).max();
            for (&Edge { row, circulant, read, place, .. }, edge) in edges.iter().zip(&mut numbers)
            {
                let word = circulant.column;
                steps[read] = Some(Read {
                    is_check: row < self.checks,
                    is_last: Some(read) == last_read,
                    is_fresh: rotations[word].is_none(),
                    is_handed: self.is_handed(edge),
                    word,
                    shift: self.shift(rotations[word].unwrap_or(0), circulant.shift),
                    final_shift: self.shift(self.final_rotations[word], circulant.shift),
                    edge,
                    place,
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

    /// The steps that read the decisions of these block columns.
    pub(super) fn unload(&self, columns: &[usize]) -> Vec<Option<Read>> {
        let read = |word: usize| {
            let (final_shift, comment) =
                (self.shift(self.final_rotations[word], 0), format!("unload word {word}"));
            Some(Read { word, final_shift, comment, ..Read::default() })
        };
        let words = |column: &usize| {
            (column * self.parts..(column + 1) * self.parts).map(read).collect_vec()
        };
        let pause = if self.parts > 1 && self.units > 1 { self.parts } else { 0 };
        columns.iter().map(words).collect_vec().join(&vec![None; pause][..])
    }

    pub(super) fn reads(&self, steps: Vec<Option<Read>>) -> (&'static str, String) {
        let word = |step: Option<Read>| {
            let reads = step.is_some();
            let read = step.unwrap_or_else(|| Read { comment: "wait".into(), ..Read::default() });
            let is_punctured = read.is_fresh && read.word >= self.sent_words;
            let flags =
                [read.is_handed, is_punctured, read.is_fresh, read.is_last, read.is_check, reads];
            let fields = vec![
                (1, flags.map(usize::from).to_vec()),
                (self.word_bits(), vec![read.word]),
                (self.shift_bits(), vec![read.shift]),
                (self.shift_bits(), vec![read.final_shift]),
                (self.edge_bits(), vec![read.edge]),
                (self.place_bits(), vec![read.place]),
                (self.table_bits(), vec![read.table]),
            ];
            Word { fields, comment: read.comment }
        };
        let purpose = [
            "What each step reads: {flags, the word, its shift, its shift from how a pass leaves it, the edge's",
            "number, its place, its table}. The flags, highest first: the step reads; for a check; that check's",
            "last edge; no earlier row has the word; which is punctured too; the edge is handed a sum.",
        ];
        rom::block_module("layered_reads", &purpose, steps.into_iter().map(word).collect())
    }

    pub(super) fn writes(&self) -> (&'static str, String) {
        let edges = &self.schedule.edges;
        let fields = |(number, edge): (usize, &Edge)| {
            let next = edges.get(number + 1);
            let heir = next.filter(|_| self.is_handed(number + 1));
            let handing =
                heir.map_or(0, |heir| self.shift(edge.circulant.shift, heir.circulant.shift));
            vec![
                (1, vec![next.is_none_or(|next| next.row != edge.row).into()]),
                (self.word_bits(), vec![edge.circulant.column]),
                (self.place_bits(), vec![edge.place]),
                (self.table_bits(), vec![self.table(edge.row)]),
                (self.shift_bits(), vec![handing]),
            ]
        };
        let purpose = [
            "The edges in the order of their writing: {whether it is its row's last, its word, its place, its",
            "table, the shift by which it hands its sum on}.",
        ];
        rom::module("layered_writes", &purpose, edges.iter().enumerate().map(fields))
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
