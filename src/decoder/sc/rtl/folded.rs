//! The folded successive-cancellation decoder: its two ROMs, and its parameters.

use serde_json::json;

use super::VERILOG;
use crate::decoder::sc::ScDesign;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::rtl::{LeafUnit, Program, processor, relabels};
use crate::hdl::Datapath;
use crate::support::render;

pub(super) fn datapath(context: &Context, decoder: &ScDesign) -> Datapath {
    let (sc, pruned) = (&decoder.tree, decoder.pruned());
    let program = Program::new(context, sc, &pruned);
    let mut datapath = processor("sc_folded", context, sc, &pruned, &program);
    datapath.library.push(&VERILOG);
    let parity_leaves = program.steps.iter().filter(|step| step.leaf == Some(LeafUnit::Parity));
    let parity_length: usize = parity_leaves.map(|step| 1 << step.level).max().unwrap_or(1);
    datapath.parameters.push(("PARITY_LENGTH", parity_length.to_string()));
    let root = json!({"is_windowed": sc.code.window.is_some(), "relabels": relabels(context, sc)});
    datapath.generated.push(("sc_folded", render(include_str!("templates/sc_folded.v.j2"), &root)));
    datapath
}
