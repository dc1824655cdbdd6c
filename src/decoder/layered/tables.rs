//! The order of a layered decoder's layers and its tables, as `design.json` stores them.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::channel::Channel;
use crate::code::{Blocks, LdpcCode, Placement};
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
    /// A sum that reaches this, or falls below its negative, is frozen: nothing more is added to it
    /// or subtracted from it. Without this limit, posteriors are wide enough for any sum.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frozen_from: Option<u16>,
}

/// Checks of one layer that read the same posteriors.
pub(super) struct CheckGroup {
    pub degree: usize,
    /// The columns of each check in turn, in the order of the layer's circulants. A one that the
    /// matrix lacks is in an extra column after the last, whose bit is certain to be 0.
    pub columns: Vec<u32>,
}

impl CheckGroup {
    /// Lists the edges in the order in which they update the posteriors, circulant by circulant.
    /// Where two of them share a bit, that order decides whether its posterior freezes.
    pub(super) fn updates(&self) -> impl Iterator<Item = usize> {
        (0..self.degree).flat_map(|circulant| (circulant..self.columns.len()).step_by(self.degree))
    }
}

impl LayeredDesign {
    pub(crate) fn blocks(&self) -> Blocks {
        self.code.blocks_of_size(self.lifting).expect("the design is valid")
    }

    pub(super) fn validate_layers(&self) -> Validity {
        require(self.max_iterations > 0, "decoder.max_iterations")?;
        let blocks = self.code.blocks_of_size(self.lifting).ok_or("decoder.lifting")?;
        let has_certainty = self.frozen_from.is_some() || !needs_certainty(&blocks);
        require(has_certainty, "decoder.frozen_from")?;
        require(self.layers.iter().copied().sorted().eq(0..blocks.rows.len()), "decoder.layers")
    }

    /// Lists the groups of checks, in the order of an iteration.
    pub(super) fn groups(&self) -> Vec<CheckGroup> {
        let (blocks, parts) = (self.blocks(), self.lifting / self.rows_at_once);
        let group = |(&layer, part): (&usize, usize)| {
            let checks = (part..self.lifting).step_by(parts);
            let columns = checks.flat_map(|check| blocks.check(layer, check));
            let columns = columns.map(|one| one.unwrap_or(self.code.matrix.n as u32)).collect();
            CheckGroup { degree: blocks.rows[layer].len(), columns }
        };
        self.layers.iter().cartesian_product(0..parts).map(group).collect()
    }

    /// Returns the width of a posterior, with its sign. Floating point has none.
    pub(super) fn posterior_bits(&self) -> Option<usize> {
        let tables = self.tables.as_ref()?;
        Some(match self.frozen_from {
            Some(frozen_from) => frozen_bits(frozen_from, tables.largest_entry()),
            None => {
                signed_bits(tables.largest_posterior(self.code.matrix.variable_degrees().last()?.0))
            }
        })
    }

    pub(super) fn protograph(&self) -> Protograph {
        Protograph::row_by_row(&self.code, &self.blocks(), &self.layers)
    }

    /// Returns each iteration's densities, for a quantized design.
    pub(crate) fn densities(&self, channel: &Channel) -> Vec<Densities> {
        let tables = self.tables.as_ref().expect("the design is quantized");
        self.protograph().densities(channel, tables, self.max_iterations.into())
    }
}

/// Returns whether a check has an input that is certain, which takes a frozen posterior.
pub(super) fn needs_certainty(blocks: &Blocks) -> bool {
    blocks.placement != Placement::InOrder
}

/// Returns the width of a signed number of up to this size.
pub(super) fn signed_bits(largest: usize) -> usize {
    largest.max(1).ilog2() as usize + 2
}

/// Returns the width of a posterior that freezes, where no term exceeds `largest_entry`.
pub(super) fn frozen_bits(frozen_from: u16, largest_entry: u8) -> usize {
    signed_bits(usize::from(frozen_from) + usize::from(largest_entry))
}

/// Returns whether a stored limit suits these tables. A frozen sum must reach every threshold.
pub(super) fn can_freeze(frozen_from: u16, tables: &FixedTables) -> bool {
    (tables.largest_entry().into()..=4 * u16::from(FixedTables::LARGEST)).contains(&frozen_from)
}
