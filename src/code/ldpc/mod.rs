//! LDPC codes, from any parity-check matrix.

mod blocks;
mod encoder;
pub(crate) mod matrix_file;
mod peg;
mod standards;

use std::sync::OnceLock;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

pub(crate) use blocks::{Blocks, Circulant};
pub(crate) use standards::Standard;

use super::Bit;
use crate::config::{LdpcConfig, MAX_LDPC_LENGTH, MatrixSource, Shape, Size};
use crate::error::{Error, Place, Result};
use encoder::Encoder;

pub(crate) const MAX_EDGES: usize = 4_000_000;
/// Sums of this many translated values still fit 16 bits.
const MAX_VARIABLE_DEGREE: usize = 255;
const MAX_CHECK_DEGREE: usize = 1023;

const SPARSER: &str = "use a sparser matrix for this code";
const FEWER_PUNCTURED: &str =
    "puncture fewer columns: the flag 1 sends a block column, and 0 does not";

/// A sparse parity-check matrix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Matrix {
    pub n: usize,
    /// The columns of each row, rising. No row is empty. Edges are numbered in this order.
    pub checks: Vec<Vec<u32>>,
}

/// A code as a file or a standard gives it.
#[derive(Debug, PartialEq)]
pub(crate) struct Source {
    pub matrix: Matrix,
    punctured: Vec<usize>,
}

impl From<Matrix> for Source {
    fn from(matrix: Matrix) -> Self {
        Self { matrix, punctured: Vec::new() }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LdpcCode {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub standard: Option<String>,
    pub matrix: Matrix,
    /// The columns that hold the message. Sorted.
    pub information_set: Vec<usize>,
    /// The columns that are not sent. Sorted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub punctured: Vec<usize>,
    #[serde(skip)]
    encoder: OnceLock<Option<Encoder>>,
    #[serde(skip)]
    arranged: OnceLock<Arranged>,
}

/// A code as its decoders see it: the columns of a frame, and then the punctured ones.
#[derive(Clone, Debug)]
pub(crate) struct Arranged {
    pub matrix: Matrix,
    /// The column of each message bit.
    pub message: Vec<usize>,
}

impl PartialEq for LdpcCode {
    fn eq(&self, other: &Self) -> bool {
        (&self.matrix, &self.information_set, &self.punctured)
            == (&other.matrix, &other.information_set, &other.punctured)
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

    /// Those of the `frames` of a block in which all checks hold.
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

impl Arranged {
    pub(crate) fn message_of<B: Bit>(&self, word: &[B]) -> Vec<B> {
        self.message.iter().map(|&column| word[column]).collect()
    }
}

impl LdpcCode {
    /// `admit` may refuse a draft, with a message of one bit, before the slow search for the encoder.
    pub(crate) fn construct(
        config: &LdpcConfig,
        admit: impl FnOnce(&Self) -> Result<()>,
    ) -> Result<Self> {
        let (source, name) = match &config.source {
            MatrixSource::File(path, keys) => {
                (matrix_file::read(path, config.place.clone(), *keys)?, path.display().to_string())
            }
            &MatrixSource::Peg { n, checks, variable_degree, seed } => {
                let matrix = peg::grow(n, checks, variable_degree, seed);
                (matrix.into(), "the constructed matrix".to_owned())
            }
            MatrixSource::Standard(standard) => (standard.source(), standard.name()),
        };
        let agrees = |key, stated: &Option<(usize, Option<Place>)>, actual| match stated {
            Some((stated, place)) if *stated != actual => {
                Err(Error::input(format!("{name} has {key} = {actual}"))
                    .at(place.clone())
                    .help(format!("write {key} = {actual}, or remove the key")))
            }
            _ => Ok(()),
        };
        let located = |error: Error| error.at(config.place.clone());
        let draft = Self::draft(source, &name).map_err(located)?;
        agrees("n", &config.n, draft.n())?;
        admit(&draft)?;
        let mut code = draft.finish(&name).map_err(located)?;
        agrees("k", &config.k, code.k())?;
        code.standard = matches!(config.source, MatrixSource::Standard(_)).then_some(name);
        Ok(code)
    }

    fn draft(Source { matrix, punctured }: Source, name: &str) -> Result<Self> {
        matrix
            .check_degree_limits()
            .map_err(|cause| Error::input(format!("in {name}, {cause}")).help(SPARSER))?;
        if punctured.len() == matrix.n {
            return Err(Error::input(format!("{name} sends no bit")).help(FEWER_PUNCTURED));
        }
        let (encoder, arranged) = (OnceLock::new(), OnceLock::new());
        Ok(Self { standard: None, matrix, information_set: vec![0], punctured, encoder, arranged })
    }

    fn finish(self, name: &str) -> Result<Self> {
        let Self { matrix, punctured, .. } = self;
        // The message takes the first positions wherever the matrix allows it.
        let first = 0..matrix.n.saturating_sub(matrix.checks.len());
        let Some((encoder, information_set)) = Encoder::new(&matrix, first) else {
            let message = format!("{name} is too far from triangular to encode in 512 MiB");
            return Err(Error::input(message).help(SPARSER));
        };
        let (n, k) = (matrix.n - punctured.len(), information_set.len());
        if k == 0 {
            return Err(Error::input(format!(
                "{name} has full column rank, so its code has k = 0"
            ))
            .help("give a matrix with fewer independent rows than columns"));
        }
        if n < k {
            return Err(Error::input(format!("{name} sends only {n} bits for a message of {k}"))
                .help(FEWER_PUNCTURED));
        }
        let (encoder, arranged) = (Some(encoder).into(), OnceLock::new());
        Ok(Self { standard: None, matrix, information_set, punctured, encoder, arranged })
    }

    /// Transmitted bits.
    pub(crate) fn n(&self) -> usize {
        self.matrix.n - self.punctured.len()
    }

    pub(crate) fn k(&self) -> usize {
        self.information_set.len()
    }

    pub(crate) fn rate(&self) -> f64 {
        self.k() as f64 / self.n() as f64
    }

    pub(crate) fn arranged(&self) -> &Arranged {
        self.arranged.get_or_init(|| {
            let place = |column: usize| match self.punctured.binary_search(&column) {
                Ok(rank) => self.n() + rank,
                Err(punctured_before) => column - punctured_before,
            };
            let row = |row: &Vec<u32>| {
                row.iter().map(|&column| place(column as usize) as u32).sorted_unstable().collect()
            };
            let checks = self.matrix.checks.iter().map(row).collect();
            Arranged {
                matrix: Matrix { n: self.matrix.n, checks },
                message: self.information_set.iter().copied().map(place).collect(),
            }
        })
    }

    /// Of the arranged matrix. No block column is partly punctured.
    pub(crate) fn blocks(&self) -> Blocks {
        Blocks::detect(&self.arranged().matrix, self.n())
    }

    pub(crate) fn flooding_size(&self) -> Size {
        let sides = [self.matrix.check_degrees(), self.matrix.variable_degrees()];
        let degrees = sides.iter().flatten().map(|&(degree, _)| degree).sum();
        let shape = Shape::Flooding { edges: self.matrix.edges(), degrees };
        Size { n: self.n(), k: self.k(), shape }
    }

    pub(crate) fn layered_size(&self, lifting: usize) -> Size {
        let shape = Shape::Layered { edges: self.matrix.edges(), lifting };
        Size { n: self.n(), k: self.k(), shape }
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
            && self.punctured.is_sorted_by(|a, b| a < b)
            && self.punctured.last().is_none_or(|last| last < n)
            && self.n() >= self.k()
            && self.standard.as_ref().is_none_or(|name| {
                Standard::named(name).is_ok_and(|standard| standard.name() == *name)
            })
            && self.encoder().is_some()
    }

    fn encoder(&self) -> Option<&Encoder> {
        let make = || {
            let made = Encoder::new(&self.matrix, self.information_set.iter().copied());
            made.filter(|made| made.1 == self.information_set).map(|made| made.0)
        };
        self.encoder.get_or_init(make).as_ref()
    }

    /// The bits that are sent.
    pub(crate) fn encode<B: Bit>(&self, message: &[B]) -> Vec<B> {
        let mut word = vec![B::default(); self.matrix.n];
        self.information_set.iter().zip(message).for_each(|(&position, &bit)| word[position] = bit);
        self.encoder().expect("the code is valid").complete(&self.matrix, &mut word);
        if !self.punctured.is_empty() {
            let (mut columns, mut punctured) = (0.., self.punctured.iter().copied().peekable());
            word.retain(|_| columns.next().is_some_and(|at| punctured.next_if_eq(&at).is_none()));
        }
        word
    }
}

#[cfg(test)]
mod tests;
