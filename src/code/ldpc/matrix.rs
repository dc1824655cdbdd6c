//! Sparse parity-check matrices, and their limits.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::code::Bit;

pub(crate) const MAX_EDGES: usize = 4_000_000;
/// The largest degree at which a sum of translated values still fits 16 bits.
pub(super) const MAX_VARIABLE_DEGREE: usize = 255;
pub(super) const MAX_CHECK_DEGREE: usize = 1023;

/// A sparse parity-check matrix.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Matrix {
    pub n: usize,
    /// The columns of each row, rising. No row is empty. Edges are numbered in this order.
    pub checks: Vec<Vec<u32>>,
}

impl Matrix {
    pub(crate) fn edges(&self) -> usize {
        self.checks.iter().map(Vec::len).sum()
    }

    /// Returns the numbers of each column's edges.
    pub(crate) fn variable_edges(&self) -> Vec<Vec<u32>> {
        let mut edges = vec![Vec::new(); self.n];
        for (&column, edge) in self.checks.iter().flatten().zip(0..) {
            edges[column as usize].push(edge);
        }
        edges
    }

    /// Lists each check degree that occurs, in rising order, with its number of nodes.
    pub(crate) fn check_degrees(&self) -> Vec<(usize, usize)> {
        histogram(&self.checks)
    }

    pub(crate) fn variable_degrees(&self) -> Vec<(usize, usize)> {
        histogram(&self.variable_edges())
    }

    /// Returns each row's parity.
    pub(crate) fn syndrome<B: Bit>(&self, word: &[B]) -> impl Iterator<Item = B> {
        self.checks.iter().map(|row| parity(row, word))
    }

    /// Narrows the mask `frames` to the frames of a block in which all checks hold.
    #[inline(always)]
    pub(crate) fn codewords_among(&self, mut frames: u64, words: &[u64]) -> u64 {
        for row in &self.checks {
            frames &= !parity(row, words);
            if frames == 0 {
                break;
            }
        }
        frames
    }

    /// Refuses too heavy a row or column. The error says which limit is passed.
    pub(super) fn check_degree_limits(&self) -> Result<(), String> {
        for (nodes, degrees, most) in [
            ("row", self.check_degrees(), MAX_CHECK_DEGREE),
            ("column", self.variable_degrees(), MAX_VARIABLE_DEGREE),
        ] {
            if let Some((degree, _)) = degrees.last().filter(|last| last.0 > most) {
                return Err(format!("a {nodes} has {degree} ones, and the limit is {most}"));
            }
        }
        Ok(())
    }
}

pub(super) fn parity<B: Bit>(columns: &[u32], word: &[B]) -> B {
    let mut sum = B::default();
    columns.iter().for_each(|&column| sum ^= word[column as usize]);
    sum
}

fn histogram(lists: &[Vec<u32>]) -> Vec<(usize, usize)> {
    lists.iter().map(Vec::len).counts().into_iter().sorted().collect()
}
