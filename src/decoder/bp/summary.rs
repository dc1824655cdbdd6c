//! The figures of belief propagation on a polar code.

use serde::Serialize;
use serde_json::json;

use super::tables::{BlockTables, BpNodes, IterationFigures};
use super::{BpDesign, Tables, per_block_bits};
use crate::channel::Role;
use crate::decoder::shared::polar::{PolarFigures, code_figures, unquantized};
use crate::decoder::shared::{
    Context, DecoderSummary, Describe, Information, TablePicture, listed, lists, node_table, row,
};
use crate::quantize::{Node, Widths};

impl Describe for BpDesign {
    fn description(&self) -> String {
        self.spec().iterations.describe("belief propagation")
    }

    fn node_description(&self) -> Option<&'static str> {
        matches!(self.nodes, BpNodes::PerBlock(_))
            .then_some("three-input tables for each block and iteration")
    }

    fn tables_choice(&self) -> Option<&'static str> {
        Some(if matches!(self.nodes, BpNodes::PerBlock(_)) { "per-block" } else { "shared" })
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        match &self.nodes {
            BpNodes::Shared(nodes) => {
                let phases = nodes.channel_labels.len();
                let is_relabelled =
                    phases > 1 || value_bits > 0 && widths.channel_bits != widths.bits;
                let labels = if is_relabelled { phases * widths.channel_magnitudes() } else { 0 };
                let node = |node: &Node| node.table_bits(widths.bits - 1, value_bits);
                labels * (widths.bits - 1) + node(&nodes.check) + node(&nodes.variable)
            }
            BpNodes::PerBlock(tables) => uses(tables).sum::<usize>() * widths.bits,
            BpNodes::Float => 0,
        }
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        let figures = figures(context, self);
        let row = |tables: &TableFigures| match &tables.per_block {
            Some(PerBlockFigures { count, distinct_count, distinct_bits, plain_bits }) => (
                "Per block",
                format!(
                    "{count} tables, of which {distinct_count} differ and take {distinct_bits} bits; \
                 {plain_bits} bits without pruning or symmetry"
                ),
            ),
            None => ("Shared LLRs", listed(tables.llrs.iter().map(|llr| format!("{llr:.2}")))),
        };
        let line = |(row, number): (&IterationFigures, u32)| {
            format!("{number:>9} {:>12.5} {:>11.2e}\n", row.information, row.error_probability)
        };
        let lines: String = figures.iterations.iter().zip(1..).map(line).collect();
        let heading = "\nBy density evolution, which overlooks the graph's cycles:\n\
                   Iteration  Information  Bit errors\n";
        DecoderSummary {
            figures: json!(figures),
            rows: figures.tables.iter().map(row).collect(),
            tables: if lines.is_empty() { lines } else { heading.to_owned() + &lines },
        }
    }

    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>> {
        let BpNodes::Shared(nodes) = &self.nodes else { return Vec::new() };
        let node = |name, role| node_table(name, nodes.node(role), role, [widths.magnitudes(); 2]);
        let phase = |(labels, phase): (&Vec<u8>, u8)| row(format!("phase {phase}"), labels);
        let phases = nodes.channel_labels.iter().zip(1..).map(phase).collect();
        vec![
            node("The check node", Role::Check),
            node("The variable node", Role::Variable),
            lists("The magnitude for each of the channel's", 0, phases),
        ]
    }

    fn information(&self, context: &Context) -> Information {
        let rows = iterations(context, self).into_iter();
        let (information, error_probabilities) =
            rows.map(|row| (row.information, row.error_probability)).unzip();
        Information::ByIteration {
            messages: vec![("Deciding messages", information)],
            error_probabilities,
        }
    }
}

/// Evolving the densities of a longer code's every message would take minutes.
const LONGEST_EVOLVED: usize = 4096;

#[derive(Serialize)]
struct BpFigures {
    /// The code's figures under unquantized successive cancellation.
    #[serde(flatten)]
    code: PolarFigures,
    iterations: Vec<IterationFigures>,
    /// The figures of the tables, which floating point does not have.
    tables: Option<TableFigures>,
}

#[derive(Serialize)]
struct TableFigures {
    kind: Tables,
    /// The LLR of each shared magnitude.
    llrs: Vec<f64>,
    #[serde(flatten)]
    per_block: Option<PerBlockFigures>,
}

#[derive(Serialize)]
struct PerBlockFigures {
    count: usize,
    distinct_count: usize,
    distinct_bits: usize,
    /// The size without pruning or symmetry, as Yamada and Ohtsuki count it.
    plain_bits: u64,
}

fn iterations(context: &Context, bp: &BpDesign) -> Vec<IterationFigures> {
    let is_evolved = bp.code.n <= LONGEST_EVOLVED || matches!(bp.nodes, BpNodes::PerBlock(_));
    let channel = context.received().filter(|_| is_evolved);
    channel.map(|channel| bp.progress(&channel)).unwrap_or_default()
}

fn figures(context: &Context, bp: &BpDesign) -> BpFigures {
    let tables = context.method.widths().map(|widths| match &bp.nodes {
        BpNodes::PerBlock(all) => {
            let per_block = Some(PerBlockFigures {
                count: uses(all).count(),
                distinct_count: all.tables.len(),
                distinct_bits: all.tables.iter().map(|table| table.entries() * widths.bits).sum(),
                plain_bits: per_block_bits(bp.code.n, bp.max_iterations.into(), widths),
            });
            TableFigures { kind: Tables::PerBlock, llrs: Vec::new(), per_block }
        }
        BpNodes::Shared(nodes) => {
            TableFigures { kind: Tables::Shared, llrs: nodes.llrs.clone(), per_block: None }
        }
        BpNodes::Float => unreachable!("floating point has no widths"),
    });
    BpFigures {
        code: code_figures(&bp.code, &unquantized(context, &bp.code)),
        iterations: iterations(context, bp),
        tables,
    }
}

/// Lists the number of entries of each table, as often as the table is used.
fn uses(tables: &BlockTables) -> impl Iterator<Item = usize> {
    tables.slots.iter().flatten().flatten().map(|&number| tables.tables[number as usize].entries())
}
