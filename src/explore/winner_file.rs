//! The design file that `explore` writes. It replaces only one of its own that nobody has edited.

use std::path::Path;

use super::{Lab, Row};
use crate::support::{Error, MIB, Replacement, Result, Text, cache, replacement};

fn heading(body: &str) -> String {
    format!("# Chosen by `ibfec explore`. Checksum: {:.8}\n", cache::digest([body]))
}

/// Refuses a `path` that cannot be written, or where something would be lost.
pub(crate) fn check(path: &Path) -> Result<()> {
    Replacement::of(path)?;
    let is_ours = |text: Text| {
        let body = text.content.split_once('\n').map_or("", |parts| parts.1);
        text.content.starts_with(&heading(body))
    };
    if !replacement::has_content(path) || Text::read(path, MIB).is_ok_and(is_ours) {
        return Ok(());
    }
    Err(Error::input(format!("{} is in the way: it is not as `explore` wrote it", path.display()))
        .help("choose another path for --out, or remove that file"))
}

/// Writes the winner's design file, with `remarks` as comments.
pub(crate) fn write(path: &Path, lab: &Lab, winner: &Row, remarks: &[String]) -> Result<()> {
    let comments: String = remarks.iter().map(|remark| format!("# {remark}\n")).collect();
    let keys = lab.design_file(&winner.choice, replacement::parent_of(path))?;
    let body = format!("{comments}\n{keys}");
    // The search is long enough for the file to have changed.
    check(path)?;
    Replacement::of(path)?.write((heading(&body) + &body).as_bytes())
}
