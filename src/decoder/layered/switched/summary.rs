//! What `inspect` and the datasheet show of a switched decoder, beside its chosen frame's tables.

use itertools::Itertools;
use serde_json::json;

use super::SwitchedDesign;
use crate::decoder::shared::{
    Context, DecoderSummary, Describe, Information, Switched, TablePicture,
};
use crate::quantize::Widths;

impl Describe for SwitchedDesign {
    fn description(&self) -> String {
        self.spec().0.describe("layered")
    }

    fn table_bits(&self, _: Widths, value_bits: usize) -> usize {
        self.tables().map(|tables| tables.entries().count() * value_bits).sum()
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        let mut summary = self.chosen_decoder().summary(context);
        if context.quantizer.is_some() {
            let set = self.set_for(self.chosen());
            let rates = self.sets.iter().map(|set| set.design_rate).format(", ");
            let text = format!("for the rates {rates:.2}; this frame takes number {}", set + 1);
            summary.rows.insert(0, ("Sets of tables", text));
            summary.figures["layered"]["set"] = set.into();
            summary.figures["layered"]["sets"] = json!(self.sets);
        }
        summary
    }

    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>> {
        self.chosen_decoder().table_pictures(widths)
    }

    fn information(&self, context: &Context) -> Information {
        self.chosen_decoder().information(context)
    }
}
