//! The steps that all adding nodes share: translating magnitudes to values, and requantizing their
//! sum.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::channel::{Outcome, Role};
use crate::quantize::{Alphabet, NodeKind};

/// Maps the absolute value of a sum to a level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Requantizer {
    /// Shifts right, and clips.
    Shift(u32),
    /// Counts the thresholds that the sum reaches.
    Thresholds(Vec<u16>),
}

impl Requantizer {
    /// A threshold beyond every sum.
    pub(crate) const NEVER: u16 = i16::MAX as u16;

    pub(crate) fn shift(&self) -> Option<u32> {
        if let Self::Shift(shift) = self { Some(*shift) } else { None }
    }

    pub(crate) fn level(&self, sum: u16, max_magnitude: u8) -> u8 {
        match self {
            Self::Shift(shift) => (sum >> shift).min(max_magnitude.into()) as u8,
            Self::Thresholds(thresholds) => thresholds_reached(thresholds, sum),
        }
    }

    pub(super) fn table_bits(&self, value_bits: usize) -> usize {
        match self {
            Self::Shift(_) => 0,
            Self::Thresholds(thresholds) => thresholds.len() * (value_bits + 1),
        }
    }

    /// Returns whether a stored requantizer suits a node of `kind`, which is `None` for min-sum.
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

/// Counts the rising `thresholds` that `sum` reaches.
pub(crate) fn thresholds_reached<T: Copy + Into<u16>>(thresholds: &[T], sum: u16) -> u8 {
    thresholds.partition_point(|&threshold| threshold.into() <= sum) as u8
}

/// Finds the thresholds that cut `sums`, which rise, into the best magnitudes of `alphabet`.
///
/// If there are too few different sums, the list is filled up with `spare`.
pub(super) fn best_thresholds(
    mut sums: Vec<(u16, Outcome)>,
    role: Role,
    alphabet: Alphabet,
    spare: u16,
) -> Vec<u16> {
    // At a check node, a larger sum is less reliable.
    if role == Role::Check {
        sums.reverse();
    }
    let labels = alphabet.labels_by_key(&sums);
    let cuts = (1..sums.len()).filter(|&at| labels[at - 1] != labels[at]);
    let mut thresholds = cuts.map(|at| sums[at - 1].0.max(sums[at].0)).sorted().collect_vec();
    thresholds.resize(alphabet.magnitudes - 1, spare);
    thresholds
}

/// Translates LLRs to integers, where `full_scale` and all above it become `largest`.
pub(crate) fn translated(llrs: &[f64], full_scale: f64, largest: f64) -> impl Iterator<Item = f64> {
    llrs.iter().map(move |llr| (llr / full_scale * largest).round().min(largest))
}

/// Returns min-sum's translation, in which each magnitude stands for itself.
pub(crate) fn identity(magnitudes: usize) -> Vec<u8> {
    (0..=u8::MAX).take(magnitudes).collect()
}
