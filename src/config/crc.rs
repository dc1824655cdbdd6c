//! The key `code.crc`.

use super::Entries;
use super::entries::{Value, suggest};
use crate::support::Result;

pub(super) const NAMES: [&str; 7] =
    ["crc6", "crc11", "crc16", "crc24a", "crc24b", "crc24c", "crc32"];
/// The polynomial of each name, with its top term, from 3GPP TS 38.212, 5.1, and IEEE 802.3.
const POLYNOMIALS: [u64; 7] =
    [0x61, 0xe21, 0x1_1021, 0x186_4cfb, 0x180_0063, 0x1b2_b117, 0x1_04c1_1db7];

pub(super) fn polynomial(entries: &Entries) -> Result<Option<u64>> {
    let invalid = |message: &str| entries.invalid("code.crc", message);
    let named = || NAMES.into_iter().zip(POLYNOMIALS);
    // TOML reads an unquoted 0x11021 as a number.
    let word = match entries.value("code.crc") {
        Some(Value::Integer(polynomial)) => format!("{polynomial:#x}"),
        _ => entries.word("code.crc")?.map_or("none".to_owned(), |word| word.to_lowercase()),
    };
    if word == "none" {
        return Ok(None);
    }
    if let Some((_, polynomial)) = named().find(|(name, _)| *name == word) {
        return Ok(Some(polynomial));
    }
    let digits = word.strip_prefix("0x");
    let Some(polynomial) = digits.and_then(|digits| u64::from_str_radix(digits, 16).ok()) else {
        let names = suggest(&word, &NAMES);
        return Err(invalid("unknown CRC").help(format!("{names}, or a polynomial: \"0x11021\"")));
    };
    let with_top = |(_, named): &(&str, u64)| named ^ (1 << named.ilog2()) == polynomial;
    if let Some((name, named)) = named().find(with_top) {
        return Err(invalid(&format!("this is the polynomial of {name} without its top term"))
            .help(format!("write \"{named:#x}\", or \"{name}\"")));
    }
    if polynomial % 2 == 0 || !(3..1 << 33).contains(&polynomial) {
        return Err(invalid("a CRC polynomial needs a degree from 1 to 32, and the term 1")
            .help("write all of its terms, highest first: x^16 + x^12 + x^5 + 1 is \"0x11021\""));
    }
    Ok(Some(polynomial))
}
