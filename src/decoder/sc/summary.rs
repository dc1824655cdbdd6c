//! What `inspect` shows of an SC decoder.

use serde_json::json;

use super::tables::ScDesign;
use crate::decoder::shared::polar::summary::PolarFigures;
use crate::decoder::shared::{Context, DecoderSummary};

pub(super) fn summary(context: &Context, sc: &ScDesign) -> DecoderSummary {
    let figures = PolarFigures::of(context, &sc.tree);
    let rows = figures.rows("this decoder", context.design_ebn0_db);
    DecoderSummary { figures: json!(figures), rows, tables: String::new() }
}
