//! Encodes through the sparse matrix itself, after Richardson and Urbanke (2001).
//!
//! Most parity bits follow one by one, each from a row with no other unknown bit. The few that are
//! left, the gap, come from a small dense system.

use super::matrix::parity;
use super::{Matrix, Triangle};
use crate::code::Bit;

const MAX_DENSE_BITS: usize = 1 << 32;

#[derive(Clone, Debug)]
pub(super) struct Encoder {
    /// The steps of back-substitution, in order: a row, and the column that it solves for.
    pivots: Vec<(u32, u32)>,
    gap_columns: Vec<usize>,
    /// Each correction is a row, and the gap columns to invert if its parity is odd while they are
    /// zero.
    corrections: Vec<(u32, BitSet)>,
}

type BitSet = Vec<u64>;

fn add(sum: &mut BitSet, term: &BitSet) {
    sum.iter_mut().zip(term).for_each(|(a, b)| *a ^= b);
}

fn has(set: &BitSet, bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 == 1
}

impl Encoder {
    /// Finds an encoder and its information set, which holds as much of `preferred` as it can.
    ///
    /// It returns `None` if the dense system would be too large.
    pub(super) fn new(
        matrix: &Matrix,
        preferred: impl Iterator<Item = usize>,
    ) -> Option<(Self, Vec<usize>)> {
        let Triangle { pivots, free_columns, spare_rows } = Triangle::of(matrix, preferred);
        if spare_rows.len() * matrix.n > MAX_DENSE_BITS {
            return None;
        }
        let mut effects = effects_on(&spare_rows, matrix, &pivots);
        // A basis vector has its leading spare row, its effect on all spare rows, and its gap
        // columns.
        let mut basis: Vec<(usize, BitSet, BitSet)> = Vec::new();
        let (mut gap_columns, mut information_set) = (Vec::new(), Vec::new());
        for &column in free_columns.iter().rev() {
            if basis.len() == spare_rows.len() {
                information_set.push(column);
                continue;
            }
            let mut effect = std::mem::take(&mut effects[column]);
            let mut sum = vec![0; effect.len()];
            for (lead, other_effect, other_sum) in &basis {
                if has(&effect, *lead) {
                    add(&mut effect, other_effect);
                    add(&mut sum, other_sum);
                }
            }
            let Some(lead) = (0..spare_rows.len()).find(|&row| has(&effect, row)) else {
                information_set.push(column);
                continue;
            };
            sum[basis.len() / 64] |= 1 << (basis.len() % 64);
            for (_, other_effect, other_sum) in basis.iter_mut().filter(|other| has(&other.1, lead))
            {
                add(other_effect, &effect);
                add(other_sum, &sum);
            }
            basis.push((lead, effect, sum));
            gap_columns.push(column);
        }
        information_set.sort_unstable();
        let corrections = basis.into_iter().map(|(lead, _, sum)| (spare_rows[lead], sum)).collect();
        Some((Self { pivots, gap_columns, corrections }, information_set))
    }

    pub(super) fn rank(&self) -> usize {
        self.pivots.len() + self.gap_columns.len()
    }

    /// Sets the parity bits of a `word` that holds a message and zeros, so that it has this
    /// `syndrome`. Checks beyond its end are to hold.
    pub(super) fn complete<B: Bit>(&self, matrix: &Matrix, word: &mut [B], syndrome: &[B]) {
        let excess = |row: u32, word: &[B]| {
            let mut odd = syndrome.get(row as usize).copied().unwrap_or_default();
            odd ^= parity(&matrix.checks[row as usize], word);
            odd
        };
        let substitute = |word: &mut [B]| {
            for &(row, column) in &self.pivots {
                let odd = excess(row, word);
                word[column as usize] ^= odd;
            }
        };
        substitute(word);
        if self.corrections.is_empty() {
            return;
        }
        let mut gap = vec![B::default(); self.gap_columns.len()];
        for (row, columns) in &self.corrections {
            let odd = excess(*row, word);
            for (index, mut bits) in columns.iter().copied().enumerate() {
                while bits != 0 {
                    gap[64 * index + bits.trailing_zeros() as usize] ^= odd;
                    bits &= bits - 1;
                }
            }
        }
        self.gap_columns.iter().zip(gap).for_each(|(&column, bit)| word[column] = bit);
        substitute(word);
    }
}

/// Returns the `rows` whose parity each column changes through the pivots, unless it is a pivot.
fn effects_on(rows: &[u32], matrix: &Matrix, pivots: &[(u32, u32)]) -> Vec<BitSet> {
    let mut effects = vec![vec![0; rows.len().div_ceil(64)]; matrix.n];
    for (bit, &row) in rows.iter().enumerate() {
        for &column in &matrix.checks[row as usize] {
            effects[column as usize][bit / 64] ^= 1 << (bit % 64);
        }
    }
    for &(row, pivot) in pivots.iter().rev() {
        let effect = std::mem::take(&mut effects[pivot as usize]);
        matrix.checks[row as usize]
            .iter()
            .for_each(|&column| add(&mut effects[column as usize], &effect));
    }
    effects
}
