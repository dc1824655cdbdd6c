//! Co-simulation catches a fault in each decoder. Those of SC and of layers have tests of their
//! own.

use crate::support::Desk;
use crate::support::designs::grown;

/// The core passes as it is, and fails once `old` in the module has become `new`.
fn assert_caught(desk: &Desk, module: &str, old: &str, new: &str) {
    let cosim = "ibfec cosim core/design.json --rtl core --simulator icarus --frames 24";
    desk.ok("ibfec generate link.toml --out core");
    desk.ok(cosim);
    desk.edit(&format!("core/rtl/link_{module}.v"), old, new);
    desk.run(cosim).expect(1).says("unlike the model's");
}

fn polar(keys: &str) -> Desk {
    Desk::polar(16, 6, &format!("quantization.bits=3 hardware.parallelism=2 {keys}"))
}

#[test]
fn in_a_window() {
    assert_caught(
        &polar("code.window=4"),
        "sc_window",
        "copy_s3_i ? wide_window_s3",
        "1'b0 ? wide_window_s3",
    );
}

#[test]
fn in_a_list() {
    let desk = polar("code.crc=crc6 decoder.algorithm=scl decoder.list_size=2");
    assert_caught(&desk, "scl_selector", "!passed[path_q], metric}", "1'b0, ~metric}");
}

#[test]
fn in_belief_propagation() {
    let desk = polar("decoder.algorithm=bp decoder.iterations=4");
    assert_caught(&desk, "polar_node", "(differ & first_larger)", "differ");
}

#[test]
fn in_flooding() {
    let keys = "code.n=16 code.checks=8 hardware.parallelism=2 decoder.iterations=3";
    assert_caught(&grown(keys), "flooding_extrinsic", "? odd :", "? 1'b0 :");
}
