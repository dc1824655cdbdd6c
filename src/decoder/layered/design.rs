//! Designs a layered decoder: the order of its layers, and then its tables.

use itertools::Itertools;

use super::LayeredDesign;
use crate::code::{Blocks, LdpcCode};
use crate::decoder::shared::ldpc::{Protograph, protograph};
use crate::decoder::shared::{Designed, Iterations, Request, Spec};
use crate::support::Result;

pub(crate) struct LayeredSpec(pub Iterations);

impl Spec<LdpcCode> for LayeredSpec {
    fn design(&self, code: LdpcCode, request: &Request) -> Result<Designed> {
        let Iterations { most: max_iterations, early_stop } = self.0;
        let (blocks, lifting) = (code.blocks(), code.lifting());
        let layers = order(&code, &blocks);
        let graph = Protograph::row_by_row(&code, &blocks, &layers);
        let designed = protograph::design(&graph, &code, max_iterations, request)?;
        let rows_at_once = match request.hardware.parallelism {
            _ if designed.quantizer.is_none() => 1,
            units if lifting.is_multiple_of(units) => units,
            _ => lifting,
        };
        Ok(designed.map(|tables| LayeredDesign {
            code,
            max_iterations,
            early_stop,
            lifting,
            layers,
            rows_at_once,
            tables,
        }))
    }
}

/// Orders the block rows so that those with few punctured bits, and then short ones, come first.
///
/// A check says little until all but one of its punctured bits are known, and a short one says
/// most.
fn order(code: &LdpcCode, blocks: &Blocks) -> Vec<usize> {
    let key = |&row: &usize| {
        let edges = &blocks.rows[row];
        let punctured = edges.iter().filter(|edge| edge.column * blocks.lifting >= code.n());
        (punctured.count(), edges.len())
    };
    (0..blocks.rows.len()).sorted_by_key(key).collect()
}
