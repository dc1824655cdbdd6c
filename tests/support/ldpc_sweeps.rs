//! Seeded sweeps over LDPC cores.

use itertools::Itertools;
use rand::seq::{IndexedRandom, index};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::cores::{check_core, random_shell};
use crate::support::designs::switched;
use crate::support::{Desk, alist};

/// Between them, these use every kind of node.
const NODES: [&str; 5] = [
    "check_node=min quantization.variable_node=uniform",
    "check_node=threshold quantization.variable_node=lut",
    "check_node=lut quantization.variable_node=threshold",
    "check_node=uniform quantization.variable_node=uniform",
    "method=min-sum",
];

/// Irregular, and often with a check of degree 1, a repeated row and a column of zeros.
pub fn random_matrix(rng: &mut impl Rng, n: usize, largest_degree: usize) -> String {
    let row = |_| {
        let degree = rng.random_range(2..=largest_degree.min(n));
        index::sample(rng, n, degree).into_vec()
    };
    let mut rows: Vec<Vec<usize>> = (0..n / 2 - 1).map(row).collect();
    rows.extend([vec![n / 3], rows[0].clone()].into_iter().filter(|_| rng.random()));
    alist(n, &rows)
}

fn random_irregular(rng: &mut impl Rng, n: usize, nodes: &str, is_parallel: bool) -> Desk {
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

pub fn sweep_flooding(seed: u64, lengths: &[usize], is_parallel: bool) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for (&n, nodes) in lengths.iter().zip(NODES.iter().cycle()) {
        check_core(&random_irregular(&mut rng, n, nodes, is_parallel));
    }
}

const METHODS: [(&str, usize); 3] =
    [("variable_node=threshold", 5), ("method=min-sum", 8), ("variable_node=uniform", 4)];

/// Draws an `.alist`, which often has heavy blocks, a check of degree 1, and a block column of
/// zeros.
pub fn heavy_matrix(rng: &mut impl Rng, columns: usize, z: usize) -> String {
    let block_row = |_| {
        let degree = rng.random_range(1..=columns + 1);
        let ones = index::sample(rng, columns * z, degree).into_vec();
        (0..z).map(move |r| ones.iter().map(|one| one - one % z + (one + r) % z).collect_vec())
    };
    alist(columns * z, &(0..columns / 2).flat_map(block_row).collect_vec())
}

/// Draws a `.qc` file with one block column that is not sent.
pub fn punctured_matrix(rng: &mut impl Rng, columns: usize, z: usize) -> String {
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
fn random_quasi_cyclic(rng: &mut impl Rng, case: usize, z: usize, core: &str) -> Desk {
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

fn random_pipeline(rng: &mut impl Rng) -> String {
    let [interleave, block_ram] = [0.5, 0.3].map(|share| rng.random_bool(share));
    format!("hardware.interleave={interleave} hardware.block_ram={block_ram}")
}

/// Each case is the names of a list's codes, and a parallelism.
pub fn sweep_switched(seed: u64, cases: &[(&str, usize)]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for (&(names, units), (method, widest)) in cases.iter().zip(METHODS.into_iter().cycle()) {
        let (bits, input) = (
            rng.random_range(3..=widest.min(6)),
            *["llr", "llr", "sample", "message"].choose(&mut rng).unwrap(),
        );
        let keys = format!(
            "quantization.{method} quantization.bits={bits} quantization.channel_bits={} \
             quantization.internal_bits={} quantization.erasures={} decoder.iterations={} \
             decoder.early_stop={} hardware.parallelism={units} hardware.input={input} \
             hardware.input_rounding={} hardware.input_bytes={} hardware.output_bytes={} {}",
            rng.random_range(3..=5),
            bits + rng.random_range(0..=2),
            input != "message" && rng.random_bool(0.7),
            [1, 2, 4, 6].choose(&mut rng).unwrap(),
            rng.random_bool(0.8),
            ["nearest", "floor"].choose(&mut rng).unwrap(),
            rng.random_range(1..=units + 3),
            rng.random_range(1..=3),
            random_pipeline(&mut rng),
        );
        check_core(&switched(names, &keys));
    }
}

/// Each size is a lifting size, and a parallelism.
pub fn sweep_layered(seed: u64, sizes: &[(usize, usize)]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for (case, &(z, units)) in sizes.iter().enumerate() {
        let core = format!(
            "decoder.algorithm=layered hardware.parallelism={units} {}",
            random_pipeline(&mut rng)
        );
        check_core(&random_quasi_cyclic(&mut rng, case, z, &core));
    }
}

pub fn sweep_punctured(seed: u64, cases: usize) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for case in 0..cases {
        let core = match case % 2 {
            0 => format!("hardware.parallelism={}", rng.random_range(1..=6)),
            _ => "hardware.architecture=parallel".to_owned(),
        };
        check_core(&random_quasi_cyclic(
            &mut rng,
            case,
            2 + case % 2,
            &format!("decoder.algorithm=flooding {core}"),
        ));
    }
}
