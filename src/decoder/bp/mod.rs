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
    Context, Decoder, Designed, Iterations, Limits, Request, SearchSpace, Spec, Validity,
};
use crate::code::{Code, Family};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::Datapath;
use crate::quantize::Method;
use crate::support::Result;
pub(crate) use design::BpSpec;
pub(crate) use tables::{BpDesign, Tables, messages, per_block_bits};

impl Decoder for BpDesign {
    fn code(&self) -> Code<'_> {
        Code::Polar(&self.code)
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
        Box::new(fast::BpEngine::new(self, method))
    }

    fn working_messages(&self) -> usize {
        self.code.n * (self.code.n.ilog2() as usize + 2)
    }

    fn datapath(&self, context: &Context) -> Datapath {
        rtl::datapath(context, self)
    }

    fn search_space(&self) -> SearchSpace {
        limits::search_space(self)
    }
}

impl BpDesign {
    /// Returns this schedule with shared tables, which are the only ones that are stored or
    /// twinned.
    pub(super) fn spec(&self) -> BpSpec {
        let iterations = Iterations { most: self.max_iterations, early_stop: self.early_stop };
        BpSpec { iterations, per_block_bits: None }
    }
}

#[cfg(test)]
mod tests;
