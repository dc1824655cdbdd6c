//! Flooding decoding of LDPC codes: all check nodes, then all variable nodes, in each iteration.

mod design;
mod fast;
mod graph;
mod limits;
mod reference;
mod rtl;
mod summary;
mod tables;

use super::shared::ldpc::summary::information;
use super::shared::{
    Context, Decoder, DecoderSummary, Designed, Information, Iterations, Limits, SearchSpace, Spec,
    TablePicture, Validity,
};
use crate::code::{Code, Family};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::{Datapath, Hardware};
use crate::quantize::{Method, Quantization, Widths};
use crate::support::error::Result;
pub(crate) use design::FloodingSpec;
pub(crate) use tables::FloodingDesign;

impl Decoder for FloodingDesign {
    fn code(&self) -> Code<'_> {
        Code::Ldpc(&self.code)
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
        Box::new(fast::FloodingEngine::new(self, method))
    }

    fn working_messages(&self) -> usize {
        self.code.matrix.edges()
    }

    fn datapath(&self, context: &Context) -> Datapath {
        rtl::datapath(context, self)
    }

    fn description(&self) -> String {
        self.spec().0.describe("flooding")
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        let checks = self.nodes.iter().map(|nodes| nodes.check.table_bits(widths.bits, value_bits));
        checks
            .chain(self.variable_nodes().map(|node| node.table_bits(widths.bits, value_bits)))
            .sum()
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        summary::summary(context, self)
    }

    fn table_pictures(&self, _: Widths) -> Vec<Option<TablePicture>> {
        summary::pictures(self)
    }

    fn information(&self, context: &Context) -> Information {
        information(&summary::iterations(context, self))
    }

    fn search_space(&self) -> SearchSpace {
        limits::search_space(self)
    }
}

impl FloodingDesign {
    fn spec(&self) -> FloodingSpec {
        FloodingSpec(Iterations { most: self.max_iterations, early_stop: self.early_stop })
    }
}

#[cfg(test)]
mod tests;
