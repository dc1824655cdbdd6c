//! What `inspect` shows of an SC decoder.

use itertools::Itertools;
use serde_json::json;

use super::ScDesign;
use crate::decoder::shared::polar::{PlacedNode, PolarFigures, information_by_level, pictures};
use crate::decoder::shared::{Context, DecoderSummary, Describe, Information, TablePicture};
use crate::quantize::Widths;

impl Describe for ScDesign {
    fn description(&self) -> String {
        match self.leaf_length {
            Some(length @ 4..) => {
                format!("successive cancellation, repetition nodes of up to {length} bits summed")
            }
            _ => "successive cancellation".to_owned(),
        }
    }

    fn node_description(&self) -> Option<&'static str> {
        self.tree.wired.as_ref().map(|_| "min and one wired lut")
    }

    fn tables_choice(&self) -> Option<&'static str> {
        Some(self.tree.choice())
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        self.tree.table_bits(widths, value_bits)
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        let figures = PolarFigures::of(context, &self.tree, &self.pruned());
        let mut rows = figures.rows("this decoder", context.design_ebn0_db);
        if self.tree.is_narrowed() {
            let bits = |placed: &PlacedNode| placed.bits.unwrap_or(context.widths().bits);
            let counts = self.tree.nodes.iter().counts_by(bits).into_iter().sorted().rev();
            let text = counts.map(|(bits, count)| format!("{count} of {bits} bits")).join(", ");
            rows.insert(0, ("Node widths", text));
        }
        let mut figures = json!(figures);
        figures["leaf_length"] = json!(self.leaf_length);
        figures["narrowing_db"] = json!(self.narrowing_db);
        DecoderSummary { figures, rows, tables: String::new() }
    }

    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>> {
        pictures(&self.tree, widths)
    }

    fn information(&self, context: &Context) -> Information {
        information_by_level(context, &self.tree, &self.pruned())
    }
}
