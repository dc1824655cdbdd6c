//! The frames that test a core, from hopeless noise to saturation.

use rand::Rng;
use rand_distr::StandardNormal;

use crate::config::InputKind;
use crate::design::Design;
use crate::model::{Model, byte_of};

/// A message, and the bytes that a core receives for it.
pub(super) fn random(design: &Design, model: &Model, rng: &mut impl Rng) -> (Vec<u8>, Vec<u8>) {
    let message: Vec<u8> = (0..design.k()).map(|_| rng.random::<bool>().into()).collect();
    let codeword = model.encode(&message);
    // A frame that fails shows any wrong table entry, so most are near failing or past it.
    let (offset_db, gain) = match rng.random_range(0..20) {
        0..9 => (rng.random_range(-4.0..0.0), 1.0),
        9..12 => (rng.random_range(0.0..3.0), 1.0),
        12 | 13 => (rng.random_range(-15.0..-4.0), 1.0),
        14 => (25.0, 8.0),
        // Sure and often wrong, which reaches the tables' far corners.
        15 | 16 => (rng.random_range(-4.0..1.0), rng.random_range(1.5..6.0)),
        // Weak, so full of ties and zeros.
        17 => (0.0, rng.random_range(0.0..0.3)),
        18 => return (message, (0..design.n()).map(|_| rng.random()).collect()),
        _ => {
            let corners = [0, 1, 0x7f, 0x80, 0x81, 0xff];
            return (
                message,
                (0..design.n()).map(|_| corners[rng.random_range(0..corners.len())]).collect(),
            );
        }
    };
    let awgn = design.awgn(design.design_ebn0_db + offset_db);
    let byte = |bit: u8| {
        let y =
            gain * (1.0 - 2.0 * f64::from(bit) + awgn.sigma * rng.sample::<f64, _>(StandardNormal));
        match design.hardware.input.kind {
            InputKind::Llr => byte_of(design.hardware.input, awgn.llr(y)),
            InputKind::Sample => byte_of(design.hardware.input, y),
            InputKind::Message => message_byte(design, y, rng.random()),
        }
    };
    (message, codeword.into_iter().map(byte).collect())
}

/// The message for `y` in the low bits, and `filler` in the bits that the core must ignore.
fn message_byte(design: &Design, y: f64, filler: u8) -> u8 {
    let thresholds = design.channel.as_ref().map_or(&[][..], |channel| &channel.thresholds);
    let magnitudes = thresholds.len() + 1;
    let magnitude = thresholds.partition_point(|&threshold| threshold <= y.abs());
    (usize::from(filler) * 2 * magnitudes + usize::from(y < 0.0) * magnitudes + magnitude) as u8
}
