//! The block columns that an encoder makes for a frame, in order, whatever the width of its words.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::method::{Method, Piece};
use crate::code::{Circulant, LdpcCode, Placement};

/// One block column. Its bits from `length` on are zeros, and are not sent.
pub(super) struct Instruction {
    pub source: Source,
    pub length: usize,
    pub sends: bool,
    pub comment: String,
}

pub(super) enum Source {
    /// The next bits of the message.
    Message,
    Sum(Sum),
    /// The parity bits of an accumulator, from the sum of each block row's message bits.
    Accumulator(Vec<Sum>),
}

/// A sum of earlier instructions' columns, each with its shifts. Bit r of a column that is shifted
/// by s is its bit r + s, round the end.
#[derive(Clone, Default)]
pub(super) struct Sum(pub BTreeMap<usize, BTreeSet<usize>>);

impl Sum {
    fn add(&mut self, instruction: usize, shift: usize) {
        toggle(self.0.entry(instruction).or_default(), shift);
    }
}

impl FromIterator<(usize, usize)> for Sum {
    fn from_iter<T: IntoIterator<Item = (usize, usize)>>(terms: T) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(instruction, shift)| sum.add(instruction, shift));
        sum
    }
}

fn toggle(shifts: &mut BTreeSet<usize>, shift: usize) {
    if !shifts.remove(&shift) {
        shifts.insert(shift);
    }
}

impl Instruction {
    pub(super) fn sums(&self) -> &[Sum] {
        match &self.source {
            Source::Message => &[],
            Source::Sum(sum) => std::slice::from_ref(sum),
            Source::Accumulator(sums) => sums,
        }
    }
}

/// Lists a frame's instructions.
pub(super) fn of(code: &LdpcCode, method: &Method) -> Vec<Instruction> {
    let blocks = &method.blocks;
    let mut planner = Planner {
        code,
        method,
        lifting: blocks.lifting,
        instructions: Vec::new(),
        columns: vec![None; blocks.columns],
        is_message: vec![false; blocks.columns],
        row_sums: BTreeMap::new(),
        sent: 0,
        columns_to_send: code.n().div_ceil(blocks.lifting),
    };
    planner.load();
    if blocks.placement == Placement::Accumulator {
        let sums = (0..blocks.rows.len()).map(|row| planner.message_terms(row).collect()).collect();
        let last = planner.push(Source::Accumulator(sums), "parity bits".into());
        planner.instructions[last].sends = true;
        return planner.instructions;
    }
    match &method.spare_rows {
        Some(rows) => planner.gap_from_syndromes(rows),
        None => planner.gap_from_generator(),
    }
    planner.substitute();
    if let Placement::Filled { trailing, .. } = blocks.placement {
        let (source, comment) = (Source::Sum(Sum::default()), "trailing zeros".into());
        planner.instructions.push(Instruction { source, length: trailing, sends: true, comment });
    }
    planner.instructions
}

struct Planner<'a> {
    code: &'a LdpcCode,
    method: &'a Method,
    lifting: usize,
    instructions: Vec<Instruction>,
    /// The instruction that makes each of the code's block columns, and the shift that then gives
    /// it.
    columns: Vec<Option<(usize, usize)>>,
    is_message: Vec<bool>,
    /// The instructions that add up a block row's message bits, for the rows that need that twice.
    row_sums: BTreeMap<usize, usize>,
    /// The number of block columns that have been sent.
    sent: usize,
    columns_to_send: usize,
}

impl Planner<'_> {
    fn push(&mut self, source: Source, comment: String) -> usize {
        self.instructions.push(Instruction { source, length: self.lifting, sends: false, comment });
        self.instructions.len() - 1
    }

    /// Takes the newest instruction as one of the code's columns, and sends it if it is the next.
    fn define(&mut self, column: usize, shift: usize) {
        let newest = self.instructions.len() - 1;
        self.columns[column] = Some((newest, shift));
        if column == self.sent && column < self.columns_to_send {
            self.instructions[newest].sends = true;
            self.sent += 1;
        }
    }

    fn compute(&mut self, column: usize, sum: Sum) {
        self.push(Source::Sum(sum), format!("column {column}"));
        self.define(column, 0);
    }

    fn negative(&self, shift: usize) -> usize {
        (self.lifting - shift) % self.lifting
    }

    /// Returns the term for a circulant, whose column must have been made.
    fn term(&self, Circulant { column, shift }: Circulant) -> (usize, usize) {
        let (instruction, own) = self.columns[column].expect("the column comes earlier");
        (instruction, (own + shift) % self.lifting)
    }

    fn message_terms(&self, row: usize) -> impl Iterator<Item = (usize, usize)> {
        let edges = self.method.blocks.rows[row].iter();
        edges.filter(|edge| self.is_message[edge.column]).map(|&edge| self.term(edge))
    }

    fn parity_edges(&self, row: usize) -> impl Iterator<Item = Circulant> {
        self.method.blocks.rows[row].iter().copied().filter(|edge| !self.is_message[edge.column])
    }

    /// Loads the message. Each piece's instruction has the piece's index.
    fn load(&mut self) {
        for &Piece { column, offset, length, is_loose, .. } in &self.method.pieces {
            let bit = if is_loose { format!("bit {offset} of ") } else { String::new() };
            let index = self.push(Source::Message, format!("{bit}column {column}"));
            self.instructions[index].length = length;
            if !is_loose {
                self.is_message[column] = true;
                self.define(column, self.negative(offset));
            }
        }
    }

    /// Returns the shifts by which an instruction's column adds to block `column`. `word` is what
    /// its first bit alone gives.
    fn shifts(&self, word: &[bool], column: usize) -> impl Iterator<Item = usize> {
        let is_set = move |&offset: &usize| {
            self.method.blocks.position(column, offset).is_some_and(|position| word[position])
        };
        (0..self.lifting).filter(is_set).map(|offset| self.negative(offset))
    }

    /// Returns each gap column's sum over instructions that each come with their `word`.
    fn gap_sums(&self, words: impl Iterator<Item = (usize, Vec<bool>)>) -> Vec<Sum> {
        let mut sums = vec![Sum::default(); self.method.gap.len()];
        for (instruction, word) in words {
            for (sum, &column) in sums.iter_mut().zip(&self.method.gap) {
                self.shifts(&word, column).for_each(|shift| sum.add(instruction, shift));
            }
        }
        sums
    }

    /// Finds the syndrome that the spare rows would have with a gap of zeros, and cancels it.
    fn gap_from_syndromes(&mut self, spare_rows: &[usize]) {
        let effects = spare_rows.iter().map(|&row| self.effects_on(row)).collect_vec();
        for row in effects.iter().flatten().map(|&(row, _)| row).sorted().dedup() {
            let sum: Sum = self.message_terms(row).collect();
            if !sum.0.is_empty() {
                let index = self.push(Source::Sum(sum), format!("message bits of row {row}"));
                self.row_sums.insert(row, index);
            }
        }
        let first = self.instructions.len();
        for (effects, spare) in effects.into_iter().zip(spare_rows) {
            let term = |(row, shift)| Some((*self.row_sums.get(&row)?, shift));
            let sum = effects.into_iter().filter_map(term).collect();
            self.push(Source::Sum(sum), format!("syndrome of row {spare}"));
        }
        let checks = spare_rows.iter().map(|row| row * self.lifting).collect();
        let sums = self.gap_sums((first..).zip(self.code.syndrome_patterns(checks)));
        self.method.gap.iter().zip(sums).for_each(|(&column, sum)| self.compute(column, sum));
    }

    /// Returns the block rows whose message bits reach a spare row's syndrome, each with a shift.
    fn effects_on(&self, spare_row: usize) -> Vec<(usize, usize)> {
        let mut weights = vec![BTreeSet::new(); self.columns.len()];
        let mut effects = Vec::new();
        let mut add_row = |weights: &mut [BTreeSet<usize>], row: usize, by: usize| {
            effects.push((row, by));
            for Circulant { column, shift } in self.parity_edges(row) {
                toggle(&mut weights[column], (by + shift) % self.lifting);
            }
        };
        add_row(&mut weights, spare_row, 0);
        // Adding a pivot's row, at the right shift, takes the pivot out of the sum.
        for &(row, column) in self.method.pivots.iter().rev() {
            let back = self.negative(self.pivot_shift(row, column));
            for shift in weights[column].clone() {
                add_row(&mut weights, row, (shift + back) % self.lifting);
            }
        }
        effects
    }

    fn pivot_shift(&self, row: usize, column: usize) -> usize {
        let edge = self.parity_edges(row).find(|edge| edge.column == column);
        edge.expect("a pivot is in its row").shift
    }

    /// Adds up a circulant of the generator for each whole column of the message. That gives a
    /// codeword with any loose bits, so each of those that is wrong then adds its own row.
    fn gap_from_generator(&mut self) {
        let Method { pieces, gap, .. } = self.method;
        let (loose, whole): (Vec<_>, Vec<_>) =
            (0..pieces.len()).partition(|&at| pieces[at].is_loose);
        let rows = |of: &[usize]| {
            self.code.generator_rows(of.iter().map(|&at| pieces[at].first).collect())
        };
        let (whole_rows, loose_rows) = (rows(&whole), rows(&loose));
        let mut sums = self.gap_sums(whole.into_iter().zip(whole_rows));
        if !loose.is_empty() {
            let first_draft = self.instructions.len();
            for (sum, column) in sums.into_iter().zip(gap) {
                self.push(Source::Sum(sum), format!("column {column}, with any loose bits"));
            }
            let first_error = self.instructions.len();
            for at in loose {
                let Piece { column, offset, .. } = pieces[at];
                let draft = first_draft + gap.binary_search(&column).expect("it is in the gap");
                let sum = Source::Sum([(at, 0), (draft, offset)].into_iter().collect());
                let index = self.push(sum, format!("error in bit {offset} of column {column}"));
                self.instructions[index].length = 1;
            }
            sums = self.gap_sums((first_error..).zip(loose_rows));
            sums.iter_mut().zip(first_draft..).for_each(|(sum, draft)| sum.add(draft, 0));
        }
        gap.iter().zip(sums).for_each(|(&column, sum)| self.compute(column, sum));
    }

    /// Sends the rest of the frame. Each column is made only once it is needed, so that a frame
    /// with few parity bits ends early.
    fn substitute(&mut self) {
        let pivots = &self.method.pivots;
        let steps: BTreeMap<usize, usize> = pivots.iter().map(|pivot| pivot.1).zip(0..).collect();
        while self.sent < self.columns_to_send {
            let next = self.sent;
            if let Some(term) = self.columns[next] {
                self.compute(next, [term].into_iter().collect());
                continue;
            }
            let (mut needed, mut pending) = (BTreeSet::new(), vec![next]);
            while let Some(column) = pending.pop() {
                if self.columns[column].is_none() && needed.insert(steps[&column]) {
                    pending.extend(
                        self.parity_edges(pivots[steps[&column]].0).map(|edge| edge.column),
                    );
                }
            }
            for (row, column) in needed.into_iter().map(|step| pivots[step]) {
                let message = match self.row_sums.get(&row) {
                    Some(&instruction) => vec![(instruction, 0)],
                    None => self.message_terms(row).collect(),
                };
                let others = self.parity_edges(row).filter(|edge| edge.column != column);
                let terms = message.into_iter().chain(others.map(|edge| self.term(edge)));
                let back = self.negative(self.pivot_shift(row, column));
                let sum = terms.map(|(at, shift)| (at, (shift + back) % self.lifting)).collect();
                self.compute(column, sum);
            }
        }
    }
}
