//! Reads and validates the design file. Every error points at the user's line.

mod crc;
mod decoder;
mod entries;
mod hardware;
mod keys;
mod ldpc;
mod name;
mod polar;
pub(crate) mod presets;
mod quantization;
mod switched;
mod written;

use std::path::Path;

use crate::code::{Code, CodeList, Family, LdpcCode, LdpcSpec, PolarCode, PolarSpec};
use crate::decoder::Spec;
use crate::hdl::{Architecture, Hardware};
use crate::quantize::{FloatRule, Method};
use crate::support::{Error, MIB, Result, Text};
use decoder::Algorithm;
use entries::Entries;
use hardware::Abilities;
pub(crate) use hardware::INTERLEAVE;
pub(crate) use keys::schema;
pub(crate) use name::default_name;
pub(crate) use presets::{PRESETS, Preset};
use quantization::Quantization;

pub(crate) const MAX_DESIGN_FILE_BYTES: u64 = MIB;

/// When `--set` changes a key on the left, it drops the file's values of the keys on its right.
const REPLACED: [(&str, &[&str]); 4] = [
    ("hardware.target", &["hardware.part"]),
    ("code.file", &["code.construction", "code.standard"]),
    ("code.construction", &["code.standard"]),
    ("code.standard", &["code.construction", "code.file", "code.n", "code.k"]),
];

/// What a command needs of a design: the limits of `[hardware]` bind only those that build it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Only the code is used, so a switched design's many tables are left out.
    Encoding,
    Model,
    Hardware,
}

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum FamilyName {
    Polar,
    Ldpc,
}

/// A code, and a decoder for its family.
pub(crate) enum Plan {
    Polar(PolarSpec, Box<dyn Spec<PolarCode>>),
    Ldpc(LdpcSpec, Box<dyn Spec<LdpcCode>>),
    Switched(CodeList, Box<dyn Spec<CodeList>>),
}

/// Lists of `--set` assignments. Each overrides those before it, and the first overrides the file.
type Sets<'a> = &'a [&'a [String]];

/// A design file, with `--set` and all defaults applied.
pub(crate) struct Config {
    pub name: String,
    pub header: Option<String>,
    pub plan: Plan,
    pub quantization: Quantization,
    architecture: Architecture,
    entries: Entries,
    purpose: Purpose,
}

impl Config {
    /// Parses a design file. `path` gives the default name, and the folder that other paths start
    /// from.
    pub(crate) fn parse(text: &Text, path: &Path, sets: Sets, purpose: Purpose) -> Result<Self> {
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
        let quantization = quantization::read(&entries, family, algorithm, architecture)?;
        let plan = algorithm.plan(&entries, folder, architecture, quantization.method)?;
        let header = entries.word("header")?;
        Ok(Self { name, header, plan, quantization, architecture, entries, purpose })
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.entries.peek(key).is_some()
    }

    /// Returns the arithmetic, with any default that depends on the code's shape.
    pub(crate) fn method<C: Family>(&self, decoder: &dyn Spec<C>, shape: C::Shape) -> Method {
        match self.quantization.method {
            _ if self.purpose == Purpose::Encoding && matches!(self.plan, Plan::Switched(..)) => {
                Method::Float { rule: FloatRule::Exact }
            }
            Method::Ib { widths, mut nodes } if !self.has("quantization.internal_bits") => {
                let default = decoder.default_internal_bits(shape, widths);
                nodes.internal_bits = default.map_or(nodes.internal_bits, |bits| bits.min(8));
                Method::Ib { widths, nodes }
            }
            method => method,
        }
    }

    /// Reads `[hardware]`, whose defaults and limits depend on the decoder and on the code's shape.
    pub(crate) fn hardware<C: Family>(
        &self,
        decoder: &dyn Spec<C>,
        shape: C::Shape,
    ) -> Result<Hardware> {
        let blame = |(key, error): (&str, Error)| error.at(self.entries.place(key));
        let (method, units) = (self.quantization.method, decoder.default_units(shape));
        decoder.check_nodes(shape, method).map_err(blame)?;
        let hardware = hardware::read(
            &self.entries,
            self.architecture,
            &Abilities {
                format: C::format_of(shape),
                default_units: units,
                can_interleave: decoder.can_interleave(),
                takes_erasures: decoder.takes_erasures(),
                has_shallow_memories: decoder.has_shallow_memories(),
                is_switched: matches!(self.plan, Plan::Switched(..)),
            },
        )?;
        if self.purpose == Purpose::Hardware {
            decoder.check_core(shape, &hardware, method).map_err(blame)?;
        }
        Ok(hardware)
    }

    /// Reads `[hardware]` for a code that this file has already been found to name.
    pub(crate) fn hardware_for(&self, code: Code) -> Result<Hardware> {
        match (&self.plan, code) {
            (Plan::Polar(_, decoder), Code::Polar(code)) => self.hardware(&**decoder, code.shape()),
            (Plan::Ldpc(_, decoder), Code::Ldpc(code)) => self.hardware(&**decoder, code.shape()),
            (Plan::Switched(codes, decoder), _) => self.hardware(&**decoder, codes.shape()),
            _ => unreachable!("the code is of this file's family"),
        }
    }
}

#[cfg(test)]
mod tests;
