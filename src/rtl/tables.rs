//! Lays a node's integers out as the `table_i` of the Verilog module `magnitudes`.

use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use crate::code::Span;
use crate::config::Method;
use crate::design::{Design, ScDesign};
use crate::quantize::{Channel, Node};
use crate::template::render;

/// Entries in a line of a table.
const LINE_ENTRIES: usize = 8;

/// One line of a Verilog concatenation.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Row {
    pub bits: usize,
    pub literal: String,
    pub comment: String,
}

/// Its rows, highest first.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Table(pub Vec<Row>);

impl Table {
    pub(super) fn bits(&self) -> usize {
        self.0.iter().map(|row| row.bits).sum()
    }

    pub(super) fn padded(mut self, bits: usize) -> Self {
        let spare = bits - self.bits();
        if spare > 0 {
            self.0.insert(
                0,
                Row { bits: spare, literal: format!("{spare}'d0"), comment: "spare".into() },
            );
        }
        self
    }
}

/// The sizes that one instance of `magnitudes` is built for.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// Input magnitudes. A node that has fewer is padded.
    pub inputs: usize,
    pub outputs: usize,
    pub value_bits: usize,
    /// Whether a `lut` takes its two magnitudes in either order.
    pub unordered: bool,
}

/// The value of its parameter KIND.
pub(super) fn kind(node: &Node) -> &'static str {
    match node {
        Node::Min => "min",
        Node::NarrowingMin { .. } => "relabel",
        Node::Sum => "sum",
        Node::Lut { .. } => "lut",
        Node::Threshold { .. } => "threshold",
        Node::Uniform { .. } => "uniform",
    }
}

/// Slots are whole hexadecimal digits, and a power of two, so that indexing needs no multiplier.
pub(super) fn slot_bits(entry_bits: usize) -> usize {
    entry_bits.next_power_of_two().max(4)
}

impl Layout {
    pub(super) fn table(self, node: &Node) -> Table {
        let values =
            |values: &[u16]| list("values", values, self.inputs, slot_bits(self.value_bits));
        Table(match node {
            Node::Min | Node::Sum => Vec::new(),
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
            let comment = format!("{first} with {} down to 0, signs {signs}", columns - 1);
            Row { bits, literal, comment }
        };
        if triangle.is_empty() { Vec::new() } else { (0..self.inputs).rev().map(row).collect() }
    }
}

/// As `list`, for the module `translate`.
pub(super) fn byte_list(name: &str, entries: &[u8], count: usize) -> Vec<Row> {
    list(name, &entries.iter().map(|&entry| entry.into()).collect_vec(), count, 8)
}

/// `entries`, padded to `count` with the last.
pub(super) fn list(name: &str, entries: &[u16], count: usize, slot_bits: usize) -> Vec<Row> {
    let indices = (0..count).rev().collect_vec();
    let row = |indices: &[usize]| Row {
        bits: slot_bits * indices.len(),
        literal: indices
            .iter()
            .map(|&i| format!("{slot_bits}'d{}", entries[i.min(entries.len() - 1)]))
            .join(", "),
        comment: format!("{name} {} down to {}", indices[0], indices[indices.len() - 1]),
    };
    indices.chunks(LINE_ENTRIES).map(row).collect()
}

/// The module `magnitudes`, with only the `kinds` that a core uses.
pub(super) fn node_module(
    design: &Design,
    shift: Option<u32>,
    kinds: &BTreeSet<&str>,
) -> (&'static str, String) {
    let value_bits = design.quantization.value_bits();
    let values = json!({
        "kinds": kinds,
        "value_bits": value_bits,
        "value_slot_bits": slot_bits(value_bits),
        "label_slot_bits": slot_bits(super::widths(design).bits - 1),
        "shift": shift,
    });
    ("magnitudes", render(include_str!("templates/magnitudes.v.j2"), &values))
}

/// Says, for comments, which LLR each label stands for.
pub(super) struct Meanings(HashMap<Span, Channel>);

impl Meanings {
    pub(super) fn new(design: &Design, sc: &ScDesign) -> Self {
        let (Some(channel), Method::Ib { widths, .. }) = (design.received(), design.quantization)
        else {
            return Self(HashMap::new());
        };
        Self(sc.densities(&channel, widths.magnitudes()))
    }

    /// Comment lines for the node at `span`.
    pub(super) fn of(&self, span: Span) -> Vec<String> {
        let (Some(input), Some(output)) = (self.0.get(&span.parent()), self.0.get(&span)) else {
            return Vec::new();
        };
        [llr_lines("Input ", &input.llrs()), llr_lines("Output ", &output.llrs())].concat()
    }
}

pub(super) fn llr_lines(prefix: &str, llrs: &[f64]) -> Vec<String> {
    let line = |(index, llrs): (usize, &[f64])| {
        let llrs = llrs.iter().map(|llr| format!("{llr:.2}")).join(" ");
        format!("{prefix}LLRs from magnitude {}: {llrs}", index * LINE_ENTRIES)
    };
    llrs.chunks(LINE_ENTRIES).enumerate().map(line).collect()
}
