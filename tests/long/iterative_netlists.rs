//! The netlists of the presets for belief propagation, flooding and layered decoding.

use crate::support::designs::switched;
use crate::support::netlists::{TARGETS, assert_netlist_matches, assert_preset_netlists_match};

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
    assert_preset_netlists_match("ldpc_layered", &["xc7", "ecp5"]);
}

/// Its memories are wide, and have from a few words to over a thousand.
#[test]
fn a_switched_core_with_deep_memories() {
    let desk = switched("5g-bg1-z32 5g-bg2-z7", "hardware.parallelism=8 decoder.iterations=4");
    for target in ["xc7", "ecp5"] {
        assert_netlist_matches(&desk, target, "--frames 24");
    }
}
