//! Density evolution that follows each edge of a base graph, and the tables that it designs.
//!
//! An average over degrees could not follow a schedule of rows, nor tell which checks a punctured
//! column silences.

mod bottleneck;
mod change;
mod evolution;
mod floor;
mod min_sum;
mod search;
mod sets;

use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::code::ldpc::Arranged;
use crate::code::{Blocks, LdpcCode};
use crate::quantize::Widths;
pub(crate) use evolution::Densities;
pub(crate) use search::{SHORT_MESSAGE, check_nodes, design, diverges, working_db};
pub(crate) use sets::design_sets;

/// A larger base graph gets a stand-in. Those of DVB-S2 have up to 792 edges.
const MOST_EDGES: usize = 800;
/// A stand-in has about this many edges.
const STAND_IN_EDGES: usize = 400;
/// A frame with fewer bits has so flat a curve that small losses are worth the logic that they
/// save.
pub(crate) const SHORT_FRAME: usize = 1024;

pub(crate) struct Protograph {
    columns: Vec<Column>,
    /// The columns of each row, by layer. The rows of a layer read the same posteriors.
    layers: Vec<Vec<Vec<usize>>>,
    /// The most tables of values that its edges and iterations may have between them.
    most_tables: usize,
    /// Whether the channel's thresholds may be coarse, to save the logic of a wide input. A long
    /// code's steep curve would show the loss, and so would a punctured code's weak messages.
    takes_strides: bool,
    /// Whether some columns are never sent. Their first messages are weak, and need fine steps.
    is_punctured: bool,
    /// Whether the parity bits form an accumulator. Its long chain of weak bits makes many small
    /// trapping sets.
    has_accumulator: bool,
}

#[derive(Clone, Copy)]
struct Column {
    /// The share of the column's bits that are sent.
    sent: f64,
    /// The share that is shortened, and so known. The rest is erased.
    known: f64,
    /// The weight of the column's errors in the error probability.
    weight: f64,
}

impl Protograph {
    /// Updates the block rows of `blocks` one after another, in this order.
    pub(crate) fn row_by_row(code: &LdpcCode, blocks: &Blocks, order: &[usize]) -> Self {
        let (degrees, Arranged { message, shortened, .. }) =
            (blocks.column_degrees(), code.arranged());
        let mut is_message = vec![false; code.matrix.n];
        message.iter().for_each(|&bit| is_message[bit] = true);
        // A bit that the matrix lacks is known too.
        let mut counts = vec![[0, blocks.lifting, 0]; blocks.columns];
        for (bit, column) in blocks.positions().filter(|(bit, _)| !shortened.contains(bit)) {
            let [sent, known, message_bits] = &mut counts[column];
            *sent += usize::from(bit < code.n() + shortened.len());
            *known -= 1;
            *message_bits += usize::from(is_message[bit]);
        }
        let column = |column: usize| {
            let [sent, known, message_bits] = counts[column].map(|bits| bits as f64);
            // No decoder helps a column without edges. Parity bits count only if nothing else does.
            let weight = if degrees[column] == 0 { 0.0 } else { message_bits + 1e-9 };
            let [sent, known] = [sent, known].map(|bits| bits / blocks.lifting as f64);
            Column { sent, known, weight }
        };
        let columns = (0..blocks.columns).map(column).collect_vec();
        let row = |&row: &usize| blocks.rows[row].iter().map(|edge| edge.column).collect_vec();
        let rows = order.iter().map(row).collect_vec();
        let (columns, rows) = if degrees.iter().sum::<usize>() > MOST_EDGES {
            stand_in(&columns, &degrees, &rows)
        } else {
            (columns, rows)
        };
        let layers = rows.into_iter().map(|row| vec![row]).collect();
        Self {
            columns,
            layers,
            most_tables: 1,
            takes_strides: code.n() < SHORT_FRAME && code.punctured.is_empty(),
            is_punctured: !code.punctured.is_empty(),
            has_accumulator: blocks.accumulator_run().is_some(),
        }
    }

    /// Lets iterations, and checks of different degrees, have this many tables between them.
    pub(crate) fn with_tables(self, most_tables: usize) -> Self {
        Self { most_tables, ..self }
    }

    /// Updates all rows from the same posteriors, with one table.
    pub(crate) fn all_at_once(code: &LdpcCode) -> Self {
        let blocks = code.blocks();
        let graph = Self::row_by_row(code, &blocks, &(0..blocks.rows.len()).collect_vec());
        Self { layers: vec![graph.layers.concat()], takes_strides: false, ..graph }
    }

    /// Narrower messages cannot spare any of their steps for the wide range that this guard takes.
    fn guards_its_accumulator(&self, widths: Widths) -> bool {
        self.has_accumulator && widths.bits >= 4
    }

    fn rows(&self) -> impl Iterator<Item = &Vec<usize>> {
        self.layers.iter().flatten()
    }
}

/// Makes a small graph with the same degrees, joined at random.
fn stand_in(
    columns: &[Column],
    degrees: &[usize],
    rows: &[Vec<usize>],
) -> (Vec<Column>, Vec<Vec<usize>>) {
    let edges: usize = degrees.iter().sum();
    let row_count = (rows.len() * STAND_IN_EDGES / edges).max(1);
    let spread = |count: usize, of: usize| (0..count).map(move |i| (2 * i + 1) * of / (2 * count));
    let kind = |&column: &usize| (columns[column].sent == 0.0, degrees[column]);
    let sorted = (0..columns.len()).filter(|&c| degrees[c] > 0).sorted_by_key(kind).collect_vec();
    let column_count = (sorted.len() * row_count).div_ceil(rows.len());
    let kept = spread(column_count, sorted.len()).map(|rank| sorted[rank]).collect_vec();
    let mut sockets = (0..column_count).flat_map(|new| vec![new; degrees[kept[new]]]).collect_vec();
    sockets.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(1));

    let lengths = rows.iter().map(Vec::len).sorted().collect_vec();
    let lengths = spread(row_count, rows.len()).map(|rank| lengths[rank]).collect_vec();
    let (total, mut before) = (lengths.iter().sum::<usize>(), 0);
    let row = |length: &usize| {
        let [start, end] = [before, before + length].map(|at| at * sockets.len() / total);
        before += length;
        sockets[start..end].iter().copied().sorted().collect_vec()
    };
    let rows = lengths.iter().map(row).filter(|row| !row.is_empty()).collect();
    (kept.into_iter().map(|column| columns[column]).collect(), rows)
}
