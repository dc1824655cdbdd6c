//! Reads and validates the design file. Every error points at the user's line.

mod bp;
mod decoder;
mod entries;
mod hardware;
mod ldpc;
mod limits;
mod list;
mod name;
mod part;
mod polar;
pub(crate) mod presets;
mod quantization;

use std::path::Path;

pub(crate) use bp::{BpConfig, Tables, per_block_bits};
pub(crate) use decoder::Iterations;
pub(crate) use entries::suggest;
pub(crate) use hardware::{
    Architecture, Framing, Hardware, Input, InputKind, Rounding, Shape, Size, Target,
};
pub(crate) use ldpc::{LdpcConfig, MAX_LDPC_LENGTH, MatrixSource};
pub(crate) use list::{
    IncrementRule, ListConfig, MAX_ALIGNED_LABELS, MAX_LEAF_LENGTH, MAX_LIST_SIZE,
};
pub(crate) use name::check_name;
pub(crate) use polar::{Construction, MAX_POLAR_LENGTH, PolarConfig};
pub(crate) use quantization::{
    FloatRule, Method, NodeKind, NodeSettings, Objective, Quantization, Role, Widths,
};

use crate::error::{Error, Result};
use crate::text::{MIB, Text};
use decoder::Algorithm;
use entries::Entries;

pub(crate) const MAX_DESIGN_FILE_BYTES: u64 = MIB;

/// Design SNRs. Above these, a channel's error probabilities leave the range of `f64`.
pub(crate) const DESIGN_EBN0_DB: std::ops::RangeInclusive<f64> = -10.0..=20.0;

const KEYS: &[&str] = &[
    "format",
    "name",
    "header",
    "code.family",
    "code.n",
    "code.k",
    "code.construction",
    "code.design_ebn0_db",
    "code.erasure_probability",
    "code.levels",
    "code.crc",
    "code.systematic",
    "code.window",
    "code.file",
    "code.standard",
    "code.parity_rows",
    "code.checks",
    "code.variable_degree",
    "code.seed",
    "decoder.algorithm",
    "decoder.list_size",
    "decoder.leaf_length",
    "decoder.iterations",
    "decoder.early_stop",
    "quantization.method",
    "quantization.float_rule",
    "quantization.bits",
    "quantization.channel_bits",
    "quantization.tables",
    "quantization.check_node",
    "quantization.variable_node",
    "quantization.internal_bits",
    "quantization.objective",
    "quantization.aligned_labels",
    "quantization.increments",
    "quantization.design_ebn0_db",
    "hardware.architecture",
    "hardware.parallelism",
    "hardware.input",
    "hardware.input_fraction_bits",
    "hardware.input_rounding",
    "hardware.input_bytes",
    "hardware.output_bytes",
    "hardware.framing",
    "hardware.target",
    "hardware.part",
    "hardware.clock_mhz",
];

/// What a command needs of a design: the limits of `[hardware]` bind only those that build it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Model,
    Hardware,
}

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Family {
    Polar,
    Ldpc,
}

pub(crate) enum CodeConfig {
    Polar(PolarConfig),
    Ldpc(LdpcConfig),
}

/// A design file, with `--set` and all defaults applied.
pub(crate) struct Config {
    pub name: String,
    pub header: Option<String>,
    pub code: CodeConfig,
    pub quantization: Quantization,
    entries: Entries,
    purpose: Purpose,
}

impl Config {
    /// `path` gives the default name, and the folder that other paths are relative to.
    pub(crate) fn parse(
        text: &Text,
        path: &Path,
        sets: &[String],
        purpose: Purpose,
    ) -> Result<Self> {
        let mut entries = Entries::parse(text, KEYS)?;
        for assignment in sets {
            entries.set(assignment)?;
        }
        entries.reset_with("hardware.target", "hardware.part");
        for source in ["code.file", "code.standard"] {
            entries.reset_with(source, "code.construction");
        }
        for key in ["code.file", "code.n", "code.k"] {
            entries.reset_with("code.standard", key);
        }
        if entries.integer("format", 1..=usize::MAX)?.is_some_and(|format| format > 1) {
            let error = entries.invalid("format", "this design file is from a later release");
            return Err(error.help("upgrade ibfec; this release reads format 1"));
        }
        let name = name::read(&entries, path)?;
        let family = entries
            .choice("code.family")?
            .ok_or_else(|| entries.missing("code.family", "\"polar\""))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let algorithm = Algorithm::read(&entries, family)?;
        let architecture = hardware::architecture(&entries, algorithm.iterates())?;
        let quantization = quantization::read(&entries, algorithm, architecture)?;
        let code = match family {
            Family::Polar => {
                CodeConfig::Polar(polar::read(&entries, folder, algorithm, quantization.method)?)
            }
            Family::Ldpc => CodeConfig::Ldpc(ldpc::read(&entries, folder, algorithm)?),
        };
        Ok(Self { name, header: entries.word("header")?, code, quantization, entries, purpose })
    }

    /// An error that points at the value of `key`.
    pub(crate) fn blame(&self, key: &str, error: Error) -> Error {
        error.at(self.entries.place(key))
    }

    /// Its defaults and limits depend on the code's size, which may come from a matrix.
    pub(crate) fn hardware(&self, size: Size) -> Result<Hardware> {
        let hardware = hardware::read(&self.entries, size)?;
        if self.purpose == Purpose::Hardware {
            let checked = hardware.check_limits(size, &self.quantization.method);
            checked.map_err(|(key, error)| self.blame(key, error))?;
        }
        Ok(hardware)
    }
}

#[cfg(test)]
mod tests;
