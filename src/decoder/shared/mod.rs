//! The seam between the decoders and the rest of the program, and what several decoders share.
//!
//! A design file becomes a `Spec`, which designs a `Decoder`. Every later stage sees only that
//! trait.

pub(crate) mod ldpc;
mod limits;
mod pace;
mod pictures;
pub(crate) mod polar;
mod search;
mod summary;
mod switched;

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use crate::channel::{Awgn, Channel};
use crate::code::{Code, Family, FrameFormat};
use crate::engine::{FastDecoder, FrameDecoder};
use crate::hdl::{Datapath, Hardware};
use crate::quantize::{ChannelQuantizer, Method, Widths};
use crate::support::Result;
pub(crate) use limits::{Limits, Validity, require, require_folded, unit_counts, usual_units};
pub(crate) use pace::Pace;
pub(crate) use pictures::{Entry, PictureRow, TablePicture, lists, node_table, pair_table, row};
pub(crate) use search::{Effort, SearchSpace, powers_of_two};
pub(crate) use summary::{DecoderSummary, Describe, Information, listed};
pub(crate) use switched::Switched;

/// A decoder as a design file asks for it, before it has a code or any table.
pub(crate) trait Spec<C: Family>: Limits<C> {
    fn design(&self, code: C, request: &Request) -> Result<Designed>;
}

/// A finished decoder. It serializes as the `decoder` of `design.json`, its `algorithm` included.
pub(crate) trait Decoder:
    Describe + Any + Debug + Send + Sync + erased_serde::Serialize
{
    /// Returns the code. In a switched design, it is that of the chosen frame.
    fn code(&self) -> Code<'_>;
    fn switched(&self) -> Option<&dyn Switched> {
        None
    }
    /// Returns `None` for a decoder that does not iterate.
    fn max_iterations(&self) -> Option<u8>;
    /// Designs the same code and schedule anew, for floating point or min-sum.
    fn twin(&self, request: &Request) -> Result<Designed>;
    /// Returns the oldest format of `design.json` that holds this decoder.
    fn oldest_format(&self) -> u32 {
        1
    }
    /// Checks all that later stages rely on in a stored decoder. Its code is already known to be
    /// valid.
    fn validate(&self, context: &Context) -> Validity;

    fn reference(&self, method: Method) -> Box<dyn FrameDecoder + '_>;
    fn fast(&self, method: Method) -> Box<dyn FastDecoder + '_>;
    /// Estimates how many messages the fast engine holds for each frame.
    fn working_messages(&self) -> usize;

    /// Generates the Verilog inside the stream shell. The design must have passed
    /// `Limits::check_core`.
    fn datapath(&self, context: &Context) -> Datapath;
    /// Returns whether a second frame that takes turns is worth its cost. This has the same
    /// condition.
    fn gains_by_turns(&self, _context: &Context) -> bool {
        false
    }

    /// Works out a core's cycles from its program, where it can. This has the same condition.
    fn pace(&self, _context: &Context) -> Option<Pace> {
        None
    }
    /// Returns the Eb/N0 at which the FER is near 1e-3, going by density evolution.
    fn working_ebn0_db(&self, context: &Context) -> f64 {
        context.design_ebn0_db
    }

    fn search_space(&self) -> SearchSpace;
}

erased_serde::serialize_trait_object!(Decoder);

/// What a decoder is to be designed for.
pub(crate) struct Request<'a> {
    pub method: Method,
    /// The user's design SNR. If it is `None`, the decoder finds one.
    pub design_ebn0_db: Option<f64>,
    pub hardware: &'a Hardware,
}

/// What designing a decoder gives.
pub(crate) struct Designed<D = Arc<dyn Decoder>> {
    /// The Eb/N0 that the tables are designed for.
    pub ebn0_db: f64,
    /// The channel quantizer, which is `None` for floating point.
    pub quantizer: Option<ChannelQuantizer>,
    pub decoder: D,
}

impl<T> Designed<T> {
    /// Makes a whole decoder of the tables that were designed.
    pub(crate) fn map<D: Decoder>(self, finish: impl FnOnce(T) -> D) -> Designed {
        let Self { ebn0_db, quantizer, decoder } = self;
        Designed { ebn0_db, quantizer, decoder: Arc::new(finish(decoder)) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Iterations {
    pub most: u8,
    pub early_stop: bool,
}

impl Iterations {
    /// Describes an iterative decoder whose schedule has this name.
    pub(crate) fn describe(self, schedule: &str) -> String {
        let bound = if self.early_stop { "at most " } else { "" };
        format!("{schedule}, {bound}{} iterations", self.most)
    }
}

/// The rest of a design, as its decoder sees it.
pub(crate) struct Context<'a> {
    pub design_ebn0_db: f64,
    pub method: Method,
    pub hardware: &'a Hardware,
    /// The channel quantizer, which is `None` for floating point.
    pub quantizer: Option<&'a ChannelQuantizer>,
    pub format: FrameFormat,
}

impl Context<'_> {
    /// Returns the widths of a design that is known to be quantized, such as any with a core.
    pub(crate) fn widths(&self) -> Widths {
        self.method.widths().expect("the design is quantized")
    }

    /// Returns the noise at which this code sees `ebn0_db`.
    pub(crate) fn awgn(&self, ebn0_db: f64) -> Awgn {
        Awgn::at(ebn0_db, self.format.rate())
    }

    /// Returns the density of the channel's messages at the design SNR, or `None` for floating
    /// point.
    pub(crate) fn received(&self) -> Option<Channel> {
        Some(
            self.quantizer?.received(self.awgn(self.design_ebn0_db), self.hardware.input).channel(),
        )
    }

    /// Rounds a frame's length up to whole beats. If a decoder takes a frame as one word of this
    /// many messages, the shell's gearbox needs no shifter.
    pub(crate) fn padded_length(&self) -> usize {
        self.format.n.next_multiple_of(self.hardware.input_bytes)
    }
}
