//! A layered decoder for a list of codes. Each frame is decoded as a `LayeredDesign` would.

mod design;
mod limits;
mod model;
mod summary;

use std::sync::{Arc, OnceLock};

use super::{SwitchedDesign, rtl};
use crate::channel::Awgn;
use crate::code::{Code, CodeList, Family, FrameChoice};
use crate::decoder::shared::{
    Context, Decoder, Designed, Limits, Pace, Request, SearchSpace, Spec, Switched, Validity,
    require,
};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::Datapath;
use crate::quantize::Method;
use crate::support::Result;

impl Decoder for SwitchedDesign {
    fn code(&self) -> Code<'_> {
        Code::Ldpc(self.chosen_code())
    }

    fn switched(&self) -> Option<&dyn Switched> {
        Some(self)
    }

    fn max_iterations(&self) -> Option<u8> {
        Some(self.max_iterations)
    }

    fn twin(&self, request: &Request) -> Result<Designed> {
        let twin = Spec::<CodeList>::design(&self.spec(), self.codes.clone(), request)?;
        let context = Context {
            design_ebn0_db: twin.ebn0_db,
            method: request.method,
            hardware: request.hardware,
            quantizer: twin.quantizer.as_ref(),
            format: self.codes.usual_choice().format,
        };
        let switched = twin.decoder.switched().expect("a list of codes gets a switched decoder");
        Ok(switched.choose(self.chosen(), &context))
    }

    fn oldest_format(&self) -> u32 {
        2
    }

    fn validate(&self, context: &Context) -> Validity {
        Limits::<CodeList>::validate_core(&self.spec(), self.codes.shape(), context)?;
        require(self.units == context.hardware.parallelism, "decoder.units")?;
        self.validate_tables(context.method)
    }

    fn reference(&self, method: Method) -> Box<dyn FrameDecoder + '_> {
        Box::new(model::Reference::new(self, method))
    }

    fn fast(&self, method: Method) -> Box<dyn FastDecoder + '_> {
        Box::new(model::Fast::new(self, method))
    }

    fn working_messages(&self) -> usize {
        self.chosen_decoder().working_messages()
    }

    fn datapath(&self, context: &Context) -> Datapath {
        rtl::Core::switched(context, self).datapath()
    }

    fn gains_by_turns(&self, context: &Context) -> bool {
        rtl::gains_by_turns(context, |context| rtl::Core::switched(context, self).workload())
    }

    fn pace(&self, context: &Context) -> Option<Pace> {
        Some(rtl::Core::switched(context, self).pace(None))
    }

    fn working_ebn0_db(&self, context: &Context) -> f64 {
        self.chosen_decoder().working_ebn0_db(context)
    }

    fn search_space(&self) -> SearchSpace {
        let unit_counts = limits::unit_counts(&self.codes);
        SearchSpace { unit_counts, ..self.chosen_decoder().search_space() }
    }
}

impl Switched for SwitchedDesign {
    fn codes(&self) -> &CodeList {
        &self.codes
    }

    fn chosen(&self) -> FrameChoice {
        self.choice.unwrap_or_else(|| self.codes.usual_choice())
    }

    fn choose(&self, choice: FrameChoice, context: &Context) -> Designed {
        let (code, decoders) = (OnceLock::new(), Box::default());
        let chosen = Self { choice: Some(choice), code, decoders, ..self.clone() };
        let ebn0_db = chosen.design_ebn0_db();
        let (from, to) =
            (context.awgn(context.design_ebn0_db), Awgn::at(ebn0_db, choice.format.rate()));
        let quantizer = context.quantizer.map(|own| own.rescaled(from, to, context.hardware.input));
        Designed { ebn0_db, quantizer, decoder: Arc::new(chosen) }
    }

    fn paces(&self, choices: &[FrameChoice], context: &Context) -> Vec<Pace> {
        let core = rtl::Core::switched(context, self);
        choices.iter().map(|&choice| core.pace(Some(choice))).collect()
    }
}
