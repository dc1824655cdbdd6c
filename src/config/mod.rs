//! Reads and validates the design file. Every error points at the user's line.

mod bp;
mod crc;
mod decoder;
mod entries;
mod hardware;
mod keys;
mod ldpc;
mod limits;
mod list;
mod name;
mod part;
mod polar;
pub(crate) mod presets;
mod quantization;
mod repair;
mod written;

use std::path::Path;

pub(crate) use bp::{BpConfig, Tables, per_block_bits};
pub(crate) use decoder::Iterations;
pub(crate) use entries::suggest;
pub(crate) use hardware::{
    Architecture, Framing, Hardware, Input, InputKind, Rounding, Shape, Size, Target,
};
pub(crate) use keys::schema;
pub(crate) use ldpc::{LdpcConfig, MAX_LDPC_LENGTH, MatrixKeys, MatrixSource};
pub(crate) use limits::{LIST_SIZES, unit_counts};
pub(crate) use list::{
    IncrementRule, ListConfig, MAX_ALIGNED_LABELS, MAX_LEAF_LENGTH, MAX_LIST_SIZE,
};
pub(crate) use name::{check_name, default_name};
pub(crate) use polar::{
    Construction, MAX_5G_LENGTH, MAX_POLAR_LENGTH, Mask, Order, OrderFile, PolarConfig,
};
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

/// Where `--set` changes the first, the file's values of the others went with the old choice.
const REPLACED: [(&str, &[&str]); 4] = [
    ("hardware.target", &["hardware.part"]),
    ("code.file", &["code.construction", "code.standard"]),
    ("code.construction", &["code.standard"]),
    ("code.standard", &["code.construction", "code.file", "code.n", "code.k"]),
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
    pub purpose: Purpose,
}

impl Config {
    /// `path` gives the default name, and the folder that other paths are relative to.
    pub(crate) fn parse(
        text: &Text,
        path: &Path,
        sets: &[String],
        purpose: Purpose,
    ) -> Result<Self> {
        Self::parse_layered(text, path, [&[], sets], purpose)
    }

    /// The second list of `sets` overrides the first, as that does the file.
    pub(crate) fn parse_layered(
        text: &Text,
        path: &Path,
        sets: [&[String]; 2],
        purpose: Purpose,
    ) -> Result<Self> {
        let mut entries = Entries::parse(text)?;
        for assignments in sets {
            entries.begin_layer();
            assignments.iter().try_for_each(|assignment| entries.set(assignment))?;
            REPLACED.iter().for_each(|(selector, keys)| entries.reset_with(selector, keys));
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

    pub(crate) fn has(&self, key: &str) -> bool {
        self.entries.peek(key).is_some()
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
