use itertools::Itertools;

use super::{DesignArguments, Output, columns};
use crate::code::Code;
use crate::config::Purpose;
use crate::decoder::listed;
use crate::design::Summary;
use crate::support::Result;

pub(super) fn run(arguments: &DesignArguments, output: Output) -> Result<()> {
    let design = arguments.load(Purpose::Model)?;
    let decoder = design.decoder.summary(&design.context());
    let summary = Summary::new(&design, decoder.figures);
    let mut rows = vec![("Name", design.name.clone())];
    rows.extend(design.description());
    if let Some(channel) = &summary.channel {
        let thresholds = channel.thresholds.iter().map(|y| format!("{y:.3}"));
        rows.push(("Thresholds on y", listed(thresholds)));
        rows.push(("Channel LLRs", listed(channel.llrs.iter().map(|llr| format!("{llr:.2}")))));
        rows.push(("Channel keeps", format!("{:.5} bits of information", channel.information)));
        rows.push(("Tables", format!("{} bits", summary.table_bits)));
    }
    let (heading, positions) = match design.code() {
        Code::Polar(code) => ("Information set", &code.information_set),
        Code::Ldpc(code) => ("Message positions", &code.information_set),
    };
    let runs = positions.chunk_by(|a, b| a + 1 == *b);
    let runs = runs.map(|run| [run[0], run[run.len() - 1]].iter().dedup().join("-"));
    rows.push((heading, listed(runs)));
    rows.extend(decoder.rows);
    output.result(&summary, &(columns(rows) + &decoder.tables))
}
