//! The losses and the error floors of the decoders for DVB-S2 and CCSDS C2, at 25 iterations.

use crate::support::designs::{preset, standard};
use crate::support::error_rates::{FLOAT, assert_no_floor, point};
use crate::support::{Desk, number};

/// Each code with an Eb/N0 at which layered sum-product is just short of a FER of 1e-2, and the
/// most that 4 bits may lose.
const CODES: [(&str, f64, f64); 6] = [
    ("dvb-s2-normal-1/2", 0.85, 0.25),
    ("dvb-s2-normal-3/4", 2.16, 0.25),
    ("dvb-s2-short-1/2", 0.93, 0.25),
    ("dvb-s2-short-3/4", 2.33, 0.25),
    ("ccsds-c2-8176", 3.655, 0.1),
    ("ccsds-c2-8160", 3.66, 0.1),
];

fn single(name: &str) -> Desk {
    standard(name, "decoder.iterations=25")
}

/// `frame` chooses the code of a list. The design must have been generated into the folder `ib`.
fn assert_within_and_guarded(desk: &Desk, frame: &str, float_db: f64, margin_db: f64) {
    let run =
        |ebn0_db| point(desk, "ib", ebn0_db, &format!("{frame} --errors 30 --max-frames 3e4"));
    let ours = run(float_db + margin_db);
    eprintln!("    {:.2e} at {:.2} dB", number(&ours["fer"]), float_db + margin_db);
    assert!(number(&ours["fer_high"]) < 1e-2, "{ours}");
    // These curves are too steep to interpolate, so the last step above a FER of 1e-3 stands for it.
    let steps = (0..).map(|step| float_db + 0.02 * f64::from(step));
    let above = steps.take_while(|&ebn0_db| number(&run(ebn0_db)["fer"]) >= 1e-3);
    assert_no_floor(desk, frame, above.last().unwrap());
}

#[test]
fn sum_product_needs_the_stated_snrs() {
    for (name, ebn0_db, _) in CODES {
        let line = format!("ibfec simulate link.toml --set {FLOAT} --ebn0 {ebn0_db} --errors 100");
        let float = single(name).json(&line)["points"][0].take();
        eprintln!("{name}: {:.2e}", number(&float["fer"]));
        assert!(number(&float["fer_low"]) > 1e-2, "{name}: {float}");
    }
}

#[test]
fn single_codes_are_within_their_margins_and_have_no_floor() {
    for (name, ebn0_db, margin_db) in CODES {
        eprintln!("{name}:");
        let desk = single(name);
        desk.ok("ibfec generate link.toml --out ib");
        assert_within_and_guarded(&desk, "", ebn0_db, margin_db);
    }
}

#[test]
fn the_switched_preset_is_within_its_margins_and_has_no_floor() {
    let desk = preset("ldpc_dvb_s2");
    desk.ok("ibfec generate link.toml --out ib");
    for (name, ebn0_db, margin_db) in CODES.into_iter().take(2) {
        eprintln!("{name}:");
        assert_within_and_guarded(&desk, &format!("--code {name}"), ebn0_db, margin_db);
    }
}
