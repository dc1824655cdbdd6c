//! The figures of belief propagation on a polar code.

use serde::Serialize;
use serde_json::json;

use super::tables::{
    BlockTables, BpDesign, BpNodes, IterationFigures, SharedNodes, Tables, per_block_bits,
};
use crate::channel::Role;
use crate::decoder::shared::polar::summary::{PolarFigures, code_figures, unquantized};
use crate::decoder::shared::{
    Context, DecoderSummary, Information, TablePicture, listed, lists, node_table, row,
};
use crate::quantize::Widths;

/// Evolving the densities of a longer code's every message would take minutes.
const LONGEST_EVOLVED: usize = 4096;

#[derive(Serialize)]
struct BpFigures {
    /// Of the code under unquantized successive cancellation.
    #[serde(flatten)]
    code: PolarFigures,
    iterations: Vec<IterationFigures>,
    /// `None` for floating point.
    tables: Option<TableFigures>,
}

#[derive(Serialize)]
struct TableFigures {
    kind: Tables,
    /// Of each shared magnitude.
    llrs: Vec<f64>,
    #[serde(flatten)]
    per_block: Option<PerBlockFigures>,
}

#[derive(Serialize)]
struct PerBlockFigures {
    count: usize,
    distinct_count: usize,
    distinct_bits: usize,
    /// Without pruning or symmetry, as the paper counts.
    plain_bits: u64,
}

pub(super) fn summary(context: &Context, bp: &BpDesign) -> DecoderSummary {
    let figures = figures(context, bp);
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

pub(super) fn information(context: &Context, bp: &BpDesign) -> Information {
    let rows = iterations(context, bp).into_iter();
    let (information, error_probabilities) =
        rows.map(|row| (row.information, row.error_probability)).unzip();
    Information::ByIteration {
        messages: vec![("Deciding messages", information)],
        error_probabilities,
    }
}

fn iterations(context: &Context, bp: &BpDesign) -> Vec<IterationFigures> {
    let is_evolved = bp.code.n <= LONGEST_EVOLVED || matches!(bp.nodes, BpNodes::PerBlock(_));
    let channel = context.received().filter(|_| is_evolved);
    channel.map(|channel| bp.progress(&channel)).unwrap_or_default()
}

fn figures(context: &Context, bp: &BpDesign) -> BpFigures {
    let tables = context.method.widths().map(|widths| match &bp.nodes {
        BpNodes::PerBlock(tables) => TableFigures {
            kind: Tables::PerBlock,
            llrs: Vec::new(),
            per_block: Some(PerBlockFigures {
                count: uses(tables).count(),
                distinct_count: tables.tables.len(),
                distinct_bits: tables
                    .tables
                    .iter()
                    .map(|table| table.entries() * widths.bits)
                    .sum(),
                plain_bits: per_block_bits(bp.code.n, bp.max_iterations.into(), widths),
            }),
        },
        BpNodes::Shared(nodes) => {
            TableFigures { kind: Tables::Shared, llrs: nodes.llrs.clone(), per_block: None }
        }
        BpNodes::Float => unreachable!("floating point has no widths"),
    });
    BpFigures {
        code: code_figures(context, &bp.code, &unquantized(context, &bp.code)),
        iterations: iterations(context, bp),
        tables,
    }
}

/// The entries of each table, as often as it is used.
fn uses(tables: &BlockTables) -> impl Iterator<Item = usize> {
    tables.slots.iter().flatten().flatten().map(|&number| tables.tables[number as usize].entries())
}

pub(super) fn table_bits(bp: &BpDesign, widths: Widths, value_bits: usize) -> usize {
    match &bp.nodes {
        BpNodes::Shared(nodes) => {
            let phases = nodes.channel_labels.len();
            let is_relabelled =
                value_bits > 0 && (widths.channel_bits != widths.bits || phases > 1);
            let labels = if is_relabelled { phases * widths.channel_magnitudes() } else { 0 };
            let nodes = [&nodes.check, &nodes.variable];
            labels * (widths.bits - 1)
                + nodes
                    .map(|node| node.table_bits(widths.bits - 1, value_bits))
                    .iter()
                    .sum::<usize>()
        }
        BpNodes::PerBlock(tables) => uses(tables).sum::<usize>() * widths.bits,
        BpNodes::Float => 0,
    }
}

pub(crate) fn pictures(nodes: &SharedNodes, widths: Widths) -> Vec<Option<TablePicture>> {
    let phases = nodes
        .channel_labels
        .iter()
        .zip(1..)
        .map(|(labels, phase)| row(format!("phase {phase}"), labels));
    vec![
        node_table("The check node", &nodes.check, Role::Check, widths.magnitudes(), widths),
        node_table(
            "The variable node",
            &nodes.variable,
            Role::Variable,
            widths.magnitudes(),
            widths,
        ),
        lists("The magnitude for each of the channel's", 0, phases.collect()),
    ]
}
