//! Wide sweeps over LDPC cores, and the largest ones.

use crate::support::cores::lint;
use crate::support::designs::{grown, standard};
use crate::support::ldpc_sweeps::{sweep_flooding, sweep_layered, sweep_punctured};
use crate::support::{Desk, ETHERNET, number};

#[test]
fn folded_flooding() {
    sweep_flooding(7, &[4, 7, 12, 16, 31, 64, 100, 257].repeat(2), false);
}

#[test]
fn parallel_flooding() {
    sweep_flooding(8, &[4, 7, 12, 16, 23, 40].repeat(2), true);
}

#[test]
fn the_ethernet_code() {
    for architecture in ["folded", "parallel"] {
        let desk = Desk::published(ETHERNET, &format!("hardware.architecture={architecture}"));
        lint(&desk);
        let verdict = desk.json("ibfec cosim core/design.json --rtl core --frames 96");
        assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&96.into(), &0.into()));
    }
}

#[test]
fn faults_in_a_flooding_core_are_caught() {
    let desk = grown("hardware.parallelism=4 decoder.iterations=4 quantization.internal_bits=5");
    for (file, old, new, report) in [
        (
            "tables",
            ",  // variable channel values",
            " ^ 8'd4,  // variable channel values",
            "mismatch",
        ),
        ("control", " || iterations_o == limit_q", "", "mismatch"),
        (
            "control",
            "syndrome_zero_o <= syndrome_zero_i",
            "syndrome_zero_o <= 1'b1",
            "m_axis_tuser[0]",
        ),
        ("extrinsic", "? odd :", "? 1'b0 :", "mismatch"),
    ] {
        desk.ok("ibfec generate link.toml --out core --force");
        desk.edit(&format!("core/rtl/link_flooding_{file}.v"), old, new);
        desk.run("ibfec cosim link.toml --rtl core --simulator icarus --frames 24")
            .expect(1)
            .says(report);
    }
    desk.ok("ibfec cosim link.toml --simulator icarus");
    grown("code.n=12 code.checks=6 hardware.architecture=parallel")
        .ok("ibfec cosim link.toml --simulator icarus --frames 48");
}

#[test]
fn the_folded_core_keeps_its_cycles_and_its_area() {
    let desk =
        Desk::published("MACKAY_504_1008", "hardware.parallelism=16 decoder.early_stop=false");
    let cycles = number(&desk.json("ibfec cosim link.toml --frames 48")["cycles_per_frame"]);
    assert!(cycles <= 10.0 * 2.5 * 3024.0 / 16.0, "{cycles}");
    let area = desk.json("ibfec synth link.toml --no-breakdown");
    // The lower end catches a decoder that synthesis has optimized away.
    assert!((1500.0..3000.0).contains(&number(&area["luts"])), "{area}");
}

#[test]
fn layered() {
    let sizes = [
        (2, 2),
        (2, 1),
        (4, 4),
        (7, 7),
        (8, 2),
        (9, 3),
        (16, 8),
        (17, 17),
        (24, 4),
        (33, 33),
        (40, 10),
    ];
    sweep_layered(11, &sizes.repeat(4));
}

#[test]
fn punctured_flooding() {
    sweep_punctured(12, 12);
}

#[test]
fn large_codes_at_their_defaults() {
    for name in
        ["wifi-1944-1/2", "wimax-2304-5/6", "5g-bg1-z384", "ccsds-tc-512", "ccsds-ar4ja-k1024-1/2"]
    {
        let desk = standard(name, "");
        lint(&desk);
        let verdict = desk.json("ibfec cosim core/design.json --rtl core --frames 48");
        assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&48.into(), &0.into()), "{name}");
    }
}
