//! The netlists of the presets for belief propagation, flooding and layered decoding.

use crate::support::netlists::{TARGETS, assert_preset_netlists_match};

#[test]
fn polar_bp() {
    assert_preset_netlists_match("polar_bp", &TARGETS);
}

#[test]
fn ldpc_folded() {
    assert_preset_netlists_match("ldpc_folded", &TARGETS);
}

#[test]
fn ldpc_layered() {
    assert_preset_netlists_match("ldpc_layered", &["xc7"]);
}
