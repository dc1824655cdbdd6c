//! Reads a matrix of bits or of shifts that has no heading, so that its layout gives its shape.

use super::{check_edges, check_shape, numbers};
use crate::code::ldpc::{Blocks, Circulant, MAX_LDPC_LENGTH, Matrix};
use crate::support::{Error, Line, Result, Text, Word, text};

/// Reads a matrix of bits. `n` is the design file's length, which a file of one line needs.
pub(super) fn dense(text: &Text, n: Option<usize>) -> Result<Matrix> {
    Table::read(text, 1, n, |table, word| {
        // Nearly every word is a zero.
        if word == "0" {
            return table.push(None);
        }
        let Some(mut bits) = text::bits(word) else {
            let help = match word {
                "..." => "NumPy has shortened this array: save it with `numpy.savetxt`",
                _ => "write only 0 and 1; or for a table of shifts, set `code.lifting_size`",
            };
            return Err(Error::input("this is neither 0 nor 1").help(help));
        };
        bits.try_for_each(|bit| table.push((bit == 1).then_some(0)))
    })
}

pub(super) fn shifts(text: &Text, lifting: usize, n: Option<usize>) -> Result<Matrix> {
    Table::read(text, lifting, n, |table, word| {
        let shift = numbers::value(word).filter(|shift| (-1..lifting as i64).contains(shift));
        let shift = shift.ok_or_else(|| {
            Error::input(format!("a shift must be a whole number from -1 to {}", lifting - 1))
                .help("check `code.lifting_size`; a file with a heading takes no such key")
        })?;
        table.push(shift.try_into().ok())
    })
}

struct Table {
    lifting: usize,
    /// Each cell that is not empty, by its index over all rows, with its shift.
    filled: Vec<(usize, usize)>,
    cells: usize,
    /// The number of columns, which is known once a second row has started.
    columns: Option<usize>,
    rows: usize,
}

impl Table {
    fn read(
        text: &Text,
        lifting: usize,
        n: Option<usize>,
        add: impl Fn(&mut Self, &str) -> Result<()>,
    ) -> Result<Matrix> {
        let mut table = Self { lifting, filled: Vec::new(), cells: 0, columns: None, rows: 0 };
        let (mut layout, mut last) = (Layout::default(), None);
        // A row of shifts may count up too, so only a row of bits is taken for column numbers.
        let numbering = text.body().next().filter(|line| lifting == 1 && line.counts_columns());
        let heading = numbering.or_else(|| text.titles().last()).map_or(0, |line| line.number);
        let followed = text.all_lines().filter(|line| line.number > heading).try_for_each(|line| {
            layout.follow(line, |text, starts_row| {
                if let Some(last) = last.filter(|_| starts_row) {
                    table.end_row().map_err(|error| error.at(Word::place(last)))?;
                }
                let word = Word { line, text };
                last = Some(word);
                add(&mut table, text).map_err(|error| error.at(word.place()))
            })
        });
        if layout.has_blank_cells && table.filled.len() == table.cells {
            return Err(Error::input(format!("{} has blank cells", text.name))
                .help("fill them: with 0 among bits, and with -1 among shifts"));
        }
        followed?;
        text.note_titles();
        table.finish(n).map_err(|error| error.at(last.map(Word::place)))
    }

    fn push(&mut self, shift: Option<usize>) -> Result<()> {
        self.cells += 1;
        let Some(shift) = shift else { return Ok(()) };
        self.filled.push((self.cells - 1, shift));
        check_edges(self.filled.len() * self.lifting)
    }

    fn end_row(&mut self) -> Result<()> {
        let columns = *self.columns.get_or_insert(self.cells);
        let length = self.cells - self.rows * columns;
        if length != columns {
            let message = format!("this row has {length} entries, and the first has {columns}");
            return Err(Error::input(message).help("give every row whole, with no blank cell"));
        }
        self.rows += 1;
        self.check_size(columns)
    }

    fn check_size(&self, columns: usize) -> Result<()> {
        if columns.saturating_mul(self.lifting) > MAX_LDPC_LENGTH {
            let message =
                format!("the matrix has more than the limit of {MAX_LDPC_LENGTH} columns");
            return Err(Error::input(message).help("use a shorter code"));
        }
        check_shape(columns, self.rows)
    }

    fn finish(mut self, n: Option<usize>) -> Result<Matrix> {
        let (lifting, cells) = (self.lifting, self.cells);
        let columns = match self.columns {
            Some(columns) => self.end_row().map(|()| columns)?,
            None => {
                let columns = n.filter(|n| n.is_multiple_of(lifting)).map(|n| n / lifting);
                columns.filter(|&columns| cells.is_multiple_of(columns)).ok_or_else(|| {
                    Error::input(format!("nothing tells where rows end in these {cells} entries"))
                        .help("set `code.n` to the number of the matrix's columns")
                })?
            }
        };
        self.rows = cells / columns;
        self.check_size(columns)?;
        let mut rows = vec![Vec::new(); self.rows];
        for (cell, shift) in self.filled {
            rows[cell / columns].push(Circulant { column: cell % columns, shift });
        }
        Ok(Blocks::in_order(lifting, columns, rows).matrix())
    }
}

/// Finds where rows end.
///
/// A row ends with its line, except in NumPy's nested lists, which wrap. It also ends at a closing
/// bracket, and at a semicolon unless semicolons stand between all cells.
#[derive(Default)]
struct Layout {
    depth: usize,
    has_row_ended: bool,
    has_blank_cells: bool,
}

impl Layout {
    /// Hands `take` each word, and whether it starts a row.
    fn follow<'a>(
        &mut self,
        line: Line<'a>,
        mut take: impl FnMut(&'a str, bool) -> Result<()>,
    ) -> Result<()> {
        let has_groups = line.data.contains(';')
            && line.data.split(';').any(|data| line.with_data(data).words().nth(1).is_some());
        let mut end = 0;
        for word in line.words() {
            let start = word.as_ptr().addr() - line.data.as_ptr().addr();
            let gap = &line.data.as_bytes()[end..start];
            self.pass(gap, has_groups);
            self.has_blank_cells |= end > 0
                && gap.len() > 1
                && !self.has_row_ended
                && gap.iter().filter(|byte| b",;\t".contains(byte)).count() > 1;
            take(word, std::mem::take(&mut self.has_row_ended))?;
            end = start + word.len();
        }
        self.pass(&line.data.as_bytes()[end..], has_groups);
        self.has_row_ended |= self.depth < 2 && !line.is_continued;
        Ok(())
    }

    fn pass(&mut self, gap: &[u8], has_groups: bool) {
        for byte in gap {
            match byte {
                b'[' | b'{' => self.depth += 1,
                b']' | b'}' => {
                    (self.depth, self.has_row_ended) = (self.depth.saturating_sub(1), true)
                }
                b';' => self.has_row_ended |= has_groups || self.depth > 0,
                _ => {}
            }
        }
    }
}
