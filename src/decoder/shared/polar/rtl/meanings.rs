//! The LLR that each label of a tree's nodes stands for, as comments in the Verilog.

use std::collections::HashMap;

use crate::channel::Channel;
use crate::code::Span;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::{PrunedTree, TreeTables};
use crate::hdl::llr_lines;
use crate::quantize::Method;

/// The distribution of each vertex's messages, from which the comments take their LLRs.
pub(crate) struct Meanings(HashMap<Span, Channel>);

impl Meanings {
    pub(crate) fn new(context: &Context, tables: &TreeTables, pruned: &PrunedTree) -> Self {
        let (Some(channel), Method::Ib { widths, .. }) = (context.received(), context.method)
        else {
            return Self(HashMap::new());
        };
        Self(tables.densities(pruned, &channel, widths))
    }

    /// Returns the comment lines for the node at `span`.
    pub(crate) fn of(&self, span: Span) -> Vec<String> {
        let (Some(input), Some(output)) = (self.0.get(&span.parent()), self.0.get(&span)) else {
            return Vec::new();
        };
        [llr_lines("Input ", &input.llrs()), llr_lines("Output ", &output.llrs())].concat()
    }
}
