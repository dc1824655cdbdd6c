//! LDPC nodes in Verilog: their parameters, their tables by iteration, and the wiring of `lut`
//! trees.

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
enum NodeView<'a> {
    Sum {
        values: &'a [u8],
        channel_values: &'a [u8],
        offset: u8,
        quantizer: Option<&'a Requantizer>,
    },
    Lut(&'a LutTree),
}

/// One side of the Tanner graph: all check nodes of a core, or all its variable nodes.
pub(super) struct Side<'a> {
    role: Role,
    widths: Widths,
    /// The degrees that occur, in rising order, each with its number of nodes.
    pub degrees: Vec<(usize, usize)>,
    /// The node of each word of the table ROM.
    nodes: Vec<NodeView<'a>>,
    /// Whether magnitudes are translated before they are added. Min-sum adds them as they are.
    translates: bool,
}

impl<'a> Side<'a> {
    /// Returns the check side and the variable side. Word i of the table ROM has the variable nodes
    /// that end iteration i, and the check nodes that follow them.
    pub(super) fn both(context: &Context, flooding: &'a FloodingDesign) -> [Self; 2] {
        let check = |row| match &flooding.iteration(row).check {
            CheckNode::Min { offset } => {
                NodeView::Sum { values: &[], channel_values: &[], offset: *offset, quantizer: None }
            }
            CheckNode::Sum { values, offset, quantizer } => NodeView::Sum {
                values,
                channel_values: &[],
                offset: *offset,
                quantizer: Some(quantizer),
            },
            CheckNode::Lut(tree) => NodeView::Lut(tree),
        };
        let variable = |node: &'a VariableNode| match node {
            VariableNode::Sum { channel_values, values, quantizer } => {
                NodeView::Sum { values, channel_values, offset: 0, quantizer: Some(quantizer) }
            }
            VariableNode::Lut(tree) => NodeView::Lut(tree),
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
        matches!(self.nodes[0], NodeView::Lut(_))
    }

    /// Returns the largest degree, but at least 1.
    pub(super) fn largest_degree(&self) -> usize {
        self.degrees[self.degrees.len() - 1].0.max(1)
    }

    fn largest_value(&self) -> usize {
        let values = self.nodes.iter().flat_map(|node| match node {
            NodeView::Sum { values, channel_values, offset, .. } => {
                [values, channel_values, &[*offset][..]].concat()
            }
            NodeView::Lut(_) => Vec::new(),
        });
        values.max().unwrap_or(0).into()
    }

    fn quantizer(&self) -> Option<&Requantizer> {
        if let NodeView::Sum { quantizer, .. } = self.nodes[0] { quantizer } else { None }
    }

    fn shift(&self) -> usize {
        if let Some(Requantizer::Shift(shift)) = self.quantizer() { *shift as usize } else { 0 }
    }

    /// Returns the width of a translated value, with its sign.
    fn value_bits(&self) -> usize {
        if self.quantizer().is_none() {
            self.widths.bits
        } else {
            bits_for(self.largest_value()) + 1
        }
    }

    /// Returns the width of a sum's magnitude. No sum reaches the largest number of this width, so
    /// that number serves for spare thresholds.
    fn magnitude_bits(&self) -> usize {
        if self.quantizer().is_none() {
            return 2 * (self.widths.bits - 1);
        }
        bits_for((self.largest_degree() + 1) * self.largest_value().max(1) + 1)
            .max(self.shift() + self.widths.bits)
    }

    /// Returns the parameters that `flooding_parallel_node` and `flooding_serial_node` share.
    pub(super) fn parameters(&self) -> Vec<(&'static str, String)> {
        let kind = match (self.role, self.quantizer()) {
            (Role::Variable, _) => "variable",
            (_, Some(_)) => "check",
            (_, None) => "min",
        };
        let numbers = [
            ("BITS", self.widths.bits),
            ("CHANNEL_BITS", self.widths.channel_bits),
            ("USE_TABLE", (self.translates && self.quantizer().is_some()).into()),
            ("VALUE_BITS", self.value_bits()),
            ("SUM_BITS", self.magnitude_bits() + 1),
            ("USE_THRESHOLDS", matches!(self.quantizer(), Some(Requantizer::Thresholds(_))).into()),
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
            NodeView::Sum { values, channel_values, offset, quantizer } => {
                if let Some(Requantizer::Thresholds(thresholds)) = quantizer {
                    let fitting = thresholds
                        .iter()
                        .map(|&threshold| threshold.min(((1 << self.magnitude_bits()) - 1) as u16))
                        .collect_vec();
                    rows.extend(list(
                        &format!("{side} thresholds"),
                        &fitting,
                        fitting.len(),
                        self.magnitude_bits(),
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
            NodeView::Lut(tree) => {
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

    /// Lays a table out as `flooding_pair_lut` reads it, with the sign flip just above the
    /// magnitude.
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

    /// Returns one branch of `flooding_lut_tree` for each degree.
    fn circuits(&self) -> Vec<Value> {
        let NodeView::Lut(tree) = self.nodes[0] else { return Vec::new() };
        let shape = TreeShape::new(self.role, &self.degrees);
        let table_bits = tree
            .tables
            .iter()
            .map(|table| table.len() * table[0].len() * slot_bits(self.widths.bits))
            .collect_vec();
        let branch = |&(degree, _): &(usize, usize)| {
            let Circuit { gates, outputs, decision } = shape.circuit(degree);
            let wire = |wire: usize| match wire.checked_sub(Circuit::FIRST_INPUT) {
                None if wire == Circuit::CHANNEL => "channel_i".to_owned(),
                None => "LEAST_RELIABLE".to_owned(),
                Some(input) if input < degree => format!("messages_i[{input}*BITS+:BITS]"),
                Some(input) => format!("m{}", input - degree),
            };
            let gate = |&[table, first, second]: &[usize; 3]| {
                json!({
                    "table": format!("{}+:{}", table_bits[..table].iter().sum::<usize>(), table_bits[table]),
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

/// Generates the modules that both architectures use: the table ROM, and the `lut` trees if any.
pub(super) fn modules(
    context: &Context,
    flooding: &FloodingDesign,
    [checks, variables]: &[Side; 2],
) -> Vec<(&'static str, String)> {
    let meanings = meanings(context, flooding);
    let entry = |row: usize| {
        let rows = [checks.table(row).0, variables.table(row).0].concat();
        let purpose = match row {
            0 => "This word makes the first v2c messages, and the c2v of iteration 1.".to_owned(),
            _ => format!("This word makes the v2c messages of iteration {row}, and the next c2v."),
        };
        json!({"comments": ([vec![purpose], meanings.get(row).cloned().unwrap_or_default()].concat()), "rows": rows})
    };
    let rom = json!({
        "module": "flooding_tables",
        "purpose": [
            "The table ROM, with a word for each iteration. The check nodes' table is above the variable",
            "nodes'. The last word serves all later iterations.",
            "The LLRs in the comments are those at the design SNR, from magnitude 0 up.",
        ],
        "tables": (0..variables.nodes.len()).map(entry).collect_vec(),
        "address_bits": bits_for(variables.nodes.len() - 1),
        "width": checks.table_bits() + variables.table_bits(),
    });
    let branches = [checks.circuits(), variables.circuits()].concat();
    let trees = json!({"branches": branches, "slot_bits": slot_bits(checks.widths.bits)});
    vec![
        ("flooding_tables", rom::commented(&rom)),
        ("flooding_lut_tree", render(include_str!("templates/flooding_lut_tree.v.j2"), &trees)),
    ]
}

/// Returns the comment lines for each word of the table ROM.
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
        .map(|row| vec![line("c2v", row.check.llrs()), line("v2c", row.variable.llrs())]);
    [vec![line("Channel", channel.llrs())]].into_iter().chain(rows).collect()
}

/// Returns the parameters that both architectures pass on to `flooding_control`.
pub(super) fn control_parameters(flooding: &FloodingDesign) -> Vec<(&'static str, String)> {
    let numbers = [
        ("TABLES", flooding.nodes.len() + 1),
        ("ITERATIONS", flooding.max_iterations.into()),
        ("EARLY_STOP", flooding.early_stop.into()),
    ];
    numeric(numbers)
}
