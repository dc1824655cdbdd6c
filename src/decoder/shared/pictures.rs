//! A decoder's tables as grids of numbers, which the datasheet draws as heat maps.

use itertools::Itertools;

use crate::channel::{Pair, Role};
use crate::quantize::Node;

pub(crate) struct TablePicture {
    pub caption: String,
    pub columns: Vec<Entry>,
    pub rows: Vec<PictureRow>,
}

/// A magnitude or a value, and whether it is negative if it has a sign. Even 0 may be negative.
#[derive(Clone, Copy)]
pub(crate) struct Entry(pub usize, pub Option<bool>);

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sign = self.1.map_or("", |is_negative| if is_negative { "\u{2212}" } else { "+" });
        write!(f, "{sign}{}", self.0)
    }
}

pub(crate) type PictureRow = (String, Vec<Entry>);

pub(crate) fn row(label: impl ToString, sizes: &[impl Copy + Into<usize>]) -> PictureRow {
    (label.to_string(), sizes.iter().map(|&size| Entry(size.into(), None)).collect())
}

/// Draws each list as a row, under columns that count up from `first`.
pub(crate) fn lists(caption: &str, first: usize, rows: Vec<PictureRow>) -> Option<TablePicture> {
    let longest = rows.iter().map(|row| row.1.len()).max()?;
    let columns = (first..first + longest).map(|size| Entry(size, None)).collect();
    Some(TablePicture { caption: caption.to_owned(), columns, rows })
}

/// Draws a table of two inputs. The first input is positive, and gives the row.
pub(crate) fn pair_table(
    name: &str,
    role: Role,
    [firsts, seconds]: [usize; 2],
    output: impl Fn(usize, Entry) -> Entry,
) -> Option<TablePicture> {
    let signed = |is_negative| (0..seconds).map(move |size| Entry(size, Some(is_negative)));
    let (columns, sign) = match role {
        Role::Check => ((0..seconds).map(|size| Entry(size, None)).collect_vec(), None),
        Role::Variable => (signed(true).rev().chain(signed(false)).collect(), Some(false)),
    };
    let row = |first| {
        let entries = columns.iter().map(|&second| output(first, second));
        (Entry(first, sign).to_string(), entries.collect())
    };
    let rows = (0..firsts).map(row).collect();
    let what = if role == Role::Check { "magnitude" } else { "message" };
    Some(TablePicture {
        caption: format!("{name}: the {what} for each pair of inputs"),
        columns,
        rows,
    })
}

pub(crate) fn node_table(
    name: &str,
    node: &Node,
    role: Role,
    [inputs, outputs]: [usize; 2],
) -> Option<TablePicture> {
    pair_table(name, role, [inputs; 2], |first, Entry(second, sign)| {
        let (larger, smaller) = (first.max(second) as u8, first.min(second) as u8);
        let pair = Pair { larger, smaller, differ: sign == Some(true) };
        let size = node.magnitude(role, pair, (outputs - 1) as u8);
        Entry(size.into(), sign.map(|is_negative| is_negative && second >= first))
    })
}
