//! The `[quantization]` section.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::entries::{Entries, Value};
use super::{Algorithm, Architecture, DESIGN_EBN0_DB, Tables, bp};
use crate::error::Result;

pub(crate) struct Quantization {
    pub method: Method,
    /// `None` is "auto".
    pub design_ebn0_db: Option<f64>,
}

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

    /// `None` for floating point.
    pub(crate) fn widths(&self) -> Option<Widths> {
        match *self {
            Self::Ib { widths, .. } | Self::MinSum { widths } => Some(widths),
            Self::Float { .. } => None,
        }
    }

    /// Of a translated value, without its sign. Zero where nothing is translated.
    pub(crate) fn value_bits(&self) -> usize {
        match self {
            Self::Ib { nodes, .. } => nodes.internal_bits - 1,
            _ => 0,
        }
    }
}

/// Bits of a message, sign included.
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

    /// The largest magnitude.
    pub(crate) fn top(self) -> u8 {
        (self.magnitudes() - 1) as u8
    }

    pub(crate) fn channel_magnitudes(self) -> usize {
        1 << (self.channel_bits - 1)
    }
}

/// How the information bottleneck method designs nodes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NodeSettings {
    pub check_node: NodeKind,
    pub variable_node: NodeKind,
    /// Of a translated value, sign included.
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

/// What a node's output says about its inputs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// The polar f: the inputs' bits sum to the output's.
    Check,
    /// The polar g: all inputs speak of the output's bit.
    Variable,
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
pub(crate) enum Objective {
    Information,
    Bhattacharyya,
    /// Starts from the other two, then tunes the nodes against the bound on frame errors.
    FrameErrors,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FloatRule {
    Exact,
    Min,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Ib,
    MinSum,
    Float,
}

pub(super) fn read(
    entries: &Entries,
    algorithm: Algorithm,
    architecture: Architecture,
) -> Result<Quantization> {
    let method = match entries.choice("quantization.method")?.unwrap_or(Kind::Ib) {
        Kind::Ib => {
            let widths = widths(entries, Method::IB_BITS)?;
            Method::Ib { widths, nodes: nodes(entries, widths, algorithm, architecture)? }
        }
        Kind::MinSum => Method::MinSum { widths: widths(entries, Method::MIN_SUM_BITS)? },
        Kind::Float => {
            let rule = entries.choice("quantization.float_rule")?.unwrap_or(FloatRule::Exact);
            return Ok(Quantization { method: Method::Float { rule }, design_ebn0_db: None });
        }
    };
    Ok(Quantization { method, design_ebn0_db: design_ebn0_db(entries)? })
}

fn widths(entries: &Entries, range: RangeInclusive<usize>) -> Result<Widths> {
    let bits = entries.integer("quantization.bits", range.clone())?.unwrap_or(4);
    let channel_bits = entries.integer("quantization.channel_bits", range)?.unwrap_or(bits);
    Ok(Widths { bits, channel_bits })
}

fn nodes(
    entries: &Entries,
    widths: Widths,
    algorithm: Algorithm,
    architecture: Architecture,
) -> Result<NodeSettings> {
    const VARIABLE_NODE: &str = "quantization.variable_node";
    // A hard-wired table is small. One that changes every step is a multiplexer in every unit.
    let best = match architecture {
        _ if algorithm == Algorithm::Bp => NodeKind::Lut,
        _ if algorithm == Algorithm::Layered => NodeKind::Threshold,
        Architecture::Unrolled => NodeKind::Lut,
        Architecture::Folded | Architecture::Parallel => NodeKind::Uniform,
    };
    let variable_node = entries.choice(VARIABLE_NODE)?.unwrap_or(best);
    if variable_node == NodeKind::Min {
        return Err(entries
            .invalid(VARIABLE_NODE, "the minimum rule is for check nodes only")
            .help("the choices are `lut`, `threshold`, `uniform`"));
    }
    let is_ldpc = matches!(algorithm, Algorithm::Flooding | Algorithm::Layered);
    let best = match algorithm {
        _ if is_ldpc => Objective::Information,
        Algorithm::Bp if bp::tables(entries)? == Tables::PerBlock => Objective::Information,
        _ => Objective::FrameErrors,
    };
    let objective = entries.choice("quantization.objective")?.unwrap_or(best);
    if objective == Objective::FrameErrors && is_ldpc {
        return Err(entries
            .invalid("quantization.objective", "only polar decoders are tuned for frame errors")
            .help("the choices are `information`, `bhattacharyya`"));
    }
    // The minimum rule's error grows with each iteration. Narrower messages cannot show it.
    let is_corrected = algorithm == Algorithm::Bp && widths.bits >= 4;
    let check_node = if is_corrected { NodeKind::Lut } else { NodeKind::Min };
    let internal_bits = widths.bits..=NodeSettings::MAX_INTERNAL_BITS;
    Ok(NodeSettings {
        check_node: entries.choice("quantization.check_node")?.unwrap_or(check_node),
        variable_node,
        internal_bits: entries.integer("quantization.internal_bits", internal_bits)?.unwrap_or(8),
        objective,
    })
}

fn design_ebn0_db(entries: &Entries) -> Result<Option<f64>> {
    const KEY: &str = "quantization.design_ebn0_db";
    match entries.value(KEY) {
        Some(Value::Word(word)) if word.eq_ignore_ascii_case("auto") => Ok(None),
        Some(Value::Word(_)) => Err(entries
            .invalid(KEY, format!("`{KEY}` is neither a number nor \"auto\""))
            .help("write \"auto\", or Eb/N0 in dB without quotes")),
        _ => entries.real(KEY, DESIGN_EBN0_DB),
    }
}
