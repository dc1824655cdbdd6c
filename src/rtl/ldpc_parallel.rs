//! The parallel LDPC decoder: a unit at each node, and wires for edges.

use itertools::Itertools;
use serde_json::json;

use super::ldpc_nodes::{self, Side};
use super::{Datapath, Output, widths};
use crate::design::{Design, FloodingDesign};
use crate::template::render;

pub(super) fn datapath(design: &Design, flooding: &FloodingDesign) -> Datapath {
    let (matrix, widths) = (&flooding.code.matrix, widths(design));
    let sides = Side::both(design, flooding);
    let slice =
        |node: String, port: usize| format!("{node}[{}+:{}]", port * widths.bits, widths.bits);
    let mut variable_inputs = vec![Vec::new(); matrix.n];
    let mut check = |(row, columns): (usize, &Vec<u32>)| {
        let mut inputs = Vec::new();
        for (port, &column) in columns.iter().enumerate() {
            let edges = &mut variable_inputs[column as usize];
            inputs.push(slice(format!("v{column}"), edges.len()));
            edges.push(slice(format!("c{row}"), port));
        }
        let decisions = columns.iter().map(|column| format!("x{column}"));
        json!({"degree": columns.len(), "inputs": lines(inputs, 5), "decisions": lines(decisions, 12)})
    };
    let checks = matrix.checks.iter().enumerate().map(&mut check).collect_vec();
    let variables = variable_inputs
        .into_iter()
        .map(|inputs| json!({"degree": inputs.len(), "inputs": lines(inputs, 5)}));
    // Whole beats, so that the shell's gearbox needs no shifter.
    let input_messages = design.input_beats() * design.hardware.input_bytes;
    let side = |side: &Side| json!({"is_lut": side.is_lut(), "parameters": side.parameters(), "table_bits": side.table_bits()});
    let values = json!({
        "n": matrix.n,
        "k": design.k(),
        "bits": widths.bits,
        "channel_bits": widths.channel_bits,
        "input_messages": input_messages,
        "control": ldpc_nodes::control_parameters(flooding),
        "row_bits": super::bits_for(flooding.nodes.len()),
        "check_side": side(&sides[0]),
        "variable_side": side(&sides[1]),
        "checks": checks,
        "variables": variables.collect_vec(),
        "message": lines(flooding.code.information_set.iter().map(|column| format!("x{column}")), 12),
    });
    let mut generated = ldpc_nodes::modules(design, flooding, &sides);
    generated
        .push(("ldpc_parallel", render(include_str!("templates/ldpc_parallel.v.j2"), &values)));
    Datapath {
        module: "ldpc_parallel",
        parameters: Vec::new(),
        generated,
        input_messages,
        output: Output::Whole,
        crc: None,
        cycles: 2 * usize::from(flooding.max_iterations) + 4,
    }
}

/// The lines of a concatenation whose lowest part is the first of `parts`.
fn lines(parts: impl IntoIterator<Item = String>, per_line: usize) -> Vec<String> {
    let parts = parts.into_iter().collect_vec();
    parts.rchunks(per_line).map(|line| line.iter().rev().join(", ")).collect()
}
