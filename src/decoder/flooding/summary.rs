//! What `inspect` and the datasheet show of a flooding decoder.

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use super::FloodingDesign;
use crate::channel::Role;
use crate::decoder::shared::ldpc::{IterationFigures, information, iteration_table};
use crate::decoder::shared::{
    Context, DecoderSummary, Describe, Entry, Information, TablePicture, lists, pair_table, row,
};
use crate::quantize::{
    CheckNode, Degrees, FLIP, LutTree, Method, NodeKind, Requantizer, TreeShape, VariableNode,
    Widths,
};

impl Describe for FloodingDesign {
    fn description(&self) -> String {
        self.spec().0.describe("flooding")
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        let checks = self.nodes.iter().map(|nodes| nodes.check.table_bits(widths.bits, value_bits));
        checks
            .chain(self.variable_nodes().map(|node| node.table_bits(widths.bits, value_bits)))
            .sum()
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        let (iterations, nodes) = (iterations(context, self), node_costs(context, self));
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

    fn table_pictures(&self, _: Widths) -> Vec<Option<TablePicture>> {
        pictures(self)
    }

    fn information(&self, context: &Context) -> Information {
        information(&iterations(context, self))
    }
}

/// One update of a node, counted as in Table I of Mohr and Bauch.
#[derive(Serialize)]
struct NodeCost {
    node: &'static str,
    degree: usize,
    /// The number of additions and comparisons.
    operations: usize,
    lookups: usize,
    /// The size of one iteration's tables, which all nodes of a side share.
    table_bits: usize,
}

/// Returns each iteration's figures. Floating point has none.
fn iterations(context: &Context, flooding: &FloodingDesign) -> Vec<IterationFigures> {
    let densities = |channel| flooding.densities(&channel, context.widths().magnitudes());
    context.received().into_iter().flat_map(densities).map_into().collect()
}

fn node_costs(context: &Context, flooding: &FloodingDesign) -> Vec<NodeCost> {
    let Some(widths) = context.method.widths() else { return Vec::new() };
    let (first, value_bits) = (flooding.iteration(0), context.method.value_bits());
    let costs = |role, node, table_bits| {
        let degrees = flooding.degrees(role);
        let cost = |&(degree, _): &(usize, usize)| {
            let (operations, lookups) = work(context.method, role, degree, &degrees);
            NodeCost { node, degree, operations, lookups, table_bits }
        };
        degrees.iter().filter(|entry| entry.0 > 0).map(cost).collect_vec()
    };
    let mut nodes = costs(Role::Check, "check", first.check.table_bits(widths.bits, value_bits));
    nodes.extend(costs(
        Role::Variable,
        "variable",
        first.variable.table_bits(widths.bits, value_bits),
    ));
    nodes
}

/// Counts the operations and the lookups of one update.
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
        // The last iteration's nodes serve all later ones.
        let is_last = iteration == flooding.nodes.len();
        let label = format!("iteration {iteration}{}", if is_last { " on" } else { "" });
        let mut tree = |role, tree: &LutTree| {
            if iteration == 1 || is_last {
                pictures.push(tree_table(&flooding.degrees(role), role, tree, &label));
            }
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
        ("The log-tanh value of each magnitude at a check", 0),
    ];
    let list = |((caption, first), rows)| lists(caption, first, rows);
    pictures.extend(captions.into_iter().zip(by_iteration).map(list));
    pictures
}

/// Draws the tree's last table.
fn tree_table(degrees: &Degrees, role: Role, tree: &LutTree, label: &str) -> Option<TablePicture> {
    let (table, signs) = (tree.tables.last()?, role.sign_cases().len());
    let side = if role == Role::Check { "Checks" } else { "Variables" };
    let purpose = TreeShape::new(role, degrees).describe(tree.tables.len() - 1);
    let name = format!("{side}, {label}, {purpose}");
    pair_table(&name, role, [table.len(), table[0].len() / signs], |first, Entry(second, sign)| {
        let entry = table[first][signs * second + usize::from(sign == Some(true))];
        Entry((entry & !FLIP).into(), sign.map(|_| entry & FLIP != 0))
    })
}
