//! Belief propagation (BP) on the factor graph of a polar code.

mod design;
mod fast;
mod graph;
mod limits;
mod odds;
mod reference;
mod rtl;
mod summary;
mod tables;

use super::shared::{
    Context, Decoder, DecoderSummary, Designed, Information, Iterations, Limits, SearchSpace, Spec,
    TablePicture, Validity,
};
use crate::code::{Code, Family};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::{Datapath, Hardware};
use crate::quantize::{Method, Quantization, Widths};
use crate::support::error::Result;
pub(crate) use design::BpSpec;
use tables::BpNodes;
pub(crate) use tables::{BpDesign, Tables, messages, per_block_bits};

impl Decoder for BpDesign {
    fn code(&self) -> Code<'_> {
        Code::Polar(&self.code)
    }

    fn max_iterations(&self) -> Option<u8> {
        Some(self.max_iterations)
    }

    fn twin(&self, quantization: &Quantization, hardware: &Hardware) -> Result<Designed> {
        self.spec().design(self.code.clone(), quantization, hardware)
    }

    fn validate(&self, context: &Context) -> Validity {
        self.spec().validate_core(self.code.shape(), context)?;
        tables::validate(self, context.method)
    }

    fn reference(&self, method: Method) -> Box<dyn FrameDecoder + '_> {
        Box::new(reference::Reference::new(self, method))
    }

    fn fast(&self, method: Method) -> Box<dyn FastDecoder + '_> {
        Box::new(fast::BpEngine::new(self, method))
    }

    fn working_messages(&self) -> usize {
        self.code.n * (self.code.n.ilog2() as usize + 2)
    }

    fn datapath(&self, context: &Context) -> Datapath {
        rtl::datapath(context, self)
    }

    fn description(&self) -> String {
        self.spec().iterations.describe("belief propagation")
    }

    fn node_description(&self) -> Option<&'static str> {
        matches!(self.nodes, BpNodes::PerBlock(_))
            .then_some("three-input tables for each block and iteration")
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        summary::table_bits(self, widths, value_bits)
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        summary::summary(context, self)
    }

    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>> {
        match &self.nodes {
            BpNodes::Shared(nodes) => summary::pictures(nodes, widths),
            _ => Vec::new(),
        }
    }

    fn information(&self, context: &Context) -> Information {
        summary::information(context, self)
    }

    fn search_space(&self) -> SearchSpace {
        limits::search_space(self)
    }
}

impl BpDesign {
    /// Returns this schedule with shared tables, which are the only ones that are stored or twinned.
    fn spec(&self) -> BpSpec {
        let iterations = Iterations { most: self.max_iterations, early_stop: self.early_stop };
        BpSpec { iterations, per_block_bits: None }
    }
}

#[cfg(test)]
mod tests;
