//! Orders as much of a matrix as it can into a triangle, which back-substitution then solves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Matrix;

#[derive(Default)]
pub(crate) struct Triangle {
    /// The steps of back-substitution, in order: a row, and the column that it solves for.
    pub pivots: Vec<(u32, u32)>,
    /// The columns that no row solves for, in the order that they were chosen.
    pub free_columns: Vec<usize>,
    /// The rows that solve for no column.
    pub spare_rows: Vec<u32>,
}

impl Triangle {
    /// Where no row has just one unknown, the next of the `preferred` columns becomes free, or else
    /// the first unknown of a row that has the fewest. A row may have a column several times.
    pub(crate) fn of(matrix: &Matrix, mut preferred: impl Iterator<Item = usize>) -> Self {
        let (mut this, mut left) = (Self::default(), Unknowns::new(matrix));
        while let Some(&Reverse((count, row))) = left.queue.peek() {
            if count != left.counts[row as usize] || count == 0 {
                left.queue.pop();
                this.spare_rows.extend((left.counts[row as usize] == count).then_some(row));
            } else if count == 1 {
                let column = left.first_of(row);
                this.pivots.push((row, column as u32));
                // The row is used up, and must not turn up as a spare one.
                left.counts[row as usize] = usize::MAX;
                left.learn(column);
            } else {
                let column = preferred.find(|&column| !left.is_known[column]);
                let column = column.unwrap_or_else(|| left.first_of(row));
                this.free_columns.push(column);
                left.learn(column);
            }
        }
        this.free_columns.extend((0..matrix.n).filter(|&column| !left.is_known[column]));
        this
    }
}

/// The columns that are neither free nor solved for yet.
struct Unknowns<'a> {
    matrix: &'a Matrix,
    rows_of: Vec<Vec<u32>>,
    is_known: Vec<bool>,
    /// The number of them in each row.
    counts: Vec<usize>,
    /// The rows by that number. Entries may be stale.
    queue: BinaryHeap<Reverse<(usize, u32)>>,
}

impl<'a> Unknowns<'a> {
    fn new(matrix: &'a Matrix) -> Self {
        let mut rows_of = vec![Vec::new(); matrix.n];
        for (columns, row) in matrix.checks.iter().zip(0..) {
            columns.iter().for_each(|&column| rows_of[column as usize].push(row));
        }
        let counts: Vec<usize> = matrix.checks.iter().map(Vec::len).collect();
        let queue = counts.iter().copied().zip(0..).map(Reverse).collect();
        Self { matrix, rows_of, is_known: vec![false; matrix.n], counts, queue }
    }

    fn first_of(&self, row: u32) -> usize {
        let mut columns = self.matrix.checks[row as usize].iter().map(|&column| column as usize);
        columns.find(|&column| !self.is_known[column]).expect("the row has an unknown")
    }

    fn learn(&mut self, column: usize) {
        self.is_known[column] = true;
        for &row in &self.rows_of[column] {
            let count = &mut self.counts[row as usize];
            if *count != usize::MAX {
                *count -= 1;
                self.queue.push(Reverse((*count, row)));
            }
        }
    }
}
