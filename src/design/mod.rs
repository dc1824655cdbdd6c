//! A whole design, as `design.json` holds it. It is all that later stages see.

mod cores;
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
use crate::encoder::Encoder;
use crate::engine::InputQuantizer;
use crate::hdl::{Admission, Hardware};
use crate::quantize::{ChannelQuantizer, Method};
use crate::support::{Error, Identity, Result, Text, progress, text};
pub(crate) use frames::{MAX_FILE_BYTES, SENT};
pub(crate) use model::Model;
pub(crate) use summary::Summary;

/// A code and its finished decoder. Its bit-exact behaviour depends on integers alone.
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
    /// Why the design file's decoder has no core, and the remedy. A stored one always has a core.
    #[serde(skip)]
    pub model_only: Option<String>,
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
            return Self::from_toml(Config::parse(&text, path, &[sets], purpose)?, path);
        }
        if !sets.is_empty() {
            let message = format!("--set cannot change {}: its tables are finished", text.name);
            return Err(Error::input(message).help("apply --set to the TOML design file"));
        }
        let design = Self::from_json(&text)?;
        if purpose.builds_encoder() {
            design.check_encoder().map_err(|(_, error)| error)?;
        }
        Ok(design)
    }

    /// An encoder does not depend on the decoder, so one that is a model only must not stop it.
    fn from_toml(config: Config, path: &Path) -> Result<Self> {
        let design = Self::new(&config)?;
        let reason =
            design.model_only.as_ref().filter(|_| config.purpose == Purpose::EncoderFolder);
        let Some(reason) = reason else { return Ok(design) };
        progress::note(&format!(
            "design.json gets this code's default decoder, since the file's has no core: {reason}"
        ));
        Self::with_code(&config.with_default_decoder(path)?, Some(design.code()))
    }

    pub(crate) fn new(config: &Config) -> Result<Self> {
        Self::with_code(config, None)
    }

    /// Designs like `new`, but takes the code as `known` instead of constructing it again.
    pub(crate) fn with_code(config: &Config, known: Option<Code>) -> Result<Self> {
        match &config.plan {
            Plan::Polar(code, decoder) => {
                config.design(code, known.and_then(Code::polar), &**decoder)
            }
            Plan::Ldpc(code, decoder) => {
                config.design(code, known.and_then(Code::ldpc), &**decoder)
            }
            Plan::Switched(codes, decoder) => config.design(codes, None, &**decoder),
        }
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
        Identity { name: &self.name, header: self.header.as_deref(), options: "" }
    }

    pub(crate) fn input_quantizer(&self) -> InputQuantizer<'_> {
        InputQuantizer {
            input: self.hardware.input,
            widths: self.quantization.widths(),
            thresholds: self.channel.as_ref(),
            design_channel: self.awgn(self.design_ebn0_db),
        }
    }
}

impl Config {
    /// Makes the code unless it is `known`, and refuses what it can before the slow part of that.
    fn design<C: Family + Encoder>(
        &self,
        spec: &C::Spec,
        known: Option<&C>,
        decoder: &dyn Spec<C>,
    ) -> Result<Design> {
        let for_encoder = |check: &dyn Fn() -> Admission| match self.purpose.builds_encoder() {
            true => check().map_err(|refusal| self.blame(refusal)),
            false => Ok(()),
        };
        let admit = |shape| {
            let hardware = self.hardware(decoder, shape)?;
            for_encoder(&|| hardware.check_encoder_ports_and_part().and(C::check_shape(shape)))
        };
        let code = known.cloned().map_or_else(|| C::construct(spec, admit), Ok)?;
        let mut hardware = self.hardware(decoder, code.shape())?;
        let format = C::format_of(code.shape());
        for_encoder(&|| code.check_core(format, &hardware))?;
        let (method, design_ebn0_db) =
            (self.method(decoder, code.shape()), self.quantization.design_ebn0_db);
        let request = Request { method, design_ebn0_db, hardware: &hardware };
        let refusal = decoder.check_core(code.shape(), &hardware, method).err();
        let Designed { ebn0_db: design_ebn0_db, quantizer, decoder } =
            decoder.design(code, &request)?;
        if refusal.is_none() && !self.has(INTERLEAVE) {
            let quantizer = quantizer.as_ref();
            let context =
                Context { design_ebn0_db, method, hardware: &hardware, quantizer, format };
            hardware.interleave = decoder.gains_by_turns(&context);
        }
        Ok(Design {
            format: stored::oldest_format(&hardware, &*decoder),
            name: self.name.clone(),
            header: self.header.clone(),
            design_ebn0_db,
            quantization: method,
            hardware,
            channel: quantizer,
            decoder,
            model_only: refusal.map(|(_, error)| error.in_brief()),
        })
    }
}

#[cfg(test)]
mod tests;
