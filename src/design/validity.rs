//! Checks, in a stored design, all that later stages rely on.

use super::Design;
use crate::channel::DESIGN_EBN0_DB;
use crate::code::Code;
use crate::decoder::{Validity, require};
use crate::hdl::{Hardware, check_name};
use crate::quantize::{Input, Method, NodeKind, NodeSettings};

pub(super) fn validate(design: &Design) -> Validity {
    require(check_name(&design.name).is_ok(), "name")?;
    require(DESIGN_EBN0_DB.contains(&design.design_ebn0_db), "design_ebn0_db")?;
    require(is_valid_method(design.quantization), "quantization")?;
    let hardware = &design.hardware;
    require(hardware.input.fraction_bits <= Input::MAX_FRACTION_BITS, "hardware.input")?;
    require(Hardware::CLOCK_MHZ.contains(&hardware.clock_mhz), "hardware.clock_mhz")?;
    let is_code = match design.code() {
        Code::Polar(code) => code.is_valid(),
        Code::Ldpc(code) => design.codes().is_some() || code.is_valid(),
    };
    require(is_code, "decoder.code")?;
    let iterates = design.max_iterations().is_some();
    require(hardware.architecture.suits(iterates), "hardware.architecture")?;
    let magnitudes = design.quantization.widths().map_or(0, |widths| widths.channel_magnitudes());
    let channel = design.channel.as_ref();
    require(channel.is_some_and(|channel| channel.fits(magnitudes, hardware.input)), "channel")?;
    design.decoder.validate(&design.context())
}

fn is_valid_method(method: Method) -> bool {
    match method {
        Method::Ib { widths, nodes } => {
            Method::IB_BITS.contains(&widths.bits)
                && Method::IB_BITS.contains(&widths.channel_bits)
                && (widths.bits..=NodeSettings::MAX_INTERNAL_BITS).contains(&nodes.internal_bits)
                && nodes.variable_node != NodeKind::Min
        }
        Method::MinSum { widths } => {
            Method::MIN_SUM_BITS.contains(&widths.bits)
                && Method::MIN_SUM_BITS.contains(&widths.channel_bits)
        }
        Method::Float { .. } => false,
    }
}
