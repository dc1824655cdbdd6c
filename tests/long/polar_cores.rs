//! Wide sweeps over polar cores, and the largest ones.

use crate::support::cores::lint;
use crate::support::designs::yamada;
use crate::support::polar_sweeps::{sweep_bp, sweep_lists, sweep_sc, sweep_windows};
use crate::support::{Desk, number};

#[test]
fn folded_sc() {
    sweep_sc(3, &[4, 8, 16, 32, 64, 128, 256, 512, 1024].repeat(3), false);
}

#[test]
fn unrolled_sc() {
    sweep_sc(4, &[[4, 8, 16, 32, 64].repeat(2), vec![128, 256]].concat(), true);
}

#[test]
fn the_largest_sc_cores() {
    for (n, keys) in [
        (512, "hardware.architecture=unrolled quantization.bits=3 code.crc=crc16"),
        (1024, "hardware.architecture=unrolled"),
        (2048, "hardware.parallelism=1024"),
        (65_536, "code.construction=ga hardware.parallelism=64"),
    ] {
        let desk = Desk::polar(n, n / 2, keys);
        lint(&desk);
        desk.ok("ibfec cosim core/design.json --rtl core --frames 48");
    }
}

#[test]
fn windows() {
    sweep_windows(
        12,
        &[(2, 2), (7, 2), (3, 4), (2, 8), (16, 8), (5, 16), (4, 32), (3, 128)].repeat(2),
    );
}

#[test]
fn lists() {
    sweep_lists(10, &[4, 8, 16, 32, 64, 128, 256, 512].repeat(2));
}

#[test]
fn the_1024_list_keeps_its_cycles() {
    let keys = "code.crc=crc16 decoder.algorithm=scl decoder.list_size=4 hardware.parallelism=64";
    let verdict = Desk::polar(1024, 512, keys).json("ibfec cosim link.toml --frames 48");
    assert!(number(&verdict["cycles_per_frame"]) <= 1600.0, "{verdict}");
}

/// These faults show that co-simulation meets ties, saturated metrics, and lists that no CRC
/// passes.
#[test]
fn faults_in_the_choice_of_paths_are_caught() {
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
        (fine, "path_metrics", "sum[8] || ", ""),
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

#[test]
fn folded_bp() {
    sweep_bp(13, &[4, 8, 16, 32, 64, 128, 256, 512].repeat(3), false);
}

#[test]
fn parallel_bp() {
    sweep_bp(14, &[4, 8, 16, 32, 64].repeat(3), true);
}

#[test]
fn the_default_bp_core_keeps_its_cycles_and_its_area() {
    let desk = yamada(256, 128, "");
    desk.ok("ibfec generate link.toml --out core");
    let verdict = desk.json("ibfec cosim core/design.json --frames 48");
    assert!(number(&verdict["cycles_per_frame"]) / 50.0 <= 2.0 * 256.0 * 8.0 / 16.0, "{verdict}");
    let luts = number(&desk.json("ibfec synth core/design.json --no-breakdown")["luts"]);
    assert!((1000.0..6000.0).contains(&luts), "{luts}");
}
