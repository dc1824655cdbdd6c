//! Reads a parity-check matrix from MacKay's `.alist` format, or from a quasi-cyclic `.qc` table.

use std::ops::RangeInclusive;
use std::path::Path;

use super::{MAX_EDGES, Matrix, Source};
use crate::config::MAX_LDPC_LENGTH;
use crate::error::{Error, Place, Result};
use crate::text::{self, Line, MIB, Text};

const MAX_FILE_BYTES: u64 = 64 * MIB;
const LONGEST: i64 = MAX_LDPC_LENGTH as i64;
const ALIST: &str = "an .alist holds: columns and rows; their largest degrees; each column's degree; \
                     each row's; each column's rows; each row's columns. Indices count from 1";
const QC: &str = "a .qc file holds: block columns, block rows and Z; each block's shift, or -1; \
                  and, to puncture, a flag for each block column that is 1 if it is sent";

/// The design file names `path` at `place`.
pub(super) fn read(path: &Path, place: Option<Place>) -> Result<Source> {
    parse(&Text::read(path, MAX_FILE_BYTES).map_err(|error| error.at(place))?)
}

pub(super) fn parse(text: &Text) -> Result<Source> {
    let lines = || text.lines().skip_while(|line| line.is_title());
    let is_qc = lines().next().is_some_and(|line| line.words().count() == 3)
        || text.name.to_lowercase().ends_with(".qc");
    let words = lines().flat_map(|line| line.words().map(move |word| (line, word)));
    let mut numbers =
        Numbers { words, last: None, name: &text.name, format: if is_qc { QC } else { ALIST } };
    let mut source = if is_qc { quasi_cyclic(&mut numbers)? } else { alist(&mut numbers)?.into() };
    source.matrix.checks.retain(|row| !row.is_empty());
    if source.matrix.checks.is_empty() {
        return Err(numbers.error("the matrix has no ones".into()));
    }
    Ok(source)
}

/// A file's numbers, whatever lines they stand on.
struct Numbers<'a, I> {
    words: I,
    last: Option<(Line<'a>, &'a str)>,
    name: &'a str,
    format: &'static str,
}

impl<'a, I: Iterator<Item = (Line<'a>, &'a str)>> Numbers<'a, I> {
    /// At the number that was read last.
    fn error(&self, message: String) -> Error {
        Error::input(message)
            .at(self.last.map(|(line, word)| line.place_of(word)))
            .help(self.format)
    }

    fn next(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<Option<i64>> {
        let Some((line, word)) = self.words.next() else { return Ok(None) };
        self.last = Some((line, word));
        let number = if word == "-" { Some(-1) } else { text::whole(word) };
        match number.filter(|number| range.contains(number)) {
            None => Err(self.error(format!(
                "{what} must be a whole number from {} to {}",
                range.start(),
                range.end()
            ))),
            number => Ok(number),
        }
    }

    fn required(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64> {
        self.next(what, range)?
            .ok_or_else(|| self.error(format!("{} is cut short: {what} is missing", self.name)))
    }

    fn count(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<usize> {
        self.required(what, range).map(|count| count as usize)
    }

    /// Counting from 0. Zeros in the file are padding.
    fn index(&mut self, what: &str, count: usize) -> Result<u32> {
        loop {
            if let index @ 1.. = self.required(what, 0..=count as i64)? {
                return Ok(index as u32 - 1);
            }
        }
    }

    fn check_shape(&self, columns: usize, rows: usize) -> Result<()> {
        if rows <= columns {
            return Ok(());
        }
        Err(self
            .error(format!(
                "the matrix has {rows} rows but only {columns} columns, so it seems transposed"
            ))
            .help("save it with the number of columns, which is the code's length, first"))
    }

    fn check_edges(&self, edges: usize) -> Result<()> {
        if edges <= MAX_EDGES {
            return Ok(());
        }
        Err(self
            .error(format!("the matrix has more than the limit of {MAX_EDGES} ones"))
            .help("use a shorter or sparser code"))
    }
}

fn alist<'a>(
    numbers: &mut Numbers<'a, impl Iterator<Item = (Line<'a>, &'a str)>>,
) -> Result<Matrix> {
    let n = numbers.count("the number of columns", 1..=LONGEST)?;
    let m = numbers.count("the number of rows", 1..=LONGEST)?;
    numbers.check_shape(n, m)?;
    let column_most = numbers.required("the largest column degree", 0..=LONGEST)?;
    let row_most = numbers.required("the largest row degree", 0..=LONGEST)?;
    let mut degrees = |what, count, most| {
        (0..count).map(|_| numbers.count(what, 0..=most)).collect::<Result<Vec<_>>>()
    };
    let (column_degrees, row_degrees) =
        (degrees("a column's degree", n, column_most)?, degrees("a row's degree", m, row_most)?);
    let [by_columns, by_rows] =
        [&column_degrees, &row_degrees].map(|degrees| degrees.iter().sum::<usize>());
    numbers.check_edges(by_columns)?;
    if by_columns != by_rows {
        return Err(numbers.error(format!(
            "the degrees disagree: columns have {by_columns} ones, and rows {by_rows}"
        )));
    }

    let mut checks = vec![Vec::new(); m];
    for (degree, column) in column_degrees.into_iter().zip(0..) {
        for _ in 0..degree {
            let row = numbers.index("a row index", m)?;
            if checks[row as usize].last() == Some(&column) {
                return Err(numbers.error(format!(
                    "column {} lists row {} twice",
                    column + 1,
                    row + 1
                )));
            }
            checks[row as usize].push(column);
        }
    }
    for ((columns, degree), row) in checks.iter().zip(row_degrees).zip(1..) {
        let mut listed = vec![false; columns.len()];
        for _ in 0..degree {
            let column = numbers.index("a column index", n)?;
            if columns
                .binary_search(&column)
                .ok()
                .is_none_or(|at| std::mem::replace(&mut listed[at], true))
            {
                let column = column + 1;
                return Err(numbers.error(format!(
                    "the lists disagree: row {row} lists column {column} more often than \
                     that column lists it"
                )));
            }
        }
    }
    while numbers.next("anything after the last row's list", 0..=0)?.is_some() {}
    Ok(Matrix { n, checks })
}

fn quasi_cyclic<'a>(
    numbers: &mut Numbers<'a, impl Iterator<Item = (Line<'a>, &'a str)>>,
) -> Result<Source> {
    let columns = numbers.count("the number of block columns", 1..=LONGEST)?;
    let rows = numbers.count("the number of block rows", 1..=LONGEST)?;
    numbers.check_shape(columns, rows)?;
    let longest = format!("for at most {MAX_LDPC_LENGTH} columns, Z");
    let z = numbers.count(&longest, 1..=LONGEST / columns as i64)?;
    let (mut checks, mut edges) = (vec![Vec::new(); rows * z], 0);
    for block_row in checks.chunks_mut(z) {
        for block_column in 0..columns {
            let Ok(shift) = usize::try_from(numbers.required("a shift", -1..=z as i64 - 1)?) else {
                continue;
            };
            edges += z;
            numbers.check_edges(edges)?;
            for (row, columns) in block_row.iter_mut().enumerate() {
                columns.push((block_column * z + (row + shift) % z) as u32);
            }
        }
    }
    // A last line may flag each block column as sent or punctured.
    let (mut flags, mut punctured) = (0, Vec::new());
    while let Some(flag) = numbers.next("a flag after the last block row", 0..=1)? {
        if flag == 0 && flags < columns {
            punctured.extend(flags * z..(flags + 1) * z);
        }
        flags += 1;
    }
    if flags != 0 && flags != columns {
        return Err(numbers.error(format!("there are {flags} flags for {columns} block columns")));
    }
    Ok(Source { matrix: Matrix { n: columns * z, checks }, punctured })
}
