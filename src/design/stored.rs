//! Writes and reads `design.json`.

use serde::Deserialize;

use super::Design;
use super::validity::validate;
use crate::error::{Error, Place, Result};
use crate::json;
use crate::text::{MIB, Text};

pub(super) const FORMAT: u32 = 1;
pub(super) const MAX_FILE_BYTES: u64 = 64 * MIB;

const REMEDY: &str = "restore the file, or run `ibfec generate` on the TOML design again";

impl Design {
    /// The text of `design.json`.
    pub(crate) fn to_json(&self) -> Result<String> {
        let json = json::lines(&serde_json::to_value(self).expect("a design is plain data"));
        if json.len() as u64 > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES / MIB;
            return Err(Error::input(format!(
                "the tables exceed design.json's limit of {limit} MiB"
            ))
            .help("choose fewer bits, or variable_node = \"uniform\""));
        }
        Ok(json)
    }
}

pub(super) fn parse(text: &Text) -> Result<Design> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u64,
    }
    let malformed = |error: serde_json::Error| {
        let line = text.content.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let span = error.column().saturating_sub(1)..error.column();
        Error::input(format!("{} is not a whole design.json: {error}", text.name))
            .at((error.line() > 0).then(|| Place::in_line(&text.name, error.line(), line, span)))
            .help(REMEDY)
    };
    let Versioned { format } = serde_json::from_str(&text.content).map_err(malformed)?;
    if format != u64::from(FORMAT) {
        let message = format!("{} has format {format}; this release reads {FORMAT}", text.name);
        return Err(Error::input(message).help("upgrade ibfec"));
    }
    let design: Design = serde_json::from_str(&text.content).map_err(malformed)?;
    let damaged =
        |field| Error::input(format!("{}: `{field}` is not valid", text.name)).help(REMEDY);
    validate(&design).map_err(damaged)?;
    Ok(design)
}
