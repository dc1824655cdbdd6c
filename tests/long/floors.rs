//! The error floors of the standards' codes.

use itertools::Itertools;

use crate::support::designs::{preset, standard};
use crate::support::error_rates::{assert_no_floor, assert_within, point};
use crate::support::results::stored;
use crate::support::switched::NrFrame;
use crate::support::{Desk, number};

#[test]
fn the_wifi_preset_has_no_floor_above_that_of_wide_min_sum() {
    let desk = standard("wifi-648-5/6", "quantization.method=min-sum");
    let ours = [("quantization.method=ib", 0.2)];
    assert_within(&desk, "quantization.bits=6", &[(5.45, 1e-6)], 150, &ours);
}

/// Codes with their parity rows, and the Eb/N0 for a FER of 1e-2 with tables that converge soonest
/// whatever their floor. Each of those is from 1000 errors on either side.
const NR: [(&str, u32, f64); 8] = [
    ("5g-bg2-z384", 7, 2.252),
    ("5g-bg2-z384", 22, 0.968),
    ("5g-bg2-z384", 32, 0.691),
    ("5g-bg2-z384", 42, 0.570),
    ("5g-bg2-z16", 22, 2.107),
    ("5g-bg1-z384", 5, 3.780),
    ("5g-bg1-z384", 24, 1.331),
    ("5g-bg1-z384", 46, 0.758),
];
const OTHERS: [(&str, u32, f64); 10] = [
    ("wifi-648-1/2", 0, 2.185),
    ("wifi-648-5/6", 0, 3.995),
    ("wifi-1944-1/2", 0, 1.853),
    ("wifi-1944-5/6", 0, 3.611),
    ("wimax-576-3/4a", 0, 3.427),
    ("wimax-2304-1/2", 0, 1.893),
    ("wimax-2304-2/3a", 0, 2.442),
    ("ccsds-tc-512", 0, 2.836),
    ("ccsds-ar4ja-k1024-4/5", 0, 3.558),
    ("ccsds-ar4ja-k4096-1/2", 0, 1.871),
];
/// The most that the guard may cost at that FER.
const COST_DB: f64 = 0.05;

/// Generates a standard's decoder into the folder `ib`. `parity_rows` is 0 if the code has no such
/// key.
fn generated(name: &str, parity_rows: u32, algorithm: &str) -> Desk {
    let rows =
        if parity_rows > 0 { format!("code.parity_rows={parity_rows}") } else { String::new() };
    let desk = standard(name, &format!("decoder.algorithm={algorithm} {rows}"));
    desk.ok("ibfec generate link.toml --out ib");
    desk
}

/// The Eb/N0 for a FER of 1e-3, between two points above `start_db`.
fn waterfall_db(desk: &Desk, frame: &str, start_db: f64) -> f64 {
    const STEP_DB: f64 = 0.07;
    let steps = (0..).map(|step| start_db + STEP_DB * f64::from(step));
    let options = format!("{frame} --errors 50");
    let excess = |ebn0_db| (number(&point(desk, "ib", ebn0_db, &options)["fer"]) / 1e-3).ln();
    let mut pairs = steps.map(|ebn0_db| (ebn0_db, excess(ebn0_db))).tuple_windows();
    let ((ebn0_db, above), (_, below)) = pairs.find(|(_, next)| next.1 < 0.0).unwrap();
    ebn0_db + STEP_DB * above / (above - below)
}

fn assert_guarded(desk: &Desk, frame: &str, start_db: f64) {
    assert_no_floor(desk, frame, waterfall_db(desk, frame, start_db));
}

fn assert_guarded_at_little_cost(codes: &[(&str, u32, f64)]) {
    for &(name, parity_rows, unguarded_db) in codes {
        let desk = generated(name, parity_rows, "layered");
        let costly = point(&desk, "ib", unguarded_db + COST_DB, "--errors 1000");
        eprintln!("{name} {parity_rows}: {:.2e} at {COST_DB} dB more", number(&costly["fer"]));
        assert!(number(&costly["fer_high"]) < 1e-2, "{costly}");
        assert_guarded(&desk, "", unguarded_db + COST_DB);
    }
}

#[test]
fn layered_5g_decoders_have_no_floor() {
    assert_guarded_at_little_cost(&NR);
}

#[test]
fn the_other_layered_decoders_have_no_floor() {
    assert_guarded_at_little_cost(&OTHERS);
}

#[test]
fn switched_decoders_have_no_floor() {
    let wifi = OTHERS.iter().filter(|code| code.0.starts_with("wifi"));
    let wifi = wifi.map(|&(name, _, db)| (format!("--code {name}"), db)).collect_vec();
    let nr = [
        (2, 384, 7, 2.25),
        (2, 384, 42, 0.55),
        (2, 16, 22, 2.1),
        (1, 384, 5, 3.8),
        (1, 96, 46, 0.9),
    ];
    let nr = nr.map(|(graph, z, rows, db)| (NrFrame::new(graph, z, rows).options(), db));
    for (name, frames) in [("ldpc_wifi", &wifi[..]), ("ldpc_5g", &nr)] {
        let desk = preset(name);
        desk.ok("ibfec generate link.toml --out ib");
        for (frame, start_db) in frames {
            eprintln!("{name} {frame}:");
            assert_guarded(&desk, frame, *start_db);
        }
    }
}

#[test]
fn flooding_decoders_have_no_floor() {
    for (name, parity_rows, start_db) in [
        ("5g-bg2-z384", 22, 2.25),
        ("wifi-1944-1/2", 0, 2.75),
        ("wimax-2304-2/3a", 0, 3.0),
        ("ccsds-ar4ja-k1024-1/2", 0, 3.3),
    ] {
        eprintln!("{name} {parity_rows}, flooding:");
        assert_guarded(&generated(name, parity_rows, "flooding"), "", start_db);
    }
}

/// The guard is a penalty and no limit, so this shows that it is strong enough for the longest
/// codes of the families. Those have the most bits that could stay wrong.
#[test]
fn evolution_sees_no_floor_in_the_longest_codes() {
    let nr = [("5g-bg1-z384", 46), ("5g-bg2-z384", 42)]
        .map(|(name, most)| (4..=most).rev().step_by(5).map(move |rows| (name.to_owned(), rows)));
    let names = Desk::new().json("ibfec init --list")["standards"].take();
    let names = names.as_array().unwrap().iter().map(|code| code["name"].as_str().unwrap());
    let is_long = |name: &&str| ["-1944-", "-2304-", "-k16384-"].iter().any(|n| name.contains(n));
    let others = names.filter(is_long).map(|name| (name.to_owned(), 0));
    for (name, parity_rows) in nr.into_iter().flatten().chain(others) {
        let desk = generated(&name, parity_rows, "layered");
        let mut design = stored(&desk, "ib/design.json");
        design["design_ebn0_db"] = (number(&design["design_ebn0_db"]) + 1.0).into();
        desk.write("above.json", &design.to_string());
        let summary = desk.json("ibfec inspect above.json");
        let wrong_bits =
            number(&summary["iterations"][9]["error_probability"]) * number(&summary["code"]["k"]);
        eprintln!("{name} {parity_rows}: {wrong_bits:.1e} wrong bits in a frame");
        assert!(wrong_bits < 1e-5);
    }
}
