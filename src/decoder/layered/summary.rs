//! What `inspect` and the datasheet show of a layered decoder.

use itertools::Itertools;
use serde_json::json;

use super::LayeredDesign;
use crate::decoder::shared::ldpc::{IterationFigures, information, iteration_table};
use crate::decoder::shared::{
    Context, DecoderSummary, Describe, Information, TablePicture, listed, lists, row,
};
use crate::quantize::{FixedTables, Widths};

impl Describe for LayeredDesign {
    fn description(&self) -> String {
        self.spec().0.describe(&match self.lifting {
            1 => "layered, row by row".to_owned(),
            lifting => format!("layered, lifting size {lifting}"),
        })
    }

    fn table_bits(&self, _: Widths, value_bits: usize) -> usize {
        self.tables.as_ref().map_or(0, |tables| tables.entries().count() * value_bits)
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        let LayeredDesign { layers, tables, .. } = self;
        let (iterations, posterior_bits) = (iterations(context, self), self.posterior_bits());
        let mut rows = Vec::new();
        if let (Some(tables), Some(bits)) = (tables, posterior_bits) {
            rows.push(("Layer order", listed(layers.iter().map(usize::to_string))));
            rows.push(("Posteriors", format!("{bits} bits")));
            rows.extend(table_rows(tables));
        }
        let own = json!({"order": layers, "posterior_bits": posterior_bits, "tables": tables});
        let figures = json!({"iterations": iterations, "nodes": [], "layered": own});
        DecoderSummary { figures, rows, tables: iteration_table(&iterations) }
    }

    fn table_pictures(&self, _: Widths) -> Vec<Option<TablePicture>> {
        self.tables.iter().flat_map(pictures).collect()
    }

    fn information(&self, context: &Context) -> Information {
        information(&iterations(context, self))
    }
}

/// Returns each iteration's figures. Floating point has none.
fn iterations(context: &Context, layered: &LayeredDesign) -> Vec<IterationFigures> {
    let densities = |channel| layered.densities(&channel);
    context.received().into_iter().flat_map(densities).map_into().collect()
}

fn table_rows(tables: &FixedTables) -> Vec<(&'static str, String)> {
    let numbers = |entries: &[u8]| listed(entries.iter().map(u8::to_string));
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

pub(crate) fn pictures(tables: &FixedTables) -> Vec<Option<TablePicture>> {
    let check_to_variable = tables.phases.iter().flat_map(|phase| {
        let classes = phase.values.iter().zip([&1].into_iter().chain(&tables.class_degrees));
        classes.map(|(values, least)| {
            let class =
                if tables.classes() > 1 { format!(", degree {least} up") } else { String::new() };
            row(format!("iteration {} on{class}", usize::from(phase.first_iteration) + 1), values)
        })
    });
    let (channel, thresholds) =
        (row("value", &tables.channel_values), row("threshold", &tables.thresholds));
    let caption = "The check-to-variable value, by the minimum magnitude among the other inputs";
    vec![
        lists("The value of each magnitude from the channel", 0, vec![channel]),
        lists("The threshold of each magnitude at a check", 1, vec![thresholds]),
        lists(caption, 0, check_to_variable.collect()),
    ]
}
