//! Shared by the unit tests.

use std::path::Path;

use proptest::test_runner::RngSeed;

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
    let toml = format!("[code]\nfamily='polar'\nn={n}\nk={k}\nconstruction='ga'\ndesign_ebn0_db=3");
    let sets: Vec<String> = sets.split_whitespace().map(str::to_owned).collect();
    let config =
        Config::parse(&Text::new("test", toml.as_bytes()), Path::new("dut"), &sets, Purpose::Model);
    Design::new(config.unwrap()).unwrap()
}
