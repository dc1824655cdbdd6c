//! A seeded sweep of netlists from the system's Yosys: every architecture on every target.

use std::convert::identity;

use crate::support::netlists::sweep_netlists;

#[test]
fn xc7() {
    sweep_netlists(40, "xc7", identity);
}

#[test]
fn xcup() {
    sweep_netlists(41, "xcup", identity);
}

#[test]
fn ecp5() {
    sweep_netlists(42, "ecp5", identity);
}

#[test]
fn ice40() {
    sweep_netlists(43, "ice40", identity);
}
