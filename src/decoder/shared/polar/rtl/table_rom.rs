//! The table ROM of a folded polar decoder.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::{Value, json};

use super::program::Step;
use super::{Meanings, Program};
use crate::channel::Role;
use crate::code::Site;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::{PrunedTree, TreeTables, leaf_at};
use crate::hdl::{Layout, Row, Table, bits_for, byte_list, kind_name, rom};
use crate::quantize::{Method, Node, saturating_node};

/// The tables that the program's steps use. Equal ones are stored once.
pub(super) struct TableRom {
    /// The tables, each with the sites that it serves. There is at least one.
    tables: Vec<(Table, Vec<Site>)>,
    /// The address of each step's table.
    pub addresses: Vec<usize>,
    /// The width of a ROM word.
    pub bits: usize,
    pub check_kind: &'static str,
    pub variable_kind: &'static str,
}

/// Returns whether a sliding window's two inputs have different alphabets. Both are then relabelled
/// into one alphabet that is a bit wider.
pub(crate) fn relabels(context: &Context, tables: &TreeTables) -> bool {
    tables.code.window.is_some() && matches!(context.method, Method::Ib { .. })
}

impl TableRom {
    pub(super) fn new(
        context: &Context,
        tables: &TreeTables,
        pruned: &PrunedTree,
        program: &Program,
    ) -> Self {
        let widths = context.widths();
        // The Verilog derives the same width of a unit's inputs, as UNIT_BITS.
        let unit_bits =
            widths.bits.max(widths.channel_bits) + usize::from(relabels(context, tables));
        let layout = Layout {
            inputs: 1 << (unit_bits - 1),
            outputs: widths.magnitudes(),
            value_bits: context.method.value_bits(),
            unordered: false,
        };
        // Units that are wider than their outputs relabel every minimum, most of them to itself.
        let plain = |role| saturating_node(role, layout.inputs, layout.outputs);
        let node = |step: &Step| match tables.node_at(step.site?)? {
            Node::Min => Some(plain(Role::Check)),
            node => Some(node.clone()),
        };
        // Where no step needs magnitudes, any node gives the right signs.
        let [check, variable] = [Role::Check, Role::Variable].map(|role| {
            let mut steps =
                program.steps.iter().filter(|step| step.is_g == (role == Role::Variable));
            steps.find_map(node).unwrap_or_else(|| plain(role))
        });
        let node_bits = layout.table(&check).bits().max(layout.table(&variable).bits());
        let label_bits = label_bits(context, tables, pruned);
        let (bits, mut rom, mut known) =
            ((node_bits + label_bits).max(1), Vec::new(), HashMap::new());
        let mut address = |step: &Step| {
            let labels = Table(labels(context, tables, pruned, step));
            let node = node(step).map(|node| layout.table(&node)).unwrap_or_default();
            let site = step.site.filter(|_| labels.bits() + node.bits() > 0)?;
            let table = Table([labels.0, node.padded(node_bits).0].concat()).padded(bits);
            let address = *known.entry(table.clone()).or_insert_with(|| {
                rom.push((table, Vec::new()));
                rom.len() - 1
            });
            rom[address].1.push(site);
            Some(address)
        };
        let addresses = program.steps.iter().map(|step| address(step).unwrap_or(0)).collect();
        if rom.is_empty() {
            rom.push((Table::default().padded(bits), Vec::new()));
        }
        let (check_kind, variable_kind) = (kind_name(&check), kind_name(&variable));
        Self { tables: rom, addresses, bits, check_kind, variable_kind }
    }

    pub(super) fn table_count(&self) -> usize {
        self.tables.len()
    }

    pub(super) fn address_bits(&self) -> usize {
        bits_for(self.tables.len() - 1)
    }

    pub(super) fn module(&self, meanings: &Meanings) -> String {
        let entry = |(table, sites): &(Table, Vec<Site>)| -> Value {
            let mut comments = vec![match sites[..] {
                [] => "No node of this core has a table.".to_owned(),
                [site] => site.to_string(),
                [site, ..] => format!("{}, and for {} more", site, sites.len() - 1),
            }];
            if let Some(&Site::Span(span)) = sites.first() {
                comments.extend(meanings.of(span));
            }
            json!({"comments": comments, "rows": table})
        };
        let values = json!({
            "module": "polar_tables",
            "purpose": [
                "The table ROM, with each table laid out as ibfec_magnitudes reads it.",
                "The LLRs in the comments are those at the design SNR.",
            ],
            "tables": self.tables.iter().map(entry).collect_vec(),
            "address_bits": self.address_bits(),
            "width": self.bits,
        });
        rom::commented(&values)
    }
}

/// Returns the rows above a step's node table. They relabel a window's two inputs, or a leaf's
/// messages for the path metrics.
fn labels(context: &Context, tables: &TreeTables, pruned: &PrunedTree, step: &Step) -> Vec<Row> {
    let widths = context.widths();
    match (step.site, pruned.leaves) {
        (Some(Site::Window(window, _)), _) if relabels(context, tables) => {
            let [buffer, next] = &tables.windows[window].labels;
            let buffer = byte_list("buffer's labels", buffer, widths.magnitudes().max(next.len()));
            [byte_list("window's labels", next, next.len()), buffer].concat()
        }
        (_, Some(leaves)) => {
            let leaf = step
                .span
                .and_then(|span| leaf_at(leaves, span))
                .filter(|leaf| leaf.kind.updates_metrics());
            leaf.map(|leaf| byte_list("leaf's labels", &leaf.labels, widths.magnitudes()))
                .unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

fn label_bits(context: &Context, tables: &TreeTables, pruned: &PrunedTree) -> usize {
    let (inner, channel) = (context.widths().magnitudes(), context.widths().channel_magnitudes());
    match pruned.leaves {
        Some(_) => 8 * inner,
        None if relabels(context, tables) => 8 * (channel + inner.max(channel)),
        None => 0,
    }
}
