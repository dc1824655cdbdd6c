//! LDPC error rates against public curves, known figures and sum-product.

use crate::support::designs::standard;
use crate::support::error_rates::{
    FLOAT, assert_known, assert_matches_curve, assert_wifi_and_wimax_within_their_margin,
    assert_within,
};
use crate::support::{Desk, ETHERNET};

const DEFAULT: &str = "quantization.bits=4";

#[test]
fn sum_product_matches_the_published_curves() {
    for (matrix, curve, iterations, points, errors) in [
        (ETHERNET, "ethernet", 100, [3.4, 3.6, 3.8], 50),
        ("MACKAY_4000_8000", "mackay8000", 20, [1.6, 1.7, 1.8], 40),
        ("WIMAX_288_576", "wimax576", 100, [1.75, 2.0, 2.25], 150),
    ] {
        let desk = Desk::published(matrix, &format!("{FLOAT} decoder.iterations={iterations}"));
        assert_matches_curve(
            &desk,
            &format!("ldpc_{curve}_flooding_{iterations}"),
            &points,
            errors,
        );
    }
}

/// The known figures come from an independent implementation, at 100 errors or more each.
#[test]
fn known_error_rates() {
    let ethernet = (ETHERNET, 10, [3.6, 3.8]);
    let mackay = ("MACKAY_4000_8000", 50, [1.4, 1.5]);
    for ((matrix, iterations, points), keys, known) in [
        (ethernet, "method=float", [5.9e-2, 1.1e-2]),
        (ethernet, "design_ebn0_db=3.3", [9.3e-2, 1.3e-2]),
        (ethernet, "design_ebn0_db=3.4 quantization.bits=3", [1.7e-1, 3.6e-2]),
        (mackay, "method=float", [3.7e-2, 5e-3]),
        (mackay, "design_ebn0_db=1.35", [2.7e-1, 8.9e-2]),
        (mackay, "design_ebn0_db=1.45 quantization.bits=3", [6.0e-1, 3.3e-1]),
    ] {
        let keys =
            format!("hardware.input=sample decoder.iterations={iterations} quantization.{keys}");
        let desk = Desk::published(matrix, &keys);
        assert_known(&desk, points.into_iter().zip(known));
    }
}

const ETHERNET_MARGINS: [(&str, f64); 2] =
    [("quantization.bits=4", 0.08), ("quantization.bits=3", 0.18)];

#[test]
fn coarse_messages_lose_little_on_the_ethernet_code() {
    let desk = Desk::published(ETHERNET, "");
    assert_within(&desk, FLOAT, &[(3.8, 1e-2)], 150, &ETHERNET_MARGINS);
    let threshold = "quantization.variable_node=threshold";
    assert_within(&desk, threshold, &[(3.82, 1e-2)], 1000, &[("quantization.bits=4", 0.02)]);
}

#[test]
fn coarse_messages_lose_little_on_the_ethernet_code_at_low_error_rates() {
    let desk = Desk::published(ETHERNET, "");
    assert_within(&desk, FLOAT, &[(4.03, 1e-3), (4.25, 1e-4)], 60, &ETHERNET_MARGINS);
    let threshold = "quantization.variable_node=threshold";
    assert_within(
        &desk,
        threshold,
        &[(4.0, 1e-3), (4.15, 1e-4)],
        600,
        &[("quantization.bits=4", 0.02)],
    );
}

#[test]
fn four_bits_lose_little_on_irregular_codes() {
    for (matrix, points) in [
        ("WIFI_540_648", [(4.0, 1e-2), (4.35, 1e-3)]),
        ("WIMAX_288_576", [(2.3, 1e-2), (2.75, 1e-3)]),
    ] {
        let desk = Desk::published(matrix, "decoder.iterations=20");
        assert_within(&desk, FLOAT, &points, 120, &[("quantization.bits=4", 0.2)]);
    }
}

#[test]
fn layers_lose_little_on_wifi_and_wimax_at_a_low_error_rate() {
    assert_wifi_and_wimax_within_their_margin(1e-3, [4.35, 2.7]);
}

/// This code loses the most of all Wi-Fi codes.
#[test]
fn layers_lose_little_on_the_longest_wifi_code() {
    let desk = standard("wifi-1944-1/2", "");
    assert_within(&desk, FLOAT, &[(1.72, 1e-2)], 4000, &[(DEFAULT, 0.15)]);
    assert_within(&desk, FLOAT, &[(1.99, 1e-3)], 200, &[(DEFAULT, 0.15)]);
}

fn assert_nr_within_its_margin(point: (f64, f64), errors: u32) {
    let desk = standard("5g-bg1-z96", "code.parity_rows=24");
    assert_within(&desk, FLOAT, &[point], errors, &[(DEFAULT, 0.3)]);
}

#[test]
fn layers_lose_little_on_5g() {
    assert_nr_within_its_margin((1.35, 1e-2), 40);
}

#[test]
fn layers_lose_little_on_5g_at_a_low_error_rate() {
    assert_nr_within_its_margin((1.49, 1e-3), 60);
}
