//! The SC cores: folded, and unrolled.

mod folded;
mod unrolled;

use include_dir::{Dir, include_dir};

use super::ScDesign;
use crate::decoder::shared::Context;
use crate::hdl::Datapath;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/sc/rtl/verilog");

pub(super) fn datapath(context: &Context, decoder: &ScDesign) -> Datapath {
    match context.hardware.is_folded() {
        true => folded::datapath(context, decoder),
        false => unrolled::datapath(context, decoder),
    }
}
