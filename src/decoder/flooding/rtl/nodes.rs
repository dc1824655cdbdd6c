//! LDPC nodes in Verilog: their parameters, their tables by iteration, and the wiring of `lut` trees.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::channel::Role;
use crate::decoder::flooding::FloodingDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Row, Table, bits_for, byte_list, list, numeric, rom, slot_bits};
use crate::quantize::{
    CheckNode, Circuit, FLIP, LutTree, Method, Requantizer, TreeShape, VariableNode, Widths,
};
use crate::support::render;

/// Either kind of node, as the Verilog sees it.
enum View<'a> {
    Sum {
        values: &'a [u8],
        channel_values: &'a [u8],
        offset: u8,
        quantizer: Option<&'a Requantizer>,
    },
    Lut(&'a LutTree),
}

/// The check nodes of a core, or its variable nodes.
pub(super) struct Side<'a> {
    role: Role,
    widths: Widths,
    pub degrees: Vec<(usize, usize)>,
    /// For each row of the table ROM.
    nodes: Vec<View<'a>>,
    /// Min-sum adds magnitudes as they are.
    translates: bool,
}

impl<'a> Side<'a> {
    /// The checks, and the variables. Row i holds the variable nodes that end iteration i, and the
    /// check nodes that follow them.
    pub(super) fn both(context: &Context, flooding: &'a FloodingDesign) -> [Self; 2] {
        let check = |row| match &flooding.iteration(row).check {
            CheckNode::Min { offset } => {
                View::Sum { values: &[], channel_values: &[], offset: *offset, quantizer: None }
            }
            CheckNode::Sum { values, offset, quantizer } => View::Sum {
                values,
                channel_values: &[],
                offset: *offset,
                quantizer: Some(quantizer),
            },
            CheckNode::Lut(tree) => View::Lut(tree),
        };
        let variable = |node: &'a VariableNode| match node {
            VariableNode::Sum { channel_values, values, quantizer } => {
                View::Sum { values, channel_values, offset: 0, quantizer: Some(quantizer) }
            }
            VariableNode::Lut(tree) => View::Lut(tree),
        };
        let (widths, matrix) = (context.widths(), &flooding.code.matrix);
        let translates = matches!(context.method, Method::Ib { .. });
        let side = |role, degrees, nodes| Self { role, widths, degrees, nodes, translates };
        [
            side(
                Role::Check,
                matrix.check_degrees(),
                (0..=flooding.nodes.len()).map(check).collect(),
            ),
            side(
                Role::Variable,
                matrix.variable_degrees(),
                flooding.variable_nodes().map(variable).collect(),
            ),
        ]
    }

    pub(super) fn is_lut(&self) -> bool {
        matches!(self.nodes[0], View::Lut(_))
    }

    /// At least 1.
    pub(super) fn largest_degree(&self) -> usize {
        self.degrees[self.degrees.len() - 1].0.max(1)
    }

    fn largest_value(&self) -> usize {
        let values = self.nodes.iter().flat_map(|node| match node {
            View::Sum { values, channel_values, offset, .. } => {
                [values, channel_values, &[*offset][..]].concat()
            }
            View::Lut(_) => Vec::new(),
        });
        values.max().unwrap_or(0).into()
    }

    fn quantizer(&self) -> Option<&Requantizer> {
        if let View::Sum { quantizer, .. } = self.nodes[0] { quantizer } else { None }
    }

    fn shift(&self) -> usize {
        if let Some(Requantizer::Shift(shift)) = self.quantizer() { *shift as usize } else { 0 }
    }

    /// With its sign.
    fn value_bits(&self) -> usize {
        if self.quantizer().is_none() {
            self.widths.bits
        } else {
            bits_for(self.largest_value()) + 1
        }
    }

    /// Of a sum, without its sign. The largest number of this width is beyond every sum, for spare thresholds.
    fn size_bits(&self) -> usize {
        if self.quantizer().is_none() {
            return 2 * (self.widths.bits - 1);
        }
        bits_for((self.largest_degree() + 1) * self.largest_value().max(1) + 1)
            .max(self.shift() + self.widths.bits)
    }

    /// For `ldpc_whole` and `ldpc_serial`.
    pub(super) fn parameters(&self) -> Vec<(&'static str, String)> {
        let kind = match (self.role, self.quantizer()) {
            (Role::Variable, _) => "variable",
            (_, Some(_)) => "check",
            (_, None) => "min",
        };
        let numbers = [
            ("BITS", self.widths.bits),
            ("CHANNEL_BITS", self.widths.channel_bits),
            ("TRANSLATES", (self.translates && self.quantizer().is_some()).into()),
            ("VALUE_BITS", self.value_bits()),
            ("SUM_BITS", self.size_bits() + 1),
            ("THRESHOLDS", matches!(self.quantizer(), Some(Requantizer::Thresholds(_))).into()),
            ("SHIFT", self.shift()),
            ("TABLE_BITS", self.table_bits()),
        ];
        [("KIND", format!("\"{kind}\""))].into_iter().chain(numeric(numbers)).collect()
    }

    pub(super) fn table_bits(&self) -> usize {
        self.table(0).bits()
    }

    fn table(&self, row: usize) -> Table {
        let side = if self.role == Role::Check { "check" } else { "variable" };
        let bytes =
            |name, values: &[u8]| byte_list(&format!("{side} {name}"), values, values.len());
        let mut rows = Vec::new();
        match self.nodes[row] {
            View::Sum { values, channel_values, offset, quantizer } => {
                if let Some(Requantizer::Thresholds(thresholds)) = quantizer {
                    let fitting = thresholds
                        .iter()
                        .map(|&threshold| threshold.min(((1 << self.size_bits()) - 1) as u16))
                        .collect_vec();
                    rows.extend(list(
                        &format!("{side} thresholds"),
                        &fitting,
                        fitting.len(),
                        self.size_bits(),
                    ));
                }
                if self.translates {
                    rows.extend(
                        [bytes("channel values", channel_values), bytes("values", values)].concat(),
                    );
                }
                rows.push(Row {
                    bits: 8,
                    literal: format!("8'd{offset}"),
                    comment: format!("{side} offset"),
                });
            }
            View::Lut(tree) => {
                let shape = TreeShape::new(self.role, &self.degrees);
                for (index, table) in tree.tables.iter().enumerate().rev() {
                    rows.extend(
                        self.lut_rows(table, &format!("{side}, {}", shape.describe(index))),
                    );
                }
            }
        }
        Table(rows)
    }

    /// As `pair_lut` reads them, with the flip just above the magnitude.
    fn lut_rows(&self, table: &[Vec<u8>], purpose: &str) -> Vec<Row> {
        let slot = slot_bits(self.widths.bits);
        let entry = |entry: &u8| {
            format!("{:01$x}", entry & !FLIP | (entry & FLIP) >> (8 - self.widths.bits), slot / 4)
        };
        let row = |(first, row): (usize, &Vec<u8>)| {
            let bits = slot * row.len();
            let literal = format!("{bits}'h{}", row.iter().rev().map(entry).join("_"));
            Row { bits, literal, comment: format!("{purpose}: first input {first}") }
        };
        table.iter().enumerate().rev().map(row).collect()
    }

    /// One branch of `ldpc_lut_node` for each degree.
    fn circuits(&self) -> Vec<Value> {
        let View::Lut(tree) = self.nodes[0] else { return Vec::new() };
        let shape = TreeShape::new(self.role, &self.degrees);
        let sizes = tree
            .tables
            .iter()
            .map(|table| table.len() * table[0].len() * slot_bits(self.widths.bits))
            .collect_vec();
        let branch = |&(degree, _): &(usize, usize)| {
            let Circuit { gates, outputs, decision } = shape.circuit(degree);
            let wire = |wire: usize| match wire.checked_sub(Circuit::FIRST_INPUT) {
                None if wire == Circuit::CHANNEL => "channel_i".to_owned(),
                None => "WEAKEST".to_owned(),
                Some(input) if input < degree => format!("messages_i[{input}*BITS+:BITS]"),
                Some(input) => format!("m{}", input - degree),
            };
            let gate = |&[table, first, second]: &[usize; 3]| {
                json!({
                    "table": format!("{}+:{}", sizes[..table].iter().sum::<usize>(), sizes[table]),
                    "takes_channel": first == Circuit::CHANNEL,
                    "first": wire(first),
                    "second": wire(second),
                })
            };
            json!({
                "check": u8::from(self.role == Role::Check),
                "degree": degree,
                "gates": gates.iter().map(gate).collect_vec(),
                "outputs": if degree == 0 { wire(0) } else { outputs.into_iter().rev().map(wire).join(", ") },
                "decision": wire(decision),
            })
        };
        self.degrees.iter().map(branch).collect()
    }
}

/// The modules that both architectures generate: the table ROM, and the `lut` trees if any.
pub(super) fn modules(
    context: &Context,
    flooding: &FloodingDesign,
    [checks, variables]: &[Side; 2],
) -> Vec<(&'static str, String)> {
    let meanings = meanings(context, flooding);
    let entry = |row: usize| {
        let rows = [checks.table(row).0, variables.table(row).0].concat();
        let purpose = match row {
            0 => "The first messages, then the checks of iteration 1.".to_owned(),
            _ => format!("The variables of iteration {row}, then the checks of the next."),
        };
        json!({"comments": ([vec![purpose], meanings.get(row).cloned().unwrap_or_default()].concat()), "rows": rows})
    };
    let rom = json!({
        "module": "ldpc_tables",
        "purpose": [
            "The nodes' tables by iteration: the checks' above the variables'. The last row serves all later",
            "iterations. LLRs are those at the design SNR, from magnitude 0 up.",
        ],
        "tables": (0..variables.nodes.len()).map(entry).collect_vec(),
        "address_bits": bits_for(variables.nodes.len() - 1),
        "width": checks.table_bits() + variables.table_bits(),
    });
    let branches = [checks.circuits(), variables.circuits()].concat();
    let trees = json!({"branches": branches, "slot_bits": slot_bits(checks.widths.bits)});
    vec![
        ("ldpc_tables", rom::commented(&rom)),
        ("ldpc_lut_node", render(include_str!("templates/ldpc_lut_node.v.j2"), &trees)),
    ]
}

/// Comment lines for each row of the ROM.
fn meanings(context: &Context, flooding: &FloodingDesign) -> Vec<Vec<String>> {
    let (Some(channel), Method::Ib { widths, .. }) = (context.received(), context.method) else {
        return Vec::new();
    };
    let line = |name: &str, llrs: Vec<f64>| {
        format!("{name} LLRs: {}", llrs.iter().map(|llr| format!("{llr:.2}")).join(" "))
    };
    let densities = flooding.densities(&channel, widths.magnitudes());
    let rows = densities
        .iter()
        .map(|row| vec![line("Input", row.check.llrs()), line("Output", row.variable.llrs())]);
    [vec![line("Channel", channel.llrs())]].into_iter().chain(rows).collect()
}

/// For `ldpc_control`.
pub(super) fn control_parameters(flooding: &FloodingDesign) -> Vec<(&'static str, String)> {
    let numbers = [
        ("ITERATIONS", flooding.max_iterations.into()),
        ("EARLY_STOP", flooding.early_stop.into()),
        ("LAST_ROW", flooding.nodes.len()),
        ("ROW_BITS", bits_for(flooding.nodes.len())),
    ];
    numeric(numbers)
}
