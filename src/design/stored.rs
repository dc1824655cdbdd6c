//! Writes and reads `design.json`.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Design;
use super::validity::validate;
use crate::code::{MAX_EDGES, MAX_LDPC_LENGTH, MAX_POLAR_LENGTH, Standard};
use crate::decoder::Decoder;
use crate::hdl::Hardware;
use crate::support::{Error, MIB, Place, Result, Text, json};

/// The newest format. A file gets the oldest one that holds its design, so that more releases read
/// it.
const FORMAT: u32 = 2;
pub(super) const MAX_FILE_BYTES: u64 = 64 * MIB;

const REMEDY: &str = "restore the file, or run `ibfec generate` on the TOML design again";

/// Returns the oldest format that holds a design with these parts.
pub(super) fn oldest_format(hardware: &Hardware, decoder: &dyn Decoder) -> u32 {
    let has_later_keys = hardware.interleave
        || hardware.block_ram
        || hardware.input.erasures
        || hardware.encoder_bytes != Hardware::ENCODER_BYTES
        || !hardware.bit_order.is_lsb_first();
    let standard = decoder.code().ldpc().and_then(|code| code.standard.as_deref());
    let has_later_code = standard.is_some_and(|name| {
        matches!(Standard::named(name), Ok(Standard::DvbS2 { .. } | Standard::NearEarth(_)))
    });
    decoder.oldest_format().max(if has_later_keys || has_later_code { 2 } else { 1 })
}

impl Design {
    /// Returns the text of `design.json`.
    pub(crate) fn to_json(&self) -> Result<String> {
        let json = json::lines(&serde_json::to_value(self).expect("a design is plain data"));
        if json.len() as u64 > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES / MIB;
            let message = format!("the tables exceed design.json's limit of {limit} MiB");
            return Err(
                Error::input(message).help("choose fewer bits, or variable_node = \"uniform\"")
            );
        }
        Ok(json)
    }

    pub(crate) fn from_json(text: &Text) -> Result<Self> {
        let malformed = |error: serde_json::Error| {
            let line = text.content.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
            let span = error.column().saturating_sub(1)..error.column();
            Error::input(format!("{} is not a whole design.json: {error}", text.name))
                .at((error.line() > 0)
                    .then(|| Place::in_line(&text.name, error.line(), line, span)))
                .help(REMEDY)
        };
        let Versioned { format } = serde_json::from_str(&text.content).map_err(malformed)?;
        if !(1..=FORMAT.into()).contains(&format) {
            let message =
                format!("{} has format {format}; this release reads 1 to {FORMAT}", text.name);
            return Err(Error::input(message).help("upgrade ibfec"));
        }
        let sizes: Sizes = serde_json::from_str(&text.content).map_err(malformed)?;
        if let Some(excess) = sizes.decoder.code.excess() {
            return Err(Error::input(format!("{}: the code has {excess}", text.name)).help(REMEDY));
        }
        let design: Self = serde_json::from_str(&text.content).map_err(malformed)?;
        let damaged =
            |field| Error::input(format!("{}: `{field}` is not valid", text.name)).help(REMEDY);
        validate(&design).map_err(damaged)?;
        Ok(design)
    }
}

#[derive(Deserialize)]
struct Versioned {
    format: u64,
}

/// Parsing a design takes 32 bytes for each number, so the code's lists are counted first.
#[derive(Deserialize)]
struct Sizes {
    decoder: DecoderSizes,
}

#[derive(Deserialize)]
struct DecoderSizes {
    /// A switched design has none, since it only names its codes.
    #[serde(default)]
    code: CodeSizes,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct CodeSizes {
    n: usize,
    matrix: MatrixSizes,
    information_set: Length,
    punctured: Length,
}

#[derive(Default, Deserialize)]
struct MatrixSizes {
    n: usize,
    checks: Vec<Length>,
}

#[derive(Default, Deserialize)]
#[serde(from = "Vec<IgnoredAny>")]
struct Length(usize);

impl From<Vec<IgnoredAny>> for Length {
    fn from(items: Vec<IgnoredAny>) -> Self {
        Self(items.len())
    }
}

impl CodeSizes {
    /// Returns the first limit that the code passes, in words.
    fn excess(&self) -> Option<String> {
        let MatrixSizes { n, checks } = &self.matrix;
        let sizes = [
            (self.n, MAX_POLAR_LENGTH, "bits"),
            (*n.max(&self.information_set.0).max(&self.punctured.0), MAX_LDPC_LENGTH, "bits"),
            (checks.len(), MAX_LDPC_LENGTH, "checks"),
            (checks.iter().map(|row| row.0).sum(), MAX_EDGES, "ones"),
        ];
        let (size, most, unit) = sizes.into_iter().find(|(size, most, _)| size > most)?;
        Some(format!("{size} {unit}, and the limit is {most}"))
    }
}
