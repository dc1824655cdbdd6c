use itertools::Itertools;
use serde_json::json;

use super::{ChoiceArguments, DesignArguments, Output, columns};
use crate::code::Code;
use crate::config::Purpose;
use crate::decoder::listed;
use crate::design::{Design, Summary};
use crate::simulate::throughput::{self, CodeFigures};
use crate::support::Result;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    choice: ChoiceArguments,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let design = arguments.choice.apply(arguments.design.load(Purpose::Model)?)?;
    let decoder = design.decoder.summary(&design.context());
    let summary = Summary::new(&design, decoder.figures);
    let mut rows = vec![("Name", design.name.clone())];
    rows.extend(design.description());
    rows.push(("Encoder", design.encoder_line()));
    rows.extend(design.chosen_description());
    if let Some(channel) = &summary.channel {
        let thresholds = channel.thresholds.iter().map(|y| format!("{y:.3}"));
        rows.push(("Thresholds on y", listed(thresholds)));
        rows.push(("Channel LLRs", listed(channel.llrs.iter().map(|llr| format!("{llr:.2}")))));
        rows.push(("Channel keeps", format!("{:.5} bits of information", channel.information)));
        rows.push(("Tables", format!("{} bits", summary.table_bits)));
    }
    let (heading, positions) = match design.code() {
        Code::Polar(code) => ("Information set", &code.information_set[..]),
        Code::Ldpc(code) => ("Message positions", code.message_positions()),
    };
    let runs = positions.chunk_by(|a, b| a + 1 == *b);
    let runs = runs.map(|run| [run[0], run[run.len() - 1]].iter().dedup().join("-"));
    rows.push((heading, listed(runs)));
    rows.extend(decoder.rows);

    let clock_mhz = design.hardware.clock_mhz;
    let codes = throughput::of_each_code(&design, clock_mhz);
    let whole = &codes[design.chosen().map_or(0, |choice| choice.code)];
    // The chosen frame gets a last row, unless it is a whole one.
    let matched =
        (design.frame_format().n != whole.n).then(|| throughput::of_chosen(&design, clock_mhz));
    let mut text = columns(rows) + &decoder.tables;
    if design.codes().is_some() || whole.speed.is_some() {
        text += &speed_table(&design, &codes.iter().chain(&matched).collect_vec());
    }
    let mut fields = json!(summary);
    let encoder = design.check_encoder().err().map(|(_, error)| error.in_brief());
    fields["model_only"] = json!({"decoder": design.model_only, "encoder": encoder});
    fields["frame"] = json!(matched.as_ref().unwrap_or(whole));
    fields["codes"] = json!(codes);
    output.result(fields, &text)
}

fn speed_table(design: &Design, codes: &[&CodeFigures]) -> String {
    let rows = codes.iter().map(|code| code.cells()).collect_vec();
    let headings = CodeFigures::HEADINGS[..rows[0].len()].iter().map(|&heading| heading.into());
    let rows = [headings.collect()].into_iter().chain(rows).collect_vec();
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths = (0..rows[0].len()).map(width).collect_vec();
    let line = |row: &Vec<String>| {
        let cell = |(column, (text, &width)): (usize, (&String, &usize))| match column {
            1 => format!("{text:<width$}"),
            _ => format!("{text:>width$}"),
        };
        row.iter().zip(&widths).enumerate().map(cell).join("  ") + "\n"
    };
    let caption = codes[0].speed.as_ref().map_or(String::new(), |speed| {
        let early =
            speed.early_stop.as_ref().map(|_| ", and then with early stop near a FER of 1e-3");
        let (clock_mhz, early) = (design.hardware.clock_mhz, early.unwrap_or_default());
        format!("Frames back to back at {clock_mhz} MHz: with every iteration{early}.\n")
    });
    format!("\n{caption}{}", rows.iter().map(line).join(""))
}
