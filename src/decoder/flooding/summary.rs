//! What `inspect` and the datasheet show of a flooding decoder.

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use super::tables::FloodingDesign;
use crate::channel::Role;
use crate::decoder::shared::ldpc::summary::{IterationFigures, iteration_table};
use crate::decoder::shared::{
    Context, DecoderSummary, Entry, TablePicture, lists, pair_table, row,
};
use crate::quantize::{
    CheckNode, Degrees, FLIP, LutTree, Method, NodeKind, Requantizer, TreeShape, VariableNode,
};

/// One update of a node, counted as in Table I of Mohr and Bauch.
#[derive(Serialize)]
struct NodeCost {
    node: &'static str,
    degree: usize,
    /// Additions and comparisons.
    operations: usize,
    lookups: usize,
    /// Of one iteration. All nodes of a side share them.
    table_bits: usize,
}

pub(super) fn summary(context: &Context, flooding: &FloodingDesign) -> DecoderSummary {
    let (iterations, nodes) = (iterations(context, flooding), node_costs(context, flooding));
    let line = |NodeCost { node, degree, operations, lookups, table_bits }: &NodeCost| {
        format!("{node:<9} {degree:>6} {operations:>11} {lookups:>8} {table_bits:>11}\n")
    };
    let mut tables: String = nodes.iter().map(line).collect();
    if !nodes.is_empty() {
        tables.insert_str(0, "\nNode      Degree  Operations  Lookups  Table bits\n");
    }
    DecoderSummary {
        figures: json!({"iterations": iterations, "nodes": nodes}),
        rows: Vec::new(),
        tables: tables + &iteration_table(&iterations),
    }
}

/// Returns none for floating point.
pub(super) fn iterations(context: &Context, flooding: &FloodingDesign) -> Vec<IterationFigures> {
    let densities = |channel| flooding.densities(&channel, context.widths().magnitudes());
    context.received().into_iter().flat_map(densities).map_into().collect()
}

fn node_costs(context: &Context, flooding: &FloodingDesign) -> Vec<NodeCost> {
    let Some(widths) = context.method.widths() else { return Vec::new() };
    let (matrix, first, value_bits) =
        (&flooding.code.matrix, flooding.iteration(0), context.method.value_bits());
    let costs = |role, degrees: &Degrees, table_bits| {
        let cost = |&(degree, _): &(usize, usize)| {
            let (operations, lookups) = work(context.method, role, degree, degrees);
            NodeCost {
                node: if role == Role::Check { "check" } else { "variable" },
                degree,
                operations,
                lookups,
                table_bits,
            }
        };
        degrees.iter().filter(|entry| entry.0 > 0).map(cost).collect::<Vec<_>>()
    };
    let mut nodes = costs(
        Role::Check,
        &matrix.check_degrees(),
        first.check.table_bits(widths.bits, value_bits),
    );
    nodes.extend(costs(
        Role::Variable,
        &matrix.variable_degrees(),
        first.variable.table_bits(widths.bits, value_bits),
    ));
    nodes
}

/// Operations and lookups.
fn work(method: Method, role: Role, degree: usize, degrees: &Degrees) -> (usize, usize) {
    let two_minima = (degree + degree.next_power_of_two().ilog2() as usize).saturating_sub(2);
    let (additions, translations) =
        if role == Role::Check { (2 * degree - 2, degree) } else { (2 * degree - 1, degree + 1) };
    let Method::Ib { widths, nodes } = method else {
        return (if role == Role::Check { two_minima + 2 } else { additions }, 0);
    };
    match nodes.kind(role) {
        NodeKind::Min => (two_minima, 0),
        NodeKind::Uniform => (additions, translations),
        NodeKind::Threshold => (additions + (widths.bits - 1) * degree, translations),
        NodeKind::Lut => (0, TreeShape::new(role, degrees).circuit(degree).gates.len()),
    }
}

pub(crate) fn pictures(flooding: &FloodingDesign) -> Vec<Option<TablePicture>> {
    let (mut pictures, mut by_iteration) = (Vec::new(), [const { Vec::new() }; 4]);
    let [channel, variables, thresholds, checks] = &mut by_iteration;
    for (nodes, iteration) in flooding.nodes.iter().zip(1..) {
        // The last serves all later ones.
        let is_last = iteration == flooding.nodes.len();
        let label = format!("iteration {iteration}{}", if is_last { " on" } else { "" });
        let mut tree = |role, tree: &LutTree| {
            pictures.extend(
                (iteration == 1 || is_last).then(|| tree_table(flooding, role, tree, &label)),
            );
        };
        match &nodes.check {
            CheckNode::Sum { values, .. } => checks.push(row(&label, values)),
            CheckNode::Lut(tables) => tree(Role::Check, tables),
            CheckNode::Min { .. } => {}
        }
        match &nodes.variable {
            VariableNode::Sum { channel_values, values, quantizer } => {
                channel.push(row(&label, channel_values));
                variables.push(row(&label, values));
                if let Requantizer::Thresholds(least) = quantizer {
                    let used = least.iter().copied().filter(|&least| least != Requantizer::NEVER);
                    thresholds.push(row(&label, &used.collect_vec()));
                }
            }
            VariableNode::Lut(tables) => tree(Role::Variable, tables),
        }
    }
    let captions = [
        ("The value of each magnitude from the channel", 0),
        ("The value of each magnitude from a check", 0),
        ("The least sum that gives each magnitude at a variable", 1),
        ("The doubt that each magnitude adds at a check", 0),
    ];
    pictures.extend(
        captions
            .into_iter()
            .zip(by_iteration)
            .map(|((caption, first), rows)| lists(caption, first, rows)),
    );
    pictures
}

/// The tree's last table.
fn tree_table(
    flooding: &FloodingDesign,
    role: Role,
    tree: &LutTree,
    label: &str,
) -> Option<TablePicture> {
    let (matrix, table) = (&flooding.code.matrix, tree.tables.last()?);
    let (side, degrees, signs) = match role {
        Role::Check => ("Checks", matrix.check_degrees(), 1),
        Role::Variable => ("Variables", matrix.variable_degrees(), 2),
    };
    let name = format!(
        "{side}, {label}, {}",
        TreeShape::new(role, &degrees).describe(tree.tables.len() - 1)
    );
    pair_table(&name, role, [table.len(), table[0].len() / signs], |first, Entry(second, sign)| {
        let entry = table[first][signs * second + usize::from(sign == Some(true))];
        Entry((entry & !FLIP).into(), sign.map(|_| entry & FLIP != 0))
    })
}
