//! Switched designs against the single-code design of each of their frames.

use itertools::{Itertools, iproduct};

use crate::support::designs::{preset, standard, switched};
use crate::support::switched::{NrFrame, assert_zeros_cost_little, loss_to_single};

const FERS: [f64; 2] = [1e-2, 1e-3];
const MOST_LOSS_DB: f64 = 0.1;

#[test]
fn every_wifi_code() {
    let desk = preset("ldpc_wifi");
    desk.ok("ibfec generate link.toml --out core");
    let loss = |(n, rate)| {
        let name = format!("wifi-{n}-{rate}");
        loss_to_single(&desk, &format!("--code {name}"), &standard(&name, ""), &FERS, 400)
    };
    let losses = iproduct!([648, 1296, 1944], ["1/2", "2/3", "3/4", "5/6"]).map(loss).collect_vec();
    assert!(losses.iter().all(|&loss| loss < MOST_LOSS_DB));
}

#[test]
fn the_extremes_of_the_other_families() {
    let mut losses = Vec::new();
    for (family, codes) in [
        ("wimax", &["576-1/2", "576-5/6", "2304-1/2", "2304-5/6"][..]),
        ("ccsds-tc", &["128", "256", "512"]),
        ("ccsds-ar4ja", &["k1024-1/2", "k1024-4/5", "k16384-1/2", "k16384-4/5"]),
    ] {
        let desk = switched(family, "");
        desk.ok("ibfec generate link.toml --out core");
        for code in codes {
            let name = format!("{family}-{code}");
            let errors = if code.starts_with("k16384") { 50 } else { 400 };
            let single = standard(&name, "");
            losses.push(loss_to_single(&desk, &format!("--code {name}"), &single, &FERS, errors));
        }
    }
    assert!(losses.iter().all(|&loss| loss < MOST_LOSS_DB));
}

/// Between the extremes lie the lifting sizes on both sides of a change of tables.
#[test]
fn the_extremes_of_5g() {
    let desk = preset("ldpc_5g");
    desk.ok("ibfec generate link.toml --out core");
    let sizes =
        [(1, 2), (2, 2), (1, 7), (1, 8), (2, 15), (2, 16), (1, 88), (2, 208), (2, 384), (1, 384)];
    let loss = |((graph, z), rows)| {
        let rows = if graph == 2 { usize::min(rows, 42) } else { rows };
        let frame = NrFrame::new(graph, z, rows);
        let single = standard(&frame.name, &format!("code.parity_rows={rows}"));
        // A flatter curve needs more errors for the same precision.
        let errors = (100_000 / frame.k as u32).max(100);
        loss_to_single(&desk, &frame.options(), &single, &FERS, errors)
    };
    let losses = iproduct!(sizes, [4, 13, 46]).map(loss).collect_vec();
    assert!(losses.iter().all(|&loss| loss < MOST_LOSS_DB));
}

#[test]
fn zeros_for_unsent_bits_cost_little() {
    let desk = preset("ldpc_5g");
    desk.ok("ibfec generate link.toml --out core");
    for (frame, ebn0_db, frames) in [
        (NrFrame::new(2, 8, 7), 4.0, 30_000),
        (NrFrame::new(2, 8, 7), 4.6, 200_000),
        (NrFrame::new(2, 48, 7), 2.7, 30_000),
        (NrFrame::new(1, 32, 4), 5.0, 20_000),
        (NrFrame::new(1, 32, 4), 5.4, 100_000),
        (NrFrame::new(1, 32, 24), 1.75, 20_000),
        (NrFrame::new(1, 96, 7), 3.2, 8000),
    ] {
        assert_zeros_cost_little(&desk, &frame, ebn0_db, frames);
    }
}
