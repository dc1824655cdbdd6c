//! The netlists of the list decoder's preset, on every target.

use crate::support::netlists::assert_preset_netlists_match;

#[test]
fn xc7() {
    assert_preset_netlists_match("polar_scl", &["xc7"]);
}

#[test]
fn xcup() {
    assert_preset_netlists_match("polar_scl", &["xcup"]);
}

#[test]
fn ecp5() {
    assert_preset_netlists_match("polar_scl", &["ecp5"]);
}

#[test]
fn ice40() {
    assert_preset_netlists_match("polar_scl", &["ice40"]);
}
