//! Error rates against public curves, and against floating point.

use crate::support::error_rates::{
    FLOAT_MIN, Z, assert_matches_curve, assert_within_a_quarter_db, count,
};
use crate::support::{Desk, number, reference_data};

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

#[test]
fn four_bits_are_within_a_quarter_db_at_length_128() {
    assert_within_a_quarter_db(128, 64, [(3.4, 1e-2), (4.25, 1e-3)], 1000);
    assert_within_a_quarter_db(128, 32, [(3.1, 1e-2), (4.05, 1e-3)], 1000);
    assert_within_a_quarter_db(128, 96, [(4.3, 1e-2), (5.2, 1e-3)], 1000);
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
