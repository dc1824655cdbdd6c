//! The standards' known frames, from the reference data.

use itertools::Itertools;
use serde_json::Value;

use crate::support::designs::standard;
use crate::support::{number, reference_data};

pub fn cases(file: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(reference_data(&format!("vectors/{file}.jsonl"))).unwrap();
    let cases = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect_vec();
    assert!(!cases.is_empty());
    cases
}

pub fn count(case: &Value, field: &str) -> usize {
    number(&case[field]) as usize
}

/// Expands hexadecimal, whose first bit is the top one of its first digit.
pub fn bits(hex: &str, length: usize) -> String {
    let mut digits = hex.chars().map(|digit| format!("{:04b}", digit.to_digit(16).unwrap()));
    digits.join("")[..length].to_owned()
}

/// A known frame of DVB-S2 or of CCSDS C2.
pub struct SatelliteFrame {
    pub code: String,
    pub message: String,
    pub parity: String,
}

pub fn satellite_frames() -> Vec<SatelliteFrame> {
    let frame = |case: &Value| {
        let text = |field: &str| case[field].as_str().unwrap();
        let code = match text("code") {
            "dvbs2_ldpc" => format!("dvb-s2-{}-{}", text("frame"), text("rate")),
            _ => format!("ccsds-c2-{}", case["n"]),
        };
        let (k, parity_bits) = (count(case, "k"), count(case, "parity_bits"));
        let (message, parity) = (bits(text("message"), k), bits(text("parity"), parity_bits));
        SatelliteFrame { code, message, parity }
    };
    cases("dvbs2").iter().map(frame).collect()
}

/// A core of the code alone gives each chosen frame, since it equals a model that does.
pub fn assert_cores_encode_satellite_frames(is_chosen: fn(&str) -> bool) {
    let frames =
        satellite_frames().into_iter().filter(|frame| is_chosen(&frame.code)).collect_vec();
    assert!(!frames.is_empty());
    for SatelliteFrame { code, message, parity } in frames {
        let desk = standard(&code, "quantization.method=float");
        desk.write("message.txt", &message);
        let word = desk.ok("ibfec encode link.toml message.txt");
        assert!(word.trim() == message + &parity, "{code}");
        let verdict = desk.json("ibfec cosim link.toml --encoder --replay message.txt");
        assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&1.into(), &0.into()), "{code}");
    }
}
