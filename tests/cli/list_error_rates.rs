//! List decoders' error rates against a public curve, known figures and floating point.

use crate::error_rates::{FLOAT, FLOAT_MIN, assert_known, assert_matches_curve, assert_within};
use crate::support::Desk;

/// As in `configs/papers/shah_list.toml`.
const PAPER: &str = "decoder.leaf_length=1 quantization.check_node=lut quantization.variable_node=lut \
    quantization.objective=information quantization.design_ebn0_db=3 \
    quantization.aligned_labels=none hardware.input=message";

fn half_rate(n: usize, keys: &str) -> Desk {
    Desk::polar(
        n,
        n / 2,
        &format!("code.construction=ga code.crc=crc16 decoder.algorithm=scl {keys}"),
    )
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn floating_point_matches_the_published_curve() {
    for ebn0_db in [1.4, 1.6, 1.8] {
        let desk =
            half_rate(2048, &format!("{FLOAT_MIN} code.crc=crc32 code.design_ebn0_db={ebn0_db}"));
        assert_matches_curve(&desk, "polar_2048_1024_crc32_scl8", &[ebn0_db], 100);
    }
}

#[test]
fn known_error_rates() {
    assert_known(&half_rate(128, FLOAT), [(3.0, 3.2e-2), (3.3, 1.3e-2)]);
    assert_known(&half_rate(1024, FLOAT), [(1.75, 1.2e-2), (2.0, 2.0e-3)]);
    assert_known(&half_rate(128, PAPER), [(3.3, 2e-2)]);
    assert_known(&half_rate(1024, PAPER), [(2.0, 8.5e-3)]);
}

#[test]
fn the_default_is_near_floating_point() {
    let rival = [("quantization.bits=4", 0.25)];
    assert_within(&half_rate(128, ""), FLOAT, &[(3.4, 1e-2), (4.0, 1e-3)], 1000, &rival);
}

#[test]
#[ignore = "long"]
fn long_the_default_is_near_floating_point_at_length_1024() {
    let rival = [("quantization.bits=4", 0.35)];
    assert_within(&half_rate(1024, ""), FLOAT, &[(1.8, 1e-2), (2.15, 1e-3)], 60, &rival);
}

/// The paper reports losses of 0.16, 0.25 and 0.39 dB.
#[test]
#[ignore = "long"]
fn long_the_papers_setting_loses_what_it_reports() {
    for (n, ebn0_db, errors, margin_db) in
        [(128, 4.05, 3000, 0.21), (256, 3.2, 600, 0.30), (1024, 2.15, 200, 0.44)]
    {
        let rival = [("quantization.bits=4", margin_db)];
        assert_within(&half_rate(n, PAPER), FLOAT, &[(ebn0_db, 1e-3)], errors, &rival);
    }
}
