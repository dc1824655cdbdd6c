//! The nodes of belief propagation on a polar code.

mod alphabet;
mod evolution;
mod fit;
mod per_block;

use serde::{Deserialize, Serialize};

pub(crate) use alphabet::SharedNodes;
pub(crate) use evolution::Progress;
pub(crate) use per_block::BlockTables;

use super::ChannelQuantizer;
use super::sc_search::unquantized_ebn0_db;
use crate::code::{Butterflies, PolarCode};
use crate::config::{BpConfig, Input, Method, Objective, Quantization};
use crate::quantize::Channel;
use crate::quantize::awgn::Awgn;

/// `design_ebn0_db = "auto"` is where successive cancellation's bound reaches this. Frames then fail
/// often enough to fit by.
const SHARED_BOUND: f64 = 2e-2;
/// Density evolution overlooks the graph's short cycles, so its tables do better when designed lower.
const PER_BLOCK_BOUND: f64 = 0.15;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BpDesign {
    pub code: PolarCode,
    pub max_iterations: u8,
    pub early_stop: bool,
    pub nodes: BpNodes,
}

/// Only those that make hardware are ever stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "tables", rename_all = "kebab-case")]
pub(crate) enum BpNodes {
    Shared(SharedNodes),
    #[serde(skip_deserializing)]
    PerBlock(BlockTables),
    #[serde(skip_deserializing)]
    Float,
}

impl BpDesign {
    /// By iteration, on a graph without cycles. `channel` is the density of the channel's messages.
    pub(crate) fn progress(&self, channel: &Channel) -> Vec<Progress> {
        match &self.nodes {
            BpNodes::Shared(nodes) => {
                nodes.progress(&Butterflies::new(&self.code), channel, self.max_iterations)
            }
            BpNodes::PerBlock(tables) => tables.progress.clone(),
            BpNodes::Float => Vec::new(),
        }
    }
}

/// The design SNR, the channel quantizer and the decoder.
pub(super) fn design(
    code: PolarCode,
    config: BpConfig,
    quantization: &Quantization,
    input: Input,
) -> (f64, Option<ChannelQuantizer>, BpDesign) {
    let is_per_block = config.per_block_bits.is_some();
    let bound = if is_per_block { PER_BLOCK_BOUND } else { SHARED_BOUND };
    let ebn0_db = quantization.design_ebn0_db.unwrap_or_else(|| unquantized_ebn0_db(&code, bound));
    let (awgn, method) = (Awgn::at(ebn0_db, code.rate()), quantization.method);
    let (max_iterations, early_stop) = (config.iterations.most, config.iterations.early_stop);
    let mut design = BpDesign { code, max_iterations, early_stop, nodes: BpNodes::Float };
    let brief = alphabet::Brief { awgn, method, input };
    let (quantizer, nodes) = match method {
        Method::Float { .. } => return (ebn0_db, None, design),
        Method::Ib { widths, nodes } if is_per_block => {
            let (magnitudes, objective) = (widths.channel_magnitudes(), nodes.objective);
            let quantizer = ChannelQuantizer::optimal(awgn, magnitudes, objective, input);
            let channel = quantizer.received(awgn, input).channel();
            let tables = BlockTables::design(&design, &channel, widths.magnitudes(), objective);
            design.nodes = BpNodes::PerBlock(tables);
            return (ebn0_db, Some(quantizer), design);
        }
        Method::Ib { nodes, .. } if nodes.objective != Objective::FrameErrors => {
            brief.optimal(nodes.objective)
        }
        _ => fit::best(&design, ebn0_db, brief),
    };
    design.nodes = BpNodes::Shared(nodes);
    (ebn0_db, Some(quantizer), design)
}
