//! MacKay's `.alist` format.

use super::numbers::Numbers;
use super::{check_edges, check_shape};
use crate::code::ldpc::matrix::{MAX_CHECK_DEGREE, MAX_VARIABLE_DEGREE};
use crate::code::ldpc::{MAX_LDPC_LENGTH, Matrix};
use crate::support::{Result, Text, Word};

const FORMAT: &str = "an .alist holds: columns and rows; their largest degrees; each column's \
    degree; each row's; each column's rows; each row's columns. Indices count from \
    `code.first_index`, by default 1. A table of shifts alone needs `code.lifting_size`";

pub(super) fn parse(text: &Text, first_index: Option<usize>) -> Result<Matrix> {
    let first = first_index.unwrap_or(1);
    let mut numbers = Numbers::new(text.words(), &text.name, FORMAT);
    let degrees = degrees(&mut numbers)?;
    lists(&mut numbers, &degrees, first as i64).map_err(|error| {
        let heading = 4 + degrees[0].len() + degrees[1].len();
        let mut again = Numbers::new(text.words().skip(heading), &text.name, FORMAT);
        let other = 1 - first;
        if lists(&mut again, &degrees, other as i64).is_err() {
            return error;
        }
        error.help(format!(
            "its indices seem to count from {other}; if so, set `code.first_index = {other}`"
        ))
    })
}

/// Reads the heading, and returns the degrees of the columns and of the rows.
fn degrees<'a>(
    numbers: &mut Numbers<'a, impl Iterator<Item = Word<'a>>>,
) -> Result<[Vec<usize>; 2]> {
    let n = numbers.count("the number of columns", 1..=MAX_LDPC_LENGTH)?;
    let m = numbers.count("the number of rows", 1..=MAX_LDPC_LENGTH)?;
    check_shape(n, m).map_err(|error| numbers.locate(error))?;
    let column_most = numbers.count("the largest column degree", 0..=MAX_LDPC_LENGTH)?;
    let row_most = numbers.count("the largest row degree", 0..=MAX_LDPC_LENGTH)?;
    let mut degrees = |what, count, most| {
        (0..count).map(|_| numbers.count(what, 0..=most)).collect::<Result<Vec<_>>>()
    };
    let degrees = [
        degrees("a column's degree", n, column_most.min(MAX_VARIABLE_DEGREE))?,
        degrees("a row's degree", m, row_most.min(MAX_CHECK_DEGREE))?,
    ];
    let [by_columns, by_rows] = degrees.each_ref().map(|degrees| degrees.iter().sum::<usize>());
    check_edges(by_columns).map_err(|error| numbers.locate(error))?;
    if by_columns != by_rows {
        return Err(numbers.error(format!(
            "the degrees disagree: columns have {by_columns} ones, and rows {by_rows}"
        )));
    }
    Ok(degrees)
}

/// Reads the lists of indices, which count from `first`. The number just below that is padding.
fn lists<'a>(
    numbers: &mut Numbers<'a, impl Iterator<Item = Word<'a>>>,
    [column_degrees, row_degrees]: &[Vec<usize>; 2],
    first: i64,
) -> Result<Matrix> {
    let (n, m, padding) = (column_degrees.len(), row_degrees.len(), first - 1);
    let index = |numbers: &mut Numbers<'a, _>, what, count: usize| loop {
        let index = numbers.required(what, padding..=padding + count as i64)?;
        if index != padding {
            return Result::Ok((index - first) as u32);
        }
    };
    let named = |index: u32| i64::from(index) + first;
    let mut checks = vec![Vec::new(); m];
    for (&degree, column) in column_degrees.iter().zip(0..) {
        for _ in 0..degree {
            let row = index(numbers, "a row index", m)?;
            if checks[row as usize].last() == Some(&column) {
                let (column, row) = (named(column), named(row));
                return Err(numbers.error(format!("column {column} lists row {row} twice")));
            }
            checks[row as usize].push(column);
        }
    }
    for ((columns, &degree), row) in checks.iter().zip(row_degrees).zip(first..) {
        let mut listed = vec![false; columns.len()];
        for _ in 0..degree {
            let column = index(numbers, "a column index", n)?;
            let found = columns.binary_search(&column).ok();
            if found.is_none_or(|at| std::mem::replace(&mut listed[at], true)) {
                return Err(numbers.error(format!(
                    "the lists disagree: row {row} lists column {} more often than \
                     that column lists it",
                    named(column)
                )));
            }
        }
    }
    while numbers.next("anything after the last row's list", padding..=padding)?.is_some() {}
    Ok(Matrix { n, checks })
}
