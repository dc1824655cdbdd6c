//! What `inspect` reports: the design's settings, and the figures that density evolution gives.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Decoder, Design, ScDesign, sc};
use crate::code::PolarCode;
use crate::code::construction::{self, BitChannel, Evolution};
use crate::config::{Construction, Hardware, Method};
use crate::quantize::merge::Merge;

/// Labels of the evolution that stands in for floating point.
const FINE_LEVELS: usize = 32;

#[derive(Serialize)]
pub(crate) struct Summary {
    pub name: String,
    pub design_ebn0_db: f64,
    pub table_bits: usize,
    pub code: Value,
    pub quantization: Value,
    pub channel: Option<ChannelFigures>,
    #[serde(flatten)]
    pub decoder: PolarFigures,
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

#[derive(Serialize)]
pub(crate) struct PolarFigures {
    /// The sum of `bit_channels`' error probabilities over the information set.
    pub frame_error_bound: f64,
    pub preserved_information: Option<f64>,
    pub bit_channels: Vec<BitChannelFigures>,
    pub construction: Option<ConstructionFigures>,
}

/// What the construction ranked by, at its own design SNR.
#[derive(Serialize)]
pub(crate) struct ConstructionFigures {
    pub frame_error_bound: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame_error_bound_lower: Option<f64>,
    pub bit_channels: Vec<BitChannelFigures>,
}

#[derive(Serialize)]
pub(crate) struct BitChannelFigures {
    pub information: f64,
    pub error_probability: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error_probability_lower: Option<f64>,
}

impl From<&BitChannel> for BitChannelFigures {
    fn from(channel: &BitChannel) -> Self {
        Self {
            information: channel.information,
            error_probability: channel.error_probability(),
            error_probability_lower: None,
        }
    }
}

impl Summary {
    pub(crate) fn new(design: &Design) -> Self {
        let Decoder::Sc(sc) = &design.decoder;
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
            code: code_settings(&sc.code),
            quantization: quantization_settings(design.quantization),
            channel,
            decoder: polar_figures(design, sc),
            hardware: hardware_settings(&design.hardware),
        }
    }
}

impl Design {
    /// Bits in all node tables, before equal ones are shared.
    pub(crate) fn table_bits(&self) -> usize {
        let magnitude_bits = self.quantization.widths().map_or(0, |widths| widths.bits - 1);
        let Decoder::Sc(sc) = &self.decoder;
        let nodes = sc.nodes.iter().map(|placed| &placed.node);
        nodes.map(|node| node.table_bits(magnitude_bits, self.quantization.value_bits())).sum()
    }
}

fn polar_figures(design: &Design, sc: &ScDesign) -> PolarFigures {
    let code = &sc.code;
    let decoder = decoder_evolution(design, sc);
    let ranking = construction::bit_channels(code.construction, code.n, code.k);
    let of_construction = ranking.as_ref().and_then(|ranking| ranking.preserved_information);
    PolarFigures {
        frame_error_bound: union_bound(code, &decoder),
        preserved_information: of_construction.or(decoder.preserved_information),
        bit_channels: decoder.bit_channels.iter().map(Into::into).collect(),
        construction: ranking.map(|ranking| construction_figures(design, code, &ranking)),
    }
}

/// Through the decoder's own nodes, and through nodes designed alike where it prunes the tree.
fn decoder_evolution(design: &Design, sc: &ScDesign) -> Evolution {
    let awgn = design.awgn(design.design_ebn0_db);
    let (Some(quantizer), Some(widths)) = (&design.channel, design.quantization.widths()) else {
        return construction::ib(awgn, sc.code.n, FINE_LEVELS);
    };
    let channel = quantizer.received(awgn, design.hardware.input).channel();
    Evolution::over_tree("evolving densities", &channel, sc.code.n, &|input, span| match sc
        .node(span)
    {
        Some(node) => node.evolve(span.role(), input, widths.magnitudes()),
        None => sc::best_node(input, span, design.quantization).1,
    })
}

fn construction_figures(
    design: &Design,
    code: &PolarCode,
    ranking: &Evolution,
) -> ConstructionFigures {
    let mut figures = ConstructionFigures {
        frame_error_bound: union_bound(code, ranking),
        frame_error_bound_lower: None,
        bit_channels: ranking.bit_channels.iter().map(Into::into).collect(),
    };
    if let Construction::TalVardy { design_ebn0_db, levels } = code.construction {
        let lower =
            construction::tal_vardy(design.awgn(design_ebn0_db), code.n, levels, Merge::Upgrading);
        figures.frame_error_bound_lower = Some(union_bound(code, &lower));
        for (figure, channel) in figures.bit_channels.iter_mut().zip(lower.bit_channels) {
            // Both bounds round to 1/2 on a hopeless channel, in either order.
            figure.error_probability_lower =
                Some(channel.error_probability().min(figure.error_probability));
        }
    }
    figures
}

fn union_bound(code: &PolarCode, evolution: &Evolution) -> f64 {
    code.information_set.iter().map(|&i| evolution.bit_channels[i].error_probability()).sum()
}

// The three functions below name each setting by its key in the design file.

fn code_settings(code: &PolarCode) -> Value {
    json!({
        "family": "polar",
        "n": code.n,
        "k": code.k,
        "construction": json!(code.construction)["kind"],
        "crc": code.crc.map(|crc| format!("{:#x}", crc.polynomial)),
        "systematic": code.systematic,
        "information_set": code.information_set,
    })
}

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
