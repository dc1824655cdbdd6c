//! Seeded sweeps over encoder cores.

use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::cores::check_encoder;
use crate::support::designs::{standard, switched};
use crate::support::ldpc_sweeps::{heavy_matrix, punctured_matrix, random_matrix};
use crate::support::netlists::assert_netlist_matches;
use crate::support::{Desk, alist};

/// An LDPC decoder that takes no time to design. The encoder does not depend on it.
pub const ANY_DECODER: &str = "quantization.method=min-sum decoder.iterations=1";

/// Every kind of encoder that is drawn at random.
pub const KINDS: [&str; 9] = [
    "polar",
    "systematic",
    "window",
    "staircase",
    "heavy",
    "punctured",
    "accumulator",
    "plain",
    "switched",
];

fn random_ports(rng: &mut impl Rng) -> String {
    format!(
        "hardware.encoder_bytes={} hardware.bit_order={}",
        [1, 1, 2, 3, 4, 5, 8, 13].choose(rng).unwrap(),
        ["lsb-first", "msb-first"].choose(rng).unwrap(),
    )
}

pub fn random_encoder(rng: &mut impl Rng, kind: &str) -> Desk {
    let framing = if kind != "switched" && rng.random_bool(0.25) { "count" } else { "tlast" };
    let ports = format!("{} hardware.framing={framing}", random_ports(rng));
    let (columns, z) = (rng.random_range(4..9), *[2, 3, 7, 8, 9, 16, 21, 40].choose(rng).unwrap());
    let matrix = match kind {
        "polar" | "systematic" | "window" => return random_polar(rng, kind, &ports),
        "switched" => return switched(&random_list(rng), &format!("{ANY_DECODER} {ports}")),
        "staircase" => staircase_matrix(rng, columns, z),
        "heavy" => heavy_matrix(rng, columns, z),
        "punctured" => punctured_matrix(rng, columns, z),
        "accumulator" => accumulator_matrix(rng, columns, z),
        _ => random_matrix(rng, columns + 3 * z, 6),
    };
    let desk = Desk::with_design(&format!("code.family=ldpc code.file=h {ANY_DECODER} {ports}"));
    desk.write("h", &matrix);
    desk
}

fn random_polar(rng: &mut impl Rng, kind: &str, ports: &str) -> Desk {
    let window: usize = 1 << rng.random_range(3..8);
    let n = window * if kind == "window" { rng.random_range(2..6) } else { 1 };
    let crc = [("none", 0), ("none", 0), ("0x3", 1), ("crc6", 6), ("crc11", 11), ("crc32", 32)];
    let (crc, crc_bits) = *crc.choose(rng).filter(|crc| crc.1 < n).unwrap_or(&crc[0]);
    let most = n - crc_bits;
    let k = *[1, most, rng.random_range(1..=most), most.div_ceil(2), most.min((most / 2) | 1)]
        .choose(rng)
        .unwrap();
    let code = match kind {
        "window" => format!("code.construction=ga code.window={window}"),
        _ if rng.random() => "code.construction=ga".to_owned(),
        _ => "code.file=mask.txt code.mask=frozen".to_owned(),
    };
    let is_systematic = kind == "systematic";
    let keys = format!(
        "{code} code.crc={crc} code.systematic={is_systematic} quantization.method=min-sum {ports}"
    );
    let desk = Desk::polar(n, k, &keys);
    let mut mask = (0..n).map(|index| if index < k + crc_bits { "0" } else { "1" }).collect_vec();
    mask.shuffle(rng);
    desk.write("mask.txt", &mask.concat());
    desk
}

fn random_list(rng: &mut impl Rng) -> String {
    let codes = [
        "wifi-648-5/6",
        "wifi-648-1/2",
        "wimax-576-2/3a",
        "5g-bg1-z2",
        "5g-bg2-z3",
        "5g-bg2-z10",
        "5g-bg2-z36",
        "ccsds-tc-128",
    ];
    let count = rng.random_range(2..4);
    codes.choose_multiple(rng, count).join(" ")
}

/// Draws a `.qc` file whose parity part is a triangle with any shifts.
fn staircase_matrix(rng: &mut impl Rng, columns: usize, z: usize) -> String {
    let (rows, message) = (columns / 2, columns - columns / 2);
    let shift = |(row, column)| match column == message + row
        || (column < message + row && rng.random_bool(0.7))
    {
        true => rng.random_range(0..z).to_string(),
        false => "-1".to_owned(),
    };
    let shifts = (0..rows).cartesian_product(0..columns).map(shift).join(" ");
    format!("{columns} {rows} {z}\n{shifts}\n")
}

/// Draws an `.alist` by the rule of DVB-S2, with `z` in place of its 360.
pub fn accumulator_matrix(rng: &mut impl Rng, columns: usize, z: usize) -> String {
    let (k, step) = (columns / 2 * z, rng.random_range(2..12));
    let checks = step * z;
    let mut rows = vec![Vec::new(); checks];
    for first in (0..k).step_by(z) {
        for address in rand::seq::index::sample(rng, checks, 3) {
            (0..z).for_each(|bit| rows[(address + bit * step) % checks].push(first + bit));
        }
    }
    for (check, row) in rows.iter_mut().enumerate() {
        row.extend(k + check.saturating_sub(1)..=k + check);
    }
    alist(k + checks, &rows)
}

pub fn sweep_encoders(seed: u64, kinds: &[&str], cases: usize) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for kind in kinds.iter().cycle().take(cases) {
        check_encoder(&random_encoder(&mut rng, kind));
    }
}

/// Each of `names` is a standard code, or several codes and families with spaces between them.
pub fn sweep_standard_encoders(seed: u64, names: &[&str]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for name in names {
        let design = if name.contains(' ') { switched } else { standard };
        check_encoder(&design(name, &format!("{ANY_DECODER} {}", random_ports(&mut rng))));
    }
}

pub fn sweep_encoder_netlists(seed: u64, target: &str, kinds: &[&str]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for kind in kinds {
        assert_netlist_matches(&random_encoder(&mut rng, kind), target, "--encoder");
    }
}
