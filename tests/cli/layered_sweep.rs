//! Seeded sweeps over layered cores, and over flooding cores with punctured columns.

use itertools::Itertools;
use rand::seq::{IndexedRandom, index};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::layered::standard;
use crate::support::{Desk, alist};
use crate::sweep::{prove, random_shell};

const METHODS: [(&str, usize); 3] =
    [("variable_node=threshold", 5), ("method=min-sum", 8), ("variable_node=uniform", 4)];

/// As an `.alist`. Often with heavy blocks, a check of degree 1, and a block column of zeros.
fn heavy_matrix(rng: &mut impl Rng, columns: usize, z: usize) -> String {
    let block_row = |_| {
        let degree = rng.random_range(1..=columns + 1);
        let ones = index::sample(rng, columns * z, degree).into_vec();
        (0..z).map(move |r| ones.iter().map(|one| one - one % z + (one + r) % z).collect_vec())
    };
    alist(columns * z, &(0..columns / 2).flat_map(block_row).collect_vec())
}

/// As a `.qc` file, with one block column that is not sent.
fn punctured_matrix(rng: &mut impl Rng, columns: usize, z: usize) -> String {
    let (rows, unsent) = (columns / 2, rng.random_range(0..columns));
    let shift = |(row, column)| match row == column || rng.random_bool(0.6) {
        true => rng.random_range(0..z).to_string(),
        false => "-1".to_owned(),
    };
    let shifts = (0..rows).cartesian_product(0..columns).map(shift).join(" ");
    let flags = (0..columns).map(|column| u8::from(column != unsent)).join(" ");
    format!("{columns} {rows} {z}\n{shifts}\n{flags}\n")
}

/// `core` are the keys that choose the decoder and its architecture.
fn random_design(rng: &mut impl Rng, case: usize, z: usize, core: &str) -> Desk {
    let ((method, widest), columns) = (METHODS[case % METHODS.len()], rng.random_range(4..9));
    let bits = rng.random_range(2..=widest);
    let channel_bits = if rng.random_bool(0.6) { bits } else { rng.random_range(2..=widest) };
    let desk = Desk::with_design(&format!(
        "code.family=ldpc code.file=h quantization.{method} quantization.bits={bits} \
         quantization.channel_bits={channel_bits} quantization.internal_bits={} \
         quantization.design_ebn0_db={} decoder.iterations={} decoder.early_stop={} {core} {}",
        rng.random_range(bits..=9),
        [2, 5, 9].choose(rng).unwrap(),
        [1, 2, 5, 8].choose(rng).unwrap(),
        rng.random_bool(0.8),
        random_shell(rng, (columns - 1) * z, columns * z / 2),
    ));
    let is_punctured = case % 2 == 1 || core.contains("flooding");
    let matrix = if is_punctured { punctured_matrix } else { heavy_matrix };
    desk.write("h", &matrix(rng, columns, z));
    desk
}

/// Each size is a lifting size, and a parallelism.
fn sweep_layered(seed: u64, sizes: &[(usize, usize)]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for (case, &(z, units)) in sizes.iter().enumerate() {
        let core = format!("decoder.algorithm=layered hardware.parallelism={units}");
        prove(&random_design(&mut rng, case, z, &core));
    }
}

fn sweep_flooding(seed: u64, cases: usize) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for case in 0..cases {
        let core = match case % 2 {
            0 => format!("hardware.parallelism={}", rng.random_range(1..=6)),
            _ => "hardware.architecture=parallel".to_owned(),
        };
        prove(&random_design(
            &mut rng,
            case,
            2 + case % 2,
            &format!("decoder.algorithm=flooding {core}"),
        ));
    }
}

#[test]
fn layered_cores() {
    sweep_layered(9, &[(5, 5), (6, 2), (12, 3), (3, 1)]);
}

#[test]
fn punctured_flooding_cores() {
    sweep_flooding(10, 2);
}

/// The Wi-Fi core has a test of its own.
#[test]
fn a_code_of_each_family() {
    for (name, keys) in [
        ("wimax-576-2/3a", "hardware.parallelism=4"),
        ("5g-bg2-z7", "code.parity_rows=12"),
        ("ccsds-tc-128", ""),
        ("ccsds-ar4ja-k1024-4/5", "hardware.parallelism=4"),
    ] {
        let desk =
            standard(name, &format!("{keys} quantization.internal_bits=6 decoder.iterations=5"));
        assert_eq!(desk.json("ibfec cosim link.toml --frames 96")["mismatches"], 0, "{name}");
    }
}

#[test]
#[ignore = "long"]
fn long_layered_cores() {
    let sizes = [
        (2, 2),
        (2, 1),
        (4, 4),
        (7, 7),
        (8, 2),
        (9, 3),
        (16, 8),
        (17, 17),
        (24, 4),
        (33, 33),
        (40, 10),
    ];
    sweep_layered(11, &sizes.repeat(4));
}

#[test]
#[ignore = "long"]
fn long_punctured_flooding_cores() {
    sweep_flooding(12, 12);
}

#[test]
#[ignore = "long"]
fn long_large_codes_at_their_defaults() {
    for name in
        ["wifi-1944-1/2", "wimax-2304-5/6", "5g-bg1-z384", "ccsds-tc-512", "ccsds-ar4ja-k1024-1/2"]
    {
        let desk = standard(name, "");
        desk.ok("ibfec generate link.toml --out core");
        desk.ok("verilator --lint-only -Wall -F core/files.f");
        let verdict = desk.json("ibfec cosim core/design.json --rtl core --frames 48");
        assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&48.into(), &0.into()), "{name}");
    }
}
