//! Successive cancellation (SC) decoding of polar codes, plain or with a sliding window.

mod design;
mod fast;
mod limits;
mod reference;
mod rtl;
mod summary;
mod tables;

use super::shared::polar::{MAX_NARROWING_DB, TreeSpec, search_space};
use super::shared::{
    Context, Decoder, Designed, Limits, Request, SearchSpace, Spec, Validity, require,
};
use crate::code::{Code, Family};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::Datapath;
use crate::quantize::Method;
use crate::support::Result;
pub(crate) use design::ScSpec;
pub(crate) use tables::ScDesign;

impl Decoder for ScDesign {
    fn code(&self) -> Code<'_> {
        Code::Polar(&self.tree.code)
    }

    fn max_iterations(&self) -> Option<u8> {
        None
    }

    fn twin(&self, request: &Request) -> Result<Designed> {
        let narrowing_db =
            (!request.hardware.is_folded()).then(|| self.narrowing_db.unwrap_or(0.0));
        let spec = ScSpec::plain(request.method, self.leaf_length, narrowing_db);
        spec.design(self.tree.code.clone(), request)
    }

    fn oldest_format(&self) -> u32 {
        if self.narrowing_db.is_some() { 2 } else { self.tree.oldest_format() }
    }

    fn validate(&self, context: &Context) -> Validity {
        let spec = match self.leaf_length {
            Some(longest_repetition) => TreeSpec::Wired { longest_repetition },
            None => TreeSpec::PerNode,
        };
        ScSpec(spec).validate_core(self.tree.code.shape(), context)?;
        require(self.has_valid_leaves(), "decoder.leaf_length")?;
        let is_budget = |db: f64| (0.0..=MAX_NARROWING_DB).contains(&db);
        require(self.narrowing_db.is_none_or(is_budget), "decoder.narrowing_db")?;
        require(!self.tree.is_narrowed() || !context.hardware.is_folded(), "decoder.nodes")?;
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

    fn gains_by_turns(&self, context: &Context) -> bool {
        context.hardware.is_folded() && rtl::gains_by_turns(context, self)
    }

    fn search_space(&self) -> SearchSpace {
        search_space(&self.tree.code, 1)
    }
}

#[cfg(test)]
mod tests;
