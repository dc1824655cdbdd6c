//! A code as a layered core sees it, and the layers that the core runs for it.

use std::ops::{Range, RangeInclusive};

use itertools::Itertools;

use crate::code::{Blocks, Circulant, ListedCode};
use crate::decoder::layered::LayeredDesign;

/// One of a core's codes.
pub(super) struct CoreCode {
    /// The matrix. Punctured columns that start the standard's codeword come first here too, so
    /// that a message is a frame's first words.
    pub blocks: Blocks,
    /// The number of checks that are updated at once.
    pub lanes: usize,
    pub graph: Graph,
}

/// All that a program depends on but the ROM of shifts, so that several codes can share one.
#[derive(Clone, PartialEq)]
pub(super) struct Graph {
    /// The block columns of each block row. A block of weight above one is there several times.
    rows: Vec<Vec<usize>>,
    /// Where the edges of each block row meet.
    overlaps: Vec<Vec<Overlap>>,
    /// The block rows, in the order of an iteration.
    order: Vec<usize>,
    /// A frame has the first rows only, as many as one of these.
    pub row_counts: RangeInclusive<usize>,
    pub columns: usize,
    /// The block columns that are not punctured.
    pub sent: Range<usize>,
    /// The message lies in this many first block columns.
    pub result_columns: usize,
    /// The block row and the block column of a circulant whose first check lacks its edge.
    pub incomplete: Option<(usize, usize)>,
}

/// The edges that a core reads before it writes any of them.
pub(super) struct Layer {
    /// The block row. A layer without one has a table of zeros, and only rewrites its one column.
    pub row: Option<usize>,
    pub columns: Vec<usize>,
    pub overlaps: Vec<Overlap>,
}

/// Two edges of a block of weight above one, which have the same words.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Overlap {
    pub writer: usize,
    pub reader: usize,
    /// The reader has the writer's word this many parts later. With 0, it is the later edge.
    pub distance: usize,
}

/// Where a codeword's parts lie, in bits.
struct Layout {
    /// The punctured bits that move to the front, and the bits that are sent after them.
    leading: usize,
    sent: usize,
    message_end: usize,
}

impl CoreCode {
    /// Also returns the core's column for each message bit.
    pub(super) fn single(design: &LayeredDesign) -> (Self, Vec<usize>) {
        let (code, blocks) = (&design.code, design.blocks());
        let is_leading = code.punctured.iter().copied().eq(0..code.punctured.len());
        let leading = if is_leading { code.punctured.len() } else { 0 };
        let offset = leading + blocks.virtual_fill();
        let bits = blocks.columns * blocks.lifting;
        let message = code.arranged().message.iter().map(|bit| (bit + offset) % bits);
        let message = message.collect_vec();
        let message_end = message.iter().max().map_or(1, |last| last + 1);
        let rows = blocks.rows.len()..=blocks.rows.len();
        let layout = Layout { leading, sent: code.n(), message_end };
        (Self::new(blocks, design.rows_at_once, &design.layers, rows, layout), message)
    }

    pub(super) fn listed(code: &ListedCode, units: usize, order: &[usize]) -> Self {
        let layout = Layout {
            leading: code.punctured_message,
            sent: code.whole.n,
            message_end: code.whole.k,
        };
        Self::new(code.blocks.clone(), code.part_size(units), order, code.row_counts(), layout)
    }

    /// `blocks` has its punctured columns last.
    fn new(
        mut blocks: Blocks,
        lanes: usize,
        order: &[usize],
        row_counts: RangeInclusive<usize>,
        Layout { leading, sent, message_end }: Layout,
    ) -> Self {
        let [leading, sent, result_columns] =
            [leading, sent, message_end].map(|bits| bits.div_ceil(blocks.lifting));
        let columns = blocks.columns;
        for Circulant { column, .. } in blocks.rows.iter_mut().flatten() {
            *column = (*column + leading) % columns;
        }
        let rows = blocks.rows.iter().map(|row| row.iter().map(|edge| edge.column).collect());
        let graph = Graph {
            rows: rows.collect(),
            overlaps: blocks.rows.iter().map(|row| overlaps(row, blocks.lifting / lanes)).collect(),
            order: order.to_vec(),
            row_counts,
            columns,
            sent: leading..leading + sent,
            result_columns,
            incomplete: blocks.incomplete(),
        };
        Self { blocks, lanes, graph }
    }

    pub(super) fn parts(&self) -> usize {
        self.blocks.lifting / self.lanes
    }
}

impl Overlap {
    /// Returns whether the reader needs the word in the writer's own part, and so revisits it.
    pub(super) fn is_in_one_part(&self) -> bool {
        self.distance == 0
    }
}

/// Lists the pairs of a row's edges that share a block column. An edge with shift `s` has word
/// `(part + s) mod parts` in each part, so the shifts give how many parts lie between the two.
fn overlaps(row: &[Circulant], parts: usize) -> Vec<Overlap> {
    let overlap = |(writer, reader): (usize, usize)| {
        let distance = (row[writer].shift + parts - row[reader].shift % parts) % parts;
        let meet = row[writer].column == row[reader].column && (distance > 0 || writer < reader);
        meet.then_some(Overlap { writer, reader, distance })
    };
    (0..row.len()).cartesian_product(0..row.len()).filter_map(overlap).collect()
}

impl Graph {
    pub(super) fn largest_degree(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(1)
    }

    /// Lists the layers of a pass over all rows. Those that are no row come first.
    ///
    /// A column in no check needs one, to reach the decisions. So does a column whose first row has
    /// it twice, if that row `is_cut` into parts: the shifts would decide which edge reads each of
    /// its words first.
    pub(super) fn layers(&self, is_cut: bool) -> Vec<Layer> {
        let mut first_weights = vec![0; self.columns];
        for &row in self.order.iter().rev() {
            for (weight, &column) in self.rows[row].iter().dedup_with_count() {
                first_weights[column] = weight;
            }
        }
        let lone =
            first_weights.into_iter().positions(|weight| weight == 0 || is_cut && weight > 1);
        let lone = lone.map(|column| Layer { row: None, columns: vec![column], overlaps: vec![] });
        let rows = self.order.iter().map(|&row| Layer {
            row: Some(row),
            columns: self.rows[row].clone(),
            overlaps: self.overlaps[row].clone(),
        });
        lone.chain(rows).collect()
    }
}

impl Layer {
    /// Returns whether a frame with this many block rows runs this layer.
    pub(super) fn is_among(&self, rows: usize) -> bool {
        self.row.is_none_or(|row| row < rows)
    }

    /// Returns the last earlier edge that has the same word in each part. The edge is then
    /// deferred: it is revisited once that one has been written.
    pub(super) fn predecessor(&self, edge: usize) -> Option<usize> {
        let own = self.overlaps.iter().filter(|own| own.reader == edge && own.is_in_one_part());
        own.map(|own| own.writer).max()
    }
}
