//! What a decoder tells `inspect` and the datasheet of itself.

use itertools::Itertools;
use serde_json::Value;

use super::{Context, TablePicture};
use crate::code::Span;
use crate::quantize::Widths;

/// The part of `Decoder` that `inspect` and the datasheet use.
pub(crate) trait Describe {
    /// Names the algorithm and its settings in one line.
    fn description(&self) -> String;
    /// Names the nodes, if the design's check and variable node kinds do not apply to this decoder.
    fn node_description(&self) -> Option<&'static str> {
        None
    }
    /// Returns the value of the key `tables`, for a decoder that has such a choice.
    fn tables_choice(&self) -> Option<&'static str> {
        None
    }
    /// Counts the bits in all node tables, before equal tables are shared.
    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize;
    fn summary(&self, context: &Context) -> DecoderSummary;
    /// Returns the tables that the datasheet draws as heat maps.
    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>>;
    fn information(&self, context: &Context) -> Information;
}

/// A decoder's own part of what `inspect` prints.
pub(crate) struct DecoderSummary {
    /// An object whose fields join those of `inspect --json`.
    pub figures: Value,
    /// Each row is a heading, and one line of text.
    pub rows: Vec<(&'static str, String)>,
    /// The text tables that follow all rows.
    pub tables: String,
}

/// What density evolution says of a decoder's messages. Information is in bits.
pub(crate) enum Information {
    ByLevel {
        /// Each node's span, with the information of its input and of its output.
        nodes: Vec<(Span, [f64; 2])>,
        /// The information of each bit of u, given the earlier bits.
        bit_channels: Vec<f64>,
    },
    ByIteration {
        /// Each kind of message by name, with its information after each iteration.
        messages: Vec<(&'static str, Vec<f64>)>,
        error_probabilities: Vec<f64>,
    },
}

/// A long list is cut after this many items; `--json` has them all.
const SHOWN_ITEMS: usize = 16;

pub(crate) fn listed(mut items: impl Iterator<Item = String>) -> String {
    let shown = items.by_ref().take(SHOWN_ITEMS).join(" ");
    if items.next().is_some() { shown + " ... (all in --json)" } else { shown }
}
