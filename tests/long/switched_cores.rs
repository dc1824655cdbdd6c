//! Switched cores: every code of the presets, wide sweeps, and their area for their speed.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use crate::support::cores::lint;
use crate::support::designs::{preset, switched};
use crate::support::ldpc_sweeps::sweep_switched;
use crate::support::outside::{cases, drive};
use crate::support::switched::{assert_cycles_as_stated, noisy_frames};
use crate::support::{Desk, number};

/// `cosim` deals the codes out in turn, and gives at least half of its frames a new one.
fn assert_every_code_matches(desk: &Desk, frames: usize) {
    lint(desk);
    let verdict = desk.json(&format!("ibfec cosim core/design.json --rtl core --frames {frames}"));
    assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&frames.into(), &0.into()));
}

/// Returns the message bits a cycle for each thousand 7-series LUTs, with all ten iterations.
fn density(desk: &Desk, frame: &str, k: f64) -> f64 {
    let cycles = assert_cycles_as_stated(desk, frame);
    let luts = number(&desk.json("ibfec synth core/design.json --no-breakdown")["luts"]);
    eprintln!("{frame}: {cycles} cycles, {luts} LUTs");
    1000.0 * k / cycles / luts
}

#[test]
fn all_of_wifi() {
    let desk = switched("wifi", "hardware.parallelism=81");
    assert_every_code_matches(&desk, 600);
    assert!(density(&desk, "--code wifi-1944-5/6", 1620.0) >= 0.17);
}

#[test]
fn all_of_5g() {
    let desk = preset("ldpc_5g");
    assert_every_code_matches(&desk, 400);
    assert!(density(&desk, "--code 5g-bg1-z384 --n 10368", 8448.0) >= 0.11);
}

#[test]
fn the_other_families() {
    let quick = "quantization.method=min-sum quantization.bits=5 decoder.iterations=4";
    for (names, units, frames) in [
        ("wimax", 48, 400),
        ("ccsds-tc", 16, 96),
        ("ccsds-ar4ja-k1024-1/2 ccsds-ar4ja-k1024-4/5 ccsds-tc-256 wifi-1296-2/3", 32, 96),
    ] {
        assert_every_code_matches(
            &switched(names, &format!("{quick} hardware.parallelism={units}")),
            frames,
        );
    }
}

#[test]
fn small_lists() {
    let cases = [
        ("5g-bg2-z2", 1),
        ("5g-bg1-z2 5g-bg2-z5", 2),
        ("5g-bg2-z13 5g-bg2-z15 5g-bg2-z16", 16),
        ("5g-bg1-z6 5g-bg1-z9 5g-bg2-z22", 11),
        ("ccsds-tc-128", 16),
        ("ccsds-tc-128 ccsds-tc-256", 4),
        ("wifi-648-5/6 wifi-1296-1/2", 9),
        ("wimax-576-3/4b wimax-672-2/3a 5g-bg2-z7", 14),
    ];
    sweep_switched(14, &cases.repeat(2));
}

#[test]
fn early_stop_takes_the_cycles_that_inspect_states() {
    const FRAMES: usize = 120;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(15);
    for interleave in [false, true] {
        let desk = switched("wifi-648-3/4", &format!("hardware.interleave={interleave}"));
        desk.ok("ibfec generate link.toml --out core");
        let stated = desk.json("ibfec inspect core/design.json")["frame"]["early_stop"].take();
        let frames = noisy_frames(&desk, "", 486, number(&stated["ebn0_db"]), FRAMES, &mut rng).1;
        let bytes =
            |llrs: &Vec<f64>| llrs.iter().map(|llr| i32::from((8.0 * llr).round() as i8)).collect();
        let mut all = cases(&desk, &frames.iter().map(bytes).collect::<Vec<_>>(), "");
        all.iter_mut().for_each(|case| case["control"] = json!([0, 0, 0]));
        let cycles = drive(&desk, &all, 0.0) / FRAMES as f64;
        eprintln!("{cycles:.0} cycles a frame, and inspect states {stated}");
        assert!((cycles / number(&stated["cycles_per_frame"]) - 1.0).abs() < 0.1);
    }
}
