//! Seeded sweeps over LDPC cores.

use rand::seq::{IndexedRandom, index};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Desk, ETHERNET, alist};
use crate::sweep::{prove, random_shell};

/// Between them, these use every kind of node.
const NODES: [&str; 5] = [
    "check_node=min quantization.variable_node=uniform",
    "check_node=threshold quantization.variable_node=lut",
    "check_node=lut quantization.variable_node=threshold",
    "check_node=uniform quantization.variable_node=uniform",
    "method=min-sum",
];

/// Irregular, and often with a check of degree 1, a repeated row and a column of zeros.
fn random_matrix(rng: &mut impl Rng, n: usize, largest_degree: usize) -> String {
    let row = |_| {
        let degree = rng.random_range(2..=largest_degree.min(n));
        index::sample(rng, n, degree).into_vec()
    };
    let mut rows: Vec<Vec<usize>> = (0..n / 2 - 1).map(row).collect();
    rows.extend([vec![n / 3], rows[0].clone()].into_iter().filter(|_| rng.random()));
    alist(n, &rows)
}

fn random_design(rng: &mut impl Rng, n: usize, nodes: &str, is_parallel: bool) -> Desk {
    // Trees of wide tables take long to build.
    let (widest, largest_degree, most_units) = match nodes {
        "method=min-sum" => (8, 9, 20),
        _ if nodes.contains("lut") => (if n > 16 { 3 } else { 4 }, 5, 3),
        _ => (6, 9, 20),
    };
    let bits = rng.random_range(2..=widest);
    let channel_bits = if rng.random_bool(0.6) { bits } else { rng.random_range(2..=widest) };
    let architecture = match is_parallel {
        true => "architecture=parallel".to_owned(),
        false => format!("parallelism={}", rng.random_range(1..=n.min(most_units))),
    };
    let desk = Desk::with_design(&format!(
        "code.family=ldpc code.file=h.alist quantization.{nodes} quantization.bits={bits} \
         quantization.channel_bits={channel_bits} quantization.internal_bits={} \
         quantization.design_ebn0_db={} decoder.iterations={} decoder.early_stop={} \
         hardware.{architecture} {}",
        rng.random_range(bits..=10),
        [1, 3, 8].choose(rng).unwrap(),
        [1, 2, 5, 8].choose(rng).unwrap(),
        rng.random_bool(0.8),
        random_shell(rng, n, n / 2),
    ));
    desk.write("h.alist", &random_matrix(rng, n, largest_degree));
    desk
}

fn sweep(seed: u64, lengths: &[usize], is_parallel: bool) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for (&n, nodes) in lengths.iter().zip(NODES.iter().cycle()) {
        prove(&random_design(&mut rng, n, nodes, is_parallel));
    }
}

#[test]
fn folded_cores() {
    sweep(5, &[70, 13, 16, 33, 40], false);
}

#[test]
fn parallel_cores() {
    sweep(6, &[12, 6, 7, 8, 9], true);
}

#[test]
#[ignore = "long"]
fn long_folded_cores() {
    sweep(7, &[4, 7, 12, 16, 31, 64, 100, 257].repeat(2), false);
}

#[test]
#[ignore = "long"]
fn long_parallel_cores() {
    sweep(8, &[4, 7, 12, 16, 23, 40].repeat(2), true);
}

#[test]
#[ignore = "long; needs IBFEC_REFERENCE_DATA"]
fn long_the_ethernet_code() {
    for architecture in ["folded", "parallel"] {
        let desk = Desk::published(ETHERNET, &format!("hardware.architecture={architecture}"));
        desk.ok("ibfec generate link.toml --out core");
        desk.ok("verilator --lint-only -Wall -F core/files.f");
        let verdict = desk.json("ibfec cosim core/design.json --rtl core --frames 96");
        assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&96.into(), &0.into()));
    }
}
