//! What `inspect` shows of an SC decoder.

use serde_json::json;

use super::ScDesign;
use crate::decoder::shared::polar::{PolarFigures, information_by_level, pictures};
use crate::decoder::shared::{Context, DecoderSummary, Describe, Information, TablePicture};
use crate::quantize::Widths;

impl Describe for ScDesign {
    fn description(&self) -> String {
        "successive cancellation".to_owned()
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        self.tree.table_bits(widths, value_bits)
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        let figures = PolarFigures::of(context, &self.tree);
        let rows = figures.rows("this decoder", context.design_ebn0_db);
        DecoderSummary { figures: json!(figures), rows, tables: String::new() }
    }

    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>> {
        pictures(&self.tree, widths)
    }

    fn information(&self, context: &Context) -> Information {
        information_by_level(context, &self.tree)
    }
}
