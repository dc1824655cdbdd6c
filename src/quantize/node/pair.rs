//! A two-input node: the integers that map two input magnitudes to the output's.
//!
//! Signs need no table. A check node's sign is the parity of its inputs'. A variable node takes the
//! sign of the larger magnitude, and on a tie that of its second input.

use serde::{Deserialize, Serialize};

use super::thresholds_reached;
use crate::channel::{Channel, Pair, Role};
use crate::quantize::{Method, NodeKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Node {
    /// Outputs the smaller magnitude.
    Min,
    /// Relabels the smaller magnitude, for inputs that are wider than the output.
    NarrowingMin { labels: Vec<u8> },
    /// Adds and saturates, as min-sum does.
    Sum,
    /// Adds as `Sum` does, but saturates at a magnitude below the design's largest.
    NarrowingSum { largest: u8 },
    /// Looks up a row by the larger magnitude, and a column by the smaller. A check node has no
    /// `differ`.
    Lut { agree: Vec<Vec<u8>>, differ: Vec<Vec<u8>> },
    /// Translates to `values`, adds, and counts the `thresholds` that the sum reaches.
    Threshold { values: Vec<u16>, thresholds: Vec<u16> },
    /// Translates to `values`, adds, shifts right and clips.
    Uniform { values: Vec<u16>, shift: u32 },
}

impl Node {
    /// Makes the `lut` of a node with `inputs` magnitudes.
    pub(crate) fn lut(role: Role, inputs: usize, entry: impl Fn(Pair) -> u8) -> Self {
        let rows = |differ| {
            let row = |larger| {
                (0..=larger).map(|smaller| entry(Pair { larger, smaller, differ })).collect()
            };
            (0..inputs as u8).map(row).collect()
        };
        let differ = if role == Role::Check { Vec::new() } else { rows(true) };
        Self::Lut { agree: rows(false), differ }
    }

    /// Returns the output's magnitude, which is at most `max_magnitude`.
    pub(crate) fn magnitude(&self, role: Role, pair: Pair, max_magnitude: u8) -> u8 {
        let (larger, smaller) = (usize::from(pair.larger), usize::from(pair.smaller));

        let level = match self {
            Self::Min => return pair.smaller,
            Self::NarrowingMin { labels } => return labels[smaller],
            Self::Lut { differ, .. } if pair.differ => return differ[larger][smaller],
            Self::Lut { agree, .. } => return agree[larger][smaller],
            Self::NarrowingSum { largest } => return Self::Sum.magnitude(role, pair, *largest),
            Self::Sum if pair.differ => (larger - smaller) as u16,
            Self::Sum => (larger + smaller) as u16,
            Self::Uniform { values, shift } => pair.sum(values) >> shift,
            Self::Threshold { values, thresholds } => {
                thresholds_reached(thresholds, pair.sum(values)).into()
            }
        };
        let level = level.min(max_magnitude.into()) as u8;
        // A check node adds log-tanh values, so a larger sum is a less reliable output.
        if role == Role::Check { max_magnitude - level } else { level }
    }

    /// Returns the density of the output, which has `magnitudes` magnitudes.
    pub(crate) fn evolve(&self, role: Role, input: &Channel, magnitudes: usize) -> Channel {
        let max_magnitude = (magnitudes - 1) as u8;
        let labelled =
            input.pairs(role).map(|(pair, p)| (self.magnitude(role, pair, max_magnitude), p));
        Channel::collect(magnitudes, labelled)
    }

    pub(crate) fn shift(&self) -> Option<u32> {
        if let Self::Uniform { shift, .. } = self { Some(*shift) } else { None }
    }

    /// Returns the number of table bits that this node stores.
    pub(crate) fn table_bits(&self, magnitude_bits: usize, value_bits: usize) -> usize {
        match self {
            Self::Min | Self::Sum | Self::NarrowingSum { .. } => 0,
            Self::NarrowingMin { labels } => labels.len() * magnitude_bits,
            Self::Lut { agree, differ } => {
                agree.iter().chain(differ).flatten().count() * magnitude_bits
            }
            Self::Threshold { values, thresholds } => {
                values.len() * value_bits + thresholds.len() * (value_bits + 1)
            }
            Self::Uniform { values, .. } => values.len() * value_bits,
        }
    }

    /// Returns whether a stored node maps all pairs of `inputs` magnitudes to the messages of
    /// `method`.
    ///
    /// It also has to be of the method's own kind, since folded units are built for that one alone.
    pub(crate) fn fits(&self, role: Role, inputs: usize, method: Method) -> bool {
        method.widths().is_some_and(|widths| self.fits_narrowed(role, inputs, method, widths.bits))
    }

    /// Does the same as `fits`, for an output of `bits` bits. Only min-sum's nodes, the minimum rule
    /// and a `lut` can be narrower than the design.
    pub(crate) fn fits_narrowed(
        &self,
        role: Role,
        inputs: usize,
        method: Method,
        bits: usize,
    ) -> bool {
        let outputs = 1 << (bits - 1);
        let is_narrowed = method.widths().is_some_and(|widths| bits < widths.bits);
        let (value_bits, kind) = (method.value_bits(), method.kind(role));
        let is_min = role == Role::Check && kind.is_none_or(|kind| kind == NodeKind::Min);
        let is_row = |row: &[u8], length| {
            row.len() == length && row.iter().all(|&label| usize::from(label) < outputs)
        };
        let is_triangle = |rows: &[Vec<u8>], count| {
            rows.len() == count && rows.iter().zip(1..).all(|(row, length)| is_row(row, length))
        };
        let is_translation = |values: &[u16]| {
            values.len() == inputs
                && values.iter().all(|&value| value >> value_bits == 0)
                && (role == Role::Check || values.is_sorted())
        };
        match (self, kind) {
            (Self::Min, _) => is_min && inputs <= outputs,
            (Self::NarrowingMin { labels }, _) => {
                is_min && inputs > outputs && is_row(labels, inputs)
            }
            (Self::Sum, None) => role == Role::Variable && !is_narrowed,
            (&Self::NarrowingSum { largest }, None) => {
                role == Role::Variable && is_narrowed && usize::from(largest) + 1 == outputs
            }
            (Self::Lut { agree, differ }, Some(NodeKind::Lut)) => {
                let differ_rows = if role == Role::Check { 0 } else { inputs };
                is_triangle(agree, inputs) && is_triangle(differ, differ_rows)
            }
            _ if is_narrowed => false,
            (Self::Threshold { values, thresholds }, Some(NodeKind::Threshold)) => {
                is_translation(values)
                    && thresholds.len() == outputs - 1
                    && thresholds.is_sorted()
                    && thresholds.iter().all(|&threshold| threshold >> (value_bits + 1) == 0)
            }
            (Self::Uniform { values, shift }, Some(NodeKind::Uniform)) => {
                is_translation(values) && *shift as usize + outputs.ilog2() as usize <= value_bits
            }
            _ => false,
        }
    }
}
