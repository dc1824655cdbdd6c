//! A layered LDPC decoder: the order of its layers, and its tables.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::ChannelQuantizer;
use super::flooding::Densities;
use super::protograph::{self, FixedTables, Protograph};
use crate::code::{Blocks, LdpcCode};
use crate::config::{Hardware, Iterations, Quantization};
use crate::error::Result;
use crate::quantize::Channel;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LayeredDesign {
    pub code: LdpcCode,
    pub max_iterations: u8,
    pub early_stop: bool,
    /// 1 for a matrix with no structure.
    pub lifting: usize,
    /// The block rows, in the order of an iteration.
    pub layers: Vec<usize>,
    /// This many rows of a layer, evenly spaced, read the same posteriors. It divides `lifting`, and
    /// changes a result only where a block has a weight above one.
    pub rows_at_once: usize,
    /// `None` for floating point.
    pub tables: Option<FixedTables>,
}

impl LayeredDesign {
    /// `None` only in a damaged file.
    pub(super) fn checked_blocks(&self) -> Option<Blocks> {
        let is_cut = self.lifting > 0 && self.code.n().is_multiple_of(self.lifting);
        is_cut.then(|| Blocks::of(&self.code.arranged().matrix, self.lifting))?
    }

    pub(crate) fn blocks(&self) -> Blocks {
        self.checked_blocks().expect("the design is valid")
    }

    /// The sets of rows that read the same posteriors, in the order of an iteration.
    pub(crate) fn groups(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        let (lifting, parts) = (self.lifting, self.lifting / self.rows_at_once);
        let starts = self.layers.iter().cartesian_product(0..parts);
        starts.map(move |(layer, part)| {
            (layer * lifting + part..(layer + 1) * lifting).step_by(parts)
        })
    }

    /// With the sign, and enough that none saturates. `None` for floating point.
    pub(crate) fn posterior_bits(&self) -> Option<usize> {
        self.bits_of_sum(self.largest_degree()?)
    }

    /// The width of a posterior less one check's message. It holds any one message too.
    pub(crate) fn extrinsic_bits(&self) -> Option<usize> {
        self.bits_of_sum(self.largest_degree()?.max(2) - 1)
    }

    fn largest_degree(&self) -> Option<usize> {
        Some(self.code.matrix.variable_degrees().last()?.0)
    }

    /// The width of the channel's value with those of so many checks.
    fn bits_of_sum(&self, checks: usize) -> Option<usize> {
        Some(self.tables.as_ref()?.largest_posterior(checks).max(1).ilog2() as usize + 2)
    }

    /// Of each iteration, for a quantized design.
    pub(crate) fn densities(&self, channel: &Channel) -> Vec<Densities> {
        let tables = self.tables.as_ref().expect("the design is quantized");
        let graph = Protograph::layered(&self.code, &self.blocks(), &self.layers);
        graph.densities(channel, tables, self.max_iterations.into())
    }
}

/// The design SNR, the channel quantizer and the decoder.
pub(super) fn design(
    code: LdpcCode,
    blocks: &Blocks,
    iterations: Iterations,
    quantization: &Quantization,
    hardware: &Hardware,
) -> Result<(f64, Option<ChannelQuantizer>, LayeredDesign)> {
    let layers = order(&code, blocks);
    let graph = Protograph::layered(&code, blocks, &layers);
    let (ebn0_db, designed) =
        protograph::design(&graph, &code, iterations.most, quantization, hardware.input)?;
    let (quantizer, tables) = designed.unzip();
    let rows_at_once = match hardware.parallelism {
        _ if tables.is_none() => 1,
        units if blocks.lifting.is_multiple_of(units) => units,
        _ => blocks.lifting,
    };
    let design = LayeredDesign {
        code,
        max_iterations: iterations.most,
        early_stop: iterations.early_stop,
        lifting: blocks.lifting,
        layers,
        rows_at_once,
        tables,
    };
    Ok((ebn0_db, quantizer, design))
}

/// A check says little until all but one of its punctured bits are known, and a short one says the
/// most. So those with few of either come first.
fn order(code: &LdpcCode, blocks: &Blocks) -> Vec<usize> {
    let key = |&row: &usize| {
        let edges = &blocks.rows[row];
        let punctured = edges.iter().filter(|edge| edge.column * blocks.lifting >= code.n());
        (punctured.count(), edges.len())
    };
    (0..blocks.rows.len()).sorted_by_key(key).collect()
}
