//! What `inspect` and the datasheet show of a list decoder.

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use super::tables::{INCREMENT_BITS, List};
use super::{IncrementRule, ListDesign};
use crate::channel::Channel;
use crate::decoder::shared::polar::{PolarFigures, information_by_level, pictures};
use crate::decoder::shared::{
    Context, DecoderSummary, Describe, Information, TablePicture, listed, lists, row,
};
use crate::quantize::{Method, Widths};

impl Describe for ListDesign {
    fn description(&self) -> String {
        let list = &self.list;
        let pruning = match list.leaf_length {
            1 => "unpruned".to_owned(),
            length => format!("leaves of up to {length} bits"),
        };
        format!("successive cancellation, list of {}, {pruning}", list.size)
    }

    fn node_description(&self) -> Option<&'static str> {
        self.tree.wired.as_ref().map(|_| "min and one wired lut")
    }

    fn tables_choice(&self) -> Option<&'static str> {
        Some(self.tree.choice())
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        // Min-sum's labels are its magnitudes, and need no table.
        let labels = if value_bits > 0 { self.list.table_bits(widths) } else { 0 };
        self.tree.table_bits(widths, value_bits) + labels
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        let tree = PolarFigures::of(context, &self.tree, &self.pruned());
        let list = list_figures(context, self);
        let mut rows = tree.rows("a single path", context.design_ebn0_db);
        if list.unaligned_table_bits > 0 && matches!(context.method, Method::Ib { .. }) {
            let aligned =
                list.aligned_table_bits.map(|bits| format!(", and {bits} after alignment"));
            let (bits, aligned) = (list.unaligned_table_bits, aligned.unwrap_or_default());
            rows.push(("Translation", format!("{bits} bits for all leaves{aligned}")));
            let llrs = list.aligned_llrs.iter().map(|llr| format!("{llr:.2}"));
            rows.extend(list.aligned_labels.map(|_| ("Aligned LLRs", listed(llrs))));
        }
        let mut figures = json!(tree);
        figures["list"] = json!(list);
        DecoderSummary { figures, rows, tables: String::new() }
    }

    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>> {
        let mut pictures = pictures(&self.tree, widths);
        pictures.push(increments_picture(&self.list));
        pictures
    }

    fn information(&self, context: &Context) -> Information {
        information_by_level(context, &self.tree, &self.pruned())
    }
}

#[derive(Serialize)]
struct ListFigures {
    size: usize,
    leaf_length: usize,
    increments: IncrementRule,
    aligned_labels: Option<usize>,
    /// The size of a translation table at each leaf, with an entry for each label.
    unaligned_table_bits: usize,
    /// The size of the tables that take their place after alignment.
    aligned_table_bits: Option<usize>,
    /// The LLR of each aligned magnitude.
    aligned_llrs: Vec<f64>,
}

fn list_figures(context: &Context, design: &ListDesign) -> ListFigures {
    let ListDesign { tree: tables, list } = design;
    let magnitudes = context.method.widths().map_or(0, Widths::magnitudes);
    let is_aligned = list.aligned_labels.is_some() && !list.increments.is_empty();
    let aligned_llrs = context.received().filter(|_| is_aligned).map(|channel| {
        let densities = tables.densities(&design.pruned(), &channel, context.widths());
        // A wired table of increments has a label for each magnitude, and there may be several.
        let labels = if list.metric_bits.is_some() { magnitudes } else { list.increments.len() };
        let labelled = list.metric_leaves().flat_map(|leaf| {
            let outcomes = densities[&leaf.span()].outcomes().iter();
            let pooled = leaf.labels.iter().map(|&label| (usize::from(label) % labels) as u8);
            pooled.zip(outcomes.map(|p| p.scaled(leaf.length as f64)))
        });
        Channel::collect(labels, labelled).llrs()
    });
    ListFigures {
        size: list.size,
        leaf_length: list.leaf_length,
        increments: list.rule,
        aligned_labels: list.aligned_labels,
        unaligned_table_bits: list.metric_leaves().count() * 2 * magnitudes * INCREMENT_BITS,
        aligned_table_bits: list
            .aligned_labels
            .map(|labels| labels.max(2 * list.increments.len()) * INCREMENT_BITS),
        aligned_llrs: aligned_llrs.unwrap_or_default(),
    }
}

fn increments_picture(list: &List) -> Option<TablePicture> {
    let side = |(side, label)| {
        row(label, &list.increments.iter().map(|pair: &[u8; 2]| pair[side]).collect_vec())
    };
    let rows = [(0, "agrees"), (1, "disagrees")].map(side);
    lists("What a bit adds to its path's metric, by its message's label", 0, rows.into())
}
