//! Quasi-cyclic matrices: square blocks, each a sum of shifted identities.

use itertools::Itertools;

use super::Matrix;

/// A shifted identity, whose row r has its one in column (r + `shift`) mod the lifting size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Circulant {
    /// The block column that it stands in.
    pub column: usize,
    pub shift: usize,
}

impl Circulant {
    /// Returns the column of the matrix in which row `r` has its one.
    fn one(self, r: usize, lifting: usize) -> u32 {
        (self.column * lifting + (r + self.shift) % lifting) as u32
    }
}

/// A quasi-cyclic matrix. Every matrix is one, with a lifting size of 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blocks {
    pub lifting: usize,
    pub columns: usize,
    /// The circulants of each block row. A block of weight above one is several in one column.
    pub rows: Vec<Vec<Circulant>>,
}

impl Blocks {
    /// Cuts `matrix` into circulants of this size, if it is made of them. Rows are sorted by
    /// column.
    pub(crate) fn of(matrix: &Matrix, lifting: usize) -> Option<Self> {
        if ![matrix.n, matrix.checks.len()].iter().all(|size| size.is_multiple_of(lifting)) {
            return None;
        }
        let circulant = |&one: &u32| Circulant {
            column: one as usize / lifting,
            shift: one as usize % lifting,
        };
        let block_row = |checks: &[Vec<u32>]| {
            let row = checks[0].iter().map(circulant).collect_vec();
            checks.iter().zip(0..).all(|(check, r)| *check == ones(&row, r, lifting)).then_some(row)
        };
        let rows = matrix.checks.chunks(lifting).map(block_row).collect::<Option<_>>()?;
        Some(Self { lifting, columns: matrix.n / lifting, rows })
    }

    /// Cuts `matrix` into circulants of the largest lifting size that divides `boundary`.
    pub(super) fn detect(matrix: &Matrix, boundary: usize) -> Self {
        let sizes = (1..=matrix.checks.len()).rev().filter(|&size| boundary.is_multiple_of(size));
        sizes.filter_map(|size| Self::of(matrix, size)).next().expect("the size 1 fits any matrix")
    }

    pub(crate) fn matrix(&self) -> Matrix {
        let checks = self.rows.iter().cartesian_product(0..self.lifting);
        Matrix {
            n: self.columns * self.lifting,
            checks: checks.map(|(row, r)| ones(row, r, self.lifting)).collect(),
        }
    }

    /// Returns the columns of check `r` of a block row, in the order of its circulants.
    pub(crate) fn check(&self, row: usize, r: usize) -> impl Iterator<Item = u32> {
        self.rows[row].iter().map(move |circulant| circulant.one(r, self.lifting))
    }

    /// Counts the circulants in each block column.
    pub(crate) fn column_degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.columns];
        self.rows.iter().flatten().for_each(|circulant| degrees[circulant.column] += 1);
        degrees
    }
}

/// Returns the columns of row `r` of a block row, in rising order.
fn ones(row: &[Circulant], r: usize, lifting: usize) -> Vec<u32> {
    row.iter().map(|circulant| circulant.one(r, lifting)).sorted_unstable().collect()
}
