//! The figures of a polar code and its tree of nodes.

use itertools::Itertools;
use serde::Serialize;

use super::design::repetition;
use super::{LeafKind, PlacedNode, PrunedTree, TreeTables, WiredNodes, best_node};
use crate::channel::{Awgn, Channel, Merge, Role};
use crate::code::polar::construction::{self, BitChannel, Evolution};
use crate::code::{Construction, PolarCode, Site, Span};
use crate::decoder::shared::{Context, Information, TablePicture, lists, node_table, row};
use crate::quantize::{Node, Widths};

/// The number of labels in the evolution that stands in for floating point.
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

pub(crate) fn code_figures(code: &PolarCode, decoder: &Evolution) -> PolarFigures {
    let ranking = construction::bit_channels(code.construction, code.layout(), code.k);
    let of_construction = ranking.as_ref().and_then(|ranking| ranking.preserved_information);
    PolarFigures {
        frame_error_bound: union_bound(code, decoder),
        preserved_information: of_construction.or(decoder.preserved_information),
        bit_channels: decoder.bit_channels.iter().map(Into::into).collect(),
        construction: ranking.map(|ranking| construction_figures(code, &ranking)),
    }
}

pub(crate) fn unquantized(context: &Context, code: &PolarCode) -> Evolution {
    construction::ib(context.awgn(context.design_ebn0_db), code.layout(), FINE_LEVELS)
}

/// Evolves densities through the decoder's nodes, and through nodes designed alike below its
/// leaves.
fn decoder_evolution(context: &Context, tables: &TreeTables, pruned: &PrunedTree) -> Evolution {
    let (Some(channel), Some(widths)) = (context.received(), context.method.widths()) else {
        return unquantized(context, &tables.code);
    };
    let roots = tables.roots(&channel, widths.magnitudes());
    let step = |input: &Channel, span| match tables.node(span) {
        Some(node) => node.evolve(span.role(), input, tables.magnitudes(span, widths)),
        None => best_node(input, span.role(), context.method).1,
    };
    let mut evolution =
        Evolution::over_trees("evolving densities", &roots, tables.code.layout().length, &step);
    if let Some(wired) = &tables.wired {
        for (span, density) in tables.densities(pruned, &channel, widths) {
            if pruned.leaf(span) == Some(LeafKind::SummedRepetition) {
                let outcomes = density.outcomes();
                let error = repetition::error_probability(outcomes, &wired.values, span.length);
                let bit = &mut evolution.bit_channels[span.range().end - 1];
                bit.ln_error_odds = libm::log(error / (1.0 - error));
            }
        }
    }
    evolution
}

fn construction_figures(code: &PolarCode, ranking: &Evolution) -> ConstructionFigures {
    let mut figures = ConstructionFigures {
        frame_error_bound: union_bound(code, ranking),
        frame_error_bound_lower: None,
        bit_channels: ranking.bit_channels.iter().map(Into::into).collect(),
    };
    if let Construction::TalVardy { design_ebn0_db, levels } = code.construction {
        let awgn = Awgn::at(design_ebn0_db, code.format().rate());
        let lower = construction::tal_vardy(awgn, code.layout(), levels, Merge::Upgrading);
        figures.frame_error_bound_lower = Some(union_bound(code, &lower));
        for (figure, channel) in figures.bit_channels.iter_mut().zip(lower.bit_channels) {
            // Both bounds round to 1/2 on a useless channel, in either order.
            figure.error_probability_lower =
                Some(channel.error_probability().min(figure.error_probability));
        }
    }
    figures
}

fn union_bound(code: &PolarCode, evolution: &Evolution) -> f64 {
    code.information_set.iter().map(|&i| evolution.bit_channels[i].error_probability()).sum()
}

impl PolarFigures {
    /// Returns the figures of the code under the nodes of `tables`.
    pub(crate) fn of(context: &Context, tables: &TreeTables, pruned: &PrunedTree) -> Self {
        code_figures(&tables.code, &decoder_evolution(context, tables, pruned))
    }

    /// Returns the rows of `inspect`. `whose` says what the bound on frame errors holds for.
    pub(crate) fn rows(&self, whose: &str, ebn0_db: f64) -> Vec<(&'static str, String)> {
        let mut rows = Vec::new();
        rows.extend(self.preserved_information.map(|share| ("Rcum", format!("{share:.4}"))));
        if let Some(construction) = &self.construction {
            let lower =
                construction.frame_error_bound_lower.map(|lower| format!("{lower:.3e} to "));
            let bounds =
                format!("{}{:.3e}", lower.unwrap_or_default(), construction.frame_error_bound);
            rows.push(("Code's FER bound", format!("{bounds} on the construction's channel")));
        }
        let bound = self.frame_error_bound;
        rows.push(("FER bound", format!("{bound:.3e} for {whose} at {ebn0_db} dB")));
        rows
    }
}

pub(crate) fn information_by_level(
    context: &Context,
    tables: &TreeTables,
    pruned: &PrunedTree,
) -> Information {
    let densities =
        context.received().map(|channel| tables.densities(pruned, &channel, context.widths()));
    let node = |span: Span| {
        let densities = densities.as_ref()?;
        Some((span, [span.parent(), span].map(|span| densities[&span].information())))
    };
    let bit_channels = decoder_evolution(context, tables, pruned).bit_channels;
    Information::ByLevel {
        nodes: pruned.spans_with_nodes().into_iter().filter_map(node).collect(),
        bit_channels: bit_channels.iter().map(|channel| channel.information).collect(),
    }
}

pub(crate) fn pictures(tables: &TreeTables, widths: Widths) -> Vec<Option<TablePicture>> {
    if let Some(wired) = &tables.wired {
        return wired_pictures(wired, widths);
    }
    let with_role = |role| tables.nodes.iter().filter(move |placed| placed.span().role() == role);
    let [longest_check, longest_variable] = [Role::Check, Role::Variable]
        .map(|role| with_role(role).max_by_key(|placed| placed.length));
    let shortest = with_role(Role::Variable).min_by_key(|placed| placed.length);
    let shown = [longest_check, longest_variable, shortest].into_iter().flatten().dedup();
    let picture = |placed: &PlacedNode| {
        let site = Site::Span(placed.span());
        let magnitudes = [tables.inputs(site, widths), placed.magnitudes(widths.magnitudes())];
        node_table(&format!("The {site}"), &placed.node, placed.span().role(), magnitudes)
    };
    let translations = tables.nodes.iter().filter_map(|placed| match &placed.node {
        Node::Threshold { values, .. } | Node::Uniform { values, .. } => {
            Some(row(Site::Span(placed.span()), values))
        }
        _ => None,
    });
    let caption = "The value of each magnitude, by node in the order of decoding";
    shown.map(picture).chain([lists(caption, 0, translations.collect())]).collect()
}

fn wired_pictures(wired: &WiredNodes, widths: Widths) -> Vec<Option<TablePicture>> {
    let magnitudes = [widths.widest_magnitudes(), widths.magnitudes()];
    let node = |name, role| node_table(name, wired.node(role), role, magnitudes);
    let values = vec![row("every leaf", &wired.values)];
    vec![
        node("The f of the whole tree", Role::Check),
        node("The g of the whole tree", Role::Variable),
        lists("What each magnitude adds to a leaf's sum", 0, values),
    ]
}
