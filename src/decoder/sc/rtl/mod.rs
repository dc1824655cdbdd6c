//! The SC cores: folded, and unrolled.

mod folded;
mod unrolled;

use include_dir::{Dir, include_dir};

use super::ScDesign;
use crate::code::Span;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::{PrunedTree, TreeTables};
use crate::hdl::{Datapath, bits_for, bytes};
use crate::quantize::Node;
pub(super) use folded::gains_by_turns;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/sc/rtl/verilog");

pub(super) fn datapath(context: &Context, decoder: &ScDesign) -> Datapath {
    match context.hardware.is_folded() {
        true => folded::datapath(context, decoder),
        false => unrolled::datapath(context, decoder),
    }
}

/// Returns whether inverting the least reliable bit of an odd word is exactly what the subtree below
/// `span` does. That takes an SPC node whose f nodes all keep the smaller magnitude as it is.
fn is_spc(tables: &TreeTables, pruned: &PrunedTree, span: Span) -> bool {
    let keeps_minimum = |level: u32| match tables.node(Span { length: 1 << level, ..span }) {
        Some(Node::NarrowingMin { labels }) => {
            let magnitudes = tables.wired.as_ref().map_or(labels.len(), |wired| wired.values.len());
            labels[..magnitudes].is_sorted_by(|a, b| a < b)
        }
        node => node == Some(&Node::Min),
    };
    (2..tables.code.n).contains(&span.length)
        && pruned.tree.is_parity_check(span)
        && (1..span.length.ilog2()).all(keeps_minimum)
}

/// Returns the parameters of the values that a repetition leaf adds up.
fn value_parameters(tables: &TreeTables) -> Vec<(&'static str, String)> {
    let Some(wired) = &tables.wired else { return Vec::new() };
    let largest = wired.values.iter().copied().max().unwrap_or(0);
    vec![
        ("VALUE_BITS", (bits_for(largest.into()) + 1).to_string()),
        ("VALUES", bytes(&wired.values)),
    ]
}
