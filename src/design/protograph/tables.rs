//! The tables of a decoder that keeps one scale through all iterations.

use serde::{Deserialize, Serialize};

use crate::config::{Method, Widths};

/// A check takes each posterior less its own last message, keeps the sign and a magnitude of that,
/// and answers with the value of the least magnitude among the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FixedTables {
    /// For each magnitude from the channel.
    pub channel_values: Vec<u8>,
    /// The least size of each magnitude above 0.
    pub thresholds: Vec<u8>,
    /// By rising degree.
    pub checks: Vec<CheckValues>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CheckValues {
    /// Of the checks that use these. The last also serves any above.
    pub largest_degree: usize,
    /// For each magnitude.
    pub values: Vec<u8>,
}

impl FixedTables {
    /// Of values and thresholds, so that they fit a signed byte.
    pub(crate) const LARGEST: u8 = 127;
    /// With a 4-bit message, their number makes up the inputs of one six-input LUT.
    pub(crate) const MOST_CLASSES: usize = 4;

    pub(crate) fn min_sum(widths: Widths, offset: u8) -> Self {
        let identity = |magnitudes| (0..=u8::MAX).take(magnitudes);
        let values = identity(widths.magnitudes()).map(|size| size.saturating_sub(offset));
        Self {
            channel_values: identity(widths.channel_magnitudes()).collect(),
            thresholds: identity(widths.magnitudes()).skip(1).collect(),
            checks: vec![CheckValues { largest_degree: 0, values: values.collect() }],
        }
    }

    /// Which of `checks` serves this degree.
    pub(crate) fn class(&self, degree: usize) -> usize {
        let below = self.checks.partition_point(|class| class.largest_degree < degree);
        below.min(self.checks.len() - 1)
    }

    pub(crate) fn magnitude(&self, size: u16) -> u8 {
        self.thresholds.partition_point(|&threshold| u16::from(threshold) <= size) as u8
    }

    pub(crate) fn largest_value(&self) -> usize {
        self.checks.iter().flat_map(|class| &class.values).copied().max().unwrap_or(0).into()
    }

    pub(crate) fn largest_channel_value(&self) -> usize {
        self.channel_values.iter().copied().max().unwrap_or(0).into()
    }

    /// No posterior of this degree is larger, so none ever saturates.
    pub(crate) fn largest_posterior(&self, degree: usize) -> usize {
        self.largest_channel_value() + degree * self.largest_value()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = u8> {
        let values = self.checks.iter().flat_map(|class| &class.values);
        self.channel_values.iter().chain(&self.thresholds).chain(values).copied()
    }

    pub(crate) fn fits(&self, method: Method) -> bool {
        let Some(widths) = method.widths() else { return false };
        self.channel_values.len() == widths.channel_magnitudes()
            && self.thresholds.len() + 1 == widths.magnitudes()
            && self.thresholds.is_sorted()
            && self.thresholds[0] > 0
            && (1..=Self::MOST_CLASSES).contains(&self.checks.len())
            && self.checks.is_sorted_by(|a, b| a.largest_degree < b.largest_degree)
            && self.checks.iter().all(|class| class.values.len() == widths.magnitudes())
            && self.entries().all(|entry| entry <= Self::LARGEST)
    }
}
