//! Sends a text over a noisy channel, through the bit-exact model of a core.
//!
//!     cargo run --release --example link -- [DESIGN]

use ibfec::{Design, Error};
use rand::SeedableRng;
use rand_distr::{Distribution, Normal};

const PRESET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/configs/polar_sc_small.toml");
const TEXT: &str = "Coarse messages, small cores.";
const EBN0_DB: f64 = 5.0;

/// The text that arrives, and how many transmitted bits the noise inverted.
fn send(path: &str, text: &str) -> Result<(String, usize), Error> {
    // The second argument takes what `--set` does, such as "quantization.bits=3".
    let design = Design::load(path, &[])?;
    let (k, n) = (design.message_bits(), design.transmitted_bits());
    let variance = n as f64 / k as f64 / (2.0 * 10f64.powf(EBN0_DB / 10.0));
    let noise = Normal::new(0.0, variance.sqrt()).expect("the variance is finite");
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);

    let mut bits: Vec<bool> =
        text.bytes().flat_map(|byte| (0..8).map(move |at| byte >> at & 1 == 1)).collect();
    bits.resize(bits.len().next_multiple_of(k), false);
    let (mut decoded, mut inverted) = (Vec::new(), 0);
    for message in bits.chunks(k) {
        let mut llrs = Vec::new();
        for bit in design.encode(message)? {
            // The bit 0 is sent as +1, so a positive LLR speaks for it.
            let received = if bit { -1.0 } else { 1.0 } + noise.sample(&mut rng);
            inverted += usize::from((received < 0.0) != bit);
            llrs.push(2.0 * received / variance);
        }
        decoded.extend(design.decode(&llrs)?);
    }
    let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    let bytes: Vec<u8> = decoded.chunks(8).take(text.len()).map(byte).collect();
    Ok((String::from_utf8_lossy(&bytes).into_owned(), inverted))
}

fn main() {
    match send(&std::env::args().nth(1).unwrap_or(PRESET.to_owned()), TEXT) {
        Ok((text, inverted)) => {
            println!("The noise inverted {inverted} bits, and this arrived: {text}")
        }
        Err(error) => {
            eprintln!("error: {error}");
            std::process::exit(2);
        }
    }
}

#[test]
fn the_text_arrives_in_spite_of_the_noise() {
    let (text, inverted) = send(PRESET, TEXT).unwrap();
    assert!(text == TEXT && inverted > 5, "{inverted}: {text}");
    assert!(send("absent.toml", TEXT).unwrap_err().to_string().contains("cannot read"));
}
