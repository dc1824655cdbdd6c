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
        // This lets the higher index win between equal metrics.
        (
            coarse,
            "sorter",
            "= first_greater;\n        assign beaten[second*COUNT+first] = !first_greater;",
            "= !beaten[second*COUNT+first];\n        assign beaten[second*COUNT+first] = \
             candidates_i[first*WIDTH+:METRIC_BITS] < candidates_i[second*WIDTH+:METRIC_BITS];",
        ),
        (fine, "path_metrics", " | {BITS{plain[BITS]}}", ""),
        ("", "path_metrics", "weakest_flipped_s6[path] ? first : second", "second"),
        ("", "weakest", "present_s4_i & ~used_s4", "present_s4_i"),
        ("", "selector", "!passed[path_q], metric}", "1'b0, metric}"),
        // This changes the choice only where no path passes.
        (
            "",
            "selector",
            "passed[path_q], metric}",
            "passed[path_q], metric ^ {METRIC_BITS{passed == 0}}}",
        ),
    ] {
        desk.ok(&format!("ibfec generate link.toml --out core --force {options}"));
        desk.edit(&format!("core/rtl/link_scl_{file}.v"), old, new);
        desk.run("ibfec cosim core/design.json --rtl core --simulator icarus --frames 96")
            .expect(1)
            .says("unlike the model's");
    }
    desk.ok("ibfec cosim link.toml --simulator icarus --frames 96");
}

/// These faults show that co-simulation meets every kind of leaf, ties in them, and both turns.
#[test]
fn faults_in_leaves_and_turns_are_caught() {
    let desk = Desk::polar(128, 64, "hardware.parallelism=4 hardware.interleave=true");
    let cosim = "ibfec cosim core/design.json --rtl core --simulator icarus --frames 64";
    for (file, old, new) in [
        ("sc_leaf_unit", "is_spc_i && parity ? weakest", "1'b0 ? weakest"),
        ("sc_leaf_unit", "is_last[LANES-1] = first_i", "is_last[0] = first_i"),
        ("sc_leaf_words", "first_i || key < least", "first_i"),
        ("sc_leaf_words", "first_i ? {TOTAL_BITS{1'b0}} : total", "{TOTAL_BITS{1'b0}}"),
        ("polar_short_sums", "read_turn_i ? second_q", "read_turn_i ? first_q"),
        ("polar_word_transform", "!early_index_i[stage-1]", "1'b1"),
    ] {
        desk.ok("ibfec generate link.toml --out core --force");
        desk.edit(&format!("core/rtl/link_{file}.v"), old, new);
        desk.run(cosim).expect(1).says("unlike the model's");
    }
    desk.ok("ibfec generate link.toml --out core --force");
    desk.ok(cosim);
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
