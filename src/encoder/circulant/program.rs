//! A code's plan as the processor runs it: its terms, the columns that it stores, and its waits.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::plan::{Instruction, Source, Sum};

/// The steps from an instruction's last term to the first term that can read its column.
const LATENCY: usize = 8;

pub(super) struct Program {
    pub instructions: Vec<Scheduled>,
    pub terms: Vec<Term>,
    /// The number of block columns that it stores.
    pub columns: usize,
}

/// An instruction's fields, as `circulant_instructions` describes them.
#[derive(PartialEq)]
pub(super) struct Scheduled {
    pub loads: bool,
    pub stores: bool,
    pub sends: bool,
    pub accumulates: bool,
    pub idle: usize,
    /// The steps for each word.
    pub steps: usize,
    pub length: usize,
    pub comment: String,
}

/// A term's fields, as `circulant_terms` describes them.
#[derive(Clone, Default)]
pub(super) struct Term {
    pub is_last: bool,
    pub taps: Vec<usize>,
    pub column: usize,
    pub shift: usize,
}

impl Program {
    /// Schedules a plan for an adder with this many `taps`, and columns of at least this many
    /// `words`.
    pub(super) fn new(plan: &[Instruction], lifting: usize, taps: usize, words: usize) -> Self {
        let sums = plan.iter().flat_map(Instruction::sums);
        let read = sums.flat_map(|sum| sum.0.keys().copied()).sorted().dedup().collect_vec();
        let mut program = Self { instructions: vec![], terms: vec![], columns: read.len() };
        // This is the first step that can read each stored column.
        let (mut ready, mut time) = (Vec::new(), 0);
        for (index, instruction) in plan.iter().enumerate() {
            let terms = instruction.sums().iter().flat_map(|sum| terms(sum, &read, lifting, taps));
            let terms = terms.collect_vec();
            let earliest = |(term, step): (&Term, usize)| {
                ready.get(term.column).map_or(0, |&ready: &usize| ready.saturating_sub(step))
            };
            let start = terms.iter().zip(0..).map(earliest).fold(time, usize::max);
            let scheduled = Scheduled {
                loads: matches!(instruction.source, Source::Message),
                stores: read.binary_search(&index).is_ok(),
                sends: instruction.sends,
                accumulates: matches!(instruction.source, Source::Accumulator(_)),
                idle: start - time,
                steps: terms.len().max(1),
                length: instruction.length % lifting,
                comment: instruction.comment.clone(),
            };
            time = start + words * scheduled.steps;
            // A loaded word skips the adder, and so is stored before any term can read it.
            let readable = if scheduled.loads { 0 } else { time - 1 + LATENCY };
            ready.extend(scheduled.stores.then_some(readable));
            program.instructions.push(scheduled);
            program.terms.extend(terms);
        }
        program
    }

    /// Returns the number of steps, if a column has this many `words`.
    pub(super) fn cycles(&self, words: usize) -> usize {
        self.instructions.iter().map(|own| own.idle + words * own.steps).sum()
    }
}

/// Lists the terms of a sum. `stored` has the instruction of each stored column.
fn terms(sum: &Sum, stored: &[usize], lifting: usize, taps: usize) -> Vec<Term> {
    let of_column = |(instruction, shifts)| {
        let column = stored.binary_search(instruction).expect("a column that is read is stored");
        let term = move |(shift, taps)| Term { is_last: false, taps, column, shift };
        covering(shifts, lifting, taps).into_iter().map(term)
    };
    let mut terms = sum.0.iter().flat_map(of_column).collect_vec();
    // An empty sum still takes a step, with no tap.
    let last = terms.pop().unwrap_or(Term { taps: vec![0; taps], ..Term::default() });
    terms.push(Term { is_last: true, ..last });
    terms
}

/// Returns the fewer of two sets of terms for a circulant, each as a shift and its taps: one for
/// each of its shifts, or one for every `taps` of all shifts.
fn covering(shifts: &BTreeSet<usize>, lifting: usize, taps: usize) -> Vec<(usize, Vec<usize>)> {
    let windows = lifting.div_ceil(taps);
    if taps > lifting || shifts.len() <= windows + 1 {
        let first_tap = (0..taps).map(|tap| usize::from(tap == 0)).collect_vec();
        return shifts.iter().map(|&shift| (shift, first_tap.clone())).collect();
    }
    // The first term has no tap. It only gives the next one its bits.
    let window = |index: usize| {
        let end = index * taps;
        let is_set =
            |tap: usize| end.checked_sub(tap + 1).is_some_and(|shift| shifts.contains(&shift));
        ((end + lifting - 1) % lifting, (0..taps).map(is_set).map_into().collect())
    };
    (0..=windows).map(window).collect()
}
