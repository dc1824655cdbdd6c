//! Nodes with any number of inputs. Each answers every edge from all of its other inputs.
//!
//! One set of integers serves all degrees of a code, so that their outputs share an alphabet.

use serde::{Deserialize, Serialize};

use crate::channel::{Channel, Outcome, Role};
use crate::quantize::method::{NodeKind, NodeSettings};
use crate::quantize::objective::Objective;
use crate::quantize::optimal::best_labels;

/// Each degree of one side of a graph, rising, with its number of nodes.
pub(crate) type Degrees = [(usize, usize)];

/// What the nodes of one side are designed for.
#[derive(Clone, Copy)]
pub(crate) struct NodeSpec<'a> {
    pub degrees: &'a Degrees,
    /// Of the output.
    pub magnitudes: usize,
    pub settings: NodeSettings,
    /// Bits by which a `uniform` node's largest value exceeds the range of its output.
    pub headroom: u32,
}

impl NodeSpec<'_> {
    /// Values fit a byte, and the largest sum of them fits 16 bits with its sign.
    pub(super) fn value_bits(&self) -> u32 {
        let terms = largest_degree(self.degrees) + 1;
        (self.settings.internal_bits as u32 - 1).min(8).min(15 - terms.next_power_of_two().ilog2())
    }

    /// One shift for all iterations spares the nodes a shifter.
    pub(super) fn shift(&self) -> u32 {
        self.value_bits().saturating_sub(self.magnitudes.ilog2() + self.headroom)
    }

    pub(super) fn largest_value(&self) -> f64 {
        f64::from((1u32 << self.value_bits()) - 1)
    }

    /// In whole multiples of `step`.
    pub(super) fn translated(&self, weights: &[f64], step: f64) -> Vec<u8> {
        let largest = self.largest_value();
        weights.iter().map(|weight| (weight / step).round().min(largest) as u8).collect()
    }

    /// The best quantizer of the `role`'s kind for these `sums`.
    pub(super) fn quantizer(&self, role: Role, sums: &[Outcome]) -> Requantizer {
        if self.settings.kind(role) == NodeKind::Uniform {
            return Requantizer::Shift(self.shift());
        }
        let mut occurring: Vec<(u16, Outcome)> =
            (0..).zip(sums.iter().copied()).filter(|sum| sum.1.probability() > 0.0).collect();
        if role == Role::Check {
            occurring.reverse();
        }
        let outcomes: Vec<Outcome> = occurring.iter().map(|sum| sum.1).collect();
        let labels = best_labels(&outcomes, self.magnitudes, self.settings.objective);
        let cuts = (1..labels.len()).filter(|&at| labels[at - 1] != labels[at]);
        let mut thresholds: Vec<u16> =
            cuts.map(|at| occurring[at - 1].0.max(occurring[at].0)).collect();
        thresholds.sort_unstable();
        thresholds.resize(self.magnitudes - 1, Requantizer::NEVER);
        Requantizer::Thresholds(thresholds)
    }
}

pub(super) fn largest_degree(degrees: &Degrees) -> usize {
    degrees.last().map_or(0, |last| last.0)
}

/// The nodes of exactly this degree.
pub(super) fn nodes_of(degrees: &Degrees, degree: usize) -> f64 {
    degrees.iter().find(|entry| entry.0 == degree).map_or(0.0, |entry| entry.1 as f64)
}

pub(super) fn cost(channel: &Channel, objective: Objective) -> f64 {
    channel.outcomes().iter().map(|outcome| outcome.cost(objective)).sum()
}

/// Maps the size of a sum to a level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Requantizer {
    /// Shifts right, and clips.
    Shift(u32),
    /// Counts those that the sum reaches.
    Thresholds(Vec<u16>),
}

impl Requantizer {
    /// A threshold beyond every sum.
    pub(crate) const NEVER: u16 = i16::MAX as u16;

    pub(crate) fn level(&self, sum: u16, max_magnitude: u8) -> u8 {
        match self {
            Self::Shift(shift) => (sum >> shift).min(max_magnitude.into()) as u8,
            Self::Thresholds(thresholds) => {
                thresholds.partition_point(|&threshold| threshold <= sum) as u8
            }
        }
    }

    pub(super) fn table_bits(&self, value_bits: usize) -> usize {
        match self {
            Self::Shift(_) => 0,
            Self::Thresholds(thresholds) => thresholds.len() * (value_bits + 1),
        }
    }

    /// `kind` is `None` for min-sum.
    pub(super) fn fits(&self, kind: Option<NodeKind>, magnitudes: usize) -> bool {
        match (self, kind) {
            (Self::Shift(0), None) | (Self::Shift(0..=8), Some(NodeKind::Uniform)) => true,
            (Self::Thresholds(thresholds), Some(NodeKind::Threshold)) => {
                thresholds.len() == magnitudes - 1
                    && thresholds.is_sorted()
                    && thresholds.iter().all(|&t| t <= Self::NEVER)
            }
            _ => false,
        }
    }
}

/// Whether a node's largest sum, of `terms` values and `extra`, stays below every spare threshold.
pub(super) fn sums_fit(values: &[u8], terms: usize, extra: usize) -> bool {
    usize::from(values.iter().copied().max().unwrap_or(0)) * terms + extra
        < usize::from(Requantizer::NEVER)
}
