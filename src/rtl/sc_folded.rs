//! The folded successive-cancellation decoder: its two ROMs, and its parameters.

use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;
use serde_json::{Value, json};

use super::sc_program::{Program, Step};
use super::tables::{self, Layout, Meanings, Table};
use super::{Datapath, Leaf, Output, bits_for, describe, widths};
use crate::code::Span;
use crate::config::Role;
use crate::design::{Design, ScDesign};
use crate::quantize::{Node, saturating_node};
use crate::template::render;

pub(super) fn datapath(design: &Design, sc: &ScDesign) -> Datapath {
    let (code, widths) = (&sc.code, widths(design));
    let units = design.hardware.parallelism.min(code.n / 2);
    let program = Program::new(design, code, units);
    let rom = TableRom::new(design, sc, &program);
    let fields = Fields {
        level: bits_for(code.n.ilog2() as usize),
        word: (code.n / units).ilog2() as usize,
        table: bits_for(rom.tables.len() - 1),
        count: bits_for(units),
    };
    let parity_leaves = program.steps.iter().filter(|step| step.leaf == Some(Leaf::Parity));
    let parameters = [
        ("LOG_N", code.n.ilog2() as usize),
        ("LOG_UNITS", units.ilog2() as usize),
        ("SYSTEMATIC", code.systematic.into()),
        ("CHANNEL_BITS", widths.channel_bits),
        ("BITS", widths.bits),
        ("PARITY_LENGTH", parity_leaves.map(|step| 1 << step.level).max().unwrap_or(1)),
        ("STEPS", program.steps.len()),
        ("STEP_ADDRESS_BITS", bits_for(program.steps.len() - 1)),
        ("LEVEL_BITS", fields.level),
        ("TABLE_ADDRESS_BITS", fields.table),
        ("TABLE_BITS", rom.bits),
    ];
    let kinds = [("CHECK_KIND", rom.check_kind), ("VARIABLE_KIND", rom.variable_kind)];
    let parameters = parameters.map(|(name, value)| (name, value.to_string()));
    Datapath {
        module: "sc_folded",
        parameters: parameters
            .into_iter()
            .chain(kinds.map(|(name, kind)| (name, format!("\"{kind}\""))))
            .collect(),
        generated: vec![
            ("sc_program", program_module(&program, &rom, &fields)),
            ("sc_tables", rom.module(&Meanings::new(design, sc), fields.table)),
            tables::node_module(design, sc, &BTreeSet::from([rom.check_kind, rom.variable_kind])),
        ],
        input_messages: units,
        output: Output::Counted(units),
        crc: code.crc,
        cycles: program.cycles,
    }
}

/// The widths of a step's fields.
struct Fields {
    level: usize,
    word: usize,
    table: usize,
    count: usize,
}

fn program_module(program: &Program, rom: &TableRom, fields: &Fields) -> String {
    let line = |(address, step): (usize, &Step)| {
        let flow = match (step.pause, address + 1 == program.steps.len()) {
            (_, true) => "LAST",
            (true, _) => "WAIT",
            _ => "NEXT",
        };
        let is_g = step.span.is_some_and(|span| span.role() == Role::Variable);
        let leaf = match step.leaf {
            None => "NO_LEAF",
            Some(Leaf::Signs) => "SIGNS",
            Some(Leaf::Parity) => "PARITY",
        };
        let table = step.span.and_then(|span| rom.addresses.get(&span)).unwrap_or(&0);
        let Fields { level, word, table: table_bits, count } = fields;
        let fields = format!(
            "{{{level}'d{}, {word}'d{}, {flow}, {}, {table_bits}'d{table}, {leaf}, {count}'d{}, {count}'d{}}}",
            step.level,
            step.word,
            if is_g { "G" } else { "F" },
            step.skip,
            step.count
        );
        json!({"fields": fields, "comment": step.comment})
    };
    let values = json!({
        "steps": program.steps.iter().enumerate().map(line).collect_vec(),
        "cycles": program.cycles,
        "address_bits": bits_for(program.steps.len() - 1),
        "width": fields.level + fields.word + fields.table + 2 * fields.count + 5,
    });
    render(include_str!("templates/sc_program.v.j2"), &values)
}

/// The tables that the program's steps use. Equal ones are stored once.
struct TableRom {
    /// Each with the spans that it serves. Never empty.
    tables: Vec<(Table, Vec<Span>)>,
    addresses: HashMap<Span, usize>,
    bits: usize,
    check_kind: &'static str,
    variable_kind: &'static str,
}

impl TableRom {
    fn new(design: &Design, sc: &ScDesign, program: &Program) -> Self {
        let widths = widths(design);
        let layout = Layout {
            inputs: widths.magnitudes().max(widths.channel_magnitudes()),
            outputs: widths.magnitudes(),
            value_bits: design.quantization.value_bits(),
            unordered: false,
        };
        // Units as wide as the channel's messages relabel every minimum, most of them to itself.
        let plain = |role| saturating_node(role, layout.inputs, layout.outputs);
        let for_units =
            |node: &Node| if *node == Node::Min { plain(Role::Check) } else { node.clone() };
        let spans = program.steps.iter().filter_map(|step| step.span);
        let nodes = spans.filter_map(|span| Some((span, for_units(sc.node(span)?)))).collect_vec();
        // Where no step needs magnitudes, any node gives the right signs.
        let [check, variable] = [Role::Check, Role::Variable].map(|role| {
            let first = nodes.iter().find(|(span, _)| span.role() == role);
            first.map_or_else(|| plain(role), |(_, node)| node.clone())
        });
        let bits = layout.table(&check).bits().max(layout.table(&variable).bits()).max(1);

        let (mut tables, mut addresses) = (Vec::<(Table, Vec<Span>)>::new(), HashMap::new());
        let mut known = HashMap::new();
        for (span, node) in nodes.iter().filter(|(_, node)| !matches!(node, Node::Min | Node::Sum))
        {
            let address = *known.entry(node).or_insert_with(|| {
                tables.push((layout.table(node).padded(bits), Vec::new()));
                tables.len() - 1
            });
            tables[address].1.push(*span);
            addresses.insert(*span, address);
        }
        if tables.is_empty() {
            tables.push((Table::default().padded(bits), Vec::new()));
        }
        Self {
            tables,
            addresses,
            bits,
            check_kind: tables::kind(&check),
            variable_kind: tables::kind(&variable),
        }
    }

    fn module(&self, meanings: &Meanings, address_bits: usize) -> String {
        let entry = |(table, spans): &(Table, Vec<Span>)| -> Value {
            let comments = match spans[..] {
                [] => vec!["No node of this core has a table.".to_owned()],
                [span] => [vec![describe(span)], meanings.of(span)].concat(),
                [span, ..] => {
                    let shared = format!("{}, and for {} more", describe(span), spans.len() - 1);
                    [vec![shared], meanings.of(span)].concat()
                }
            };
            json!({"comments": comments, "rows": table})
        };
        let tables = self.tables.iter().map(entry).collect_vec();
        let values = json!({"module": "sc_tables", "purpose": ["The nodes' tables, laid out as ibfec_node reads them. LLRs are those at the design SNR."], "tables": tables, "address_bits": address_bits, "width": self.bits});
        render(include_str!("templates/rom.v.j2"), &values)
    }
}
