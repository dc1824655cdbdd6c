//! The figures of a polar code and its successive-cancellation decoder.

use serde::Serialize;
use serde_json::{Value, json};

use crate::code::PolarCode;
use crate::code::construction::{self, BitChannel, Evolution};
use crate::config::Construction;
use crate::design::{Design, ScDesign, sc};
use crate::quantize::merge::Merge;

/// Labels of the evolution that stands in for floating point.
const FINE_LEVELS: usize = 32;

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

pub(super) fn figures(design: &Design, sc: &ScDesign) -> PolarFigures {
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

pub(super) fn code_settings(code: &PolarCode) -> Value {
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
