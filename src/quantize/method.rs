//! The arithmetic of a decoder: its method, its widths and its kinds of node.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Objective, SIGN};
use crate::channel::Role;

/// What a decoder computes with.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Method {
    Ib { widths: Widths, nodes: NodeSettings },
    MinSum { widths: Widths },
    Float { rule: FloatRule },
}

impl Method {
    pub(crate) const IB_BITS: RangeInclusive<usize> = 2..=6;
    pub(crate) const MIN_SUM_BITS: RangeInclusive<usize> = 2..=8;

    /// Returns the widths of the messages, or `None` for floating point.
    pub(crate) fn widths(&self) -> Option<Widths> {
        match *self {
            Self::Ib { widths, .. } | Self::MinSum { widths } => Some(widths),
            Self::Float { .. } => None,
        }
    }

    /// Returns the kind of node in `role`, or `None` for min-sum and floating point.
    pub(crate) fn kind(&self, role: Role) -> Option<NodeKind> {
        if let Self::Ib { nodes, .. } = self { Some(nodes.kind(role)) } else { None }
    }

    /// Returns the width of a translated value without its sign, or 0 where nothing is translated.
    pub(crate) fn value_bits(&self) -> usize {
        match self {
            Self::Ib { nodes, .. } => nodes.internal_bits - 1,
            _ => 0,
        }
    }
}

/// The widths of the decoder's messages and of the channel's, sign included.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Widths {
    pub bits: usize,
    pub channel_bits: usize,
}

impl Widths {
    pub(crate) fn magnitudes(self) -> usize {
        1 << (self.bits - 1)
    }

    pub(crate) fn max_magnitude(self) -> u8 {
        (self.magnitudes() - 1) as u8
    }

    pub(crate) fn channel_magnitudes(self) -> usize {
        1 << (self.channel_bits - 1)
    }

    /// Returns the model's message for an erasure, which is the first magnitude that the channel
    /// does not use. 8-bit min-sum has none, but there the magnitude 0 has the value 0.
    pub(crate) fn erased(self) -> u8 {
        self.channel_magnitudes() as u8 & !SIGN
    }

    /// Returns the number of magnitudes of the wider of the two kinds of message.
    pub(crate) fn widest_magnitudes(self) -> usize {
        self.magnitudes().max(self.channel_magnitudes())
    }
}

/// How the information bottleneck method designs nodes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NodeSettings {
    pub check_node: NodeKind,
    pub variable_node: NodeKind,
    /// The width of a translated value, sign included.
    pub internal_bits: usize,
    pub objective: Objective,
}

impl NodeSettings {
    pub(crate) const MAX_INTERNAL_BITS: usize = 12;

    pub(crate) fn kind(&self, role: Role) -> NodeKind {
        match role {
            Role::Check => self.check_node,
            Role::Variable => self.variable_node,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum NodeKind {
    Min,
    Lut,
    Threshold,
    Uniform,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FloatRule {
    Exact,
    Min,
}
