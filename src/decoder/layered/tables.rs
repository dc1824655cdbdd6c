//! The order of a layered decoder's layers and its tables, as `design.json` stores them.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::channel::Channel;
use crate::code::{Blocks, LdpcCode};
use crate::decoder::shared::ldpc::{Densities, Protograph};
use crate::decoder::shared::{Validity, require};
use crate::quantize::FixedTables;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename = "layered", deny_unknown_fields)]
pub(crate) struct LayeredDesign {
    pub code: LdpcCode,
    pub max_iterations: u8,
    pub early_stop: bool,
    /// The lifting size, which is 1 for a matrix with no structure.
    pub lifting: usize,
    /// The block rows, in the order of an iteration.
    pub layers: Vec<usize>,
    /// This many rows of a layer, evenly spaced, read the same posteriors. It divides `lifting`,
    /// and changes a result only where a block has a weight above one.
    pub rows_at_once: usize,
    /// The tables, which floating point does not have.
    pub tables: Option<FixedTables>,
}

impl LayeredDesign {
    /// Returns the matrix as circulants, or `None` if a damaged file gives the wrong lifting size.
    fn checked_blocks(&self) -> Option<Blocks> {
        let is_cut = self.lifting > 0 && self.code.n().is_multiple_of(self.lifting);
        is_cut.then(|| Blocks::of(&self.code.arranged().matrix, self.lifting))?
    }

    pub(crate) fn blocks(&self) -> Blocks {
        self.checked_blocks().expect("the design is valid")
    }

    pub(super) fn validate_layers(&self) -> Validity {
        require(self.max_iterations > 0, "decoder.max_iterations")?;
        let blocks = self.checked_blocks().ok_or("decoder.lifting")?;
        require(self.layers.iter().copied().sorted().eq(0..blocks.rows.len()), "decoder.layers")
    }

    /// Lists the sets of rows that read the same posteriors, in the order of an iteration.
    pub(crate) fn groups(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        let (lifting, parts) = (self.lifting, self.lifting / self.rows_at_once);
        let starts = self.layers.iter().cartesian_product(0..parts);
        starts.map(move |(layer, part)| {
            (layer * lifting + part..(layer + 1) * lifting).step_by(parts)
        })
    }

    /// Returns the width, with the sign, at which no posterior saturates. Floating point has none.
    pub(crate) fn posterior_bits(&self) -> Option<usize> {
        self.bits_of_sum(self.largest_degree()?)
    }

    /// Returns the width of a posterior less one check's message. It holds any one message too.
    pub(crate) fn extrinsic_bits(&self) -> Option<usize> {
        self.bits_of_sum(self.largest_degree()?.max(2) - 1)
    }

    fn largest_degree(&self) -> Option<usize> {
        Some(self.code.matrix.variable_degrees().last()?.0)
    }

    /// Returns the width of the sum of the channel's value and this many check messages.
    fn bits_of_sum(&self, checks: usize) -> Option<usize> {
        Some(self.tables.as_ref()?.largest_posterior(checks).max(1).ilog2() as usize + 2)
    }

    /// Returns each iteration's densities, for a quantized design.
    pub(crate) fn densities(&self, channel: &Channel) -> Vec<Densities> {
        let tables = self.tables.as_ref().expect("the design is quantized");
        let graph = Protograph::row_by_row(&self.code, &self.blocks(), &self.layers);
        graph.densities(channel, tables, self.max_iterations.into())
    }
}
