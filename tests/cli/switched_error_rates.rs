//! Quick guards on a switched design's error rates. The long tests measure them.

use crate::support::designs::{standard, switched};
use crate::support::switched::{NrFrame, assert_zeros_cost_little, loss_to_single};

#[test]
fn the_ends_of_wifi_do_nearly_as_well_as_their_own_decoders() {
    let desk = switched("wifi", "");
    desk.ok("ibfec generate link.toml --out core");
    for name in ["wifi-648-1/2", "wifi-1944-5/6"] {
        let (frame, single) = (format!("--code {name}"), standard(name, ""));
        assert!(loss_to_single(&desk, &frame, &single, &[1e-2], 300) < 0.1);
    }
}

#[test]
fn zeros_for_unsent_bits_cost_little() {
    let desk = switched("5g-bg1-z16", "");
    desk.ok("ibfec generate link.toml --out core");
    assert_zeros_cost_little(&desk, &NrFrame::new(1, 16, 4), 4.9, 1500);
}
