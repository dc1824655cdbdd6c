//! The figures of belief propagation on a polar code.

use serde::Serialize;

use super::polar::{self, PolarFigures};
use crate::config::{Tables, Widths, per_block_bits};
use crate::design::{BlockTables, BpDesign, BpNodes, Design, Progress};

/// Evolving the densities of a longer code's every message would take minutes.
const LONGEST_EVOLVED: usize = 4096;

#[derive(Serialize)]
pub(crate) struct BpFigures {
    /// Of the code under unquantized successive cancellation.
    #[serde(flatten)]
    pub code: PolarFigures,
    pub iterations: Vec<Progress>,
    /// `None` for floating point.
    pub tables: Option<TableFigures>,
}

#[derive(Serialize)]
pub(crate) struct TableFigures {
    pub kind: Tables,
    /// Of each shared magnitude.
    pub llrs: Vec<f64>,
    #[serde(flatten)]
    pub per_block: Option<PerBlockFigures>,
}

#[derive(Serialize)]
pub(crate) struct PerBlockFigures {
    pub count: usize,
    pub distinct_count: usize,
    pub distinct_bits: usize,
    /// Without pruning or symmetry, as the paper counts.
    pub plain_bits: u64,
}

pub(super) fn figures(design: &Design, bp: &BpDesign) -> BpFigures {
    let is_evolved = bp.code.n <= LONGEST_EVOLVED || matches!(bp.nodes, BpNodes::PerBlock(_));
    let channel = design.received().filter(|_| is_evolved);
    let tables = design.quantization.widths().map(|widths| match &bp.nodes {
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
        code: polar::code_figures(design, &bp.code, &polar::unquantized(design, &bp.code)),
        iterations: channel.map(|channel| bp.progress(&channel)).unwrap_or_default(),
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
