//! The frames that test a core, from pure noise to saturation.

use std::ops::Range;

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_distr::StandardNormal;

use crate::channel::Awgn;
use crate::design::Design;
use crate::engine::byte_of;
use crate::quantize::InputKind;

const CORNER_BYTES: [u8; 6] = [0, 1, 0x7f, 0x80, 0x81, 0xff];

/// Draws a message, and the bytes that a core receives for it.
///
/// Only decisions are seen, and a frame that decodes hides most faults. Frames whose values are
/// strong and wrong reach the far corners of every table, so most are of that kind.
pub(super) fn random<R: Rng>(design: &Design, rng: &mut R) -> [Vec<u8>; 2] {
    let format = design.frame_format();
    let message: Vec<u8> = (0..format.k).map(|_| rng.random::<bool>().into()).collect();
    let codeword = design.code().encode(&message);
    // The codeword arrives at `offset_db` from the design SNR, and is scaled up by `gain`.
    let noisy = |offset_db: Range<f64>, gain: Range<f64>, rng: &mut R| {
        let awgn = design.awgn(design.design_ebn0_db + rng.random_range(offset_db));
        let gain = rng.random_range(gain);
        let byte = |&bit: &u8| {
            let y = 1.0 - 2.0 * f64::from(bit) + awgn.sigma * rng.sample::<f64, _>(StandardNormal);
            byte(design, awgn, gain * y, rng.random())
        };
        codeword.iter().map(byte).collect()
    };
    let mut bytes: Vec<u8> = match rng.random_range(0..20) {
        0..5 => noisy(-3.0..3.0, 1.0..1.01, rng),
        5 => noisy(-15.0..-3.0, 0.1..1.0, rng),
        6 => noisy(15.0..25.0, 4.0..8.0, rng),
        7..13 => noisy(-12.0..-2.0, 2.0..12.0, rng),
        13..17 => strong_noise(design, format.n, rng),
        17..19 => (0..format.n).map(|_| rng.random()).collect(),
        _ => (0..format.n).map(|_| CORNER_BYTES[rng.random_range(0..CORNER_BYTES.len())]).collect(),
    };
    // A HARQ buffer has long holes, which often reach its end.
    if design.hardware.input.erasures && rng.random_ratio(1, 3) {
        let start = rng.random_range(0..format.n);
        bytes[start..format.n.min(rng.random_range(start..2 * format.n))].fill(0);
    }
    [message, bytes]
}

/// Draws the bytes of an encoder's message, whose spare bits are not zeros.
pub(super) fn message(design: &Design, rng: &mut impl Rng) -> Vec<u8> {
    let ones = *[0.5, 0.5, 0.5, 0.5, 0.02, 1.0].choose(rng).expect("there are some");
    let byte = |_| (0..8).fold(0, |byte, _| byte << 1 | u8::from(rng.random_bool(ones)));
    (0..design.frame_format().k.div_ceil(8)).map(byte).collect()
}

/// Draws random signs, and magnitudes that are nearly all above some level, so that minima stay
/// high.
fn strong_noise(design: &Design, n: usize, rng: &mut impl Rng) -> Vec<u8> {
    let (thresholds, awgn) = (thresholds(design), design.awgn(design.design_ebn0_db));
    let level = rng.random_range(0..thresholds.len());
    let byte = |_| {
        let lowest = if rng.random_bool(0.05) { 0 } else { level };
        let magnitude = rng.random_range(lowest..=thresholds.len());
        let below = magnitude.checked_sub(1).map_or(0.0, |index| thresholds[index]);
        let y = below.midpoint(thresholds.get(magnitude).copied().unwrap_or(2.0 * below));
        byte(design, awgn, if rng.random() { y } else { -y }, rng.random())
    };
    (0..n).map(byte).collect()
}

fn thresholds(design: &Design) -> &[f64] {
    &design.channel.as_ref().expect("a core is quantized").thresholds
}

/// Returns the byte for the received value `y`. Bits that the core must ignore come from `filler`.
fn byte(design: &Design, awgn: Awgn, y: f64, filler: u8) -> u8 {
    let input = design.hardware.input;
    match input.kind {
        InputKind::Llr => byte_of(input, awgn.llr(y)),
        InputKind::Sample => byte_of(input, y),
        InputKind::Message => {
            let magnitudes = thresholds(design).len() + 1;
            let magnitude = thresholds(design).partition_point(|&threshold| threshold <= y.abs());
            ((2 * usize::from(filler) + usize::from(y < 0.0)) * magnitudes + magnitude) as u8
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::seq::IteratorRandom;

    use super::*;
    use crate::decoder::sc::ScDesign;
    use crate::design::Model;
    use crate::quantize::Node;
    use crate::testing::{decoder, polar};

    /// Flips one bit of one entry, anywhere in the tree, and looks for a frame that decodes
    /// otherwise.
    #[test]
    fn frames_expose_nearly_every_wrong_table_entry() {
        let design = polar(128, 64, "hardware.architecture=unrolled quantization.narrowing_db=0");
        let model = Model::new(&design);
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(12);
        let quantizer = design.input_quantizer();
        let frame = |_| quantizer.frame_of_bytes(&random(&design, &mut rng)[1]);
        let frames: Vec<_> =
            (0..4000).map(frame).map(|frame| (model.decode(&frame), frame)).collect();
        let is_exposed = |_: &usize| {
            let mut sc = decoder::<ScDesign>(&design).clone();
            let tables = sc.tree.nodes.iter_mut().filter_map(|placed| match &mut placed.node {
                Node::Lut { agree, differ } => Some(agree.iter_mut().chain(differ).flatten()),
                _ => None,
            });
            *tables.flatten().choose(&mut rng).unwrap() ^= 1 << rng.random_range(0..3);
            let mut wrong = design.clone();
            wrong.decoder = std::sync::Arc::new(sc);
            let model = Model::new(&wrong);
            frames.iter().any(|(decoded, frame)| model.decode(frame) != *decoded)
        };
        let exposed = (0..400).filter(is_exposed).count();
        eprintln!("{exposed} of 400 wrong entries are exposed");
        assert!(exposed >= 380);
    }
}
