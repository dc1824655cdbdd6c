//! Plumbing that knows nothing of codes: errors, text, files, the cache and outside tools.

pub(crate) mod cache;
pub(crate) mod error;
pub(crate) mod folder;
pub(crate) mod json;
pub(crate) mod manifest;
pub(crate) mod offsets;
pub(crate) mod progress;
pub(crate) mod replacement;
pub(crate) mod template;
pub(crate) mod text;
pub(crate) mod tools;

pub(crate) use cache::{BUILDS, Cache, FIGURES};
pub(crate) use error::{Error, Place, Result};
pub(crate) use offsets::starts;
pub(crate) use replacement::{Replacement, parent_of};
pub(crate) use template::{File, Identity, render, render_html, user_header};
pub(crate) use text::{Line, MIB, Text, Word, repaired, word};
pub(crate) use tools::{
    IVERILOG, MAKE, NEXTPNR_ECP5, NEXTPNR_ICE40, Postponement, SBATCH, Tool, VERILATOR, VVP, YOSYS,
    telling_lines,
};
