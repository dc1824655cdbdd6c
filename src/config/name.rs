//! The key `name`.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::{Entries, switched};
use crate::hdl::{check_name, check_switched_name, nearest_valid};
use crate::support::Result;

pub(super) fn read(entries: &Entries, path: &Path) -> Result<String> {
    let name = entries.word("name")?.unwrap_or_else(|| default_name(path));
    let checked = match switched::is_asked_for(entries) {
        true => check_switched_name(&name),
        false => check_name(&name),
    };
    checked.map_err(|error| error.at(entries.place("name")))?;
    Ok(name)
}

/// Returns the name of a design whose file, at `path`, states none.
pub(crate) fn default_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    let bytes = stem.as_encoded_bytes();
    if bytes.is_ascii() || bytes.iter().any(u8::is_ascii_alphanumeric) {
        return nearest_valid(&stem.to_string_lossy());
    }
    // Respelled, this name would be only underscores, like every other of its length.
    format!("fec_{:.8x}", Sha256::digest(bytes))
}
