//! Co-simulation catches a fault in each decoder and encoder. Those of SC and of layers have tests
//! of their own.

use crate::support::Desk;
use crate::support::designs::{grown, standard};

/// The core passes as it is, and fails once `old` in the module has become `new`.
fn assert_caught(desk: &Desk, module: &str, old: &str, new: &str) {
    let end = if module.starts_with("encoder_") { "--encoder" } else { "" };
    let cosim =
        format!("ibfec cosim core/design.json {end} --rtl core --simulator icarus --frames 24");
    desk.ok(&format!("ibfec generate link.toml {end} --out core"));
    desk.ok(&cosim);
    desk.edit(&format!("core/rtl/link_{module}.v"), old, new);
    desk.run(&cosim).expect(1).says("unlike the model's");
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

#[test]
fn in_a_polar_encoder() {
    let desk = polar("code.crc=crc6 hardware.encoder_bytes=1");
    assert_caught(&desk, "encoder_crc_append", "crc[CRC_BITS-1-position]", "crc[position]");
}

#[test]
fn in_an_encoder_of_circulants() {
    let desk = standard("ccsds-tc-128", "decoder.iterations=1");
    assert_caught(&desk, "encoder_circulant_adder", "sum_o ^ product_q", "sum_o | product_q");
}

#[test]
fn in_an_encoder_of_generator_rows() {
    let desk = grown("decoder.iterations=1");
    assert_caught(&desk, "encoder_generator_rows", "rest_q ^ row", "rest_q | row");
}
