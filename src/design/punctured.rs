//! The nodes of a flooding decoder for a punctured code: fixed tables, designed on the base graph.

use super::flooding::{Densities, Iteration};
use super::protograph::{self, FixedTables, Protograph};
use super::{ChannelQuantizer, FloodingDesign};
use crate::code::LdpcCode;
use crate::config::{Input, Iterations, Method, NodeKind, Quantization};
use crate::error::Result;
use crate::quantize::Channel;
use crate::quantize::many::{CheckNode, Requantizer, VariableNode};

/// The design SNR, the channel quantizer and the decoder.
pub(super) fn design(
    code: LdpcCode,
    iterations: Iterations,
    quantization: &Quantization,
    input: Input,
) -> Result<(f64, Option<ChannelQuantizer>, FloodingDesign)> {
    let graph = Protograph::flooding(&code);
    let (ebn0_db, designed) =
        protograph::design(&graph, &code, iterations.most, quantization, input)?;
    let (quantizer, tables) = designed.unzip();
    let (start, nodes) = tables.map(|tables| nodes(tables, quantization.method)).unzip();
    let (max_iterations, early_stop) = (iterations.most, iterations.early_stop);
    let nodes = nodes.into_iter().collect();
    Ok((ebn0_db, quantizer, FloodingDesign { code, max_iterations, early_stop, start, nodes }))
}

/// The start's, and every iteration's.
fn nodes(tables: FixedTables, method: Method) -> (VariableNode, Iteration) {
    let FixedTables { channel_values, thresholds, mut phases, .. } = tables;
    let values = phases.remove(0).values.remove(0);
    let quantizer = match method {
        Method::Ib { nodes, .. } if nodes.variable_node == NodeKind::Threshold => {
            Requantizer::Thresholds(thresholds.into_iter().map(u16::from).collect())
        }
        Method::MinSum { widths } => {
            let offset = thresholds.len() as u8 - values[values.len() - 1];
            let variable = VariableNode::saturating(widths);
            return (variable.clone(), Iteration { check: CheckNode::Min { offset }, variable });
        }
        _ => Requantizer::Shift(thresholds[0].ilog2()),
    };
    let node = |values| VariableNode::Sum {
        channel_values: channel_values.clone(),
        values,
        quantizer: quantizer.clone(),
    };
    let start = node(vec![0; values.len()]);
    (start, Iteration { check: CheckNode::Min { offset: 0 }, variable: node(values) })
}

/// `None` unless the design is one that `design` makes.
pub(super) fn tables(design: &FloodingDesign, magnitudes: usize) -> Option<FixedTables> {
    let [Iteration { check: CheckNode::Min { offset }, variable }] = &design.nodes[..] else {
        return None;
    };
    let (VariableNode::Sum { channel_values, values, quantizer }, Some(VariableNode::Sum { .. })) =
        (variable, &design.start)
    else {
        return None;
    };
    let top = (magnitudes - 1) as u8;
    let least = |level| (0..=u8::MAX).find(|&size| quantizer.level(size.into(), top) >= level);
    let value = |magnitude: u8| values[usize::from(magnitude.saturating_sub(*offset))];
    let thresholds = (1..=top).map(least).collect::<Option<_>>()?;
    Some(FixedTables::plain(channel_values.clone(), thresholds, (0..=top).map(value).collect()))
}

pub(super) fn densities(
    design: &FloodingDesign,
    channel: &Channel,
    magnitudes: usize,
) -> Vec<Densities> {
    let tables = tables(design, magnitudes).expect("the design is valid");
    Protograph::flooding(&design.code).densities(channel, &tables, design.max_iterations.into())
}
