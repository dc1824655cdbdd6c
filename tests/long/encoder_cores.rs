//! Encoder cores of every kind, against the model.

use crate::support::designs::{preset, standard};
use crate::support::encoder_sweeps::{sweep_encoders, sweep_standard_encoders};
use crate::support::number;

#[test]
fn polar_codes() {
    sweep_encoders(1, &["polar", "systematic", "window"], 36);
}

#[test]
fn quasi_cyclic_matrices() {
    sweep_encoders(2, &["staircase", "heavy", "punctured", "accumulator"], 40);
}

#[test]
fn other_matrices() {
    sweep_encoders(3, &["plain"], 8);
}

#[test]
fn lists_of_codes() {
    sweep_encoders(4, &["switched"], 8);
}

#[test]
fn terrestrial_standards() {
    let codes = ["wifi-648-5/6", "wifi-1944-1/2", "wimax-1056-3/4b", "5g-bg1-z52", "5g-bg2-z7"];
    sweep_standard_encoders(5, &codes);
}

#[test]
fn space_standards() {
    let ccsds = ["ccsds-tc-256", "ccsds-ar4ja-k1024-1/2", "ccsds-ar4ja-k4096-4/5"];
    let near_earth = ["ccsds-c2-8176", "ccsds-c2-8160"];
    let dvb = ["dvb-s2-short-1/2", "dvb-s2-short-8/9", "dvb-s2-normal-1/4"];
    sweep_standard_encoders(6, &[&ccsds[..], &near_earth, &dvb].concat());
}

#[test]
fn families() {
    let mixed = "dvb-s2-short-3/5 wifi-648-1/2 ccsds-ar4ja-k1024-4/5";
    sweep_standard_encoders(7, &["wifi", "wimax", "5g", "dvb-s2-short", "dvb-s2-normal", mixed]);
}

#[test]
fn wider_beats_are_faster_until_the_decoder_is_the_slower_end() {
    let standards = ["wifi-648-5/6", "dvb-s2-short-1/2", "ccsds-ar4ja-k1024-1/2", "ccsds-c2-8160"];
    for desk in
        standards.map(|name| standard(name, "")).into_iter().chain([preset("polar_sc_1024")])
    {
        let cycles = |options: &str| {
            let line = format!("ibfec cosim link.toml --frames 48 {options}");
            number(&desk.json(&line)["cycles_per_frame"])
        };
        let (decoder, mut narrower) = (cycles(""), f64::INFINITY);
        for bytes in (0..).map(|exponent| 1 << exponent) {
            let encoder = cycles(&format!("--encoder --set hardware.encoder_bytes={bytes}"));
            eprintln!("{bytes} bytes: {encoder} cycles, against {decoder}");
            assert!(encoder < narrower, "{}", desk.read("link.toml"));
            narrower = encoder;
            if encoder <= decoder {
                break;
            }
        }
    }
}
