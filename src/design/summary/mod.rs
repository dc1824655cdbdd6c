//! What `inspect` reports: the design's settings, and the figures that density evolution gives.

mod bp;
mod ldpc;
mod polar;

use serde::Serialize;
use serde_json::{Value, json};

use super::{Decoder, Design};
use crate::config::{Hardware, Method};

#[derive(Serialize)]
pub(crate) struct Summary {
    pub name: String,
    pub design_ebn0_db: f64,
    pub table_bits: usize,
    pub code: Value,
    pub quantization: Value,
    pub channel: Option<ChannelFigures>,
    #[serde(flatten)]
    pub decoder: Figures,
    pub hardware: Value,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Figures {
    Polar(polar::PolarFigures),
    Bp(bp::BpFigures),
    Ldpc(ldpc::LdpcFigures),
}

/// The channel quantizer at the design SNR, before rounding to the input grid.
#[derive(Serialize)]
pub(crate) struct ChannelFigures {
    pub thresholds: Vec<f64>,
    pub byte_thresholds: Vec<u8>,
    pub llrs: Vec<f64>,
    pub information: f64,
}

impl Summary {
    pub(crate) fn new(design: &Design) -> Self {
        let (code, decoder) = match &design.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => {
                (polar::code_settings(&sc.code), Figures::Polar(polar::figures(design, sc)))
            }
            Decoder::Bp(bp) => {
                (polar::code_settings(&bp.code), Figures::Bp(bp::figures(design, bp)))
            }
            Decoder::Flooding(flooding) => (
                ldpc::code_settings(&flooding.code),
                Figures::Ldpc(ldpc::figures(design, flooding)),
            ),
            Decoder::Layered(layered) => (
                ldpc::code_settings(&layered.code),
                Figures::Ldpc(ldpc::layered_figures(design, layered)),
            ),
        };
        let channel = design.channel.as_ref().map(|quantizer| {
            let channel = design.awgn(design.design_ebn0_db).quantized(&quantizer.thresholds);
            ChannelFigures {
                thresholds: quantizer.thresholds.clone(),
                byte_thresholds: quantizer.byte_thresholds.clone(),
                llrs: channel.llrs(),
                information: channel.information(),
            }
        });
        Self {
            name: design.name.clone(),
            design_ebn0_db: design.design_ebn0_db,
            table_bits: design.table_bits(),
            code,
            quantization: quantization_settings(design.quantization),
            channel,
            decoder,
            hardware: hardware_settings(&design.hardware),
        }
    }
}

impl Design {
    /// Bits in all node tables, before equal ones are shared.
    pub(crate) fn table_bits(&self) -> usize {
        let Some(widths) = self.quantization.widths() else { return 0 };
        let value_bits = self.quantization.value_bits();
        match &self.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => polar::table_bits(sc, widths, value_bits),
            Decoder::Bp(bp) => bp::table_bits(bp, widths, value_bits),
            Decoder::Layered(layered) => {
                layered.tables.as_ref().map_or(0, |tables| tables.entries().count() * value_bits)
            }
            Decoder::Flooding(flooding) => {
                let checks = flooding
                    .nodes
                    .iter()
                    .map(|nodes| nodes.check.table_bits(widths.bits, value_bits));
                checks
                    .chain(
                        flooding
                            .variable_nodes()
                            .map(|node| node.table_bits(widths.bits, value_bits)),
                    )
                    .sum()
            }
        }
    }
}

// The functions below name each setting by its key in the design file.

fn quantization_settings(method: Method) -> Value {
    match method {
        Method::Ib { widths, nodes } => json!({
            "method": "ib",
            "bits": widths.bits,
            "channel_bits": widths.channel_bits,
            "check_node": nodes.check_node,
            "variable_node": nodes.variable_node,
            "internal_bits": nodes.internal_bits,
            "objective": nodes.objective,
        }),
        Method::MinSum { widths } => {
            json!({"method": "min-sum", "bits": widths.bits, "channel_bits": widths.channel_bits})
        }
        Method::Float { rule } => json!({"method": "float", "float_rule": rule}),
    }
}

fn hardware_settings(hardware: &Hardware) -> Value {
    json!({
        "architecture": hardware.architecture,
        "parallelism": hardware.parallelism,
        "input": hardware.input.kind,
        "input_fraction_bits": hardware.input.fraction_bits,
        "input_rounding": hardware.input.rounding,
        "input_bytes": hardware.input_bytes,
        "output_bytes": hardware.output_bytes,
        "framing": hardware.framing,
        "target": hardware.target,
        "part": hardware.part,
        "clock_mhz": hardware.clock_mhz,
    })
}
