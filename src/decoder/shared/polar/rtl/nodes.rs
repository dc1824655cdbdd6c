//! The f and the g of the folded processor's units, and their tables.

use super::steps::Step;
use super::{Meanings, Program, TableRom};
use crate::channel::Role;
use crate::code::Site;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::{TreeTables, WiredNodes};
use crate::hdl::{Layout, Row, Table, byte_list, kind_name, wired_form};
use crate::quantize::{Method, Node, saturating_node};

pub(super) struct Nodes {
    pub rom: TableRom,
    /// The kinds of the f and of the g.
    pub kinds: [&'static str; 2],
    /// Where the f's table starts in a word of the ROM. The g's starts at 0.
    pub check_offset: usize,
    pub layout: Layout,
}

/// Returns whether a sliding window's two inputs have different alphabets. Both are then relabelled
/// into one alphabet that is a bit wider.
pub(crate) fn relabels(context: &Context, tables: &TreeTables) -> bool {
    !tables.windows.is_empty() && matches!(context.method, Method::Ib { .. })
}

impl Nodes {
    pub(super) fn new(context: &Context, tables: &TreeTables, program: &Program) -> Self {
        let widths = context.widths();
        let layout = Layout {
            inputs: widths.widest_magnitudes() << usize::from(relabels(context, tables)),
            outputs: widths.magnitudes(),
            value_bits: context.method.value_bits(),
            unordered: false,
        };
        match &tables.wired {
            Some(wired) => Self::wired(context, wired, program, layout),
            None => Self::per_node(context, tables, program, layout),
        }
    }

    fn wired(context: &Context, wired: &WiredNodes, program: &Program, layout: Layout) -> Self {
        let (variable, layout) = wired_form(&wired.variable, layout, context.hardware.target);
        let [check_rows, variable_rows] = [&wired.check, &variable].map(|node| layout.table(node));
        let check_offset = if check_rows.bits() > 0 { variable_rows.bits() } else { 0 };
        let table = Table([check_rows.0, variable_rows.0].concat());
        let site = |step: &Step| step.site.filter(|_| step.is_g && table.bits() > 0);
        let steps = program.steps.iter().map(|step| Some((site(step)?, table.clone())));
        let rom = TableRom::new(table.bits().max(1), steps);
        Self { rom, kinds: [&wired.check, &variable].map(kind_name), check_offset, layout }
    }

    fn per_node(context: &Context, tables: &TreeTables, program: &Program, layout: Layout) -> Self {
        // Units that are wider than their outputs relabel every minimum, most of them to itself.
        let plain = |role| saturating_node(role, layout.inputs, layout.outputs);
        let node = |step: &Step| match tables.node_at(step.site?)? {
            Node::Min => Some(plain(Role::Check)),
            node => Some(node.clone()),
        };
        // Where no step needs magnitudes, any node gives the right signs.
        let examples = [Role::Check, Role::Variable].map(|role| {
            let mut steps =
                program.steps.iter().filter(|step| step.is_g == (role == Role::Variable));
            steps.find_map(node).unwrap_or_else(|| plain(role))
        });
        let node_bits = examples.iter().map(|node| layout.table(node).bits()).fold(0, usize::max);
        let label_bits = Table(window_labels(context, tables, Site::Window(0, Role::Check))).bits();
        let table = |step: &Step| {
            let (site, node) = (step.site?, node(step).map(|node| layout.table(&node)));
            let (labels, node) = (window_labels(context, tables, site), node.unwrap_or_default());
            let has_table = !labels.is_empty() || node.bits() > 0;
            has_table.then(|| (site, Table([labels, node.padded(node_bits).0].concat())))
        };
        let rom = TableRom::new((node_bits + label_bits).max(1), program.steps.iter().map(table));
        Self { rom, kinds: examples.each_ref().map(kind_name), check_offset: 0, layout }
    }

    pub(super) fn module(&self, meanings: &Meanings) -> (&'static str, String) {
        let purpose = [
            "The table of each step's node, laid out as ibfec_magnitudes reads it.",
            "The LLRs in the comments are those at the design SNR, for the first step that is named.",
        ];
        self.rom.module("polar_tables", &purpose, |sites| match sites.first() {
            Some(&Site::Span(span)) => meanings.of(span),
            _ => Vec::new(),
        })
    }
}

/// Returns the rows above a node's table, which relabel a sliding window's two inputs.
fn window_labels(context: &Context, tables: &TreeTables, site: Site) -> Vec<Row> {
    match site {
        Site::Window(window, _) if relabels(context, tables) => {
            let [buffer, next] = &tables.windows[window].labels;
            let buffer = byte_list("buffer's labels", buffer, context.widths().widest_magnitudes());
            [byte_list("window's labels", next, next.len()), buffer].concat()
        }
        _ => Vec::new(),
    }
}
