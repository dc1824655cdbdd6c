//! Successive cancellation (SC) decoding of polar codes, plain or with a sliding window.

mod design;
mod fast;
mod limits;
mod reference;
mod rtl;
mod summary;
mod tables;

use super::shared::polar::limits::search_space;
use super::shared::polar::summary::{information, pictures};
use super::shared::{
    Context, Decoder, DecoderSummary, Designed, Information, Limits, SearchSpace, Spec,
    TablePicture, Validity,
};
use crate::code::{Code, Family};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::{Datapath, Hardware};
use crate::quantize::{Method, Quantization, Widths};
use crate::support::error::Result;
pub(crate) use design::ScSpec;
pub(crate) use tables::ScDesign;

impl Decoder for ScDesign {
    fn code(&self) -> Code<'_> {
        Code::Polar(&self.tree.code)
    }

    fn max_iterations(&self) -> Option<u8> {
        None
    }

    fn twin(&self, quantization: &Quantization, hardware: &Hardware) -> Result<Designed> {
        ScSpec.design(self.tree.code.clone(), quantization, hardware)
    }

    fn validate(&self, context: &Context) -> Validity {
        ScSpec.validate_core(self.tree.code.shape(), context)?;
        self.tree.validate(&self.pruned(), context.method)
    }

    fn reference(&self, method: Method) -> Box<dyn FrameDecoder + '_> {
        Box::new(reference::Reference::new(self, method))
    }

    fn fast(&self, method: Method) -> Box<dyn FastDecoder + '_> {
        Box::new(fast::ScEngine::new(self, method))
    }

    fn working_messages(&self) -> usize {
        self.tree.code.n
    }

    fn datapath(&self, context: &Context) -> Datapath {
        rtl::datapath(context, self)
    }

    fn description(&self) -> String {
        "successive cancellation".to_owned()
    }

    fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        self.tree.table_bits(widths, value_bits)
    }

    fn summary(&self, context: &Context) -> DecoderSummary {
        summary::summary(context, self)
    }

    fn table_pictures(&self, widths: Widths) -> Vec<Option<TablePicture>> {
        pictures(&self.tree, widths)
    }

    fn information(&self, context: &Context) -> Information {
        information(context, &self.tree)
    }

    fn search_space(&self) -> SearchSpace {
        search_space(&self.tree.code, 1)
    }
}

#[cfg(test)]
mod tests;
