//! Density evolution over a whole decoder. Its result, `Design`, is all that later stages see.

mod description;
mod input;
mod sc;
mod sc_bound;
mod search;
mod stored;
mod summary;

use std::path::Path;

use serde::{Deserialize, Serialize};

pub(crate) use description::word;
pub(crate) use input::{ChannelQuantizer, Received};
pub(crate) use sc::ScDesign;
pub(crate) use summary::Summary;

use crate::code::PolarCode;
use crate::config::{Config, Hardware, MAX_DESIGN_FILE_BYTES, Method, Purpose};
use crate::error::{Error, Result};
use crate::quantize::awgn::Awgn;
use crate::text::{self, Text};

/// A finished decoder. Its bit-exact behaviour depends on integers alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Design {
    format: u32,
    pub name: String,
    pub header: Option<String>,
    pub design_ebn0_db: f64,
    pub quantization: Method,
    pub hardware: Hardware,
    /// `None` for floating point.
    pub channel: Option<ChannelQuantizer>,
    pub decoder: Decoder,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename_all = "kebab-case")]
pub(crate) enum Decoder {
    Sc(ScDesign),
}

impl Design {
    /// Designs from a TOML file, or opens a `design.json`.
    pub(crate) fn load(path: &Path, sets: &[String], purpose: Purpose) -> Result<Self> {
        let text = Text::read(path, stored::MAX_FILE_BYTES)?;
        if !text.content.trim_start().starts_with('{') {
            if text.content.len() as u64 > MAX_DESIGN_FILE_BYTES {
                return Err(text::too_large(path, MAX_DESIGN_FILE_BYTES));
            }
            return Self::new(Config::parse(&text, path, sets, purpose)?);
        }
        if !sets.is_empty() {
            return Err(Error::input(format!(
                "--set cannot change {}: its tables are finished",
                text.name
            ))
            .help("apply --set to the TOML design file"));
        }
        stored::parse(&text)
    }

    pub(crate) fn new(config: Config) -> Result<Self> {
        let Config { name, header, code, quantization, hardware } = config;
        let code = PolarCode::construct(&code)?;
        let (design_ebn0_db, channel, sc) = sc::design(code, &quantization, hardware.input);
        Ok(Self {
            format: stored::FORMAT,
            name,
            header,
            design_ebn0_db,
            quantization: quantization.method,
            hardware,
            channel,
            decoder: Decoder::Sc(sc),
        })
    }

    /// Transmitted bits in a frame.
    pub(crate) fn n(&self) -> usize {
        match &self.decoder {
            Decoder::Sc(sc) => sc.code.n,
        }
    }

    /// Message bits in a frame.
    pub(crate) fn k(&self) -> usize {
        match &self.decoder {
            Decoder::Sc(sc) => sc.code.k,
        }
    }

    pub(crate) fn input_beats(&self) -> usize {
        self.n().div_ceil(self.hardware.input_bytes)
    }

    pub(crate) fn output_beats(&self) -> usize {
        self.k().div_ceil(8 * self.hardware.output_bytes)
    }

    /// The noise at which this code sees `ebn0_db`.
    pub(crate) fn awgn(&self, ebn0_db: f64) -> Awgn {
        Awgn::at(ebn0_db, self.k() as f64 / self.n() as f64)
    }
}

#[cfg(test)]
mod tests;
