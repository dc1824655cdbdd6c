//! The netlists of five presets on every target, and of the two larger ones for 7-series.

use crate::support::designs::preset;
use crate::support::netlists::{TARGETS, assert_netlist_matches};

fn check(name: &str, targets: &[&str]) {
    targets.iter().for_each(|target| assert_netlist_matches(&preset(name), target, ""));
}

#[test]
fn ldpc_folded() {
    check("ldpc_folded", &TARGETS);
}

#[test]
fn polar_bp() {
    check("polar_bp", &TARGETS);
}

#[test]
fn polar_sc_1024() {
    check("polar_sc_1024", &TARGETS);
}

#[test]
fn polar_scl() {
    check("polar_scl", &TARGETS);
}

#[test]
fn polar_window() {
    check("polar_window", &TARGETS);
}

#[test]
fn ldpc_layered() {
    check("ldpc_layered", &["xc7"]);
}

#[test]
fn polar_sc_unrolled() {
    check("polar_sc_unrolled", &["xc7"]);
}
