//! Layered error rates against public curves and sum-product.

use itertools::Itertools;

use crate::support::designs::standard;
use crate::support::error_rates::{
    FLOAT, assert_known, assert_matches_curve, assert_wifi_and_wimax_within_their_margin, count,
    excess,
};
use crate::support::{Desk, alist, number, reference_data};

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn sum_product_matches_the_wifi_curve() {
    let desk = standard("wifi-648-5/6", FLOAT);
    assert_matches_curve(&desk, "ldpc_wifi648_layered_10", &[3.25, 3.75, 4.25], 200);
    assert_known(&standard("wimax-576-1/2", FLOAT), [(2.25, 1.4e-2), (2.5, 3.8e-3)]);
}

/// The curve has 116 errors in 331 frames at 0.9 dB.
#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn sum_product_is_no_worse_than_the_ar4ja_curve() {
    let file = reference_data("ldpc/AR4JA_4096_8192.qc");
    let keys = format!("code.family=ldpc code.file={} decoder.iterations=100", file.display());
    let flooding = Desk::with_design(&format!("{keys} {FLOAT}"));
    let layered = standard("ccsds-ar4ja-k4096-1/2", &format!("decoder.iterations=100 {FLOAT}"));
    for desk in [flooding, layered] {
        assert!(excess(count(&desk, 0.9, "--max-frames 128"), (116.0, 331.0)) < 0.0);
    }
}

#[test]
fn four_bits_lose_little_on_wifi_and_wimax() {
    assert_wifi_and_wimax_within_their_margin(1e-2, [4.0, 2.3]);
}

/// A long code's first iteration meets hardly any cycle.
#[test]
fn density_evolution_predicts_the_first_iteration() {
    let first = "decoder.iterations=1 quantization.design_ebn0_db=4 quantization.bits=3";
    let unstructured = "code.construction=peg code.n=2000 code.checks=1000";
    let heavy = Desk::with_design(&format!(
        "code.family=ldpc code.file=h decoder.algorithm=layered quantization.method=min-sum {first}"
    ));
    let row = |(ones, r): (&[usize; 5], usize)| {
        ones.map(|one| one - one % 500 + (one + r) % 500).to_vec()
    };
    let rows = [[0, 7, 530, 1100, 1500], [211, 542, 897, 1063, 1777]];
    heavy.write("h", &alist(2000, &rows.iter().cartesian_product(0..500).map(row).collect_vec()));
    for (desk, tolerance) in [
        (standard("5g-bg2-z128", &format!("{first} code.parity_rows=12")), 0.02),
        (
            standard(
                "5g-bg2-z128",
                &format!("{first} code.parity_rows=12 decoder.algorithm=flooding"),
            ),
            0.02,
        ),
        (heavy, 0.02),
        // Evolution runs on a smaller graph of the same degrees.
        (
            Desk::with_design(&format!(
                "code.family=ldpc decoder.algorithm=layered {unstructured} {first}"
            )),
            0.25,
        ),
    ] {
        let predicted = &desk.json("ibfec inspect link.toml")["iterations"][0];
        let simulated = desk.json("ibfec simulate link.toml --ebn0 4 --errors 20000");
        let ratio =
            number(&simulated["points"][0]["ber"]) / number(&predicted["error_probability"]);
        assert!((ratio - 1.0).abs() < tolerance, "{ratio} for {}", desk.read("link.toml"));
    }
}
