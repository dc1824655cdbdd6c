//! How a quasi-cyclic code's parity bits are found, block column by block column.
//!
//! Most columns follow by back-substitution, each from a block row in which it is the one unknown
//! circulant. The few that do not are the *gap*, as in Richardson and Urbanke (2001).

use std::cmp::Reverse;

use itertools::Itertools;

use crate::code::{Blocks, LdpcCode, Matrix, Placement, Triangle};
use crate::encoder::generator;

/// The most circulants of a matrix.
const MAX_CIRCULANTS: usize = 1 << 17;
/// The most bits in the first rows of all dense circulants that the gap could take.
const MAX_DENSE_BITS: usize = 1 << 21;
/// A smaller circulant counts as this size, since it still takes a word of the program.
const LEAST_COUNTED_LIFTING: usize = 8;
/// With more loose bits, plain generator rows are the faster way, where they can be had.
const USUAL_LOOSE_BITS: usize = 64;

pub(in crate::encoder) struct Method {
    pub(super) blocks: Blocks,
    /// The message, in its order.
    pub(super) pieces: Vec<Piece>,
    pub(super) gap: Vec<usize>,
    /// The steps of back-substitution, in order: a block row, and the column that it solves for.
    pub(super) pivots: Vec<(usize, usize)>,
    /// The block rows that solve for no column. A matrix of full rank has one for each gap column,
    /// and the gap follows from their syndrome. Any other takes its gap from the generator's rows.
    pub(super) spare_rows: Option<Vec<usize>>,
}

/// A stretch of the message: a whole block column, or a *loose* bit of one that has parity bits
/// too. Those come from dependent rows.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// The index in the message of its first bit, and that bit's place in the blocks.
    pub first: usize,
    pub column: usize,
    pub offset: usize,
    pub length: usize,
    pub is_loose: bool,
}

impl Method {
    /// The error says why the code has no such method.
    pub(in crate::encoder) fn of(code: &LdpcCode) -> Result<Self, String> {
        if code.lifting() == 1 {
            return Err("it is not quasi-cyclic".to_owned());
        }
        let blocks = code.blocks();
        if blocks.rows.iter().map(Vec::len).sum::<usize>() > MAX_CIRCULANTS {
            return Err(format!("it has over {MAX_CIRCULANTS} circulants"));
        }
        let pieces = pieces(code, &blocks);
        if blocks.placement == Placement::Accumulator {
            return Ok(Self { blocks, pieces, gap: vec![], pivots: vec![], spare_rows: None });
        }
        let loose = pieces.iter().filter(|piece| piece.is_loose).map(|piece| piece.column);
        let loose_bits = loose.clone().count();
        if loose_bits > USUAL_LOOSE_BITS && code.n() <= generator::MAX_LENGTH {
            return Err(format!("it has over {USUAL_LOOSE_BITS} loose bits"));
        }

        let mut is_known = vec![false; blocks.columns];
        pieces.iter().for_each(|piece| is_known[piece.column] = true);
        let Triangle { pivots, free_columns, spare_rows } =
            Triangle::of(&unknowns(&blocks, &is_known), std::iter::empty());
        let free = free_columns.into_iter().filter(|&column| !is_known[column]);
        let gap = loose.dedup().chain(free).sorted().collect_vec();
        let dense_rows = gap.len() * (blocks.columns + loose_bits);
        if dense_rows * blocks.lifting.max(LEAST_COUNTED_LIFTING) > MAX_DENSE_BITS {
            return Err(format!("its dense circulants would have over {MAX_DENSE_BITS} shifts"));
        }
        let has_full_rank = loose_bits == 0 && code.rank() == code.matrix.checks.len();
        Ok(Self {
            blocks,
            pieces,
            gap,
            pivots: pivots
                .into_iter()
                .map(|(row, column)| (row as usize, column as usize))
                .collect(),
            spare_rows: has_full_rank.then(|| spare_rows.iter().map(|&row| row as usize).collect()),
        })
    }

    pub(in crate::encoder) fn name(&self) -> &'static str {
        match self.blocks.placement {
            Placement::Accumulator => "sums of circulants, and an accumulator",
            _ if self.spare_rows.is_none() => "circulant generator rows",
            _ => "back-substitution on circulants",
        }
    }
}

fn pieces(code: &LdpcCode, blocks: &Blocks) -> Vec<Piece> {
    let (lifting, fill) = (blocks.lifting, blocks.virtual_fill());
    let bits = code.arranged().message.iter().map(|bit| bit + fill).enumerate().collect_vec();
    let pieces = |bits: &[(usize, usize)]| {
        let column = bits[0].1 / lifting;
        let is_loose = bits.len() + if column == 0 { fill } else { 0 } < lifting;
        let length = if is_loose { 1 } else { bits.len() };
        let piece =
            |&(first, bit)| Piece { first, column, offset: bit % lifting, length, is_loose };
        bits.iter().step_by(length).map(piece).collect_vec()
    };
    bits.chunk_by(|a, b| a.1 / lifting == b.1 / lifting).flat_map(pieces).collect()
}

/// Returns the base matrix of the columns that are not known. A gap column is the first of its row,
/// so the columns that help the most rows come first.
fn unknowns(blocks: &Blocks, is_known: &[bool]) -> Matrix {
    let degrees = blocks.column_degrees();
    let checks = blocks.rows.iter().map(|row| {
        let columns = row.iter().map(|edge| edge.column).filter(|&column| !is_known[column]);
        columns.sorted_by_key(|&column| Reverse(degrees[column])).map(|at| at as u32).collect()
    });
    Matrix { n: blocks.columns, checks: checks.collect() }
}
