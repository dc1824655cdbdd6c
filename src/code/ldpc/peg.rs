//! Progressive edge growth (Hu, Eleftheriou and Arnold, 2005), which avoids short cycles.

use super::{LdpcShape, MAX_PEG_EDGES, Matrix};
use crate::code::FrameFormat;

/// Grows a matrix. Each new edge goes to the check with fewest edges among those farthest away.
///
/// Users' codes depend on this, so the matrix for given arguments must never change.
pub(super) fn grow(n: usize, checks: usize, variable_degree: usize, seed: u64) -> Matrix {
    let mut rows: Vec<Vec<u32>> = vec![Vec::new(); checks];
    let mut columns: Vec<Vec<usize>> = vec![Vec::new(); n];
    // Filling no row beyond its share keeps the check degrees level.
    let share = (n * variable_degree).div_ceil(checks);
    let mut state = seed;
    for column in 0..n {
        for _ in 0..variable_degree {
            let distances = distances(column, &rows, &columns);
            let rank = |row: usize| {
                let (distance, edges) = (distances[row], rows[row].len());
                (distance == 0, edges >= share, usize::MAX - distance, edges)
            };
            let best = (0..checks).map(rank).min().expect("there are checks");
            let ties: Vec<usize> = (0..checks).filter(|&row| rank(row) == best).collect();
            // This is Knuth's 64-bit congruential generator, since a library's could change.
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            let row = ties[(state >> 33) as usize % ties.len()];
            rows[row].push(column as u32);
            columns[column].push(row);
        }
    }
    rows.retain(|row| !row.is_empty());
    Matrix { n, checks: rows }
}

/// Returns the distance in rows from `column` to each row, or `usize::MAX` where there is no path.
fn distances(column: usize, rows: &[Vec<u32>], columns: &[Vec<usize>]) -> Vec<usize> {
    let mut distances = vec![usize::MAX; rows.len()];
    let mut reached = columns[column].clone();
    reached.iter().for_each(|&row| distances[row] = 0);
    let mut next = 0;
    while let Some(&row) = reached.get(next).filter(|_| reached.len() < rows.len()) {
        for &neighbour in rows[row].iter().flat_map(|&column| &columns[column as usize]) {
            if distances[neighbour] == usize::MAX {
                distances[neighbour] = distances[row] + 1;
                reached.push(neighbour);
            }
        }
        next += 1;
    }
    distances
}

/// Predicts the shape of a matrix that takes seconds to grow, so that it can be refused first.
///
/// A random matrix of that size is never quasi-cyclic. Its message length is not known yet.
pub(super) fn shape_if_slow(n: usize, checks: usize, variable_degree: usize) -> Option<LdpcShape> {
    let edges = n * variable_degree;
    (edges > MAX_PEG_EDGES / 16 && checks > 16).then_some(LdpcShape {
        format: FrameFormat { n, k: 1 },
        edges,
        degrees: variable_degree + edges / checks,
        lifting: 1,
        is_punctured: false,
        has_accumulator: false,
    })
}
