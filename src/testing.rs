//! Shared by the unit tests.

use std::ops::Range;
use std::path::Path;

use proptest::test_runner::RngSeed;

use rand::Rng;

use crate::code::{Blocks, Circulant, Matrix};
use crate::config::{Config, Purpose};
use crate::design::Design;
use crate::text::Text;

pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// An (`n`, `k`) polar design. `sets` are `--set` assignments, apart by spaces.
pub(crate) fn polar(n: usize, k: usize, sets: &str) -> Design {
    design(
        &format!("family='polar'\nn={n}\nk={k}\nconstruction='ga'\ndesign_ebn0_db=3"),
        Path::new("dut"),
        sets,
    )
}

pub(crate) fn ldpc(matrix: &Matrix, sets: &str) -> Design {
    punctured(matrix, 0..0, sets)
}

/// A layered decoder.
pub(crate) fn standard(name: &str, sets: &str) -> Design {
    let sets = format!("decoder.algorithm=layered {sets}");
    design(&format!("family='ldpc'\nstandard='{name}'"), Path::new("dut"), &sets)
}

pub(crate) fn punctured(matrix: &Matrix, unsent: Range<usize>, sets: &str) -> Design {
    let folder = tempfile::tempdir().unwrap();
    let row = |row: &Vec<u32>| {
        (0..matrix.n as u32)
            .map(|column| if row.contains(&column) { "0 " } else { "-1 " })
            .collect::<String>()
    };
    let rows: String = matrix.checks.iter().map(row).collect();
    let flags: String =
        (0..matrix.n).map(|column| if unsent.contains(&column) { "0 " } else { "1 " }).collect();
    std::fs::write(
        folder.path().join("h.qc"),
        format!("{} {} 1\n{rows}\n{flags}", matrix.n, matrix.checks.len()),
    )
    .unwrap();
    design("family='ldpc'\nfile='h.qc'", &folder.path().join("dut"), sets)
}

/// Often with blocks of weight above one.
pub(crate) fn random_blocks(rng: &mut impl Rng, lifting: usize) -> Blocks {
    let columns = rng.random_range(4..10);
    let row = |_| {
        let degree = rng.random_range(2..=columns);
        let ones = rand::seq::index::sample(rng, columns * lifting, degree);
        ones.iter().map(|one| Circulant { column: one / lifting, shift: one % lifting }).collect()
    };
    Blocks { lifting, columns, rows: (0..columns / 2).map(row).collect() }
}

/// With a check of degree 1, a repeated row, and often a column of zeros.
pub(crate) fn irregular_matrix(rng: &mut impl Rng) -> Matrix {
    let n = rng.random_range(12..48);
    let row = |_| {
        let degree = rng.random_range(2..9);
        rand::seq::index::sample(rng, n, degree).iter().map(|column| column as u32).collect()
    };
    let mut checks: Vec<Vec<u32>> = (0..n / 2).map(row).collect();
    checks.extend([vec![3], checks[0].clone()]);
    Matrix { n, checks }
}

fn design(code: &str, path: &Path, sets: &str) -> Design {
    let sets: Vec<String> = sets.split_whitespace().map(str::to_owned).collect();
    let text = Text::new("test", format!("[code]\n{code}").as_bytes());
    Design::new(&Config::parse(&text, path, &sets, Purpose::Model).unwrap()).unwrap()
}
