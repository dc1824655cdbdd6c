//! The netlists of the presets for successive cancellation.

use crate::support::netlists::{TARGETS, assert_preset_netlists_match};

#[test]
fn polar_sc_1024() {
    assert_preset_netlists_match("polar_sc_1024", &TARGETS);
}

#[test]
fn polar_window() {
    assert_preset_netlists_match("polar_window", &TARGETS);
}

#[test]
fn polar_sc_unrolled() {
    assert_preset_netlists_match("polar_sc_unrolled", &["xc7"]);
}
