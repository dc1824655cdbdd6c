//! The `[quantization]` section.

use std::ops::RangeInclusive;

use serde::Deserialize;

use super::entries::Value;
use super::{Algorithm, Entries, FamilyName, switched};
use crate::channel::DESIGN_EBN0_DB;
use crate::hdl::Architecture;
use crate::quantize::{FloatRule, Method, NodeKind, NodeSettings, Objective, Widths};
use crate::support::Result;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Ib,
    MinSum,
    Float,
}

pub(super) fn read(
    entries: &Entries,
    family: FamilyName,
    algorithm: Algorithm,
    architecture: Architecture,
) -> Result<Quantization> {
    let method = match entries.choice("quantization.method")?.unwrap_or(Kind::Ib) {
        Kind::Ib => {
            let widths = widths(entries, Method::IB_BITS)?;
            let defaults = algorithm.default_nodes(entries, widths, architecture)?;
            Method::Ib { widths, nodes: nodes(entries, family, widths, defaults)? }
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
    // A switched core has one channel quantizer for all rates, which needs more levels.
    let usual = (bits + usize::from(switched::is_asked_for(entries))).min(*range.end());
    let channel_bits = entries.integer("quantization.channel_bits", range)?.unwrap_or(usual);
    Ok(Widths { bits, channel_bits })
}

/// Reads the kinds of node and the objective. The last argument has their defaults.
fn nodes(
    entries: &Entries,
    family: FamilyName,
    widths: Widths,
    NodeSettings { check_node, variable_node, internal_bits, objective }: NodeSettings,
) -> Result<NodeSettings> {
    const VARIABLE_NODE: &str = "quantization.variable_node";
    let variable_node = entries.choice(VARIABLE_NODE)?.unwrap_or(variable_node);
    if variable_node == NodeKind::Min {
        return Err(entries
            .invalid(VARIABLE_NODE, "the minimum rule is for check nodes only")
            .help("the choices are `lut`, `threshold`, `uniform`"));
    }
    let objective = entries.choice("quantization.objective")?.unwrap_or(objective);
    if objective == Objective::FrameErrors && family == FamilyName::Ldpc {
        return Err(entries
            .invalid("quantization.objective", "only polar decoders are tuned for frame errors")
            .help("the choices are `information`, `bhattacharyya`"));
    }

    let range = widths.bits..=NodeSettings::MAX_INTERNAL_BITS;
    Ok(NodeSettings {
        check_node: entries.choice("quantization.check_node")?.unwrap_or(check_node),
        variable_node,
        internal_bits: entries
            .integer("quantization.internal_bits", range)?
            .unwrap_or(internal_bits),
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
        Some(_) if switched::is_asked_for(entries) && !entries.precedes(KEY, "code.standard") => {
            Err(entries
                .invalid(KEY, "a switched design has tables for several rates, each at its own SNR")
                .help("write \"auto\", or remove the key"))
        }
        _ if switched::is_asked_for(entries) => Ok(None),
        _ => entries.real(KEY, DESIGN_EBN0_DB),
    }
}

pub(crate) struct Quantization {
    pub method: Method,
    /// The design SNR, which is `None` for "auto".
    pub design_ebn0_db: Option<f64>,
}
