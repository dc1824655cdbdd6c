//! Error rates against public curves, and against floating point.

use std::fs;

use crate::support::{Desk, number, reference_data};

/// The standard normal quantile of a two-sided 99.9% interval.
const Z: f64 = 3.29;

/// Frame errors and frames.
pub fn count(desk: &Desk, ebn0_db: f64, options: &str) -> (f64, f64) {
    let point =
        &desk.json(&format!("ibfec simulate link.toml --ebn0 {ebn0_db} {options}"))["points"][0];
    (number(&point["frame_errors"]), number(&point["frames"]))
}

/// By how many standard deviations the first error rate exceeds the second.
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

pub const FLOAT: &str = "quantization.method=float";
pub const FLOAT_MIN: &str =
    "quantization.method=float quantization.float_rule=min code.systematic=true";

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn floating_point_matches_the_5g_curve() {
    let desk = Desk::polar(1024, 512, &format!("code.construction=5g {FLOAT_MIN}"));
    assert_matches_curve(&desk, "polar_1024_512_5g_sc", &[2.1, 2.6, 3.1], 300);
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn floating_point_matches_the_gaussian_approximation_curve() {
    let desk =
        Desk::polar(4096, 2048, &format!("code.construction=ga code.design_ebn0_db=2 {FLOAT_MIN}"));
    assert_matches_curve(&desk, "polar_4096_2048_ga_sc", &[1.7, 2.1, 2.4], 300);
}

fn information_set(n: usize, k: usize, keys: &str) -> Vec<u64> {
    let desk = Desk::polar(n, k, keys);
    desk.ok("ibfec generate link.toml --out core");
    let design: serde_json::Value = serde_json::from_str(&desk.read("core/design.json")).unwrap();
    serde_json::from_value(design["decoder"]["code"]["information_set"].clone()).unwrap()
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn constructions_agree_with_published_orders() {
    let from_file = |n, k, name| {
        information_set(n, k, &format!("code.file={}", reference_data(name).display()))
    };
    let published = from_file(1024, 512, "polar/TV_N1024_s0.708.pc");
    for (keys, differing) in
        [("code.levels=16", 1), ("code.levels=32", 0), ("code.construction=tal-vardy", 0)]
    {
        let ours = information_set(1024, 512, keys);
        assert_eq!(
            ours.iter().filter(|index| !published.contains(index)).count(),
            differing,
            "{keys}"
        );
    }
    for (n, k) in [(32, 11), (256, 100), (1024, 900)] {
        assert_eq!(
            information_set(n, k, "code.construction=5g"),
            from_file(n, k, "polar/5G_N1024.pc")
        );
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

fn assert_within_a_quarter_db(n: usize, k: usize, points: [(f64, f64); 2], errors: u32) {
    let rivals = [("hardware.architecture=folded", 0.25), ("hardware.architecture=unrolled", 0.25)];
    assert_within(&Desk::polar(n, k, ""), FLOAT, &points, errors, &rivals);
}

#[test]
fn four_bits_are_within_a_quarter_db_at_length_128() {
    assert_within_a_quarter_db(128, 64, [(3.4, 1e-2), (4.25, 1e-3)], 1000);
    assert_within_a_quarter_db(128, 32, [(3.1, 1e-2), (4.05, 1e-3)], 1000);
    assert_within_a_quarter_db(128, 96, [(4.3, 1e-2), (5.2, 1e-3)], 1000);
}

#[test]
#[ignore = "long"]
fn long_four_bits_are_within_a_quarter_db_at_length_1024() {
    let desk = Desk::new();
    desk.write("link.toml", include_str!("../../configs/polar_sc_1024.toml"));
    // The preset itself, the default width of its values, and the default unrolled core.
    let rivals =
        ["quantization.bits=4", "quantization.internal_bits=8", "hardware.architecture=unrolled"];
    assert_within(&desk, FLOAT, &[(2.5, 1e-2), (3.0, 1e-3)], 600, &rivals.map(|set| (set, 0.25)));
}

#[test]
#[ignore = "long"]
fn long_four_bits_are_within_a_quarter_db_at_other_rates() {
    assert_within_a_quarter_db(1024, 256, [(2.05, 1e-2), (2.65, 1e-3)], 1000);
    assert_within_a_quarter_db(1024, 768, [(3.6, 1e-2), (4.2, 1e-3)], 1000);
}

#[test]
fn density_evolution_predicts_the_simulated_error_rate() {
    let desk = Desk::polar(256, 128, "quantization.bits=3");
    let summary = desk.json("ibfec inspect link.toml");
    let (errors, frames) = count(&desk, number(&summary["design_ebn0_db"]), "--errors 1000");
    let ratio = errors / frames / number(&summary["frame_error_bound"]);
    // The bound counts a frame once for each bit that would fail, so it lies a little above.
    assert!((0.75..1.0 + Z / errors.sqrt()).contains(&ratio), "{ratio}");
}
