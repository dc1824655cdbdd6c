//! The parallel flooding decoder: a unit at each node, and wires for edges.

use itertools::Itertools;
use serde_json::{Value, json};

use super::VERILOG;
use super::nodes::{self, Side};
use crate::decoder::flooding::FloodingDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Output};
use crate::support::render;

/// Nodes of one degree share an instance, up to this many edges. Simulators then compile one loop,
/// and not each node.
const GROUP_EDGES: usize = 256;

pub(super) fn datapath(context: &Context, flooding: &FloodingDesign) -> Datapath {
    let (arranged, widths) = (flooding.code.arranged(), context.widths());
    let matrix = &arranged.matrix;
    let sides = Side::both(context, flooding);
    let mut numbers = 0..;
    let check_edges = matrix.checks.iter().map(|row| numbers.by_ref().take(row.len()).collect());
    let checks = Groups::new("c2v", check_edges.collect(), &sides[0], widths.bits);
    let variables = Groups::new("v2c", matrix.variable_edges(), &sides[1], widths.bits);

    let mut decisions = vec![String::new(); matrix.n];
    for (group, nodes) in variables.members.iter().enumerate() {
        for (lane, &column) in nodes.iter().enumerate() {
            decisions[column] = format!("x{group}[{lane}]");
        }
    }
    let parity =
        |row: &Vec<u32>| lines(row.iter().map(|&column| decisions[column as usize].clone()), 8);
    let channel = |&column: &usize| match widths.channel_bits {
        bits if column < context.format.n => format!("channel_q[{}+:{bits}]", column * bits),
        bits => format!("{bits}'d0"),
    };
    let mut variable_groups = variables.wired_to(&checks);
    for (group, nodes) in variable_groups.iter_mut().zip(&variables.members) {
        group["channel"] = lines(nodes.iter().map(channel), 4).into();
        group["odd"] = nodes.iter().rev().map(|column| column % 2).join("").into();
        let punctured = nodes.iter().rev().map(|&column| u8::from(column >= context.format.n));
        group["punctured"] = punctured.format("").to_string().into();
    }

    let input_messages = context.padded_length();
    let side = |side: &Side| {
        let (parameters, table_bits) = (side.parameters(), side.table_bits());
        json!({"is_lut": side.is_lut(), "parameters": parameters, "table_bits": table_bits})
    };
    let message = arranged.message.iter().map(|&column| decisions[column].clone());
    let values = json!({
        "n": context.format.n,
        "k": context.format.k,
        "bits": widths.bits,
        "channel_bits": widths.channel_bits,
        "input_messages": input_messages,
        "check_side": side(&sides[0]),
        "variable_side": side(&sides[1]),
        "checks": checks.wired_to(&variables),
        "variables": variable_groups,
        "parities": matrix.checks.iter().map(parity).collect_vec(),
        "message": lines(message, 8),
    });
    let mut generated = nodes::modules(context, flooding, &sides);
    generated.push((
        "flooding_parallel",
        render(include_str!("templates/flooding_parallel.v.j2"), &values),
    ));
    let cycles = 2 * usize::from(flooding.max_iterations) + 4;
    Datapath {
        module: "flooding_parallel",
        library: vec![&VERILOG],
        parameters: nodes::control_parameters(flooding),
        generated,
        length_bits: None,
        input_messages,
        output: Output::Frame,
        crc: None,
        cycles,
        period: cycles,
        frames_at_once: 1,
    }
}

/// The nodes of one side, in groups that each become one instance.
struct Groups {
    /// The nodes of each instance, in the order of its lanes.
    members: Vec<Vec<usize>>,
    /// The edges of each node, in the order of its inputs.
    edges: Vec<Vec<u32>>,
    /// The part of a register that holds this side's message, for each edge.
    outputs: Vec<String>,
}

impl Groups {
    fn new(prefix: &str, edges: Vec<Vec<u32>>, side: &Side, bits: usize) -> Self {
        let mut members: Vec<Vec<usize>> = Vec::new();
        for &(degree, _) in &side.degrees {
            let lanes = if side.is_lut() { 1 } else { (GROUP_EDGES / degree.max(1)).max(1) };
            let nodes = edges.iter().positions(|edges| edges.len() == degree).collect_vec();
            members.extend(nodes.chunks(lanes).map(<[_]>::to_vec));
        }
        let mut outputs = vec![String::new(); edges.iter().map(Vec::len).sum()];
        for (group, nodes) in members.iter().enumerate() {
            for (index, edge) in in_message_order(nodes, &edges).enumerate() {
                outputs[edge] = format!("{prefix}_{group}[{}+:{bits}]", index * bits);
            }
        }
        Self { members, edges, outputs }
    }

    fn wired_to(&self, other: &Self) -> Vec<Value> {
        let group = |nodes: &Vec<usize>| {
            let degree = self.edges[nodes[0]].len();
            let inputs =
                in_message_order(nodes, &self.edges).map(|edge| other.outputs[edge].clone());
            json!({
                "nodes": nodes.chunks(16).map(|line| line.iter().join(" ")).collect_vec(),
                "lanes": nodes.len(),
                "degree": degree,
                "inputs": lines(inputs, 5),
            })
        };
        self.members.iter().map(group).collect()
    }
}

/// Returns the edges of `nodes`, which have one degree, in the order of an instance's messages.
fn in_message_order(nodes: &[usize], edges: &[Vec<u32>]) -> impl Iterator<Item = usize> {
    let indices = 0..edges[nodes[0]].len();
    indices.flat_map(move |nth| nodes.iter().map(move |&node| edges[node][nth] as usize))
}

/// Returns the lines of a concatenation whose lowest part is the first of `parts`.
fn lines(parts: impl IntoIterator<Item = String>, per_line: usize) -> Vec<String> {
    let parts = parts.into_iter().collect_vec();
    parts.rchunks(per_line).map(|line| line.iter().rev().join(", ")).collect()
}
