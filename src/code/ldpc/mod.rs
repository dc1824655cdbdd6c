//! LDPC codes, from any parity-check matrix.

mod blocks;
mod encoder;
mod list;
mod matrix;
pub(crate) mod matrix_file;
mod peg;
mod spec;
mod standards;
mod triangle;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Bit, Family, FrameFormat};
use crate::support::{Error, Place, Result};
pub(crate) use blocks::{Blocks, Circulant, Placement};
use encoder::Encoder;
pub(crate) use list::{CodeList, FrameChoice, ListShape, ListedCode};
pub(crate) use matrix::{MAX_EDGES, Matrix};
pub(crate) use spec::{
    LdpcShape, LdpcSpec, MAX_LDPC_LENGTH, MAX_PEG_EDGES, MatrixKeys, MatrixSource,
};
use standards::NearEarth;
pub(crate) use standards::{FAMILIES, Standard};
pub(crate) use triangle::Triangle;

const SPARSER: &str = "use a sparser matrix for this code";
const FEWER_PUNCTURED: &str =
    "puncture fewer columns: the flag 1 sends a block column, and 0 does not";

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

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LdpcCode {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub standard: Option<String>,
    pub matrix: Arc<Matrix>,
    /// The columns that hold the message, in rising order.
    pub information_set: Vec<usize>,
    /// The columns that are not sent, in rising order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub punctured: Vec<usize>,
    /// The lengths of a frame, if it is shortened or leaves out its last parity bits.
    #[serde(skip)]
    rate_matched: Option<FrameFormat>,
    #[serde(skip)]
    encoder: OnceLock<Option<Encoder>>,
    #[serde(skip)]
    arranged: OnceLock<Arranged>,
    #[serde(skip)]
    lifting: OnceLock<usize>,
}

/// A code as its decoders see it: the columns of a whole frame, and then the punctured ones.
#[derive(Clone, Debug)]
pub(crate) struct Arranged {
    pub matrix: Arc<Matrix>,
    /// The column of each message bit.
    pub message: Vec<usize>,
    /// The columns that shortening sets to zero, which are not sent.
    pub shortened: Range<usize>,
}

impl PartialEq for LdpcCode {
    fn eq(&self, other: &Self) -> bool {
        (&self.matrix, &self.information_set, &self.punctured, self.rate_matched)
            == (&other.matrix, &other.information_set, &other.punctured, other.rate_matched)
    }
}

impl Arranged {
    pub(crate) fn message_of<B: Bit>(&self, word: &[B]) -> Vec<B> {
        self.message.iter().map(|&column| word[column]).collect()
    }

    /// Completes `values`, which has one for each sent bit, to one for each column. Shortened bits
    /// get `certain`, and other bits that were not sent get `erased`.
    pub(crate) fn fill<T: Clone>(&self, values: &mut Vec<T>, certain: T, erased: T) {
        let Range { start, end } = self.shortened;
        values.splice(start..start, std::iter::repeat_n(certain, end - start));
        values.resize(self.matrix.n, erased);
    }
}

impl Family for LdpcCode {
    type Spec = LdpcSpec;
    type Shape = LdpcShape;

    fn construct(spec: &LdpcSpec, admit: impl Fn(LdpcShape) -> Result<()>) -> Result<Self> {
        let (source, name) = match &spec.source {
            MatrixSource::File(path, keys) => {
                (matrix_file::read(path, spec.place.clone(), *keys)?, path.display().to_string())
            }
            &MatrixSource::Peg { n, checks, variable_degree, seed } => {
                peg::shape_if_slow(n, checks, variable_degree).map_or(Ok(()), &admit)?;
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
        let located = |error: Error| error.at(spec.place.clone());
        let mut draft = Self::draft(source, &name).map_err(located)?;
        draft.standard = matches!(spec.source, MatrixSource::Standard(_)).then(|| name.clone());
        agrees("n", &spec.n, draft.n())?;
        admit(draft.shape())?;
        let code = draft.finish(&name).map_err(located)?;
        agrees("k", &spec.k, code.k())?;
        Ok(code)
    }

    fn shape(&self) -> LdpcShape {
        let sides = [self.matrix.check_degrees(), self.matrix.variable_degrees()];
        LdpcShape {
            format: self.format(),
            edges: self.matrix.edges(),
            degrees: sides.iter().flatten().map(|&(degree, _)| degree).sum(),
            lifting: self.lifting(),
            is_punctured: !self.punctured.is_empty(),
            has_accumulator: self.accumulator_blocks(self.lifting()).is_some(),
        }
    }

    fn format_of(shape: LdpcShape) -> FrameFormat {
        shape.format
    }
}

impl LdpcCode {
    /// Makes a code with a message of one bit, which stands in until the encoder has been found.
    fn draft(Source { matrix, punctured }: Source, name: &str) -> Result<Self> {
        matrix
            .check_degree_limits()
            .map_err(|cause| Error::input(format!("in {name}, {cause}")).help(SPARSER))?;
        if punctured.len() == matrix.n {
            return Err(Error::input(format!("{name} sends no bit")).help(FEWER_PUNCTURED));
        }
        Ok(Self {
            matrix: Arc::new(matrix),
            information_set: vec![0],
            punctured,
            ..Self::default()
        })
    }

    /// Makes a standard's code, whose lifting size is known.
    fn of_standard(standard: Standard, lifting: usize) -> Self {
        let draft = Self::draft(standard.source(), "").expect("a standard is a code");
        let draft = Self { standard: Some(standard.name()), lifting: lifting.into(), ..draft };
        draft.finish("").expect("it encodes")
    }

    fn finish(self, name: &str) -> Result<Self> {
        // The message takes the first positions wherever the matrix allows it.
        let of_full_rank = self.matrix.n.saturating_sub(self.matrix.checks.len());
        let first = self.near_earth().map_or(of_full_rank, NearEarth::k);
        let Some((encoder, information_set)) = self.new_encoder(0..first) else {
            let message = format!("{name} is too far from triangular to encode in 512 MiB");
            return Err(Error::input(message).help(SPARSER));
        };
        let Self { standard, matrix, punctured, lifting, .. } = self;
        let (n, k) = (matrix.n - punctured.len(), information_set.len());
        if k == 0 {
            let message = format!("{name} has full column rank, so its code has k = 0");
            return Err(Error::input(message)
                .help("give a matrix with fewer independent rows than columns"));
        }
        if n < k {
            return Err(Error::input(format!("{name} sends only {n} bits for a message of {k}"))
                .help(FEWER_PUNCTURED));
        }
        let encoder = Some(encoder).into();
        let code = Self { standard, matrix, information_set, punctured, ..Self::default() };
        Ok(Self { encoder, lifting, ..code })
    }

    /// Makes an encoder and its information set, which has the `preferred` columns where it can.
    fn new_encoder(&self, preferred: impl Iterator<Item = usize>) -> Option<(Encoder, Vec<usize>)> {
        let (encoder, mut free_columns) = Encoder::new(&self.matrix, preferred)?;
        // C2 has fewer message bits than its matrix leaves free.
        if let Some(form) = self.near_earth() {
            free_columns.truncate(form.k());
        }
        Some((encoder, free_columns))
    }

    /// Returns the form of CCSDS C2 that this code is, if any.
    fn near_earth(&self) -> Option<NearEarth> {
        self.standard.as_deref().and_then(NearEarth::named)
    }

    pub(crate) fn rank(&self) -> usize {
        self.encoder().expect("the code is valid").rank()
    }

    /// Returns the codeword length n, without punctured bits.
    pub(crate) fn n(&self) -> usize {
        self.format().n
    }

    pub(crate) fn k(&self) -> usize {
        self.format().k
    }

    pub(crate) fn format(&self) -> FrameFormat {
        self.rate_matched.unwrap_or(self.whole_format())
    }

    /// Returns the columns of a frame's message bits, which leaves out shortened ones.
    pub(crate) fn message_positions(&self) -> &[usize] {
        &self.information_set[..self.k()]
    }

    /// Returns the lengths of a frame that is not rate matched.
    pub(crate) fn whole_format(&self) -> FrameFormat {
        FrameFormat { n: self.matrix.n - self.punctured.len(), k: self.information_set.len() }
    }

    /// Returns the same code with frames of this `format`. The message must take its first columns.
    fn rate_matched(&self, format: FrameFormat) -> Self {
        Self { rate_matched: Some(format), arranged: OnceLock::new(), ..self.clone() }
    }

    pub(crate) fn arranged(&self) -> &Arranged {
        self.arranged.get_or_init(|| {
            let place = |column: usize| match self.punctured.binary_search(&column) {
                Ok(rank) => self.whole_format().n + rank,
                Err(punctured_before) => column - punctured_before,
            };
            let row = |row: &Vec<u32>| {
                row.iter().map(|&column| place(column as usize) as u32).sorted_unstable().collect()
            };
            let matrix = match &*self.matrix {
                _ if self.punctured.is_empty() => Arc::clone(&self.matrix),
                Matrix { n, checks } => {
                    Arc::new(Matrix { n: *n, checks: checks.iter().map(row).collect() })
                }
            };
            let mut message = self.information_set.iter().copied().map(place).collect_vec();
            let zeros = message.split_off(self.k());
            let shortened = zeros.first().map_or(0..0, |&first| first..first + zeros.len());
            Arranged { matrix, message, shortened }
        })
    }

    /// Returns the largest lifting size of the arranged matrix at which no block column is partly
    /// punctured. An accumulator counts only where the matrix has no circulants in order.
    pub(crate) fn lifting(&self) -> usize {
        *self.lifting.get_or_init(|| {
            if let Some(form) = self.near_earth() {
                return form.blocks().lifting;
            }
            let (matrix, n) = (&self.arranged().matrix, self.whole_format().n);
            let sizes = (2..=matrix.checks.len()).rev().filter(|&size| n.is_multiple_of(size));
            let in_order = sizes.clone().find(|&size| Blocks::of(matrix, size).is_some());
            let accumulator =
                || sizes.clone().find(|&size| self.accumulator_blocks(size).is_some());
            in_order.or_else(accumulator).unwrap_or(1)
        })
    }

    /// Returns the arranged matrix, as circulants of that lifting size.
    pub(crate) fn blocks(&self) -> Blocks {
        self.blocks_of_size(self.lifting()).expect("the lifting size fits")
    }

    /// Returns the arranged matrix as circulants of this size, if it is made of them and no block
    /// column is partly punctured.
    pub(crate) fn blocks_of_size(&self, lifting: usize) -> Option<Blocks> {
        if let Some(form) = self.near_earth() {
            return Some(form.blocks()).filter(|blocks| blocks.lifting == lifting);
        }
        if lifting == 0 || !self.whole_format().n.is_multiple_of(lifting) {
            return None;
        }
        Blocks::of(&self.arranged().matrix, lifting).or_else(|| self.accumulator_blocks(lifting))
    }

    fn accumulator_blocks(&self, lifting: usize) -> Option<Blocks> {
        self.punctured.is_empty().then(|| Blocks::of_accumulator(&self.matrix, lifting))?
    }

    /// Returns whether a stored code is within all limits, and its information set is a valid one.
    pub(crate) fn is_valid(&self) -> bool {
        let Matrix { n, checks } = &*self.matrix;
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
            && self.near_earth().is_none_or(|form| {
                *self.matrix == form.blocks().matrix()
                    && self.information_set.iter().copied().eq(0..form.k())
                    && self.punctured.is_empty()
            })
            && self.encoder().is_some()
    }

    fn encoder(&self) -> Option<&Encoder> {
        let make = || {
            let (encoder, set) = self.new_encoder(self.information_set.iter().copied())?;
            (set == self.information_set).then_some(encoder)
        };
        self.encoder.get_or_init(make).as_ref()
    }

    /// Returns the bits of the codeword of `message` that are sent.
    pub(crate) fn encode<B: Bit>(&self, message: &[B]) -> Vec<B> {
        let mut word = self.solve(message, &[]);
        word.drain(self.arranged().shortened.clone());
        word.truncate(self.n());
        word
    }

    /// Lists the codeword, in the arranged order, of each of these message bits alone.
    pub(crate) fn generator_rows(&self, bits: Vec<usize>) -> impl Iterator<Item = Vec<bool>> {
        for_each_unit(bits, |message| self.solve(message, &[]))
    }

    /// Lists the word with a message of zeros, in the arranged order, that fails each of these
    /// checks alone. The matrix must have full rank.
    pub(crate) fn syndrome_patterns(&self, checks: Vec<usize>) -> impl Iterator<Item = Vec<bool>> {
        for_each_unit(checks, |syndrome| self.solve(&[], syndrome))
    }

    /// Returns the word that has this `message` and this `syndrome`, in the arranged order. Either
    /// may leave out its last zeros. Only a matrix of full rank can have every syndrome.
    fn solve<B: Bit>(&self, message: &[B], syndrome: &[B]) -> Vec<B> {
        let mut word = vec![B::default(); self.matrix.n];
        self.information_set.iter().zip(message).for_each(|(&position, &bit)| word[position] = bit);
        self.encoder().expect("the code is valid").complete(&self.matrix, &mut word, syndrome);
        if let Some(form) = self.near_earth() {
            form.settle_parity(&mut word);
        }
        if !self.punctured.is_empty() {
            let unsent = self.punctured.iter().map(|&column| word[column]).collect_vec();
            let (mut columns, mut punctured) = (0.., self.punctured.iter().copied().peekable());
            word.retain(|_| columns.next().is_some_and(|at| punctured.next_if_eq(&at).is_none()));
            word.extend(unsent);
        }
        word
    }
}

/// Applies `linear` to the unit vector of each of `ones`, 64 at a time.
fn for_each_unit(
    ones: Vec<usize>,
    linear: impl Fn(&[u64]) -> Vec<u64>,
) -> impl Iterator<Item = Vec<bool>> {
    (0..ones.len()).step_by(64).flat_map(move |first| {
        let ones = &ones[first..ones.len().min(first + 64)];
        let mut units = vec![0; ones.iter().max().map_or(0, |last| last + 1)];
        ones.iter().zip(0..).for_each(|(&one, lane)| units[one] |= 1 << lane);
        let words = linear(&units);
        (0..ones.len()).map(move |lane| words.iter().map(|word| word >> lane & 1 == 1).collect())
    })
}

#[cfg(test)]
mod tests;
