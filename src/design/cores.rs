//! The two cores of a design: whether each can be built, and its Verilog.

use super::Design;
use crate::code::Code;
use crate::encoder::Encoder;
use crate::hdl::{Admission, Core, Decoding, End, Shell};

impl Design {
    /// Returns whether the decoder is within all limits of a core, as one for a model need not be.
    pub(crate) fn has_core(&self) -> bool {
        self.channel.is_some() && self.decoder.validate(&self.context()).is_ok()
    }

    pub(crate) fn encoder(&self) -> &dyn Encoder {
        match (self.codes(), self.code()) {
            (Some(codes), _) => codes,
            (_, Code::Polar(code)) => code,
            (_, Code::Ldpc(code)) => code,
        }
    }

    /// Refuses an encoder core that passes any limit.
    pub(crate) fn check_encoder(&self) -> Admission {
        self.encoder().check_core(self.frame_format(), &self.hardware)
    }

    /// Returns the stream shell of one end. The design must have been loaded for that end's core.
    pub(crate) fn shell(&self, end: End) -> Shell<'_> {
        let decoding = || Decoding {
            quantizer: self.channel.as_ref().expect("a core is quantized"),
            channel_bits: self.context().widths().channel_bits,
            max_iterations: self.max_iterations(),
            has_parity_checks: matches!(self.code(), Code::Ldpc(_)),
        };
        Shell {
            name: end.core_name(&self.name),
            header: self.header.as_deref(),
            description: match end {
                End::Decoder => self.description(),
                End::Encoder => self.encoder_description(),
            },
            hardware: &self.hardware,
            format: self.frame_format(),
            is_switched: self.codes().is_some(),
            decoding: (end == End::Decoder).then(decoding),
        }
    }

    /// Generates the Verilog of one end. This has the same condition.
    pub(crate) fn core(&self, end: End) -> Core {
        self.shell(end).around(match end {
            End::Decoder => self.decoder.datapath(&self.context()),
            End::Encoder => self.encoder().datapath(&self.hardware),
        })
    }
}
