//! Decides when a layered core reads each circulant, and when it writes it back.
//!
//! A row is written once all of it is read, and a word cannot be read again before that. So each
//! row first writes the words that are needed soonest, and first reads those that are ready.

use itertools::Itertools;

use crate::code::Circulant;

/// The cycles from a row's last read to its first write. A read in the cycle of a write sees it.
const LATENCY: usize = 5;
/// The fewest cycles from a pass's last read to the next pass's first step. The control waits that
/// long for the syndrome.
pub(super) const PASS_GAP: usize = 3;
/// An edge's buffer entry is free for a read that comes this many cycles before the edge is
/// written.
const ENTRY_LEAD: usize = 3;

/// One circulant. Its column is a word of posteriors.
pub(super) struct Edge {
    pub row: usize,
    pub circulant: Circulant,
    /// The step of a pass at which it is read.
    pub read: usize,
    /// The step at which it is written, which may be beyond the end of the pass.
    write: usize,
    /// The entry of the v2c buffer in which it waits between the two.
    pub entry: usize,
}

pub(super) struct Schedule {
    /// The edges, in the order of their writing. A row's edges in one word are neighbours.
    pub edges: Vec<Edge>,
    /// The number of steps in a pass. The last one is a read.
    pub steps: usize,
    /// The number of entries that the v2c buffer needs.
    pub buffer_entries: usize,
}

/// The first step at which each of the core's resources can be read again.
#[derive(Clone, PartialEq)]
struct Readiness {
    /// The step for each word of posteriors.
    words: Vec<usize>,
    /// The step for each row's stored c2v messages.
    rows: Vec<usize>,
    /// The earliest step for a row's last read, after which its minima replace the last row's.
    minima: usize,
}

impl Schedule {
    /// `rows` are in the order of decoding, and have circulants in all of the `words`.
    pub(super) fn new(rows: &[Vec<Circulant>], words: usize) -> Self {
        let mut edges = in_writing_order(rows, words);
        // What a pass leaves unfinished delays the next, which may then leave more.
        let mut at_start =
            Readiness { words: vec![0; words], rows: vec![0; rows.len()], minima: 0 };
        let steps = loop {
            let mut ready = at_start.clone();
            let steps = edges
                .chunk_by_mut(|a, b| a.row == b.row)
                .fold(0, |step, row| schedule_row(row, step, &mut ready));
            let later =
                |start: &usize, end: &usize| end.saturating_sub(steps - 1 + PASS_GAP).max(*start);
            let each = |start: &[usize], end: &[usize]| {
                start.iter().zip(end).map(|(a, b)| later(a, b)).collect()
            };
            let next = Readiness {
                words: each(&at_start.words, &ready.words),
                rows: each(&at_start.rows, &ready.rows),
                minima: later(&at_start.minima, &ready.minima),
            };
            if next == at_start {
                break steps;
            }
            at_start = next;
        };
        let buffer_entries = assign_entries(&mut edges, steps - 1 + PASS_GAP);
        Self { edges, steps, buffer_entries }
    }
}

fn in_writing_order(rows: &[Vec<Circulant>], words: usize) -> Vec<Edge> {
    let mut users = vec![Vec::new(); words];
    for (row, circulants) in rows.iter().enumerate() {
        circulants.iter().for_each(|circulant| users[circulant.column].push(row));
    }
    let edges = |(row, circulants): (usize, &Vec<Circulant>)| {
        let urgency = |circulant: &Circulant| {
            let users: &Vec<usize> = &users[circulant.column];
            let next = users.partition_point(|&user| user <= row);
            let repeats = next - users.partition_point(|&user| user < row);
            (users.get(next).copied().unwrap_or(rows.len() + users[0]), repeats, circulant.column)
        };
        let sorted = circulants.iter().copied().sorted_by_key(urgency);
        sorted.map(move |circulant| Edge { row, circulant, read: 0, write: 0, entry: 0 })
    };
    rows.iter().enumerate().flat_map(edges).collect()
}

/// Schedules one row from `step` on, and returns the step after its last read.
fn schedule_row(row: &mut [Edge], mut step: usize, ready: &mut Readiness) -> usize {
    step = step.max(ready.rows[row[0].row]);
    let order = (0..row.len()).sorted_by_key(|&edge| ready.words[row[edge].circulant.column]);
    for (edge, left) in order.zip((0..row.len()).rev()) {
        step = step.max(ready.words[row[edge].circulant.column]);
        row[edge].read = if left == 0 { step.max(ready.minima) } else { step };
        step = row[edge].read + 1;
    }
    let last_read = step - 1;
    for (edge, write) in row.iter_mut().zip(last_read + LATENCY..) {
        (edge.write, ready.words[edge.circulant.column]) = (write, write);
    }
    ready.minima = last_read + row.len();
    ready.rows[row[0].row] = last_read + LATENCY + row.len();
    step
}

/// Gives each edge an entry of the v2c buffer, and returns the number of entries. Passes follow
/// each other after `period` cycles or more.
fn assign_entries(edges: &mut [Edge], period: usize) -> usize {
    // Each entry has its first read in a pass, and the step from which it is free.
    let mut buffer_entries: Vec<[usize; 2]> = Vec::new();
    for edge in edges.iter_mut().sorted_by_key(|edge| edge.read) {
        let end = edge.write - ENTRY_LEAD;
        let fits = |&[first, free]: &[usize; 2]| free <= edge.read && end <= first + period;
        edge.entry = buffer_entries.iter().position(fits).unwrap_or(buffer_entries.len());
        match buffer_entries.get_mut(edge.entry) {
            Some([_, free]) => *free = end,
            None => buffer_entries.push([edge.read, end]),
        }
    }
    buffer_entries.len()
}
