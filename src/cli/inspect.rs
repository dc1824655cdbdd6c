use itertools::Itertools;

use super::{DesignArguments, Output, columns};
use crate::config::Purpose;
use crate::design::{Code, Figures, FixedTables, Progress, Summary};
use crate::error::Result;

/// A long list is cut after this many items; `--json` has them all.
const SHOWN_ITEMS: usize = 16;

pub(super) fn run(arguments: &DesignArguments, output: Output) -> Result<()> {
    let design = arguments.load(Purpose::Model)?;
    let summary = Summary::new(&design);
    let mut rows = vec![("Name", design.name.clone())];
    rows.extend(design.description());
    if let Some(channel) = &summary.channel {
        rows.push(("Thresholds on y", list(channel.thresholds.iter().map(|y| format!("{y:.3}")))));
        rows.push(("Channel LLRs", list(channel.llrs.iter().map(|llr| format!("{llr:.2}")))));
        rows.push(("Channel keeps", format!("{:.5} bits of information", channel.information)));
        rows.push(("Tables", format!("{} bits", summary.table_bits)));
    }
    let (heading, positions) = match design.code() {
        Code::Polar(code) => ("Information set", &code.information_set),
        Code::Ldpc(code) => ("Message positions", &code.information_set),
    };
    let runs = positions.chunk_by(|a, b| a + 1 == *b);
    rows.push((
        heading,
        list(runs.map(|run| [run[0], run[run.len() - 1]].iter().dedup().join("-"))),
    ));
    let tables = figures(&summary, &mut rows);
    output.result(&summary, &(columns(rows) + &tables))
}

/// Adds the decoder's own rows, and returns its tables.
fn figures(summary: &Summary, rows: &mut Vec<(&'static str, String)>) -> String {
    match &summary.decoder {
        Figures::Polar(figures) => {
            rows.extend(figures.preserved_information.map(|share| ("Rcum", format!("{share:.4}"))));
            if let Some(construction) = &figures.construction {
                let lower =
                    construction.frame_error_bound_lower.map(|lower| format!("{lower:.3e} to "));
                let bounds =
                    format!("{}{:.3e}", lower.unwrap_or_default(), construction.frame_error_bound);
                rows.push(("Code's FER bound", format!("{bounds} on the construction's channel")));
            }
            let (bound, ebn0_db) = (figures.frame_error_bound, summary.design_ebn0_db);
            let whose = if figures.list.is_some() { "a single path" } else { "this decoder" };
            rows.push(("FER bound", format!("{bound:.3e} for {whose} at {ebn0_db} dB")));
            if let Some(tables) = figures.list.as_ref().filter(|list| {
                list.unaligned_table_bits > 0 && summary.quantization["method"] == "ib"
            }) {
                let aligned = tables
                    .aligned_table_bits
                    .map(|bits| format!(", and {bits} after alignment"))
                    .unwrap_or_default();
                rows.push((
                    "Translation",
                    format!("{} bits for all leaves{aligned}", tables.unaligned_table_bits),
                ));
                let llrs = tables.aligned_llrs.iter().map(|llr| format!("{llr:.2}"));
                rows.extend(tables.aligned_labels.map(|_| ("Aligned LLRs", list(llrs))));
            }
            String::new()
        }
        Figures::Bp(figures) => {
            let Some(tables) = &figures.tables else { return String::new() };
            rows.push(match &tables.per_block {
                Some(all) => (
                    "Per block",
                    format!(
                        "{} tables, of which {} differ and take {} bits; {} bits without pruning or symmetry",
                        all.count, all.distinct_count, all.distinct_bits, all.plain_bits
                    ),
                ),
                None => ("Shared LLRs", list(tables.llrs.iter().map(|llr| format!("{llr:.2}")))),
            });
            let line = |(row, number): (&Progress, u32)| {
                format!("{number:>9} {:>12.5} {:>11.2e}\n", row.information, row.error_probability)
            };
            let lines: String = figures.iterations.iter().zip(1..).map(line).collect();
            let heading = "\nBy density evolution, which overlooks the graph's cycles:\n\
                Iteration  Information  Bit errors\n";
            if lines.is_empty() { lines } else { heading.to_owned() + &lines }
        }
        Figures::Ldpc(figures) if figures.iterations.is_empty() => String::new(),
        Figures::Ldpc(figures) => {
            let mut text = String::new();
            if let Some(layered) = &figures.layered {
                rows.push(("Layer order", list(layered.order.iter().map(usize::to_string))));
                rows.extend(
                    layered.posterior_bits.map(|bits| ("Posteriors", format!("{bits} bits"))),
                );
                rows.extend(layered.tables.iter().flat_map(fixed_tables));
            } else {
                text += "\nNode      Degree  Operations  Lookups  Table bits\n";
            }
            text.extend(figures.nodes.iter().map(|cost| {
                format!(
                    "{:<9} {:>6} {:>11} {:>8} {:>11}\n",
                    cost.node, cost.degree, cost.operations, cost.lookups, cost.table_bits
                )
            }));
            text += "\nIteration  Check information  Variable information  Bit errors\n";
            text.extend(figures.iterations.iter().zip(1..).map(|(row, number)| {
                format!(
                    "{number:>9} {:>18.5} {:>21.5} {:>11.2e}\n",
                    row.check_information, row.variable_information, row.error_probability
                )
            }));
            text
        }
    }
}

fn fixed_tables(tables: &FixedTables) -> Vec<(&'static str, String)> {
    let numbers = |entries: &[u8]| list(entries.iter().map(u8::to_string));
    let mut rows = vec![
        ("Channel values", numbers(&tables.channel_values)),
        ("Check thresholds", numbers(&tables.thresholds)),
    ];
    for phase in &tables.phases {
        for (values, least) in
            phase.values.iter().zip([&1].into_iter().chain(&tables.class_degrees))
        {
            let mut line = numbers(values);
            if tables.phases.len() > 1 {
                line += &format!(", from iteration {}", usize::from(phase.first_iteration) + 1);
            }
            if tables.classes() > 1 {
                line += &format!(", from degree {least}");
            }
            rows.push(("Check values", line));
        }
    }
    rows
}

fn list(mut items: impl Iterator<Item = String>) -> String {
    let shown = items.by_ref().take(SHOWN_ITEMS).join(" ");
    if items.next().is_some() { shown + " ... (all in --json)" } else { shown }
}
