//! What Yosys maps of each kind of encoder equals the model.

use crate::support::encoder_sweeps::{KINDS, sweep_encoder_netlists};

#[test]
fn xc7() {
    sweep_encoder_netlists(1, "xc7", &KINDS);
}

#[test]
fn xcup() {
    sweep_encoder_netlists(2, "xcup", &KINDS);
}

#[test]
fn ecp5() {
    sweep_encoder_netlists(3, "ecp5", &KINDS);
}

#[test]
fn ice40() {
    sweep_encoder_netlists(4, "ice40", &KINDS);
}
