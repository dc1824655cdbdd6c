//! The flooding cores: folded, and parallel.

mod folded;
mod nodes;
mod parallel;
mod schedule;

use include_dir::{Dir, include_dir};

use super::FloodingDesign;
use crate::decoder::shared::Context;
use crate::hdl::Datapath;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/flooding/rtl/verilog");

pub(super) fn datapath(context: &Context, decoder: &FloodingDesign) -> Datapath {
    match context.hardware.is_folded() {
        true => folded::datapath(context, decoder),
        false => parallel::datapath(context, decoder),
    }
}
