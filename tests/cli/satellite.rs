//! The codes of DVB-S2 and CCSDS C2. Their longer tests are in `tests/long`.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::cores::check_core;
use crate::support::designs::standard;
use crate::support::encoder_sweeps::accumulator_matrix;
use crate::support::error_rates::count;
use crate::support::vectors::{assert_cores_encode_satellite_frames, satellite_frames};
use crate::support::{Desk, finish};

const QUICK: &str =
    "quantization.method=min-sum quantization.design_ebn0_db=4 decoder.iterations=2";

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn the_model_gives_the_known_frames() {
    for frame in satellite_frames() {
        let desk = standard(&frame.code, "quantization.method=float");
        let word = finish(&mut desk.command("ibfec encode link.toml"), &frame.message).expect(0);
        assert!(word.stdout.trim() == frame.message + &frame.parity, "{}", frame.code);
    }
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn an_encoder_core_gives_a_known_frame() {
    assert_cores_encode_satellite_frames(|code| code == "dvb-s2-short-3/4");
}

#[test]
fn a_layered_core_takes_an_accumulator_in_the_order_of_its_frame() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for (z, units) in [(12, 4), (9, 9)] {
        let desk = Desk::with_design(&format!(
            "code.family=ldpc code.file=h decoder.algorithm=layered hardware.parallelism={units} \
             hardware.bit_order=msb-first {QUICK}"
        ));
        desk.write("h", &accumulator_matrix(&mut rng, 6, z));
        assert_eq!(desk.json("ibfec inspect link.toml")["code"]["lifting_size"], z);
        check_core(&desk);
    }
}

#[test]
fn a_layered_core_adds_the_virtual_fill() {
    let desk = standard("ccsds-c2-8160", &format!("hardware.parallelism=7 {QUICK}"));
    assert_eq!(desk.json("ibfec cosim link.toml --frames 24")["mismatches"], 0);
}

/// Layered sum-product has a FER of 1e-2 at 0.96 dB and at 3.67 dB.
#[test]
fn four_bits_are_within_their_margins() {
    for (name, ebn0_db) in [("dvb-s2-short-1/2", 0.96 + 0.25), ("ccsds-c2-8160", 3.67 + 0.1)] {
        let desk = standard(name, "decoder.iterations=25");
        let (errors, frames) = count(&desk, ebn0_db, "--max-frames 2e4 --errors 200");
        assert!(errors / frames < 1e-2, "{name}: {errors} in {frames}");
    }
}
