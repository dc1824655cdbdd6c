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
use crate::hdl::{Architecture, End, Hardware};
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

/// The keys of `[hardware]` that an encoder reads.
const ENCODER_KEYS: [&str; 6] =
    ["encoder_bytes", "bit_order", "framing", "target", "part", "clock_mhz"];

/// What a command needs of a design: the limits of a core bind only those that build it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Only the code is used, so a switched design's many tables are left out.
    Encoding,
    Model,
    /// The decoder's core.
    Hardware,
    /// The encoder's core. All tables are left out.
    Encoder,
    /// The encoder's core, with a decoder that `design.json` can hold.
    EncoderFolder,
}

impl Purpose {
    /// Returns the purpose of a command that builds one end's core, and writes no `design.json`.
    pub(crate) fn of(end: End) -> Self {
        if end == End::Decoder { Self::Hardware } else { Self::Encoder }
    }

    pub(crate) fn builds_encoder(self) -> bool {
        matches!(self, Self::Encoder | Self::EncoderFolder)
    }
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
    pub purpose: Purpose,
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
        Self::read(entries, path, purpose)
    }

    /// Returns the same code and encoder, with a default decoder that has to have a core.
    pub(crate) fn with_default_decoder(mut self, path: &Path) -> Result<Self> {
        self.entries.retain(|key| match key.split_once('.') {
            Some(("hardware", name)) => ENCODER_KEYS.contains(&name),
            Some((section, _)) => section == "code",
            None => true,
        });
        Self::read(self.entries, path, Purpose::Hardware)
    }

    fn read(entries: Entries, path: &Path, purpose: Purpose) -> Result<Self> {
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

    /// Points a refusal at its key. A matrix from a file has its length from there.
    pub(crate) fn blame(&self, (key, error): (&str, Error)) -> Error {
        let file = || self.entries.place("code.file").filter(|_| key == "code.n");
        error.at(self.entries.place(key).or_else(file))
    }

    /// Returns the arithmetic, with any default that depends on the code's shape.
    pub(crate) fn method<C: Family>(&self, decoder: &dyn Spec<C>, shape: C::Shape) -> Method {
        let needs_no_tables = matches!(self.purpose, Purpose::Encoder | Purpose::Encoding);
        match self.quantization.method {
            _ if needs_no_tables => Method::Float { rule: FloatRule::Exact },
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
        let blame = |refusal| self.blame(refusal);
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
