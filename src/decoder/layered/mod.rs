//! Layered decoding of LDPC codes: each row of checks updates the posteriors before the next reads
//! them.

mod design;
mod fast;
mod limits;
mod reference;
mod rtl;
mod summary;
mod tables;

use super::shared::{
    Context, Decoder, Designed, Iterations, Limits, Request, SearchSpace, Spec, Validity, require,
};
use crate::code::{Code, Family, LdpcShape};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::Datapath;
use crate::quantize::Method;
use crate::support::Result;
pub(crate) use design::LayeredSpec;
pub(crate) use tables::LayeredDesign;

impl Decoder for LayeredDesign {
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
        self.validate_layers()?;
        let shape = LdpcShape { lifting: self.lifting, ..self.code.shape() };
        self.spec().validate_core(shape, context)?;
        require(self.rows_at_once == context.hardware.parallelism, "decoder.rows_at_once")?;
        let has_tables = self.tables.as_ref().is_some_and(|tables| tables.fits(context.method));
        require(has_tables, "decoder.tables")
    }

    fn reference(&self, method: Method) -> Box<dyn FrameDecoder + '_> {
        Box::new(reference::Reference::new(self, method))
    }

    fn fast(&self, method: Method) -> Box<dyn FastDecoder + '_> {
        Box::new(fast::LayeredEngine::new(self, method))
    }

    fn working_messages(&self) -> usize {
        self.code.matrix.edges() + 2 * self.code.matrix.n
    }

    fn datapath(&self, context: &Context) -> Datapath {
        rtl::datapath(context, self)
    }

    fn search_space(&self) -> SearchSpace {
        limits::search_space(self)
    }
}

impl LayeredDesign {
    pub(super) fn spec(&self) -> LayeredSpec {
        LayeredSpec(Iterations { most: self.max_iterations, early_stop: self.early_stop })
    }
}

#[cfg(test)]
mod tests;
