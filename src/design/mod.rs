//! Density evolution over a whole decoder. Its result, `Design`, is all that later stages see.

mod bp;
mod description;
mod flooding;
mod flooding_search;
mod input;
mod layered;
mod list;
mod outline;
mod plan;
mod protograph;
mod punctured;
mod sc;
mod sc_bound;
mod sc_search;
mod stored;
mod summary;
mod validity;
mod window;

use std::path::Path;

use serde::{Deserialize, Serialize};

pub(crate) use bp::{BlockTables, BpDesign, BpNodes, Progress, SharedNodes};
pub(crate) use flooding::FloodingDesign;
pub(crate) use input::{ChannelQuantizer, Received};
pub(crate) use layered::LayeredDesign;
pub(crate) use list::{INCREMENT_BITS, Leaf, List};
pub(crate) use outline::{LeafKind, Outline};
pub(crate) use protograph::{FixedTables, Phase};
pub(crate) use sc::ScDesign;
pub(crate) use summary::{Figures, Summary};
pub(crate) use window::WindowNodes;

use crate::code::{LdpcCode, PolarCode};
use crate::config::{
    Config, Hardware, Iterations, MAX_DESIGN_FILE_BYTES, Method, Purpose, Quantization, Shape, Size,
};
use crate::error::{Error, Result};
use crate::quantize::Channel;
use crate::quantize::awgn::Awgn;
use crate::text::{self, Text};
use plan::Plan;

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
    /// Its design has a `list`.
    Scl(ScDesign),
    Bp(BpDesign),
    Flooding(FloodingDesign),
    Layered(LayeredDesign),
}

#[derive(Clone, Copy)]
pub(crate) enum Code<'a> {
    Polar(&'a PolarCode),
    Ldpc(&'a LdpcCode),
}

impl Decoder {
    /// `None` for a decoder that does not iterate.
    fn iterations(&self) -> Option<Iterations> {
        let (most, early_stop) = match self {
            Self::Sc(_) | Self::Scl(_) => return None,
            Self::Bp(bp) => (bp.max_iterations, bp.early_stop),
            Self::Flooding(flooding) => (flooding.max_iterations, flooding.early_stop),
            Self::Layered(layered) => (layered.max_iterations, layered.early_stop),
        };
        Some(Iterations { most, early_stop })
    }
}

impl Design {
    /// Of either kind of file. TOML has a lower limit of its own.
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
            return Self::new(&Config::parse(&text, path, sets, purpose)?);
        }
        if !sets.is_empty() {
            return Err(Error::input(format!(
                "--set cannot change {}: its tables are finished",
                text.name
            ))
            .help("apply --set to the TOML design file"));
        }
        Self::from_json(&text)
    }

    pub(crate) fn new(config: &Config) -> Result<Self> {
        Self::with_code(config, None)
    }

    /// The same where the code of `config` is `known`, and need not be made again.
    pub(crate) fn with_code(config: &Config, known: Option<Code>) -> Result<Self> {
        let (plan, hardware) = Plan::new(config, known)?;
        let (design_ebn0_db, channel, decoder) = plan.design(&config.quantization, &hardware)?;
        Ok(Self {
            format: stored::FORMAT,
            name: config.name.clone(),
            header: config.header.clone(),
            design_ebn0_db,
            quantization: config.quantization.method,
            hardware,
            channel,
            decoder,
        })
    }

    /// The same code and schedule in floating point, or with min-sum at its own design SNR.
    pub(crate) fn twin(&self, method: Method) -> Result<Self> {
        let quantization = Quantization { method, design_ebn0_db: None };
        let (design_ebn0_db, channel, decoder) =
            Plan::like(&self.decoder, method).design(&quantization, &self.hardware)?;
        Ok(Self { design_ebn0_db, quantization: method, channel, decoder, ..self.clone() })
    }

    pub(crate) fn size(&self) -> Size {
        match &self.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => {
                let shape = Shape::Polar {
                    window: sc.code.window,
                    list_size: sc.list.as_ref().map(|list| list.size),
                    leaf_length: sc.list.as_ref().map_or(1, |list| list.leaf_length),
                };
                Size { n: sc.code.n, k: sc.code.k, shape }
            }
            // A design with per-block tables is refused before it is made, and is never stored.
            Decoder::Bp(bp) => {
                Size { n: bp.code.n, k: bp.code.k, shape: Shape::Bp { per_block_bits: None } }
            }
            Decoder::Flooding(flooding) => flooding.code.flooding_size(),
            Decoder::Layered(layered) => layered.code.layered_size(layered.lifting),
        }
    }

    pub(crate) fn code(&self) -> Code<'_> {
        match &self.decoder {
            Decoder::Sc(sc) | Decoder::Scl(sc) => Code::Polar(&sc.code),
            Decoder::Bp(bp) => Code::Polar(&bp.code),
            Decoder::Flooding(flooding) => Code::Ldpc(&flooding.code),
            Decoder::Layered(layered) => Code::Ldpc(&layered.code),
        }
    }

    /// Transmitted bits in a frame.
    pub(crate) fn n(&self) -> usize {
        match self.code() {
            Code::Polar(code) => code.n,
            Code::Ldpc(code) => code.n(),
        }
    }

    /// Message bits in a frame.
    pub(crate) fn k(&self) -> usize {
        match self.code() {
            Code::Polar(code) => code.k,
            Code::Ldpc(code) => code.k(),
        }
    }

    /// `None` for a decoder that does not iterate.
    pub(crate) fn max_iterations(&self) -> Option<u8> {
        self.decoder.iterations().map(|iterations| iterations.most)
    }

    /// Of message bits.
    pub(crate) fn throughput_mbps(&self, cycles_per_frame: f64, clock_mhz: f64) -> f64 {
        self.k() as f64 * clock_mhz / cycles_per_frame
    }

    pub(crate) fn input_beats(&self) -> usize {
        self.n().div_ceil(self.hardware.input_bytes)
    }

    pub(crate) fn output_beats(&self) -> usize {
        self.k().div_ceil(8 * self.hardware.output_bytes)
    }

    /// The density of the channel's messages at the design SNR. `None` for floating point.
    pub(crate) fn received(&self) -> Option<Channel> {
        let awgn = self.awgn(self.design_ebn0_db);
        Some(self.channel.as_ref()?.received(awgn, self.hardware.input).channel())
    }

    /// The noise at which this code sees `ebn0_db`.
    pub(crate) fn awgn(&self, ebn0_db: f64) -> Awgn {
        Awgn::at(ebn0_db, self.k() as f64 / self.n() as f64)
    }
}

#[cfg(test)]
mod tests;
