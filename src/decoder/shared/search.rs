//! What a decoder tells `explore` of the designs that are worth trying.

use super::limits::MAX_LANES;
use crate::quantize::NodeKind;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// One path is plain successive cancellation.
    Paths(usize),
    Iterations(usize),
}

impl Effort {
    pub(crate) fn count(self) -> usize {
        let (Self::Paths(count) | Self::Iterations(count)) = self;
        count
    }
}

pub(crate) struct SearchSpace {
    /// The effort of the user's own design.
    pub effort: Effort,
    /// The numbers of units to try in a folded core, in rising order. Not all can be built.
    pub unit_counts: Vec<usize>,
    /// Keys of the design file that every candidate with this decoder sets.
    pub settings: &'static [(&'static str, &'static str)],
    /// Whether the design SNR says nothing of the arithmetic, so that a single path has to rank it.
    pub is_ranked_by_one_path: bool,
    /// Whether one table serves all nodes and iterations, which keeps `lut` nodes small.
    pub has_wired_tables: bool,
    /// Whether each iteration has tables of its own, so that fewer iterations save LUTs.
    pub has_tables_by_iteration: bool,
    /// The check node to try when the minimum rule misses the error rate.
    pub richer_check_node: NodeKind,
    pub area: AreaModel,
}

/// The trend of a decoder's 7-series LUTs, for each bit of a message and each path.
pub(crate) struct AreaModel {
    /// Gives the LUTs of a folded core's control and memories, and those of each of its units.
    pub folded: fn(Effort) -> [f64; 2],
    /// The LUTs of a parallel or an unrolled core.
    pub unfolded: f64,
    /// The size of a `threshold` node over that of a `uniform` one.
    pub threshold_ratio: f64,
}

/// The powers of two up to `most`.
pub(crate) fn powers_of_two(most: usize) -> impl Iterator<Item = usize> {
    (0..=most.min(MAX_LANES).ilog2()).map(|exponent| 1 << exponent)
}
