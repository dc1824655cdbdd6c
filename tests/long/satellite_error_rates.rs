//! The losses and the error floors of the decoders for DVB-S2 and CCSDS C2, at 25 iterations.

use crate::support::designs::{preset, standard};
use crate::support::error_rates::{FLOAT, assert_no_floor, point};
use crate::support::{Desk, number};

struct Family {
    /// Each with an Eb/N0 at which layered sum-product is just short of a FER of 1e-2.
    codes: &'static [(&'static str, f64)],
    /// The most that 4 bits may lose, and the errors that it takes to show that.
    margin_db: f64,
    errors: u32,
}

const NORMAL_FRAMES: Family = Family {
    codes: &[("dvb-s2-normal-1/2", 0.85), ("dvb-s2-normal-3/4", 2.16)],
    margin_db: 0.25,
    errors: 30,
};
const SHORT_FRAMES: Family =
    Family { codes: &[("dvb-s2-short-1/2", 0.93), ("dvb-s2-short-3/4", 2.33)], ..NORMAL_FRAMES };
const NEAR_EARTH: Family = Family {
    codes: &[("ccsds-c2-8176", 3.655), ("ccsds-c2-8160", 3.655)],
    margin_db: 0.1,
    errors: 400,
};

impl Family {
    fn check_single_codes(&self) {
        for &(name, float_db) in self.codes {
            let desk = standard(name, "decoder.iterations=25");
            let options = format!("--set {FLOAT} --ebn0 {float_db} --errors {}", self.errors);
            let float =
                desk.json(&format!("ibfec simulate link.toml {options}"))["points"][0].take();
            eprintln!("{name}: sum-product has {:.2e}", number(&float["fer"]));
            assert!(number(&float["fer_low"]) > 1e-2, "{float}");
            desk.ok("ibfec generate link.toml --out ib");
            self.assert_within_and_guarded(&desk, "", float_db);
        }
    }

    /// `frame` chooses the code of a list. The design must have been generated into `ib`.
    fn assert_within_and_guarded(&self, desk: &Desk, frame: &str, float_db: f64) {
        let options =
            format!("{frame} --errors {} --max-frames {}", self.errors, 1000 * self.errors);
        let run = |ebn0_db| point(desk, "ib", ebn0_db, &options);
        let ours = run(float_db + self.margin_db);
        eprintln!("    {:.2e} at {} dB more", number(&ours["fer"]), self.margin_db);
        assert!(number(&ours["fer_high"]) < 1e-2, "{ours}");
        // The curves are too steep to interpolate, so the last step above 1e-3 stands for that FER.
        let steps = (0..).map(|step| float_db + 0.02 * f64::from(step));
        let above = steps.take_while(|&ebn0_db| number(&run(ebn0_db)["fer"]) >= 1e-3);
        assert_no_floor(desk, frame, above.last().unwrap());
    }
}

#[test]
fn normal_frames() {
    NORMAL_FRAMES.check_single_codes();
}

#[test]
fn short_frames() {
    SHORT_FRAMES.check_single_codes();
}

#[test]
fn near_earth() {
    NEAR_EARTH.check_single_codes();
}

#[test]
fn the_switched_preset() {
    let desk = preset("ldpc_dvb_s2");
    desk.ok("ibfec generate link.toml --out ib");
    for &(name, float_db) in NORMAL_FRAMES.codes {
        eprintln!("{name}:");
        NORMAL_FRAMES.assert_within_and_guarded(&desk, &format!("--code {name}"), float_db);
    }
}
