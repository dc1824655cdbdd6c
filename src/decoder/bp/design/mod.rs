//! Designs the nodes of belief propagation on a polar code.

mod alphabet;
mod evolution;
mod fit;
mod per_block;

use std::sync::Arc;

use super::BpDesign;
use super::graph::FactorGraph;
use super::tables::{BlockTables, BpNodes, IterationFigures};
use crate::channel::{Awgn, Channel};
use crate::code::PolarCode;
use crate::code::polar::construction::unquantized_ebn0_db;
use crate::decoder::shared::{Designed, Iterations, Request, Spec};
use crate::quantize::{ChannelQuantizer, Method, Objective};
use crate::support::Result;

/// `design_ebn0_db = "auto"` is where successive cancellation's bound reaches this. Frames then
/// fail often enough to fit by.
const SHARED_BOUND: f64 = 2e-2;
/// The target of per-block tables. Density evolution overlooks the graph's short cycles, so its
/// tables do better when designed at a lower SNR.
const PER_BLOCK_BOUND: f64 = 0.15;

#[derive(Clone, Copy)]
pub(crate) struct BpSpec {
    pub iterations: Iterations,
    /// The size of per-block tables, if they are asked for.
    pub per_block_bits: Option<u64>,
}

impl Spec<PolarCode> for BpSpec {
    fn design(&self, code: PolarCode, request: &Request) -> Result<Designed> {
        let is_per_block = self.per_block_bits.is_some();
        let bound = if is_per_block { PER_BLOCK_BOUND } else { SHARED_BOUND };
        let ebn0_db = request.design_ebn0_db.unwrap_or_else(|| unquantized_ebn0_db(&code, bound));
        let (awgn, method, input) =
            (Awgn::at(ebn0_db, code.format().rate()), request.method, request.hardware.input);
        let Iterations { most: max_iterations, early_stop } = self.iterations;
        let design = BpDesign { code, max_iterations, early_stop, nodes: BpNodes::Float };
        let spec = alphabet::AlphabetSpec { awgn, method, input };
        let shared = |(quantizer, nodes)| (Some(quantizer), BpNodes::Shared(nodes));
        let (quantizer, nodes) = match method {
            Method::Float { .. } => (None, BpNodes::Float),
            Method::Ib { widths, nodes } if is_per_block => {
                let [outer, inner] = [widths.channel_magnitudes(), widths.magnitudes()]
                    .map(|count| nodes.objective.with(count));
                let quantizer = ChannelQuantizer::optimal(awgn, outer, input);
                let channel = quantizer.received(awgn, input).channel();
                let tables = BlockTables::design(&design, &channel, inner);
                (Some(quantizer), BpNodes::PerBlock(tables))
            }
            Method::Ib { nodes, .. } if nodes.objective != Objective::FrameErrors => {
                shared(spec.optimal(nodes.objective))
            }
            _ => shared(fit::best(&design, ebn0_db, spec)),
        };
        Ok(Designed { ebn0_db, quantizer, decoder: Arc::new(BpDesign { nodes, ..design }) })
    }
}

impl BpDesign {
    /// Returns each iteration's figures on a graph without cycles, from the channel's density.
    pub(crate) fn progress(&self, channel: &Channel) -> Vec<IterationFigures> {
        match &self.nodes {
            BpNodes::Shared(nodes) => {
                nodes.progress(&FactorGraph::new(&self.code), channel, self.max_iterations)
            }
            BpNodes::PerBlock(tables) => tables.progress.clone(),
            BpNodes::Float => Vec::new(),
        }
    }
}
