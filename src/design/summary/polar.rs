//! The figures of a polar code and its successive-cancellation decoder.

use serde::Serialize;
use serde_json::{Value, json};

use crate::code::PolarCode;
use crate::code::construction::{self, BitChannel, Evolution};
use crate::config::{Construction, IncrementRule, Widths};
use crate::design::{Design, INCREMENT_BITS, List, ScDesign, sc_search, window};
use crate::quantize::Channel;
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub list: Option<ListFigures>,
}

#[derive(Serialize)]
pub(crate) struct ListFigures {
    pub size: usize,
    pub leaf_length: usize,
    pub increments: IncrementRule,
    pub aligned_labels: Option<usize>,
    /// Of a translation table at each leaf, with an entry for each label.
    pub unaligned_table_bits: usize,
    /// Of the one table that takes their place.
    pub aligned_table_bits: Option<usize>,
    /// Of each aligned magnitude.
    pub aligned_llrs: Vec<f64>,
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
    let list = sc.list.as_ref().map(|list| list_figures(design, sc, list));
    PolarFigures { list, ..code_figures(design, &sc.code, &decoder_evolution(design, sc)) }
}

pub(super) fn code_figures(design: &Design, code: &PolarCode, decoder: &Evolution) -> PolarFigures {
    let ranking = construction::bit_channels(code.construction, code.layout(), code.k);
    let of_construction = ranking.as_ref().and_then(|ranking| ranking.preserved_information);
    PolarFigures {
        frame_error_bound: union_bound(code, decoder),
        preserved_information: of_construction.or(decoder.preserved_information),
        bit_channels: decoder.bit_channels.iter().map(Into::into).collect(),
        construction: ranking.map(|ranking| construction_figures(design, code, &ranking)),
        list: None,
    }
}

fn list_figures(design: &Design, sc: &ScDesign, list: &List) -> ListFigures {
    let magnitudes = design.quantization.widths().map_or(0, Widths::magnitudes);
    let is_aligned = list.aligned_labels.is_some() && !list.increments.is_empty();
    let aligned_llrs = design.received().filter(|_| is_aligned).map(|channel| {
        let densities = sc.densities(&channel, magnitudes);
        let labelled = list.weighed_leaves().flat_map(|leaf| {
            let outcomes = densities[&leaf.span()].outcomes().iter();
            leaf.labels.iter().copied().zip(outcomes.map(|p| p.scaled(leaf.length as f64)))
        });
        Channel::collect(list.increments.len(), labelled).llrs()
    });
    ListFigures {
        size: list.size,
        leaf_length: list.leaf_length,
        increments: list.rule,
        aligned_labels: list.aligned_labels,
        unaligned_table_bits: list.weighed_leaves().count() * 2 * magnitudes * INCREMENT_BITS,
        aligned_table_bits: list.aligned_labels.map(|labels| labels * INCREMENT_BITS),
        aligned_llrs: aligned_llrs.unwrap_or_default(),
    }
}

pub(super) fn table_bits(sc: &ScDesign, widths: Widths, value_bits: usize) -> usize {
    let index_bits = |count: usize| count.next_power_of_two().ilog2() as usize;
    let nodes = sc.all_nodes().map(|node| node.table_bits(widths.bits - 1, value_bits));
    // Min-sum's labels are its magnitudes, and need no table.
    if value_bits == 0 {
        return nodes.sum();
    }
    let windows = sc.windows.iter().map(|nodes| nodes.inputs() * index_bits(nodes.inputs()));
    let list = sc.list.iter().map(|list| {
        let labels = list.weighed_leaves().count() * widths.magnitudes();
        labels * index_bits(list.increments.len()) + 2 * list.increments.len() * INCREMENT_BITS
    });
    nodes.chain(windows).chain(list).sum()
}

pub(super) fn unquantized(design: &Design, code: &PolarCode) -> Evolution {
    construction::ib(design.awgn(design.design_ebn0_db), code.layout(), FINE_LEVELS)
}

/// Through the decoder's own nodes, and through nodes designed alike where it prunes the tree.
fn decoder_evolution(design: &Design, sc: &ScDesign) -> Evolution {
    let (Some(channel), Some(widths)) = (design.received(), design.quantization.widths()) else {
        return unquantized(design, &sc.code);
    };
    let roots = window::roots(&sc.windows, &channel, widths.magnitudes());
    let step = |input: &Channel, span| match sc.node(span) {
        Some(node) => node.evolve(span.role(), input, widths.magnitudes()),
        None => sc_search::best_node(input, span.role(), design.quantization).1,
    };
    Evolution::over_trees("evolving densities", &roots, sc.code.layout().length, &step)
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
        let lower = construction::tal_vardy(
            design.awgn(design_ebn0_db),
            code.layout(),
            levels,
            Merge::Upgrading,
        );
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
        "window": code.window,
        "construction": json!(code.construction)["kind"],
        "crc": code.crc.map(|crc| format!("{:#x}", crc.polynomial)),
        "systematic": code.systematic,
        "information_set": code.information_set,
    })
}
