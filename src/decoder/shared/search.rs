//! What a decoder tells `explore` of the designs that are worth trying.

use crate::hdl::MAX_LANES;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// The number of decoding paths. One path is plain successive cancellation.
    Paths(usize),
    Iterations(usize),
}

impl Effort {
    pub(crate) fn count(self) -> usize {
        let (Self::Paths(count) | Self::Iterations(count)) = self;
        count
    }
}

#[derive(Default)]
pub(crate) struct SearchSpace {
    /// The paths of the user's own design, or 0 where the decoder iterates instead.
    pub paths: usize,
    /// The numbers of units to try in a folded core, in rising order. Not all can be built.
    pub unit_counts: Vec<usize>,
    /// Keys of the design file that every candidate with this decoder sets.
    pub settings: &'static [(&'static str, &'static str)],
    /// Whether two frames can take turns in this iterative decoder's folded core.
    pub can_interleave: bool,
    /// Whether the design SNR says nothing of the arithmetic, so that a single path has to rank it.
    pub is_ranked_by_one_path: bool,
    /// Whether one table serves all nodes and iterations, which keeps `lut` nodes small.
    pub has_shared_tables: bool,
    /// Whether each iteration has tables of its own, so that fewer iterations save LUTs.
    pub has_tables_by_iteration: bool,
    /// Whether checks have so many inputs that a `uniform` check node is worth trying, and not a
    /// `lut`.
    pub has_wide_checks: bool,
    /// Whether thresholds are wired in, which makes a `threshold` node no larger than a `uniform`
    /// one.
    pub has_wired_thresholds: bool,
    /// The trend of a folded core's 7-series LUTs for each bit of a message: in its control and
    /// memories, and in each unit.
    pub folded_luts: [f64; 2],
    /// The trend for each path, where the search may give a folded core several.
    pub path_luts: [f64; 2],
    /// The trend of a parallel or an unrolled core's LUTs, for each bit of a message.
    pub unfolded_luts: f64,
}

/// Lists the powers of two up to `most`.
pub(crate) fn powers_of_two(most: usize) -> impl Iterator<Item = usize> {
    (0..=most.min(MAX_LANES).ilog2()).map(|exponent| 1 << exponent)
}
