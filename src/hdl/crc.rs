//! A CRC as parities of the bits that it covers.

use itertools::Itertools;
use serde_json::json;

use super::rom;
use crate::code::Crc;
use crate::support::render;

/// Returns the powers of x from x^0 up, modulo the CRC's polynomial.
pub(crate) fn powers_of_x(crc: Crc) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(1), move |&power| {
        Some(if power >> (crc.bits() - 1) == 1 { power << 1 ^ crc.polynomial } else { power << 1 })
    })
}

/// Generates the module that updates the remainder with a word of up to `word_bits`.
pub(crate) fn crc_module(crc: Option<Crc>, word_bits: usize) -> (&'static str, String) {
    let values = json!({
        "bits": crc.map_or(1, Crc::bits),
        "word_bits": word_bits,
        "polynomial": crc.map(|crc| format!("{:#x}", crc.polynomial)),
        "rows": crc.map(|crc| taps(crc, word_bits)),
    });
    ("crc_remainder", render(include_str!("templates/crc_remainder.v.j2"), &values))
}

/// Returns a mask for each bit of the next remainder, of the powers of x that add up to it.
fn taps(crc: Crc, word_bits: usize) -> Vec<String> {
    let powers = powers_of_x(crc).take(word_bits + crc.bits()).collect_vec();
    let row = |bit: usize| rom::literal(powers.iter().map(|power| power >> bit & 1 == 1));
    (0..crc.bits()).map(row).collect()
}
