//! The key `name`.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::Entries;
use crate::hdl::{check_name, nearest_valid};
use crate::support::Result;

pub(super) fn read(entries: &Entries, path: &Path) -> Result<String> {
    match entries.word("name")? {
        Some(name) => match check_name(&name) {
            Ok(()) => Ok(name),
            Err(error) => Err(error.at(entries.place("name"))),
        },
        None => Ok(default_name(path)),
    }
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
