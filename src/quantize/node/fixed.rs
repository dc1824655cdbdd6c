//! The tables of a decoder that keeps one scale through all iterations.

use serde::{Deserialize, Serialize};

use super::{identity, thresholds_reached};
use crate::quantize::{Method, Widths};

/// The tables of a check node that works on posteriors.
///
/// It subtracts its own last message from each posterior, and quantizes the difference. Its new
/// message to each bit is the value of the minimum magnitude among the other bits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FixedTables {
    /// The value of each magnitude from the channel.
    pub channel_values: Vec<u8>,
    /// The least absolute value of each magnitude above 0.
    pub thresholds: Vec<u8>,
    /// The least degree of each class of checks but the first.
    pub class_degrees: Vec<usize>,
    pub phases: Vec<Phase>,
}

/// A run of iterations that share their values.
///
/// A check message is subtracted from the posterior with the table that added it, even if the phase
/// has changed since.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Phase {
    /// The phase's first iteration, counting from 0. It lasts until the next phase.
    pub first_iteration: u8,
    /// The values of the check messages, by class of checks and then by magnitude.
    pub values: Vec<Vec<u8>>,
}

impl FixedTables {
    /// The largest value or threshold, so that each fits a signed byte.
    pub(crate) const LARGEST: u8 = 127;
    /// The largest number of phases, and of classes.
    pub(crate) const MOST: usize = 4;

    /// Makes tables with one phase and one class.
    pub(crate) fn plain(channel_values: Vec<u8>, thresholds: Vec<u8>, values: Vec<u8>) -> Self {
        let phases = vec![Phase { first_iteration: 0, values: vec![values] }];
        Self { channel_values, thresholds, class_degrees: Vec::new(), phases }
    }

    pub(crate) fn min_sum(widths: Widths, offset: u8) -> Self {
        let values =
            identity(widths.magnitudes()).into_iter().map(|size| size.saturating_sub(offset));
        let thresholds = identity(widths.magnitudes()).split_off(1);
        Self::plain(identity(widths.channel_magnitudes()), thresholds, values.collect())
    }

    /// Returns the index of the phase that serves this iteration, which counts from 0.
    pub(crate) fn phase(&self, iteration: usize) -> usize {
        self.phases.partition_point(|phase| usize::from(phase.first_iteration) <= iteration) - 1
    }

    pub(crate) fn class(&self, degree: usize) -> usize {
        self.class_degrees.partition_point(|&least| least <= degree)
    }

    pub(crate) fn classes(&self) -> usize {
        self.class_degrees.len() + 1
    }

    /// Returns the channel's values, and after them the 0 that `Widths::erased` stands for.
    pub(crate) fn channel_values_and_erasure(&self) -> Vec<u8> {
        [&self.channel_values[..], &[0]].concat()
    }

    pub(crate) fn magnitude(&self, size: u16) -> u8 {
        thresholds_reached(&self.thresholds, size)
    }

    fn values(&self) -> impl Iterator<Item = &Vec<u8>> {
        self.phases.iter().flat_map(|phase| &phase.values)
    }

    /// Returns a bound on the posterior of a bit of this degree, so that none has to saturate.
    pub(crate) fn largest_posterior(&self, degree: usize) -> usize {
        let largest = [self.channel_values.iter().max(), self.values().flatten().max()];
        let [channel, check] = largest.map(|value| usize::from(value.copied().unwrap_or(0)));
        channel + degree * check
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = u8> {
        self.channel_values.iter().chain(&self.thresholds).chain(self.values().flatten()).copied()
    }

    pub(crate) fn largest_entry(&self) -> u8 {
        self.entries().max().unwrap_or(0)
    }

    pub(crate) fn fits(&self, method: Method) -> bool {
        let Some(widths) = method.widths() else { return false };
        self.channel_values.len() == widths.channel_magnitudes()
            && self.thresholds.len() + 1 == widths.magnitudes()
            && self.thresholds.is_sorted()
            && self.thresholds[0] > 0
            && self.classes().max(self.phases.len()) <= Self::MOST
            && self.class_degrees.is_sorted()
            && self.phases.first().is_some_and(|phase| phase.first_iteration == 0)
            && self.phases.is_sorted_by(|a, b| a.first_iteration < b.first_iteration)
            && self.phases.iter().all(|phase| phase.values.len() == self.classes())
            && self.values().all(|values| values.len() == widths.magnitudes())
            && self.entries().all(|entry| entry <= Self::LARGEST)
    }
}
