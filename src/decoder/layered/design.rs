//! Designs a layered decoder: the order of its layers, its tables, and the width of its posteriors.

use itertools::Itertools;

use super::LayeredDesign;
use super::tables::{frozen_bits, needs_certainty, signed_bits};
use crate::code::{Blocks, LdpcCode};
use crate::decoder::shared::ldpc::{Protograph, protograph};
use crate::decoder::shared::{Designed, Iterations, Request, Spec};
use crate::quantize::{FixedTables, Method};
use crate::support::Result;

/// The most rows that are tried for each place in the order.
const CHOICES: usize = 16;

pub(crate) struct LayeredSpec(pub Iterations);

impl Spec<LdpcCode> for LayeredSpec {
    fn design(&self, code: LdpcCode, request: &Request) -> Result<Designed> {
        let Iterations { most: max_iterations, early_stop } = self.0;
        let (blocks, lifting) = (code.blocks(), code.lifting());
        let layers = order(&blocks, code.n());
        let graph = Protograph::row_by_row(&code, &blocks, &layers)
            .with_tables(most_tables(request.method, !code.punctured.is_empty()));
        let designed = protograph::design(&graph, &code, max_iterations, request)?;
        let rows_at_once = match request.hardware.parallelism {
            _ if designed.quantizer.is_none() => 1,
            units if lifting.is_multiple_of(units) => units,
            _ => lifting,
        };
        let degree = blocks.column_degrees().into_iter().max().unwrap_or(0);
        let narrowing_limit = |tables: &FixedTables| {
            let (largest, exact) = (tables.largest_entry(), tables.largest_posterior(degree));
            let narrows = |&limit: &u16| frozen_bits(limit, largest) < signed_bits(exact);
            Some(frozen_from(largest)).filter(|limit| narrows(limit) || needs_certainty(&blocks))
        };
        Ok(designed.map(|tables| LayeredDesign {
            code,
            max_iterations,
            early_stop,
            lifting,
            layers,
            rows_at_once,
            frozen_from: tables.as_ref().and_then(narrowing_limit),
            tables,
        }))
    }
}

/// Returns the number of tables of values that is worth its logic. Coarse values leave the tables
/// little to differ in.
pub(super) fn most_tables(method: Method, is_punctured: bool) -> usize {
    let bits = method.widths().map_or(0, |widths| widths.bits);
    match (method.value_bits() + 1).saturating_sub(bits) {
        0 | 1 if !is_punctured => 2,
        2 if !is_punctured => 4,
        _ => 8,
    }
}

/// Returns the limit of posteriors that have two bits more than a value of this size.
pub(super) fn frozen_from(largest_entry: u8) -> u16 {
    3 << (signed_bits(largest_entry.into()) - 1)
}

/// Returns the `order` of a frame that has only its code's first `rows` block rows.
pub(super) fn among_first(order: &[usize], rows: usize) -> Vec<usize> {
    order.iter().copied().filter(|&row| row < rows).collect()
}

/// Orders the block rows so that those with few punctured bits, and then short ones, come first.
/// The first `sent` columns are not punctured.
///
/// A check says little until all but one of its punctured bits are known, and a short one says
/// most. Among equal rows, a core waits least for one that shares few columns with those before it.
pub(super) fn order(blocks: &Blocks, sent: usize) -> Vec<usize> {
    let key = |&row: &usize| {
        let edges = &blocks.rows[row];
        let punctured = edges.iter().filter(|edge| edge.column * blocks.lifting >= sent);
        (punctured.count(), edges.len())
    };
    let columns = |row: usize| blocks.rows[row].iter().map(|edge| edge.column);
    let shared =
        |a: usize, b: usize| columns(a).filter(|column| columns(b).contains(column)).count();
    let mut order = (0..blocks.rows.len()).sorted_by_key(key).collect_vec();
    // A matrix without circulants has no core.
    for at in (1..order.len()).filter(|_| blocks.lifting > 1) {
        let (placed, rest) = order.split_at_mut(at);
        let equal = rest.iter().take(CHOICES).take_while(|row| key(row) == key(&rest[0]));
        let conflicts =
            |&row: &usize| placed.iter().rev().take(2).map(|&b| shared(row, b)).collect_vec();
        let best = equal.position_min_by_key(conflicts).unwrap_or(0);
        rest[..=best].rotate_right(1);
    }
    order
}
