//! Flooding error rates against a public curve, and against density evolution.

use crate::support::error_rates::{FLOAT, assert_matches_curve};
use crate::support::{Desk, number};

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn sum_product_matches_a_published_curve() {
    let desk = Desk::published("WIMAX_288_576", &format!("{FLOAT} decoder.iterations=100"));
    assert_matches_curve(&desk, "ldpc_wimax576_flooding_100", &[1.75, 2.0], 150);
}

/// Without cycles of length 4, evolution is exact for the first iteration.
#[test]
fn density_evolution_predicts_the_first_iteration_of_every_kind_of_node() {
    let desk = Desk::with_design(
        "code.family=ldpc code.construction=peg code.n=600 code.checks=300 decoder.iterations=1 \
         quantization.bits=3 quantization.design_ebn0_db=2",
    );
    for set in [
        "method=min-sum",
        "check_node=min",
        "check_node=uniform",
        "check_node=threshold",
        "check_node=lut",
        "variable_node=threshold",
        "variable_node=lut",
    ] {
        let options = format!("link.toml --set quantization.{set}");
        let predicted = &desk.json(&format!("ibfec inspect {options}"))["iterations"][0];
        let simulated = desk.json(&format!("ibfec simulate {options} --ebn0 2 --errors 20000"));
        let ratio =
            number(&simulated["points"][0]["ber"]) / number(&predicted["error_probability"]);
        // About 450,000 bit errors, which come a few at a time.
        assert!((ratio - 1.0).abs() < 0.01, "{set}: {ratio}");
    }
}
