//! A whole design, as `design.json` holds it. It is all that later stages see.

mod description;
pub(crate) mod frames;
mod model;
mod stored;
mod summary;
mod validity;

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::channel::Awgn;
use crate::code::{Code, CodeList, Family, FrameChoice, FrameFormat};
use crate::config::{Config, INTERLEAVE, MAX_DESIGN_FILE_BYTES, Plan, Purpose};
use crate::decoder::{Context, Decoder, Designed, Request, Spec, Switched};
use crate::engine::InputQuantizer;
use crate::hdl::{Core, Hardware, Shell};
use crate::quantize::{ChannelQuantizer, Method};
use crate::support::{Error, Identity, Result, Text, text};
pub(crate) use frames::{MAX_FILE_BYTES, SENT};
pub(crate) use model::Model;
pub(crate) use summary::Summary;

/// A finished decoder. Its bit-exact behaviour depends on integers alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Design {
    format: u32,
    pub name: String,
    pub header: Option<String>,
    pub design_ebn0_db: f64,
    pub quantization: Method,
    pub hardware: Hardware,
    /// The channel quantizer, which is `None` for floating point.
    pub channel: Option<ChannelQuantizer>,
    #[serde(deserialize_with = "crate::decoder::deserialize")]
    pub decoder: Arc<dyn Decoder>,
}

impl Design {
    /// Reads a TOML file or a `design.json`, each up to its own limit.
    pub(crate) fn read(path: &Path) -> Result<Text> {
        let text = Text::read(path, stored::MAX_FILE_BYTES)?;
        if !text.is_json() && text.content.len() as u64 > MAX_DESIGN_FILE_BYTES {
            return Err(text::too_large(path, MAX_DESIGN_FILE_BYTES));
        }
        Ok(text)
    }

    /// Designs from a TOML file, or opens a `design.json`.
    pub(crate) fn load(path: &Path, sets: &[String], purpose: Purpose) -> Result<Self> {
        let text = Self::read(path)?;
        if !text.is_json() {
            return Self::new(&Config::parse(&text, path, &[sets], purpose)?);
        }
        if !sets.is_empty() {
            let message = format!("--set cannot change {}: its tables are finished", text.name);
            return Err(Error::input(message).help("apply --set to the TOML design file"));
        }
        Self::from_json(&text)
    }

    pub(crate) fn new(config: &Config) -> Result<Self> {
        Self::with_code(config, None)
    }

    /// Designs like `new`, but takes the code as `known` instead of constructing it again.
    pub(crate) fn with_code(config: &Config, known: Option<Code>) -> Result<Self> {
        let (hardware, quantization, designed) = match &config.plan {
            Plan::Polar(code, decoder) => {
                config.design(code, known.and_then(Code::polar), &**decoder)
            }
            Plan::Ldpc(code, decoder) => {
                config.design(code, known.and_then(Code::ldpc), &**decoder)
            }
            Plan::Switched(codes, decoder) => config.design(codes, None, &**decoder),
        }?;
        Ok(Self {
            format: stored::oldest_format(&hardware, &*designed.decoder),
            name: config.name.clone(),
            header: config.header.clone(),
            design_ebn0_db: designed.ebn0_db,
            quantization,
            hardware,
            channel: designed.quantizer,
            decoder: designed.decoder,
        })
    }

    /// Designs the same code and schedule in floating point, or with min-sum at its own design SNR.
    pub(crate) fn twin(&self, method: Method) -> Result<Self> {
        let request = Request { method, design_ebn0_db: None, hardware: &self.hardware };
        Ok(Self { quantization: method, ..self.with(self.decoder.twin(&request)?) })
    }

    fn with(&self, designed: Designed) -> Self {
        let Designed { ebn0_db: design_ebn0_db, quantizer: channel, decoder } = designed;
        Self { design_ebn0_db, channel, decoder, ..self.clone() }
    }

    /// Returns whether the design is within all limits of a core, as one for a model need not be.
    pub(crate) fn has_core(&self) -> bool {
        self.channel.is_some() && self.decoder.validate(&self.context()).is_ok()
    }

    /// Returns `None` unless the design is switched.
    pub(crate) fn codes(&self) -> Option<&CodeList> {
        self.decoder.switched().map(Switched::codes)
    }

    /// Returns the frame that a switched design's model decodes.
    pub(crate) fn chosen(&self) -> Option<FrameChoice> {
        self.decoder.switched().map(Switched::chosen)
    }

    /// Returns a switched design with the same core, whose model decodes such frames.
    pub(crate) fn choosing(&self, choice: FrameChoice) -> Self {
        let switched = self.decoder.switched().expect("only a switched design has a choice");
        self.with(switched.choose(choice, &self.context()))
    }

    pub(crate) fn code(&self) -> Code<'_> {
        self.decoder.code()
    }

    pub(crate) fn frame_format(&self) -> FrameFormat {
        self.code().format()
    }

    /// Returns `None` for a decoder that does not iterate.
    pub(crate) fn max_iterations(&self) -> Option<u8> {
        self.decoder.max_iterations()
    }

    /// Returns the throughput in message bits.
    pub(crate) fn throughput_mbps(&self, cycles_per_frame: f64, clock_mhz: f64) -> f64 {
        self.frame_format().k as f64 * clock_mhz / cycles_per_frame
    }

    /// Returns the noise at which this code sees `ebn0_db`.
    pub(crate) fn awgn(&self, ebn0_db: f64) -> Awgn {
        self.context().awgn(ebn0_db)
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context {
            design_ebn0_db: self.design_ebn0_db,
            method: self.quantization,
            hardware: &self.hardware,
            quantizer: self.channel.as_ref(),
            format: self.frame_format(),
        }
    }

    pub(crate) fn identity(&self) -> Identity<'_> {
        Identity { name: &self.name, header: self.header.as_deref() }
    }

    pub(crate) fn input_quantizer(&self) -> InputQuantizer<'_> {
        InputQuantizer {
            input: self.hardware.input,
            widths: self.quantization.widths(),
            thresholds: self.channel.as_ref(),
            design_channel: self.awgn(self.design_ebn0_db),
        }
    }

    /// Returns the stream shell of a design that was loaded for `Purpose::Hardware`.
    pub(crate) fn shell(&self) -> Shell<'_> {
        Shell {
            identity: self.identity(),
            description: self.description(),
            hardware: &self.hardware,
            format: self.frame_format(),
            is_switched: self.codes().is_some(),
            quantizer: self.channel.as_ref().expect("a core is quantized"),
            channel_bits: self.context().widths().channel_bits,
            max_iterations: self.max_iterations(),
            has_parity_checks: matches!(self.code(), Code::Ldpc(_)),
        }
    }

    /// Generates the Verilog of a design that was loaded for `Purpose::Hardware`.
    pub(crate) fn core(&self) -> Core {
        self.shell().around(self.decoder.datapath(&self.context()))
    }
}

impl Config {
    /// Makes the code unless it is `known`, and refuses what it can before the slow part of that.
    fn design<C: Family>(
        &self,
        spec: &C::Spec,
        known: Option<&C>,
        decoder: &dyn Spec<C>,
    ) -> Result<(Hardware, Method, Designed)> {
        let admit = |shape| self.hardware(decoder, shape).map(drop);
        let code = known.cloned().map_or_else(|| C::construct(spec, admit), Ok)?;
        let mut hardware = self.hardware(decoder, code.shape())?;
        let (method, design_ebn0_db) =
            (self.method(decoder, code.shape()), self.quantization.design_ebn0_db);
        let request = Request { method, design_ebn0_db, hardware: &hardware };
        let format = C::format_of(code.shape());
        let has_core = decoder.check_core(code.shape(), &hardware, method).is_ok();
        let designed = decoder.design(code, &request)?;
        if has_core && !self.has(INTERLEAVE) {
            let (design_ebn0_db, quantizer) = (designed.ebn0_db, designed.quantizer.as_ref());
            let context =
                Context { design_ebn0_db, method, hardware: &hardware, quantizer, format };
            hardware.interleave = designed.decoder.gains_by_turns(&context);
        }
        Ok((hardware, method, designed))
    }
}

#[cfg(test)]
mod tests;
