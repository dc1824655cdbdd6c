//! What the nodes with any number of inputs share. Each edge gets a message from all other edges.
//!
//! One set of integers serves all degrees of a code, so that their outputs share an alphabet.

use super::Requantizer;
use super::requantizer::best_thresholds;
use crate::channel::{Outcome, Role};
use crate::quantize::{Alphabet, NodeKind, NodeSettings};

/// Each degree of one side of a graph, rising, with its number of nodes.
pub(crate) type Degrees = [(usize, usize)];

/// What the nodes of one side are designed for.
#[derive(Clone, Copy)]
pub(crate) struct NodeSpec<'a> {
    pub degrees: &'a Degrees,
    /// The number of magnitudes of the output.
    pub magnitudes: usize,
    pub settings: NodeSettings,
    /// The number of bits by which a `uniform` node's largest value exceeds the range of its
    /// output.
    pub headroom: u32,
}

impl NodeSpec<'_> {
    pub(super) fn alphabet(&self) -> Alphabet {
        self.settings.objective.with(self.magnitudes)
    }

    /// Returns a width at which values fit a byte, and their largest sum fits 16 bits with its
    /// sign.
    pub(super) fn value_bits(&self) -> u32 {
        let terms = largest_degree(self.degrees) + 1;
        (self.settings.internal_bits as u32 - 1).min(8).min(15 - terms.next_power_of_two().ilog2())
    }

    /// Returns the shift of a `uniform` node. All iterations share it, so a core needs no shifter.
    pub(super) fn shift(&self) -> u32 {
        self.value_bits().saturating_sub(self.magnitudes.ilog2() + self.headroom)
    }

    pub(super) fn largest_value(&self) -> f64 {
        f64::from((1u32 << self.value_bits()) - 1)
    }

    /// Rounds `weights` to whole multiples of `step`.
    pub(super) fn translated(&self, weights: &[f64], step: f64) -> Vec<u8> {
        let largest = self.largest_value();
        weights.iter().map(|weight| (weight / step).round().min(largest) as u8).collect()
    }

    /// Returns the best quantizer of the `role`'s kind for these `sums`.
    pub(super) fn quantizer(&self, role: Role, sums: &[Outcome]) -> Requantizer {
        if self.settings.kind(role) == NodeKind::Uniform {
            return Requantizer::Shift(self.shift());
        }
        let occurring =
            (0..).zip(sums.iter().copied()).filter(|sum| sum.1.probability() > 0.0).collect();
        let thresholds = best_thresholds(occurring, role, self.alphabet(), Requantizer::NEVER);
        Requantizer::Thresholds(thresholds)
    }
}

pub(super) fn largest_degree(degrees: &Degrees) -> usize {
    degrees.last().map_or(0, |last| last.0)
}

/// Returns the number of nodes that have exactly this degree.
pub(super) fn nodes_of(degrees: &Degrees, degree: usize) -> f64 {
    degrees.iter().find(|entry| entry.0 == degree).map_or(0.0, |entry| entry.1 as f64)
}

/// Returns whether a node's largest sum, of `terms` values and `extra`, stays below every spare
/// threshold.
pub(super) fn sums_fit(values: &[u8], terms: usize, extra: usize) -> bool {
    usize::from(values.iter().copied().max().unwrap_or(0)) * terms + extra
        < usize::from(Requantizer::NEVER)
}
