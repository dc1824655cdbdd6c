//! Comparisons of error rates, with their confidence.

use std::fs;

use serde_json::Value;

use crate::support::designs::standard;
use crate::support::{Desk, number, reference_data};

/// The standard normal quantile of a two-sided 99.9% interval.
pub const Z: f64 = 3.29;

pub const FLOAT: &str = "quantization.method=float";

pub const FLOAT_MIN: &str =
    "quantization.method=float quantization.float_rule=min code.systematic=true";

/// Simulates one point, and returns its frame errors and frames.
pub fn count(desk: &Desk, ebn0_db: f64, options: &str) -> (f64, f64) {
    let point =
        &desk.json(&format!("ibfec simulate link.toml --ebn0 {ebn0_db} {options}"))["points"][0];
    (number(&point["frame_errors"]), number(&point["frames"]))
}

/// Returns by how many standard deviations the first error rate exceeds the second.
pub fn excess((errors, frames): (f64, f64), (other_errors, other_frames): (f64, f64)) -> f64 {
    let pooled = (errors + other_errors) / (frames + other_frames);
    let deviation = (pooled * (1.0 - pooled) * (1.0 / frames + 1.0 / other_frames)).sqrt();
    (errors / frames - other_errors / other_frames) / deviation
}

pub fn assert_matches_curve(desk: &Desk, curve: &str, points: &[f64], errors: u32) {
    let text = fs::read_to_string(reference_data(&format!("curves/{curve}.csv"))).unwrap();
    let rows: Vec<Vec<f64>> = text
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|x| x.parse().unwrap()).collect())
        .collect();
    for &ebn0_db in points {
        let row = rows.iter().find(|row| row[0] == ebn0_db).unwrap();
        let ours = count(desk, ebn0_db, &format!("--errors {errors}"));
        eprintln!("{curve} at {ebn0_db} dB: {:.3e} against {:.3e}", ours.0 / ours.1, row[3]);
        assert!(excess(ours, (row[2], row[1])).abs() < Z);
    }
}

/// At each SNR plus its margin, each rival must beat `base`, with 99.9% confidence.
pub fn assert_within(
    desk: &Desk,
    base: &str,
    points: &[(f64, f64)],
    errors: u32,
    rivals: &[(&str, f64)],
) {
    let run = |ebn0_db, errors, frames: f64, set| {
        count(desk, ebn0_db, &format!("--errors {errors} --max-frames {frames} --set {set}"))
    };
    for &(ebn0_db, fer) in points {
        let first = run(ebn0_db, errors, 1e9, base);
        eprintln!("{base} at {ebn0_db} dB: {:.3e}", first.0 / first.1);
        assert!((0.5..2.0).contains(&(first.0 / first.1 / fer)), "the point is not near FER {fer}");
        for &(set, margin_db) in rivals {
            let second = run(ebn0_db + margin_db, 3 * errors, 3.0 * first.1, set);
            eprintln!("    {set}, {margin_db} dB above: {:.3e}", second.0 / second.1);
            assert!(excess(first, second) > 3.09);
        }
    }
}

/// Each known FER comes from an independent implementation, at 100 errors or more.
pub fn assert_known(desk: &Desk, points: impl IntoIterator<Item = (f64, f64)>) {
    for (ebn0_db, fer) in points {
        let ours = count(desk, ebn0_db, "--errors 60");
        eprintln!("at {ebn0_db} dB: {:.2e} against {fer:.1e}", ours.0 / ours.1);
        assert!(excess(ours, (100.0, 100.0 / fer)).abs() < Z, "{}", desk.read("link.toml"));
    }
}

pub fn assert_within_a_quarter_db(n: usize, k: usize, points: [(f64, f64); 2], errors: u32) {
    let rivals = [("hardware.architecture=folded", 0.25), ("hardware.architecture=unrolled", 0.25)];
    assert_within(&Desk::polar(n, k, ""), FLOAT, &points, errors, &rivals);
}

pub fn assert_wifi_and_wimax_within_their_margin(fer: f64, snrs: [f64; 2]) {
    for (name, ebn0_db) in ["wifi-648-5/6", "wimax-576-1/2"].into_iter().zip(snrs) {
        assert_within(
            &standard(name, ""),
            FLOAT,
            &[(ebn0_db, fer)],
            1500,
            &[("quantization.bits=4", 0.15)],
        );
    }
}

/// A point of the design that was generated into the folder `core`.
pub fn point(desk: &Desk, core: &str, ebn0_db: f64, options: &str) -> Value {
    let line = format!("ibfec simulate {core}/design.json --ebn0 {ebn0_db:.3} {options}");
    desk.json(&line)["points"][0].take()
}

/// The decoder has a FER of 1e-3 at `waterfall_db`. One dB above, it must be under 2e-5 or within
/// 0.3 dB of 6-bit min-sum. `frame` has the options that choose among a switched design's frames.
pub fn assert_no_floor(desk: &Desk, frame: &str, waterfall_db: f64) {
    let ebn0_db = waterfall_db + 1.0;
    // It ends early once the errors are too many for the first of the two.
    let ours = point(desk, "ib", ebn0_db, &format!("{frame} --max-frames 6e5 --errors 12"));
    eprintln!("    at {ebn0_db:.2} dB, {} in {}", ours["frame_errors"], ours["frames"]);
    if number(&ours["fer_high"]) < 2e-5 {
        return;
    }
    let longer = format!("{frame} --max-frames 3e6");
    let ours = point(desk, "ib", ebn0_db, &longer);
    eprintln!("    {:.1e} in a longer run", number(&ours["fer"]));
    if number(&ours["fer_high"]) < 2e-5 {
        return;
    }
    let wide = "--set quantization.method=min-sum --set quantization.bits=6";
    if !desk.path("min-sum").exists() {
        desk.ok(&format!("ibfec generate link.toml --out min-sum {wide}"));
    }
    let rival = point(desk, "min-sum", ebn0_db - 0.3, &longer);
    eprintln!("    {:.1e} for min-sum 0.3 dB below", number(&rival["fer"]));
    assert!(number(&ours["fer_high"]) < number(&rival["fer_low"]), "{ours} {rival}");
}
