//! The folded successive-cancellation decoder: what it adds to the folded polar processor.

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
    let spc_leaves = program.steps.iter().filter(|step| step.leaf == Some(LeafUnit::Spc));
    let spc_length: usize = spc_leaves.map(|step| 1 << step.level).max().unwrap_or(1);
    datapath.parameters.push(("SPC_LENGTH", spc_length.to_string()));
    let root = json!({"is_windowed": sc.code.window.is_some(), "relabels": relabels(context, sc)});
    datapath.generated.push(("sc_folded", render(include_str!("templates/sc_folded.v.j2"), &root)));
    datapath
}
