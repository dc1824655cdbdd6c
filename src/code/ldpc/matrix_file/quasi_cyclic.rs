//! The `.qc` format: a table of shifts under a heading.

use super::numbers::Numbers;
use super::{check_edges, check_shape};
use crate::code::ldpc::{Blocks, Circulant, MAX_LDPC_LENGTH, Source};
use crate::support::{Result, Text};

const FORMAT: &str = "a .qc file holds: block columns, block rows and Z; each block's shift, or \
    -1; and, to puncture, a flag for each block column that is 1 if it is sent. A table of shifts \
    alone needs `code.lifting_size`";

pub(super) fn parse(text: &Text) -> Result<Source> {
    let mut numbers = Numbers::new(text.words(), &text.name, FORMAT);
    let columns = numbers.count("the number of block columns", 1..=MAX_LDPC_LENGTH)?;
    let row_count = numbers.count("the number of block rows", 1..=MAX_LDPC_LENGTH)?;
    check_shape(columns, row_count).map_err(|error| {
        let remedy = "give the block columns first; or for a table of shifts with no such \
                      heading, set `code.lifting_size`";
        numbers.locate(error.help(remedy))
    })?;
    let longest = format!("for at most {MAX_LDPC_LENGTH} columns, Z");
    let lifting = numbers.count(&longest, 1..=MAX_LDPC_LENGTH / columns)?;
    let (mut rows, mut edges) = (vec![Vec::new(); row_count], 0);
    for row in &mut rows {
        for column in 0..columns {
            if let Ok(shift) = numbers.required("a shift", -1..=lifting as i64 - 1)?.try_into() {
                edges += lifting;
                check_edges(edges).map_err(|error| numbers.locate(error))?;
                row.push(Circulant { column, shift });
            }
        }
    }
    // A last line may flag each block column as sent or punctured.
    let (mut flags, mut punctured) = (0, Vec::new());
    while let Some(flag) = numbers.next("a flag after the last block row", 0..=1)? {
        if flag == 0 && flags < columns {
            punctured.extend(flags * lifting..(flags + 1) * lifting);
        }
        flags += 1;
    }
    if flags != 0 && flags != columns {
        return Err(numbers.error(format!("there are {flags} flags for {columns} block columns")));
    }
    Ok(Source { matrix: Blocks::in_order(lifting, columns, rows).matrix(), punctured })
}
