//! Lays a node's integers out as the `table_i` of the Verilog module `magnitudes`.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::json;

use super::{Row, Table, Target, list, slot_bits};
use crate::channel::Role;
use crate::quantize::{Method, Node};
use crate::support::render;

/// The sizes that one instance of `magnitudes` is built for.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The number of input magnitudes. The table of a node that has fewer is padded.
    pub inputs: usize,
    /// The number of output magnitudes.
    pub outputs: usize,
    /// The width of a translated value, without a sign.
    pub value_bits: usize,
    /// Whether a `lut` takes its two magnitudes in either order.
    pub unordered: bool,
}

/// Returns the value of the Verilog parameter `KIND` for this node.
pub(crate) fn kind_name(node: &Node) -> &'static str {
    match node {
        Node::Min => "min",
        Node::NarrowingMin { .. } => "relabel",
        Node::Sum | Node::NarrowingSum { .. } => "sum",
        Node::Lut { .. } => "lut",
        Node::Threshold { .. } => "threshold",
        Node::Uniform { .. } => "uniform",
    }
}

/// Returns the form of a g that never changes, and its layout, which take the fewest LUTs.
///
/// A small one is a lookup that takes its inputs in either order, even if it is min-sum's adder.
pub(crate) fn wired_form(node: &Node, layout: Layout, target: Target) -> (Node, Layout) {
    let is_adder = matches!(node, Node::Sum | Node::NarrowingSum { .. });
    // Lattice's LUTs have four inputs, and there an adder of 4-bit messages is the smaller.
    let unordered = layout.inputs <= if is_adder && target.is_lattice() { 4 } else { 8 };
    let entry = |pair| node.magnitude(Role::Variable, pair, (layout.outputs - 1) as u8);
    let node = if is_adder && unordered {
        Node::lut(Role::Variable, layout.inputs, entry)
    } else {
        node.clone()
    };
    (node, Layout { unordered, ..layout })
}

impl Layout {
    pub(crate) fn table(self, node: &Node) -> Table {
        let values =
            |values: &[u16]| list("values", values, self.inputs, slot_bits(self.value_bits));
        Table(match node {
            Node::Min | Node::Sum | Node::NarrowingSum { .. } => Vec::new(),
            Node::NarrowingMin { labels } => {
                let labels = labels.iter().map(|&label| label.into()).collect_vec();
                list("labels", &labels, self.inputs, self.label_slot_bits())
            }
            Node::Lut { agree, differ } => {
                [self.rows(differ, "differ"), self.rows(agree, "agree")].concat()
            }
            Node::Threshold { values: translation, thresholds } => [
                list("thresholds", thresholds, thresholds.len(), self.value_bits + 1),
                values(translation),
            ]
            .concat(),
            Node::Uniform { values: translation, .. } => values(translation),
        })
    }

    fn label_slot_bits(self) -> usize {
        slot_bits(self.outputs.ilog2() as usize)
    }

    fn rows(self, triangle: &[Vec<u8>], signs: &str) -> Vec<Row> {
        let (digits, bits) = (self.label_slot_bits() / 4, self.label_slot_bits() * self.inputs);
        let row = |first: usize| {
            let entry = |second: usize| {
                let label = triangle.get(first.max(second)).map_or(0, |row| row[first.min(second)]);
                format!("{label:0digits$x}")
            };
            let columns = if self.unordered { self.inputs } else { first + 1 };
            let literal = format!("{bits}'h{}", (0..columns).rev().map(entry).join("_"));
            let comment =
                format!("magnitude {first} with {} down to 0, signs {signs}", columns - 1);
            Row { bits, literal, comment }
        };
        if triangle.is_empty() { Vec::new() } else { (0..self.inputs).rev().map(row).collect() }
    }
}

/// Generates the module `magnitudes`, with only the `kinds` that a core uses.
pub(crate) fn node_module(
    method: Method,
    shift: Option<u32>,
    kinds: &BTreeSet<&str>,
) -> (&'static str, String) {
    let value_bits = method.value_bits();
    let values = json!({
        "kinds": kinds,
        "value_bits": value_bits,
        "value_slot_bits": slot_bits(value_bits),
        "shift": shift,
    });
    ("magnitudes", render(include_str!("templates/magnitudes.v.j2"), &values))
}
