//! Flooding decoding of LDPC codes: all check nodes, then all variable nodes, in each iteration.

mod design;
mod fast;
mod graph;
mod limits;
mod reference;
mod rtl;
mod summary;
mod tables;

use super::shared::{
    Context, Decoder, Designed, Iterations, Limits, Request, SearchSpace, Spec, Validity,
};
use crate::code::{Code, Family};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::Datapath;
use crate::quantize::Method;
use crate::support::Result;
pub(crate) use design::FloodingSpec;
pub(crate) use tables::FloodingDesign;

impl Decoder for FloodingDesign {
    fn code(&self) -> Code<'_> {
        Code::Ldpc(&self.code)
    }

    fn max_iterations(&self) -> Option<u8> {
        Some(self.max_iterations)
    }

    fn twin(&self, request: &Request) -> Result<Designed> {
        self.spec().design(self.code.clone(), request)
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

    fn search_space(&self) -> SearchSpace {
        limits::search_space(self)
    }
}

impl FloodingDesign {
    pub(super) fn spec(&self) -> FloodingSpec {
        FloodingSpec(Iterations { most: self.max_iterations, early_stop: self.early_stop })
    }
}

#[cfg(test)]
mod tests;
