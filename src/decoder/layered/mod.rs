//! Layered decoding of LDPC codes: each row of checks updates the posteriors before the next reads
//! them.

mod design;
mod fast;
mod limits;
mod reference;
mod rtl;
mod summary;
mod switched;
mod table_sets;
mod tables;

use super::shared::ldpc::protograph;
use super::shared::{
    Context, Decoder, Designed, Iterations, Limits, Pace, Request, SearchSpace, Spec, Validity,
    require,
};
use crate::code::{Code, Family, LdpcCode, LdpcShape};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::Datapath;
use crate::quantize::Method;
use crate::support::Result;
pub(crate) use design::LayeredSpec;
pub(crate) use table_sets::SwitchedDesign;
pub(crate) use tables::LayeredDesign;
use tables::can_freeze;

impl Decoder for LayeredDesign {
    fn code(&self) -> Code<'_> {
        Code::Ldpc(&self.code)
    }

    fn max_iterations(&self) -> Option<u8> {
        Some(self.max_iterations)
    }

    fn twin(&self, request: &Request) -> Result<Designed> {
        Spec::<LdpcCode>::design(&self.spec(), self.code.clone(), request)
    }

    fn oldest_format(&self) -> u32 {
        if self.frozen_from.is_some() { 2 } else { 1 }
    }

    fn validate(&self, context: &Context) -> Validity {
        self.validate_layers()?;
        let shape = LdpcShape { lifting: self.lifting, ..self.code.shape() };
        Limits::<LdpcCode>::validate_core(&self.spec(), shape, context)?;
        require(self.rows_at_once == context.hardware.parallelism, "decoder.rows_at_once")?;
        let has_tables = self.tables.as_ref().is_some_and(|tables| tables.fits(context.method));
        require(has_tables, "decoder.tables")?;
        let mut limits = self.frozen_from.into_iter().zip(&self.tables);
        require(limits.all(|(limit, tables)| can_freeze(limit, tables)), "decoder.frozen_from")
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
        rtl::Core::single(context, self).datapath()
    }

    fn gains_by_turns(&self, context: &Context) -> bool {
        rtl::gains_by_turns(context, |context| rtl::Core::single(context, self).workload())
    }

    fn pace(&self, context: &Context) -> Option<Pace> {
        Some(rtl::Core::single(context, self).pace(None))
    }

    fn working_ebn0_db(&self, context: &Context) -> f64 {
        let Some(tables) = &self.tables else { return context.design_ebn0_db };
        protograph::working_db(&self.protograph(), &self.code, self.max_iterations, tables, context)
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
