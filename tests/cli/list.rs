//! List decoders: their tables, and their cores.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Desk, PROJECT, number};
use crate::sweep::{prove, random_design};

fn sweep(seed: u64, lengths: &[usize]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for (&n, size) in lengths.iter().zip([2, 4, 8].into_iter().cycle()) {
        let log_units = rng.random_range(0..n.ilog2().min(5));
        let mut core = format!(
            "decoder.algorithm=scl decoder.list_size={size} hardware.parallelism={}",
            1 << log_units
        );
        if rng.random() {
            core += &format!(" decoder.leaf_length={}", 1 << rng.random_range(0..=log_units));
        }
        core += [
            "",
            "",
            " quantization.aligned_labels=none",
            " quantization.aligned_labels=6",
            " quantization.increments=approximate",
        ][rng.random_range(0..5)];
        prove(&random_design(&mut rng, n, &core));
    }
}

#[test]
fn cores() {
    sweep(9, &[128, 64, 16, 4]);
}

#[test]
#[ignore = "long"]
fn long_cores() {
    sweep(10, &[4, 8, 16, 32, 64, 128, 256, 512].repeat(2));
}

#[test]
#[ignore = "long"]
fn long_the_1024_core_keeps_its_cycles() {
    let keys = "code.crc=crc16 decoder.algorithm=scl decoder.list_size=4 hardware.parallelism=64";
    let verdict = Desk::polar(1024, 512, keys).json("ibfec cosim link.toml --frames 48");
    assert!(number(&verdict["cycles_per_frame"]) <= 1600.0, "{verdict}");
}

/// So the frames of a co-simulation include ties, saturated metrics, and lists that no CRC passes.
#[test]
#[ignore = "long"]
fn long_faults_in_the_choice_of_paths_are_caught() {
    let desk = Desk::polar(
        32,
        12,
        "code.crc=crc6 decoder.algorithm=scl decoder.list_size=4 hardware.parallelism=4",
    );
    let (coarse, fine) = (
        "--set quantization.method=min-sum --set quantization.bits=3",
        "--set quantization.design_ebn0_db=8",
    );
    for (options, file, old, new) in [
        (
            coarse,
            "sorter",
            "metrics_i[8*own+:8] < metrics_i[8*other+:8]) :\n            other > own && metrics_i[8*other+:8] <",
            "metrics_i[8*own+:8] <= metrics_i[8*other+:8]) :\n            other > own && metrics_i[8*other+:8] <=",
        ),
        (fine, "metrics", "sum[8] || ", ""),
        ("", "selector", "!passed[path_q], metrics_q[7:0]", "1'b0, metrics_q[7:0]"),
        // This changes the choice only where no path passes.
        (
            "",
            "selector",
            "!passed[path_q], metrics_q[7:0]",
            "!passed[path_q], metrics_q[7:0] ^ {8{passed == 0}}",
        ),
    ] {
        desk.ok(&format!("ibfec generate link.toml --out core --force {options}"));
        desk.edit(&format!("core/rtl/link_scl_{file}.v"), old, new);
        desk.run("ibfec cosim core/design.json --rtl core --simulator icarus --frames 48")
            .expect(1)
            .says("unlike the model's");
    }
    desk.ok("ibfec cosim link.toml --simulator icarus --frames 48");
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
