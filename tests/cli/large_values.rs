//! Floating point on LLRs of any size.

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::Desk;
use crate::support::designs::standard;
use crate::support::error_rates::FLOAT;

const SIZES: [&str; 5] = ["20", "37", "200", "1e10", "inf"];

/// Every floating-point decoder, under both rules.
fn decoders() -> impl Iterator<Item = Desk> {
    ["exact", "min"].into_iter().flat_map(|rule| {
        let float = format!("{FLOAT} quantization.float_rule={rule}");
        let polar = |keys| Desk::polar(64, 24, &format!("code.construction=ga {float} {keys}"));
        let ldpc = |keys| standard("wifi-648-1/2", &format!("{float} {keys}"));
        let polars = ["", "decoder.algorithm=scl", "decoder.algorithm=bp", "code.window=32"];
        polars.map(polar).into_iter().chain(["", "decoder.algorithm=flooding"].map(ldpc))
    })
}

/// A message, and the sign of each bit of its codeword.
fn codeword(desk: &Desk) -> (String, Vec<f64>) {
    let k = desk.json("ibfec inspect link.toml")["code"]["k"].as_u64().unwrap();
    let message: String = (0..k).map(|bit| if bit * bit % 7 < 2 { '1' } else { '0' }).collect();
    desk.write("message", &message);
    let word = desk.ok("ibfec encode link.toml message");
    (message, word.trim().chars().map(|bit| if bit == '0' { 1.0 } else { -1.0 }).collect())
}

fn decode(desk: &Desk, frames: impl Iterator<Item = Vec<f64>>) -> Vec<String> {
    desk.write(
        "frames",
        &frames.map(|frame| frame.iter().map(|llr| format!("{llr:e}")).join(" ")).join("\n"),
    );
    desk.ok("ibfec decode link.toml frames").lines().map(str::to_owned).collect()
}

#[test]
fn any_one_wrong_bit_is_corrected() {
    for desk in decoders() {
        let (message, signs) = codeword(&desk);
        for size in SIZES.map(|size| size.parse::<f64>().unwrap()) {
            let frames = (0..signs.len()).map(|wrong| {
                let mut llrs = signs.iter().map(|sign| sign * size).collect_vec();
                llrs[wrong] *= -1.0;
                llrs
            });
            let failures = decode(&desk, frames).iter().filter(|&bits| *bits != message).count();
            assert_eq!(failures, 0, "at {size} in {}", desk.read("link.toml"));
        }
    }
}

/// Clipping the input would pass the test above, but lose what tells weak bits from strong ones.
#[test]
fn scaled_frames_and_known_bits_keep_their_soft_values() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(60);
    for desk in decoders() {
        let (message, signs) = codeword(&desk);
        let mut noisy = |sign: &f64| 3.3 * (sign + 0.78 * rng.sample::<f64, _>(StandardNormal));
        let frames = (0..200).map(|_| signs.iter().map(&mut noisy).collect_vec()).collect_vec();
        let failures = |change: &dyn Fn(usize, f64) -> f64| {
            let changed = |frame: &Vec<f64>| {
                frame.iter().enumerate().map(|(at, &llr)| change(at, llr)).collect()
            };
            decode(&desk, frames.iter().map(changed))
                .iter()
                .filter(|&bits| *bits != message)
                .count()
        };
        let (plain, hard) = (failures(&|_, llr| llr), failures(&|_, llr| 1e3_f64.copysign(llr)));
        let design = desk.read("link.toml");
        assert!(hard > 2 * plain + 10, "{plain} and {hard} in {design}");
        for scale in [100.0, 1e10] {
            let scaled = failures(&|_, llr| scale * llr);
            assert!(scaled < plain.midpoint(hard), "{scaled} at {scale} in {design}");
        }
        let known = failures(&|at, llr| if at % 5 == 0 { signs[at] * f64::INFINITY } else { llr });
        assert!(known <= plain, "{known} with known bits in {design}");
    }
}
