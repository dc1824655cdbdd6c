//! List decoders' error rates against a public curve, known figures and floating point.

use crate::support::designs::{SHAH, half_rate_list};
use crate::support::error_rates::{
    FLOAT, FLOAT_MIN, assert_known, assert_matches_curve, assert_within,
};

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn floating_point_matches_the_published_curve() {
    for ebn0_db in [1.4, 1.6, 1.8] {
        let desk = half_rate_list(
            2048,
            &format!("{FLOAT_MIN} code.crc=crc32 code.design_ebn0_db={ebn0_db}"),
        );
        assert_matches_curve(&desk, "polar_2048_1024_crc32_scl8", &[ebn0_db], 100);
    }
}

#[test]
fn known_error_rates() {
    assert_known(&half_rate_list(128, FLOAT), [(3.0, 3.2e-2), (3.3, 1.3e-2)]);
    assert_known(&half_rate_list(1024, FLOAT), [(1.75, 1.2e-2), (2.0, 2.0e-3)]);
    assert_known(&half_rate_list(128, SHAH), [(3.3, 2e-2)]);
    assert_known(&half_rate_list(1024, SHAH), [(2.0, 8.5e-3)]);
}

#[test]
fn the_default_is_near_floating_point() {
    let rival = [("quantization.bits=4", 0.25)];
    assert_within(&half_rate_list(128, ""), FLOAT, &[(3.4, 1e-2), (4.0, 1e-3)], 1000, &rival);
}
