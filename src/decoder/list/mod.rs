//! Successive cancellation list (SCL) decoding of polar codes, aided by the CRC where there is one.

mod design;
mod fast;
mod limits;
mod reference;
mod rtl;
mod summary;
mod tables;

use super::shared::polar::search_space;
use super::shared::{
    Context, Decoder, Designed, Limits, Request, SearchSpace, Spec, Validity, require,
};
use crate::code::{Code, Family};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::Datapath;
use crate::quantize::Method;
use crate::support::Result;
pub(crate) use design::{Alignment, ListSpec};
pub(crate) use tables::{IncrementRule, ListDesign, MAX_ALIGNED_LABELS, MAX_LIST_SIZE};

impl Decoder for ListDesign {
    fn code(&self) -> Code<'_> {
        Code::Polar(&self.tree.code)
    }

    fn max_iterations(&self) -> Option<u8> {
        None
    }

    fn twin(&self, request: &Request) -> Result<Designed> {
        ListSpec::plain(self.list.size, Some(self.list.leaf_length), request.method)
            .design(self.tree.code.clone(), request)
    }

    fn oldest_format(&self) -> u32 {
        self.tree.oldest_format()
    }

    fn validate(&self, context: &Context) -> Validity {
        let (Self { tree, list }, method) = (self, context.method);
        let spec = ListSpec::plain(list.size, Some(list.leaf_length), method);
        ListSpec { is_wired: tree.wired.is_some(), ..spec }
            .validate_core(tree.code.shape(), context)?;
        require(!tree.is_narrowed(), "decoder.nodes")?;
        require(list.is_valid(&tree.code, context.widths()), "decoder.list")?;
        tree.validate(&self.pruned(), method)
    }

    fn reference(&self, method: Method) -> Box<dyn FrameDecoder + '_> {
        Box::new(reference::Reference::new(self, method))
    }

    fn fast(&self, method: Method) -> Box<dyn FastDecoder + '_> {
        Box::new(fast::ListEngine::new(self, method))
    }

    fn working_messages(&self) -> usize {
        self.tree.code.n * self.list.size
    }

    fn datapath(&self, context: &Context) -> Datapath {
        rtl::datapath(context, self)
    }

    fn gains_by_turns(&self, context: &Context) -> bool {
        rtl::program(context, self).gains_by_turns(&self.tree.code)
    }

    fn search_space(&self) -> SearchSpace {
        search_space(&self.tree.code, self.list.size)
    }
}

#[cfg(test)]
mod tests;
