//! Designs coarsely quantized polar and LDPC decoders, and generates Verilog for them.
//!
//! Most work is done with the `ibfec` command. This library runs a design's bit-exact model:
//!
//! ```
//! let design = ibfec::Design::load("configs/polar_sc_small.toml", &["quantization.bits=3"])?;
//! let message = vec![true; design.message_bits()];
//! let codeword = design.encode(&message)?;
//! let llrs: Vec<f64> = codeword.iter().map(|&bit| if bit { -4.0 } else { 4.0 }).collect();
//! assert_eq!(design.decode(&llrs)?, message);
//! # Ok::<(), ibfec::Error>(())
//! ```

mod channel;
mod cli;
mod code;
mod config;
mod cosim;
mod decoder;
mod design;
mod encoder;
mod engine;
mod explore;
mod flow;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(test)]
mod fuzzing;
mod generate;
mod hdl;
mod quantize;
mod report;
mod simd;
mod simulate;
mod support;
#[cfg(test)]
mod testing;

use std::path::Path;

#[doc(hidden)]
pub use cli::run_command_line;
pub use support::error::Error;

use design::Model;
use engine::check_length;

/// A code and its finished decoder.
#[derive(Debug)]
pub struct Design(design::Design);

impl Design {
    /// Designs from a TOML file, or opens a `design.json`. Each of `sets` is as for `--set`.
    pub fn load(path: impl AsRef<Path>, sets: &[&str]) -> Result<Self, Error> {
        let sets: Vec<String> = sets.iter().map(|&set| set.to_owned()).collect();
        design::Design::load(path.as_ref(), &sets, config::Purpose::Model).map(Self)
    }

    /// Returns the message length k, without the CRC.
    pub fn message_bits(&self) -> usize {
        self.0.frame_format().k
    }

    /// Returns the codeword length n, without punctured bits.
    pub fn transmitted_bits(&self) -> usize {
        self.0.frame_format().n
    }

    /// Returns the transmitted bits for one message.
    pub fn encode(&self, message: &[bool]) -> Result<Vec<bool>, Error> {
        check_length(message.len(), self.0.frame_format().k, "message bits")?;
        let bits: Vec<u8> = message.iter().map(|&bit| bit.into()).collect();
        Ok(Model::new(&self.0).encode(&bits).into_iter().map(|bit| bit == 1).collect())
    }

    /// Decodes one frame as the core would. `values` are in the unit that `hardware.input` names.
    pub fn decode(&self, values: &[f64]) -> Result<Vec<bool>, Error> {
        let quantizer = self.0.input_quantizer();
        values.iter().try_for_each(|&value| quantizer.check_value(value))?;
        check_length(values.len(), self.0.frame_format().n, "values")?;
        let decoded = Model::new(&self.0).decode(&quantizer.frame_of_values(values));
        Ok(decoded.message.into_iter().map(|bit| bit == 1).collect())
    }
}
