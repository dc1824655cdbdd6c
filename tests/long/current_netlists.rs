//! A seeded sweep of netlists from a current Yosys: every architecture on every target.

use crate::support::Desk;
use crate::support::netlists::sweep_netlists;

#[test]
fn xc7() {
    sweep_netlists(50, "xc7", Desk::with_current_yosys);
}

#[test]
fn xcup() {
    sweep_netlists(51, "xcup", Desk::with_current_yosys);
}

#[test]
fn ecp5() {
    sweep_netlists(52, "ecp5", Desk::with_current_yosys);
}

#[test]
fn ice40() {
    sweep_netlists(53, "ice40", Desk::with_current_yosys);
}
