use itertools::Itertools;

use super::{DesignArguments, Output, columns};
use crate::config::Purpose;
use crate::design::{Decoder, Summary};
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
    let (Decoder::Sc(sc), figures) = (&design.decoder, &summary.decoder);
    let runs = sc.code.information_set.chunk_by(|a, b| a + 1 == *b);
    rows.push((
        "Information set",
        list(runs.map(|run| [run[0], run[run.len() - 1]].iter().dedup().join("-"))),
    ));
    rows.extend(figures.preserved_information.map(|share| ("Rcum", format!("{share:.4}"))));
    if let Some(construction) = &figures.construction {
        let lower = construction.frame_error_bound_lower.map(|lower| format!("{lower:.3e} to "));
        let bounds = format!("{}{:.3e}", lower.unwrap_or_default(), construction.frame_error_bound);
        rows.push(("Code's FER bound", format!("{bounds} on the construction's channel")));
    }
    let bound = format!(
        "{:.3e} for this decoder at {} dB",
        figures.frame_error_bound, design.design_ebn0_db
    );
    rows.push(("FER bound", bound));
    output.result(&summary, &columns(rows))
}

fn list(mut items: impl Iterator<Item = String>) -> String {
    let shown = items.by_ref().take(SHOWN_ITEMS).join(" ");
    if items.next().is_some() { shown + " ... (all in --json)" } else { shown }
}
