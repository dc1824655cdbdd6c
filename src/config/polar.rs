//! The `[code]` and `[decoder]` sections of a polar design.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::DESIGN_EBN0_DB;
use super::entries::{Entries, Value, suggest};
use crate::error::{Place, Result};
use crate::progress;

pub(crate) const MAX_POLAR_LENGTH: usize = 65_536;
const MAX_5G_LENGTH: usize = 1024;

/// Generator polynomials with their top term: 3GPP TS 38.212, clause 5.1, and IEEE 802.3.
const NAMED_CRCS: [(&str, u64); 7] = [
    ("crc6", 0x61),
    ("crc11", 0xe21),
    ("crc16", 0x1_1021),
    ("crc24a", 0x186_4cfb),
    ("crc24b", 0x180_0063),
    ("crc24c", 0x1b2_b117),
    ("crc32", 0x1_04c1_1db7),
];

pub(crate) struct PolarConfig {
    pub n: usize,
    pub k: usize,
    /// With its top term.
    pub crc_polynomial: Option<u64>,
    pub systematic: bool,
    pub construction: Construction,
    /// For `Construction::File`: the file, and the line that names it.
    pub file: Option<(PathBuf, Option<Place>)>,
}

/// How the information set is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Construction {
    Ib {
        design_ebn0_db: f64,
        levels: usize,
    },
    TalVardy {
        design_ebn0_db: f64,
        levels: usize,
    },
    Ga {
        design_ebn0_db: f64,
    },
    Bec {
        erasure_probability: f64,
    },
    #[serde(rename = "5g")]
    Nr,
    File,
}

impl Construction {
    /// The time for one node grows with the square of `levels`.
    pub(crate) const LEVELS: std::ops::RangeInclusive<usize> = 2..=512;
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Algorithm {
    Sc,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Ib,
    TalVardy,
    Ga,
    Bec,
    #[serde(rename = "5g")]
    Nr,
    File,
}

pub(super) fn read(entries: &Entries, folder: &Path) -> Result<PolarConfig> {
    super::ldpc::refuse_keys(entries)?;
    entries.choice::<Algorithm>("decoder.algorithm")?;
    let n = length(entries)?;
    let crc_polynomial = crc_polynomial(entries)?;
    let k = message_bits(entries, n, crc_polynomial.map_or(0, u64::ilog2) as usize)?;
    let construction = construction(entries, n)?;
    let file = if construction == Construction::File {
        let name = entries.word("code.file")?;
        let name = name.ok_or_else(|| entries.missing("code.file", "\"order.pc\""))?;
        Some((folder.join(name), entries.place("code.file")))
    } else {
        None
    };
    let systematic = entries.boolean("code.systematic")?.unwrap_or(false);
    Ok(PolarConfig { n, k, crc_polynomial, systematic, construction, file })
}

fn length(entries: &Entries) -> Result<usize> {
    let n = entries.integer("code.n", 2..=MAX_POLAR_LENGTH)?;
    let n = n.ok_or_else(|| entries.missing("code.n", "1024"))?;
    if n.is_power_of_two() {
        return Ok(n);
    }
    let above = n.next_power_of_two();
    Err(entries
        .invalid("code.n", "a polar code's length must be a power of two")
        .help(format!("the nearest lengths are {} and {above}", above / 2)))
}

fn message_bits(entries: &Entries, n: usize, crc_bits: usize) -> Result<usize> {
    if crc_bits >= n {
        return Err(entries
            .invalid("code.crc", format!("a CRC of {crc_bits} bits leaves no room in n = {n}"))
            .help("choose a shorter CRC, or a longer code"));
    }
    let most = n - crc_bits;
    if let Some(&Value::Integer(k)) = entries.value("code.k")
        && k > most as i64
    {
        let crc = if crc_bits > 0 { format!(" and {crc_bits} CRC bits") } else { String::new() };
        return Err(entries
            .invalid("code.k", format!("{k} message bits{crc} do not fit in n = {n}"))
            .help(format!("choose k from 1 to {most}, or a larger n")));
    }
    let k = entries.integer("code.k", 1..=most)?;
    k.ok_or_else(|| entries.missing("code.k", &most.div_ceil(2).to_string()))
}

fn crc_polynomial(entries: &Entries) -> Result<Option<u64>> {
    let invalid = |message: &str| entries.invalid("code.crc", message);
    // TOML reads an unquoted 0x11021 as a number.
    let word = match entries.value("code.crc") {
        Some(Value::Integer(polynomial)) => format!("{polynomial:#x}"),
        _ => entries.word("code.crc")?.map_or("none".to_owned(), |word| word.to_lowercase()),
    };
    if word == "none" {
        return Ok(None);
    }
    if let Some(&(_, polynomial)) = NAMED_CRCS.iter().find(|(name, _)| *name == word) {
        return Ok(Some(polynomial));
    }
    let digits = word.strip_prefix("0x");
    let Some(polynomial) = digits.and_then(|digits| u64::from_str_radix(digits, 16).ok()) else {
        let names = suggest(&word, &NAMED_CRCS.map(|(name, _)| name));
        return Err(invalid("unknown CRC").help(format!("{names}, or a polynomial: \"0x11021\"")));
    };
    let with_top = |(_, named): &&(&str, u64)| named ^ (1 << named.ilog2()) == polynomial;
    if let Some((name, named)) = NAMED_CRCS.iter().find(with_top) {
        return Err(invalid(&format!("this is the polynomial of {name} without its top term"))
            .help(format!("write \"{named:#x}\", or \"{name}\"")));
    }
    if polynomial % 2 == 0 || !(3..1 << 33).contains(&polynomial) {
        return Err(invalid("a CRC polynomial needs a degree from 1 to 32, and the term 1")
            .help("write all of its terms, highest first: x^16 + x^12 + x^5 + 1 is \"0x11021\""));
    }
    Ok(Some(polynomial))
}

fn construction(entries: &Entries, n: usize) -> Result<Construction> {
    const SELECTOR: &str = "code.construction";
    let default = if entries.value("code.file").is_some() { Kind::File } else { Kind::Ib };
    let kind = entries.choice(SELECTOR)?.unwrap_or(default);
    let selector = if kind == Kind::File { "code.file" } else { SELECTOR };
    for (key, used) in [
        ("code.file", kind == Kind::File),
        ("code.levels", matches!(kind, Kind::Ib | Kind::TalVardy)),
        ("code.erasure_probability", kind == Kind::Bec),
    ] {
        if !used {
            entries.refuse_unused(key, selector, "this construction")?;
        }
    }
    let ebn0_db = entries.real("code.design_ebn0_db", DESIGN_EBN0_DB)?;
    if ebn0_db.is_some() && matches!(kind, Kind::Bec | Kind::Nr | Kind::File) {
        progress::note("this construction does not use `code.design_ebn0_db`");
    }
    let ebn0_db = || ebn0_db.ok_or_else(|| entries.missing("code.design_ebn0_db", "3.0"));
    Ok(match kind {
        Kind::Ib => Construction::Ib { design_ebn0_db: ebn0_db()?, levels: levels(entries, 32)? },
        Kind::TalVardy => {
            Construction::TalVardy { design_ebn0_db: ebn0_db()?, levels: levels(entries, 256)? }
        }
        Kind::Ga => Construction::Ga { design_ebn0_db: ebn0_db()? },
        Kind::Bec => Construction::Bec { erasure_probability: erasure_probability(entries)? },
        Kind::Nr if n > MAX_5G_LENGTH => {
            return Err(entries
                .invalid("code.n", format!("the 5G sequence ends at n = {MAX_5G_LENGTH}"))
                .help("choose a shorter code, or construction = \"ib\""));
        }
        Kind::Nr => Construction::Nr,
        Kind::File => Construction::File,
    })
}

fn levels(entries: &Entries, default: usize) -> Result<usize> {
    let levels = entries.integer("code.levels", Construction::LEVELS)?.unwrap_or(default);
    if levels % 2 == 1 {
        return Err(entries
            .invalid("code.levels", "labels come in pairs of opposite sign, so `levels` is even")
            .help(format!("choose {} or {}", levels - 1, levels + 1)));
    }
    Ok(levels)
}

fn erasure_probability(entries: &Entries) -> Result<f64> {
    const KEY: &str = "code.erasure_probability";
    match entries.real(KEY, 0.0..=1.0)? {
        None => Err(entries.missing(KEY, "0.5")),
        Some(0.0 | 1.0) => Err(entries
            .invalid(KEY, "at this erasure probability all bit channels are alike")
            .help("choose a number between 0 and 1, such as 0.5")),
        Some(probability) => Ok(probability),
    }
}
