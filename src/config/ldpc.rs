//! The `[code]` section of an LDPC design.

use std::path::Path;

use serde::Deserialize;

use super::Entries;
use crate::code::{LdpcSpec, MAX_LDPC_LENGTH, MAX_PEG_EDGES, MatrixKeys, MatrixSource, Standard};
use crate::support::Result;

const PEG_KEYS: [&str; 3] = ["code.checks", "code.variable_degree", "code.seed"];
const FILE_KEYS: [&str; 3] = ["code.file", "code.first_index", LIFTING_SIZE];
const LIFTING_SIZE: &str = "code.lifting_size";
pub(super) const MAX_LIFTING_SIZE: &str = "code.max_lifting_size";
pub(super) const STANDARD: &str = "code.standard";
pub(super) const PARITY_ROWS: &str = "code.parity_rows";

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Peg,
    File,
}

pub(super) fn refuse_polar_keys(entries: &Entries) -> Result<()> {
    for key in [
        "code.design_ebn0_db",
        "code.erasure_probability",
        "code.levels",
        "code.crc",
        "code.window",
        "code.systematic",
        "code.order",
        "code.mask",
    ] {
        entries.refuse_unused(key, "code.family", "an LDPC code")?;
    }
    Ok(())
}

/// Refuses the keys of a matrix that comes from a file or is grown.
pub(super) fn refuse_matrix_keys(entries: &Entries) -> Result<()> {
    let mut keys = PEG_KEYS.into_iter().chain(FILE_KEYS).chain(["code.construction"]);
    keys.try_for_each(|key| entries.refuse_unused(key, STANDARD, "a standard's code"))
}

pub(super) fn read(entries: &Entries, folder: &Path) -> Result<LdpcSpec> {
    refuse_polar_keys(entries)?;
    entries.refuse_unused(MAX_LIFTING_SIZE, STANDARD, "a single code")?;
    let stated = |key| {
        Ok(entries.integer(key, 1..=MAX_LDPC_LENGTH)?.map(|value| (value, entries.place(key))))
    };
    let (n, k) = (stated("code.n")?, stated("code.k")?);
    let is_peg = entries.choice("code.construction")? == Some(Kind::Peg);
    let (source, key) = if let Some(name) = entries.word(STANDARD)? {
        refuse_matrix_keys(entries)?;
        (MatrixSource::Standard(standard(entries, &name)?), STANDARD)
    } else if is_peg {
        for key in FILE_KEYS.into_iter().chain([PARITY_ROWS]) {
            entries.refuse_unused(key, "code.construction", "this construction")?;
        }
        (peg(entries, n.as_ref().map(|n| n.0), k.as_ref().map(|k| k.0))?, "code.construction")
    } else {
        for key in PEG_KEYS.into_iter().chain([PARITY_ROWS]) {
            entries.refuse_unused(key, "code.file", "a matrix from a file")?;
        }
        let name = entries.word("code.file")?.ok_or_else(|| {
            entries.missing("code.file", "\"h.alist\"` or `standard = \"wifi-648-5/6\"")
        })?;
        let keys = MatrixKeys {
            first_index: entries.integer("code.first_index", 0..=1)?,
            lifting_size: entries.integer(LIFTING_SIZE, 1..=MAX_LDPC_LENGTH)?,
            n: n.as_ref().map(|n| n.0),
        };
        (MatrixSource::File(folder.join(name), keys), "code.file")
    };
    Ok(LdpcSpec { source, place: entries.place(key), n, k })
}

pub(super) fn named(entries: &Entries, name: &str) -> Result<Standard> {
    Standard::named(name).map_err(|remedy| {
        entries.invalid(STANDARD, format!("there is no standard \"{name:.64}\"")).help(remedy)
    })
}

fn standard(entries: &Entries, name: &str) -> Result<Standard> {
    let standard = named(entries, name)?;
    let Some(range) = standard.parity_rows() else {
        entries.refuse_unused(PARITY_ROWS, STANDARD, "a code other than 5G NR")?;
        return Ok(standard);
    };
    let rows = entries.integer(PARITY_ROWS, range)?;
    Ok(rows.map_or(standard, |rows| standard.with_parity_rows(rows)))
}

fn peg(entries: &Entries, n: Option<usize>, k: Option<usize>) -> Result<MatrixSource> {
    let n = n.ok_or_else(|| entries.missing("code.n", "1008"))?;
    let checks = entries.integer("code.checks", 1..=n)?.or(k.filter(|&k| k < n).map(|k| n - k));
    let checks = checks.ok_or_else(|| entries.missing("code.checks", &(n / 2).to_string()))?;
    let variable_degree =
        entries.integer("code.variable_degree", 1..=checks.min(16))?.unwrap_or(checks.min(3));
    if n * variable_degree > MAX_PEG_EDGES {
        let longest = MAX_PEG_EDGES / variable_degree;
        return Err(entries
            .invalid("code.n", format!("`peg` is limited to {MAX_PEG_EDGES} ones"))
            .help(format!("choose n up to {longest}, or give a matrix file")));
    }
    let seed = entries.integer("code.seed", 0..=u32::MAX as usize)?.unwrap_or(1) as u64;
    Ok(MatrixSource::Peg { n, checks, variable_degree, seed })
}

/// Refuses the keys of an LDPC code in a polar design.
pub(super) fn refuse_keys(entries: &Entries) -> Result<()> {
    let mut keys =
        PEG_KEYS.into_iter().chain([STANDARD, PARITY_ROWS, LIFTING_SIZE, MAX_LIFTING_SIZE]);
    keys.try_for_each(|key| entries.refuse_unused(key, "code.family", "a polar code"))
}
