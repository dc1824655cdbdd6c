//! List decoders: their tables, and their cores.

use crate::support::polar_sweeps::sweep_lists;
use crate::support::{Desk, PROJECT, number};

#[test]
fn cores() {
    sweep_lists(9, &[128, 64, 16, 4]);
}

/// The bits are those of Shah, Stark and Bauch.
#[test]
fn alignment_leaves_one_small_table() {
    let options = "--set code.crc=none --set quantization.aligned_labels=16";
    let summary = Desk::new()
        .json(&format!("ibfec inspect '{PROJECT}/configs/papers/shah_list.toml' {options}"));
    let list = &summary["list"];
    assert_eq!([&list["unaligned_table_bits"], &list["aligned_table_bits"]], [12_288, 96]);
    assert_eq!(list["aligned_llrs"].as_array().unwrap().len(), 8);
}

#[test]
fn wired_increments_have_a_rising_llr_for_each_magnitude() {
    let keys = "decoder.algorithm=scl quantization.bits=3";
    let summary = Desk::polar(128, 64, keys).json("ibfec inspect link.toml");
    let llrs: Vec<f64> =
        summary["list"]["aligned_llrs"].as_array().unwrap().iter().map(number).collect();
    assert!(llrs.len() == 4 && llrs.is_sorted(), "{llrs:?}");
}
