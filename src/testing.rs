//! Helpers that the unit tests share.

use std::ops::Range;
use std::path::Path;

use proptest::test_runner::RngSeed;
use rand::Rng;

use super::*;
use crate::code::{Blocks, Circulant, Matrix};
use crate::config::{Config, Purpose};
use crate::decoder::Decoder;
use crate::design::Design;
use crate::engine::{Block, Decoded};
use crate::quantize::SIGN;
use crate::simd::{BLOCK_FRAMES, Bytes, InstructionSet};
use crate::support::Text;

pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Designs for an (`n`, `k`) polar code. `sets` are `--set` assignments, separated by spaces.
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

/// Designs a layered decoder for a standard's code.
pub(crate) fn standard(name: &str, sets: &str) -> Design {
    let sets = format!("decoder.algorithm=layered {sets}");
    design(&format!("family='ldpc'\nstandard='{name}'"), Path::new("dut"), &sets)
}

/// Designs a switched decoder. `list` is the value of `standard`, as TOML.
pub(crate) fn switched(list: &str, sets: &str) -> Design {
    design(&format!("family='ldpc'\nstandard={list}"), Path::new("dut"), sets)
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

/// Draws a quasi-cyclic matrix, which often has blocks of weight above one.
pub(crate) fn random_blocks(rng: &mut impl Rng, lifting: usize) -> Blocks {
    let columns = rng.random_range(4..10);
    let row = |_| {
        let degree = rng.random_range(2..=columns);
        let ones = rand::seq::index::sample(rng, columns * lifting, degree);
        ones.iter().map(|one| Circulant { column: one / lifting, shift: one % lifting }).collect()
    };
    Blocks::in_order(lifting, columns, (0..columns / 2).map(row).collect())
}

/// Draws such a matrix for the message bits, and adds an accumulator.
pub(crate) fn random_accumulator(rng: &mut impl Rng, lifting: usize) -> Blocks {
    let Blocks { columns, rows, .. } = random_blocks(rng, lifting);
    Blocks::with_accumulator(lifting, columns, rows)
}

/// Draws a matrix with a check of degree 1, a repeated row, and often a column of zeros.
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
    Design::new(&Config::parse(&text, path, &[&sets], Purpose::Model).unwrap()).unwrap()
}

/// Decodes one random block in the reference, and in the fast engine on each instruction set.
pub(crate) fn assert_engines_agree(design: &Design, rng: &mut impl Rng) {
    let block = match design.quantization.widths() {
        Some(widths) => {
            // The lanes range from frames that decode at once to frames that never do.
            let used = SIGN | (widths.channel_magnitudes() - 1) as u8;
            let row = |_| {
                Bytes(std::array::from_fn(|frame| {
                    rng.random::<u8>()
                        & if rng.random_range(0..64) < frame { used } else { used & !SIGN }
                }))
            };
            let mut rows: Vec<Bytes> = (0..design.frame_format().n).map(row).collect();
            if design.hardware.input.erasures {
                rows.iter_mut().step_by(7).for_each(|row| row.0[..32].fill(widths.erased()));
                for frame in (0..BLOCK_FRAMES).step_by(5) {
                    let hole = rng.random_range(0..rows.len());
                    rows[hole..].iter_mut().for_each(|row| row.0[frame] = widths.erased());
                }
            }
            Block::Messages(rows)
        }
        None => {
            // LLRs are multiples of a half, so that sums tie. Some frames are too strong for the
            // odds domain.
            let scales: [f64; _] = std::array::from_fn(|_| {
                [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 8.0, 1e90][rng.random_range(0..8)]
            });
            let row = |_| scales.map(|scale| f64::from(rng.random_range(-9..=9)) * scale);
            Block::Llrs((0..design.frame_format().n).map(row).collect())
        }
    };
    let model = Model::new(design);
    for instructions in InstructionSet::available() {
        let fast = design.decoder.fast(design.quantization).decode(&block, instructions);
        for frame in 0..BLOCK_FRAMES {
            let Decoded { message, checks_hold, iterations } = model.decode(&block.frame(frame));
            let bits: Vec<u8> = fast.message.iter().map(|bits| (bits >> frame & 1) as u8).collect();
            assert_eq!(bits, message, "{instructions:?} {design:?}");
            assert_eq!(
                (fast.checks_hold >> frame & 1 == 1, fast.iterations[frame]),
                (checks_hold, iterations)
            );
        }
    }
}

/// Returns the decoder of `design`, which has to be of the type `D`.
pub(crate) fn decoder<D: Decoder>(design: &Design) -> &D {
    (&*design.decoder as &dyn std::any::Any).downcast_ref().unwrap()
}
