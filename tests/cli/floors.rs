//! Quick guards against error floors. The group `floors` of the long tests measures them.

use crate::support::designs::{preset, standard};
use crate::support::error_rates::count;
use crate::support::number;

/// Without the guard, this decoder loses one frame in 2000 at any SNR from 1.6 to 2.3 dB.
#[test]
fn a_long_5g_code_of_low_rate_has_no_floor() {
    let desk = standard("5g-bg2-z384", "code.parity_rows=22");
    assert_eq!(count(&desk, 1.8, "--max-frames 20000").0, 0.0);
}

#[test]
fn every_check_of_the_wifi_preset_can_match_the_channel() {
    let summary = preset("ldpc_layered").json("ibfec inspect link.toml");
    let tables = &summary["layered"]["tables"];
    let phases = tables["phases"].as_array().unwrap();
    let largest = phases.iter().map(|phase| number(&phase["values"][0][7]));
    assert!(largest.reduce(f64::min).unwrap() >= number(&tables["channel_values"][7]), "{tables}");
}
