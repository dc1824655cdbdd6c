//! Compatibility with format 1: the forms of users' files that it accepts, and that no library
//! reads.
//!
//! This module must never grow. A new kind of input gets a library, or an error that names the
//! remedy.

mod pasted_data;
mod toml_repair;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(crate) use pasted_data::data_of;
pub(crate) use toml_repair::repaired;

/// Returns the encoding of a file that has no byte-order mark.
///
/// A statistical detector will not do: it takes short Latin-1 files for Chinese, and loses digits.
pub(super) fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=0x7f, 0, ..] => UTF_16LE,
        [0, 1..=0x7f, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
