//! Quasi-cyclic matrices: square blocks, each a sum of shifted identities.

use itertools::{Itertools, iproduct};

use super::Matrix;

/// A shifted identity, whose row r has its one in column (r + `shift`) mod the lifting size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Circulant {
    /// The block column that it stands in.
    pub column: usize,
    pub shift: usize,
}

/// How the bits and checks of the blocks are numbered in the matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Placement {
    /// Each block column and each block row follows the one before.
    InOrder,
    /// Each parity bit is the one before plus some message bits, as in DVB-S2. With q block rows,
    /// check r of block row j is check j + q·r, and the parity bits are numbered likewise. The
    /// first check has no parity bit before it, so its circulant in the last block column is
    /// incomplete.
    Accumulator,
    /// The first `leading` bits are virtual fill: zeros that the matrix leaves out. It ends with
    /// `trailing` more zeros, which are in no check.
    Filled { leading: usize, trailing: usize },
}

/// A quasi-cyclic matrix. Every matrix is one, with a lifting size of 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blocks {
    pub lifting: usize,
    pub columns: usize,
    /// The circulants of each block row. A block of weight above one is several in one column.
    pub rows: Vec<Vec<Circulant>>,
    pub placement: Placement,
}

impl Blocks {
    pub(crate) fn in_order(lifting: usize, columns: usize, rows: Vec<Vec<Circulant>>) -> Self {
        Self { lifting, columns, rows, placement: Placement::InOrder }
    }

    /// Adds an accumulator to the circulants of `message_columns` block columns.
    pub(crate) fn with_accumulator(
        lifting: usize,
        message_columns: usize,
        mut rows: Vec<Vec<Circulant>>,
    ) -> Self {
        let columns = message_columns + rows.len();
        for (row, column) in rows.iter_mut().zip(message_columns..) {
            let before = match column == message_columns {
                true => Circulant { column: columns - 1, shift: lifting - 1 },
                false => Circulant { column: column - 1, shift: 0 },
            };
            row.extend([before, Circulant { column, shift: 0 }]);
            row.sort_unstable();
        }
        Self { lifting, columns, rows, placement: Placement::Accumulator }
    }

    /// Cuts `matrix` into circulants of this size, if it is made of them in order. Rows are sorted
    /// by column.
    pub(super) fn of(matrix: &Matrix, lifting: usize) -> Option<Self> {
        if !is_tiled(matrix, lifting) {
            return None;
        }
        let block_row = |checks: &[Vec<u32>]| {
            let row = circulants(&checks[0], lifting);
            checks.iter().zip(0..).all(|(check, r)| *check == ones(&row, r, lifting)).then_some(row)
        };
        let rows = matrix.checks.chunks(lifting).map(block_row).collect::<Option<_>>()?;
        Some(Self::in_order(lifting, matrix.n / lifting, rows))
    }

    /// Cuts `matrix` into circulants of this size and an accumulator, if it is made of them.
    pub(super) fn of_accumulator(matrix: &Matrix, lifting: usize) -> Option<Self> {
        let (k, rows) = (matrix.n.checked_sub(matrix.checks.len())?, matrix.checks.len() / lifting);
        if !is_tiled(matrix, lifting) || k == 0 || rows < 2 || lifting < 2 {
            return None;
        }
        let message_part = |check: &Vec<u32>| {
            circulants(&check[..check.partition_point(|&one| (one as usize) < k)], lifting)
        };
        let rows = matrix.checks[..rows].iter().map(message_part).collect();
        let blocks = Self::with_accumulator(lifting, k / lifting, rows);
        blocks.checks().eq(matrix.checks.iter().cloned()).then_some(blocks)
    }

    pub(crate) fn matrix(&self) -> Matrix {
        let n = match self.placement {
            Placement::Filled { leading, trailing } => self.bits() - leading + trailing,
            _ => self.bits(),
        };
        Matrix { n, checks: self.checks().collect() }
    }

    /// Lists the matrix's rows.
    fn checks(&self) -> impl Iterator<Item = Vec<u32>> {
        let (rows, lifting) = (self.rows.len(), self.lifting);
        (0..rows * lifting).map(move |check| {
            let (row, r) = match self.placement {
                Placement::Accumulator => (check % rows, check / rows),
                _ => (check / lifting, check % lifting),
            };
            self.check(row, r).flatten().sorted_unstable().collect()
        })
    }

    fn bits(&self) -> usize {
        self.columns * self.lifting
    }

    /// Returns the length of an accumulator's runs of parity bits, if there is one. A run has one
    /// bit of each of their block columns.
    pub(crate) fn accumulator_run(&self) -> Option<usize> {
        (self.placement == Placement::Accumulator).then_some(self.rows.len())
    }

    /// Returns the length of the runs in which a frame's parity bits come: those of an accumulator,
    /// or else whole block columns.
    pub(crate) fn parity_run(&self) -> usize {
        self.accumulator_run().unwrap_or(self.lifting)
    }

    /// Returns the number of first bits that the matrix leaves out.
    pub(crate) fn virtual_fill(&self) -> usize {
        if let Placement::Filled { leading, .. } = self.placement { leading } else { 0 }
    }

    /// Returns the matrix's column for bit `offset` of a block column, unless that is virtual fill.
    pub(crate) fn position(&self, column: usize, offset: usize) -> Option<usize> {
        let (rows, in_order) = (self.rows.len(), column * self.lifting + offset);
        match self.placement {
            Placement::Accumulator if column + rows >= self.columns => {
                let first = self.columns - rows;
                Some(first * self.lifting + column - first + rows * offset)
            }
            _ => in_order.checked_sub(self.virtual_fill()),
        }
    }

    /// Lists the matrix's columns that the blocks have, each with its block column.
    pub(crate) fn positions(&self) -> impl Iterator<Item = (usize, usize)> {
        let bits = iproduct!(0..self.columns, 0..self.lifting);
        bits.filter_map(|(column, offset)| Some((self.position(column, offset)?, column)))
    }

    /// Returns the columns of check `r` of a block row, in the order of its circulants. A one that
    /// the matrix lacks is `None`.
    pub(crate) fn check(&self, row: usize, r: usize) -> impl Iterator<Item = Option<u32>> {
        self.rows[row].iter().map(move |&Circulant { column, shift }| {
            let position = self.position(column, (r + shift) % self.lifting)?;
            (r > 0 || self.incomplete() != Some((row, column))).then_some(position as u32)
        })
    }

    /// Returns the block row and the block column of the circulant that lacks its first row's one.
    pub(crate) fn incomplete(&self) -> Option<(usize, usize)> {
        (self.placement == Placement::Accumulator).then_some((0, self.columns - 1))
    }

    /// Counts the circulants in each block column.
    pub(crate) fn column_degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.columns];
        self.rows.iter().flatten().for_each(|circulant| degrees[circulant.column] += 1);
        degrees
    }
}

fn is_tiled(matrix: &Matrix, lifting: usize) -> bool {
    [matrix.n, matrix.checks.len()].iter().all(|size| size.is_multiple_of(lifting))
}

/// Returns the circulants whose first rows have these ones.
fn circulants(ones: &[u32], lifting: usize) -> Vec<Circulant> {
    let circulant = |one: usize| Circulant { column: one / lifting, shift: one % lifting };
    ones.iter().map(|&one| circulant(one as usize)).collect()
}

/// Returns the columns of row `r` of a block row that is in order, rising.
fn ones(row: &[Circulant], r: usize, lifting: usize) -> Vec<u32> {
    let one = |&Circulant { column, shift }| (column * lifting + (r + shift) % lifting) as u32;
    row.iter().map(one).sorted_unstable().collect()
}
