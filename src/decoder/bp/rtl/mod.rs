//! The belief-propagation cores: folded, and parallel.

mod folded;
mod nodes;
mod parallel;
mod program;

use include_dir::{Dir, include_dir};

use super::BpDesign;
use crate::decoder::shared::Context;
use crate::hdl::Datapath;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/bp/rtl/verilog");

pub(super) fn datapath(context: &Context, decoder: &BpDesign) -> Datapath {
    match context.hardware.is_folded() {
        true => folded::datapath(context, decoder),
        false => parallel::datapath(context, decoder),
    }
}
