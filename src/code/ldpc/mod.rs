//! LDPC codes, from any parity-check matrix.

mod encoder;
mod matrix_file;
mod peg;

use std::sync::OnceLock;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Bit;
use crate::config::{LdpcConfig, MAX_LDPC_LENGTH, MatrixSource, Shape, Size};
use crate::error::{Error, Result};
use encoder::Encoder;

const MAX_EDGES: usize = 4_000_000;
/// Sums of this many translated values still fit 16 bits.
const MAX_VARIABLE_DEGREE: usize = 255;
const MAX_CHECK_DEGREE: usize = 1023;

/// A sparse parity-check matrix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Matrix {
    pub n: usize,
    /// The columns of each row, rising. No row is empty. Edges are numbered in this order.
    pub checks: Vec<Vec<u32>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LdpcCode {
    pub matrix: Matrix,
    /// Where the message sits in a codeword. Sorted.
    pub information_set: Vec<usize>,
    #[serde(skip)]
    encoder: OnceLock<Option<Encoder>>,
}

impl PartialEq for LdpcCode {
    fn eq(&self, other: &Self) -> bool {
        self.matrix == other.matrix && self.information_set == other.information_set
    }
}

impl Matrix {
    pub(crate) fn edges(&self) -> usize {
        self.checks.iter().map(Vec::len).sum()
    }

    /// For each column, its edges' numbers.
    pub(crate) fn variable_edges(&self) -> Vec<Vec<u32>> {
        let mut edges = vec![Vec::new(); self.n];
        for (&column, edge) in self.checks.iter().flatten().zip(0..) {
            edges[column as usize].push(edge);
        }
        edges
    }

    /// Each degree that occurs, rising, with its number of nodes.
    pub(crate) fn check_degrees(&self) -> Vec<(usize, usize)> {
        histogram(&self.checks)
    }

    pub(crate) fn variable_degrees(&self) -> Vec<(usize, usize)> {
        histogram(&self.variable_edges())
    }

    /// Each row's parity.
    pub(crate) fn syndrome<B: Bit>(&self, word: &[B]) -> impl Iterator<Item = B> {
        self.checks.iter().map(|row| parity(row, word))
    }

    /// The error says which limit is passed.
    fn check_degree_limits(&self) -> Result<(), String> {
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

fn parity<B: Bit>(columns: &[u32], word: &[B]) -> B {
    let mut sum = B::default();
    columns.iter().for_each(|&column| sum ^= word[column as usize]);
    sum
}

fn histogram(lists: &[Vec<u32>]) -> Vec<(usize, usize)> {
    lists.iter().map(Vec::len).counts().into_iter().sorted().collect()
}

impl LdpcCode {
    pub(crate) fn construct(config: &LdpcConfig) -> Result<Self> {
        let refuse = |message: String| Error::input(message).at(config.place.clone());
        let (matrix, source) = match &config.source {
            MatrixSource::File(path) => {
                (matrix_file::read(path, config.place.clone())?, path.display().to_string())
            }
            &MatrixSource::Peg { n, checks, variable_degree, seed } => {
                (peg::grow(n, checks, variable_degree, seed), "the constructed matrix".to_owned())
            }
        };
        let sparser = "use a sparser matrix for this code";
        matrix
            .check_degree_limits()
            .map_err(|cause| refuse(format!("in {source}, {cause}")).help(sparser))?;
        // The message takes the first positions wherever the matrix allows it.
        let first = 0..matrix.n.saturating_sub(matrix.checks.len());
        let Some((encoder, information_set)) = Encoder::new(&matrix, first) else {
            return Err(refuse(format!(
                "{source} is too far from triangular to encode in 512 MiB"
            ))
            .help(sparser));
        };
        if information_set.is_empty() {
            return Err(refuse(format!("{source} has full column rank, so its code has k = 0"))
                .help("give a matrix with fewer independent rows than columns"));
        }
        for (key, stated, actual) in
            [("n", &config.n, matrix.n), ("k", &config.k, information_set.len())]
        {
            if let Some((_, place)) = stated.as_ref().filter(|stated| stated.0 != actual) {
                return Err(Error::input(format!("{source} has {key} = {actual}"))
                    .at(place.clone())
                    .help(format!("write {key} = {actual}, or remove the key")));
            }
        }
        Ok(Self { matrix, information_set, encoder: Some(encoder).into() })
    }

    pub(crate) fn size(&self) -> Size {
        let sides = [self.matrix.check_degrees(), self.matrix.variable_degrees()];
        let degrees = sides.iter().flatten().map(|&(degree, _)| degree).sum();
        let shape = Shape::Ldpc { edges: self.matrix.edges(), degrees };
        Size { n: self.matrix.n, k: self.information_set.len(), shape }
    }

    /// Whether a stored code is within all limits, and its information set is one.
    pub(crate) fn is_valid(&self) -> bool {
        let Matrix { n, checks } = &self.matrix;
        let is_row = |row: &Vec<u32>| {
            row.is_sorted_by(|a, b| a < b) && row.last().is_some_and(|&last| (last as usize) < *n)
        };
        *n <= MAX_LDPC_LENGTH
            && (1..=*n).contains(&checks.len())
            && checks.iter().all(is_row)
            && self.matrix.edges() <= MAX_EDGES
            && self.matrix.check_degree_limits().is_ok()
            && self.information_set.last().is_some_and(|last| last < n)
            && self.information_set.is_sorted()
            && self.encoder().is_some()
    }

    fn encoder(&self) -> Option<&Encoder> {
        let make = || {
            let made = Encoder::new(&self.matrix, self.information_set.iter().copied());
            made.filter(|made| made.1 == self.information_set).map(|made| made.0)
        };
        self.encoder.get_or_init(make).as_ref()
    }

    pub(crate) fn encode<B: Bit>(&self, message: &[B]) -> Vec<B> {
        let mut word = vec![B::default(); self.matrix.n];
        self.information_set.iter().zip(message).for_each(|(&position, &bit)| word[position] = bit);
        self.encoder().expect("the code is valid").complete(&self.matrix, &mut word);
        word
    }

    pub(crate) fn message<B: Bit>(&self, codeword: &[B]) -> Vec<B> {
        self.information_set.iter().map(|&position| codeword[position]).collect()
    }
}

#[cfg(test)]
mod tests;
