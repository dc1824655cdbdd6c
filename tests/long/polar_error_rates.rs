//! What quantized polar decoders lose against floating point.

use crate::support::Desk;
use crate::support::designs::{SHAH, bioglio, half_rate_list, preset, yamada};
use crate::support::error_rates::{FLOAT, assert_within, assert_within_a_quarter_db};

#[test]
fn four_bits_are_within_a_quarter_db_at_length_1024() {
    let desk = Desk::new();
    desk.write("link.toml", include_str!("../../configs/polar_sc_1024.toml"));
    let rivals =
        ["quantization.bits=4", "quantization.tables=per-node", "hardware.architecture=unrolled"];
    assert_within(&desk, FLOAT, &[(2.5, 1e-2), (3.0, 1e-3)], 600, &rivals.map(|set| (set, 0.25)));
}

#[test]
fn four_bits_are_within_a_quarter_db_at_other_rates() {
    // The unrolled core loses 0.22 dB at this rate, and so small a margin needs more errors to show.
    assert_within_a_quarter_db(1024, 256, [(2.05, 1e-2), (2.65, 1e-3)], 3000);
    assert_within_a_quarter_db(1024, 768, [(3.6, 1e-2), (4.2, 1e-3)], 1000);
}

#[test]
fn a_wired_table_beats_min_sum() {
    let rival = [("quantization.method=ib", 0.0)];
    for (name, ebn0_db) in [("polar_sc_1024", 3.2), ("polar_window", 4.05)] {
        assert_within(
            &preset(name),
            "quantization.method=min-sum",
            &[(ebn0_db, 1e-3)],
            3000,
            &rival,
        );
    }
}

#[test]
fn a_window_is_within_a_quarter_db() {
    let rival = [("quantization.method=ib", 0.25)];
    assert_within(&bioglio("window"), FLOAT, &[(3.0, 1e-2), (3.8, 1e-3)], 3000, &rival);
}

#[test]
fn a_list_is_near_floating_point_at_length_1024() {
    let rival = [("quantization.bits=4", 0.35)];
    assert_within(&half_rate_list(1024, ""), FLOAT, &[(1.8, 1e-2), (2.15, 1e-3)], 60, &rival);
}

/// The paper reports losses of 0.16, 0.25 and 0.39 dB.
#[test]
fn shahs_list_loses_what_the_paper_reports() {
    for (n, ebn0_db, errors, margin_db) in
        [(128, 4.05, 3000, 0.21), (256, 3.2, 600, 0.30), (1024, 2.15, 200, 0.44)]
    {
        let rival = [("quantization.bits=4", margin_db)];
        assert_within(&half_rate_list(n, SHAH), FLOAT, &[(ebn0_db, 1e-3)], errors, &rival);
    }
}

#[test]
fn bp_is_near_floating_point_at_other_rates() {
    for (k, ebn0_db) in [(64, 2.7), (192, 4.1)] {
        let rival = [("quantization.bits=4", 0.3)];
        assert_within(&yamada(256, k, ""), FLOAT, &[(ebn0_db, 1e-2)], 2000, &rival);
    }
}
