//! The `[code]` section of a polar design.

use std::path::Path;

use serde::Deserialize;

use super::entries::Value;
use super::{Entries, crc};
use crate::channel::DESIGN_EBN0_DB;
use crate::code::{
    Construction, MAX_5G_LENGTH, MAX_POLAR_LENGTH, Mask, Order, OrderFile, PolarSpec,
};
use crate::support::{Result, progress};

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

pub(super) fn read(entries: &Entries, folder: &Path) -> Result<PolarSpec> {
    let (n, window) = lengths(entries)?;

    let crc_polynomial = crc::polynomial(entries)?;
    let k = message_bits(entries, n, crc_polynomial.map_or(0, u64::ilog2) as usize)?;
    let construction = construction(entries, n)?;
    let file = if construction == Construction::File {
        let name = entries.word("code.file")?;
        let name = name.ok_or_else(|| entries.missing("code.file", "\"order.pc\""))?;
        Some(OrderFile {
            path: folder.join(name),
            place: entries.place("code.file"),
            first_index: entries.integer("code.first_index", 0..=1)?,
            order: entries.choice::<Order>("code.order")?,
            mask: entries.choice::<Mask>("code.mask")?,
        })
    } else {
        None
    };
    let systematic = entries.boolean("code.systematic")?.unwrap_or(false);
    if window.is_some() {
        check_windowed(entries, construction, systematic)?;
    }
    Ok(PolarSpec { n, k, window, crc_polynomial, systematic, construction, file })
}

/// Reads the code's length, and its window's if it has more than one.
fn lengths(entries: &Entries) -> Result<(usize, Option<usize>)> {
    let n = entries.integer("code.n", 2..=MAX_POLAR_LENGTH)?;
    let n = n.ok_or_else(|| entries.missing("code.n", "1024"))?;
    let window = entries.integer("code.window", 2..=MAX_POLAR_LENGTH)?;
    let (key, whose) =
        if window.is_some() { ("code.window", "window") } else { ("code.n", "polar code") };
    let length = window.unwrap_or(n);
    if !length.is_power_of_two() {
        let above = length.next_power_of_two();
        return Err(entries
            .invalid(key, format!("a {whose}'s length must be a power of two"))
            .help(format!("the nearest lengths are {} and {above}", above / 2)));
    }
    if !n.is_multiple_of(length) {
        let nearest = ((n + length / 2) / length).max(1) * length;
        let fitting = 1 << n.trailing_zeros();
        let other = if fitting > 1 { format!("window = {fitting}, or ") } else { String::new() };
        return Err(entries
            .invalid(key, format!("a window of {length} does not divide n = {n}"))
            .help(format!("choose {other}n = {nearest}")));
    }
    Ok((n, window.filter(|&window| window < n)))
}

fn check_windowed(entries: &Entries, construction: Construction, systematic: bool) -> Result<()> {
    match construction {
        _ if systematic => Err(entries
            .invalid("code.systematic", "a sliding-window code cannot be systematic")
            .help("remove `systematic`: no bit of the codeword is known before the last window")),
        Construction::Nr | Construction::File => Err(entries
            .invalid("code.window", "this construction is for plain polar codes")
            .help("choose construction = \"ib\", \"tal-vardy\", \"ga\" or \"bec\"")),
        // The buffer's labels and the new window's have to fit one alphabet.
        Construction::Ib { levels: 257.., .. } | Construction::TalVardy { levels: 257.., .. } => {
            Err(entries
                .invalid("code.levels", "a sliding-window code is limited to 256 levels")
                .help("choose 256"))
        }
        _ => Ok(()),
    }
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

fn construction(entries: &Entries, n: usize) -> Result<Construction> {
    const SELECTOR: &str = "code.construction";
    let default = if entries.value("code.file").is_some() { Kind::File } else { Kind::Ib };
    let kind = entries.choice(SELECTOR)?.unwrap_or(default);
    let selector = if kind == Kind::File { "code.file" } else { SELECTOR };
    for (key, used) in [
        ("code.file", kind == Kind::File),
        ("code.first_index", kind == Kind::File),
        ("code.order", kind == Kind::File),
        ("code.mask", kind == Kind::File),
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
