//! The nodes of a flooding decoder for a punctured code: fixed tables, designed on the base graph.

use crate::code::LdpcCode;
use crate::decoder::flooding::FloodingDesign;
use crate::decoder::flooding::tables::Iteration;
use crate::decoder::shared::ldpc::{Protograph, protograph};
use crate::decoder::shared::{Designed, Iterations, Request};
use crate::quantize::{CheckNode, FixedTables, Method, NodeKind, Requantizer, VariableNode};
use crate::support::Result;

pub(super) fn design(
    code: LdpcCode,
    iterations: Iterations,
    request: &Request,
) -> Result<Designed> {
    let graph = Protograph::all_at_once(&code);
    let designed = protograph::design(&graph, &code, iterations.most, request)?;
    Ok(designed.map(|tables| {
        let (start, nodes) = tables.map(|tables| nodes(tables, request.method)).unzip();
        let Iterations { most: max_iterations, early_stop } = iterations;
        FloodingDesign { code, max_iterations, early_stop, start, nodes: Vec::from_iter(nodes) }
    }))
}

/// Converts fixed tables to the node of the start, and the nodes of every iteration.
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
