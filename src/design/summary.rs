//! What `inspect` reports: the design's settings, and the figures that density evolution gives.

use serde::Serialize;
use serde_json::{Value, json};

use super::Design;
use crate::code::{Code, LdpcCode, PolarCode};
use crate::hdl::Hardware;
use crate::quantize::{ChannelQuantizer, Method};

#[derive(Serialize)]
pub(crate) struct Summary {
    pub name: String,
    pub design_ebn0_db: f64,
    pub table_bits: usize,
    pub code: Value,
    pub quantization: Value,
    pub channel: Option<ChannelFigures>,
    #[serde(flatten)]
    pub decoder: Value,
    pub hardware: Value,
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
    /// Gathers the settings. `decoder` is an object with the decoder's own figures.
    pub(crate) fn new(design: &Design, decoder: Value) -> Self {
        let code = match design.code() {
            Code::Polar(code) => polar_settings(code),
            Code::Ldpc(code) => ldpc_settings(code),
        };

        let mut quantization =
            quantization_settings(design.quantization, design.decoder.tables_choice());
        quantization["erasures"] = design.hardware.input.erasures.into();
        Self {
            name: design.name.clone(),
            design_ebn0_db: design.design_ebn0_db,
            table_bits: design.table_bits(),
            code,
            quantization,
            channel: design.channel_figures(),
            decoder,
            hardware: hardware_settings(&design.hardware),
        }
    }
}

impl Design {
    /// Counts the bits in all node tables, before equal tables are shared.
    pub(crate) fn table_bits(&self) -> usize {
        let Some(widths) = self.quantization.widths() else { return 0 };
        self.decoder.table_bits(widths, self.quantization.value_bits())
    }

    /// Returns `None` for floating point.
    pub(crate) fn channel_figures(&self) -> Option<ChannelFigures> {
        let ChannelQuantizer { thresholds, byte_thresholds } = self.channel.clone()?;
        let channel = self.awgn(self.design_ebn0_db).quantized(&thresholds);
        Some(ChannelFigures {
            thresholds,
            byte_thresholds,
            llrs: channel.llrs(),
            information: channel.information(),
        })
    }
}

// The functions below name each setting by its key in the design file.

fn quantization_settings(method: Method, tables: Option<&str>) -> Value {
    match method {
        Method::Ib { widths, nodes } => json!({
            "method": "ib",
            "bits": widths.bits,
            "channel_bits": widths.channel_bits,
            "tables": tables,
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
        "interleave": hardware.interleave,
        "block_ram": hardware.block_ram,
        "input": hardware.input.kind,
        "input_fraction_bits": hardware.input.fraction_bits,
        "input_rounding": hardware.input.rounding,
        "input_bytes": hardware.input_bytes,
        "output_bytes": hardware.output_bytes,
        "encoder_bytes": hardware.encoder_bytes,
        "bit_order": hardware.bit_order,
        "framing": hardware.framing,
        "target": hardware.target,
        "part": hardware.part,
        "clock_mhz": hardware.clock_mhz,
    })
}

fn polar_settings(code: &PolarCode) -> Value {
    json!({
        "family": "polar",
        "n": code.n,
        "k": code.k,
        "window": code.window,
        "construction": json!(code.construction)["kind"],
        "crc": code.crc.map(|crc| format!("{:#x}", crc.polynomial)),
        "systematic": code.systematic,
        "information_set": code.information_set,
    })
}

fn ldpc_settings(code: &LdpcCode) -> Value {
    let matrix = &code.matrix;
    json!({
        "family": "ldpc",
        "standard": code.standard,
        "n": code.n(),
        "k": code.k(),
        "checks": matrix.checks.len(),
        "rank": code.rank(),
        "edges": matrix.edges(),
        "lifting_size": code.lifting(),
        "punctured": code.punctured,
        "information_set": code.message_positions(),
    })
}
