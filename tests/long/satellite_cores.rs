//! The cores for DVB-S2 and CCSDS C2: known frames, every code against the model, and their speed.

use crate::support::designs::{preset, standard, switched};
use crate::support::vectors::assert_cores_encode_satellite_frames;
use crate::support::{Desk, number};

const QUICK: &str = "quantization.method=min-sum decoder.iterations=10";

/// The core equals the model, at the speed that `inspect` states. `frame` chooses a code of a list.
fn assert_matches_at_its_speed(desk: &Desk, frame: &str) {
    eprintln!("{}", desk.read("link.toml"));
    desk.ok("ibfec generate link.toml --out core");
    desk.run_in("core", "verilator --lint-only -Wall -f files.f").expect(0);
    let verdict = desk.json(&format!("ibfec cosim core/design.json --frames 66 {frame}"));
    let stated = desk.json(&format!("ibfec inspect core/design.json {frame}"))["frame"].take();
    let ratio = number(&verdict["cycles_per_frame"]) / number(&stated["cycles_per_frame"]);
    // The stated cycles leave out the few beats that come in while the deinterleaver drains.
    assert!(verdict["mismatches"] == 0 && (0.97..=1.02).contains(&ratio), "{verdict} {stated}");
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn encoders_give_every_known_frame() {
    assert_cores_encode_satellite_frames(|_| true);
}

#[test]
fn single_codes() {
    for (name, units) in [
        ("dvb-s2-short-1/4", 20),
        ("dvb-s2-short-5/6", 360),
        ("dvb-s2-normal-2/3", 45),
        ("ccsds-c2-8176", 73),
        ("ccsds-c2-8160", 1),
        ("ccsds-c2-8160", 511),
    ] {
        let keys = format!("{QUICK} hardware.parallelism={units} hardware.input_bytes=4");
        assert_matches_at_its_speed(&standard(name, &keys), "");
    }
}

#[test]
fn lists() {
    let short = switched("dvb-s2-short", &format!("{QUICK} hardware.parallelism=40"));
    assert_matches_at_its_speed(&short, "--code dvb-s2-short-1/2");
    let mixed =
        switched("wifi-648-1/2 dvb-s2-short-8/9", &format!("{QUICK} hardware.parallelism=27"));
    assert_matches_at_its_speed(&mixed, "--code wifi-648-1/2");
}

#[test]
fn presets() {
    assert_matches_at_its_speed(&preset("ldpc_ccsds"), "");
    assert_matches_at_its_speed(&preset("ldpc_dvb_s2"), "--code dvb-s2-normal-1/2");
}
