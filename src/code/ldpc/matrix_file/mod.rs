//! Reads a parity-check matrix, in whichever format the file's content has.

mod alist;
mod numbers;
mod quasi_cyclic;
mod table;

use std::path::Path;

use itertools::Itertools;

use super::{MAX_EDGES, MatrixKeys, Source};
use crate::support::{Error, MIB, Place, Result, Text, text};

const MAX_FILE_BYTES: u64 = 64 * MIB;
const WRONG_FILE: &str = "check that this is the right file";
/// The format is told from this many of the first words.
const SAMPLE: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Alist,
    QuasiCyclic,
    Dense,
}

/// Reads the matrix at `path`, which the design file names at `place`.
pub(super) fn read(path: &Path, place: Option<Place>, keys: MatrixKeys) -> Result<Source> {
    parse(&Text::read(path, MAX_FILE_BYTES).map_err(|error| error.at(place))?, keys)
}

pub(crate) fn parse(text: &Text, keys: MatrixKeys) -> Result<Source> {
    let numbering = text.body().next().filter(|line| line.counts_columns()).map(|line| line.number);
    let words = text.words().skip_while(|word| Some(word.line.number) == numbering);
    let sample = words.take(SAMPLE).collect_vec();
    if sample.is_empty() && numbering.is_none() {
        return Err(Error::input(format!("{} holds no numbers", text.name)).help(WRONG_FILE));
    }
    // A dense matrix may have a typing error or two, so that the error can point at them.
    let slips = sample.iter().filter(|word| text::bits(word.text).is_none()).count();
    let is_dense = slips < sample.len().div_ceil(16);
    let has_empty_blocks = sample.iter().any(|word| numbers::value(word.text) == Some(-1));
    let first_line = sample.iter().take_while(|word| word.line.number == sample[0].line.number);
    let likely = match first_line.count() {
        _ if is_dense && !has_empty_blocks => Format::Dense,
        2 => Format::Alist,
        3 => Format::QuasiCyclic,
        _ if has_empty_blocks => Format::QuasiCyclic,
        _ => Format::Alist,
    };
    let read = |format| match format {
        Format::Alist => alist::parse(text, keys.first_index).map(Source::from),
        Format::QuasiCyclic => quasi_cyclic::parse(text),
        Format::Dense => table::dense(text, keys.n).map(Source::from),
    };
    // A heading has to fit all that follows it, so a file that reads as either of these formats is
    // one.
    let others = [Format::Alist, Format::QuasiCyclic].into_iter().filter(|&other| other != likely);
    let mut source = match keys.lifting_size {
        Some(lifting) => table::shifts(text, lifting, keys.n)?.into(),
        None => read(likely).or_else(|error| others.flat_map(read).next().ok_or(error))?,
    };
    source.matrix.checks.retain(|row| !row.is_empty());
    if source.matrix.checks.is_empty() {
        return Err(
            Error::input(format!("the matrix in {} has no ones", text.name)).help(WRONG_FILE)
        );
    }
    Ok(source)
}

fn check_shape(columns: usize, rows: usize) -> Result<()> {
    if rows <= columns {
        return Ok(());
    }
    let message = format!("the matrix has more rows than its {columns} columns");
    Err(Error::input(message + ", so it seems transposed")
        .help("save it with a column for each bit of the code; a heading gives the columns first"))
}

fn check_edges(edges: usize) -> Result<()> {
    if edges <= MAX_EDGES {
        return Ok(());
    }
    Err(Error::input(format!("the matrix has more than the limit of {MAX_EDGES} ones"))
        .help("use a shorter or sparser code"))
}
