//! The outside client, which drives a core with cocotbext-axi.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Desk, PROJECT};

/// Gives frames of input bytes the results that `decode` has for them, with these `options`.
pub fn cases(desk: &Desk, frames: &[Vec<i32>], options: &str) -> Vec<Value> {
    let line = |bytes: &Vec<i32>| bytes.iter().map(|&byte| f64::from(byte) / 8.0).join(" ");
    desk.write("frames.txt", &frames.iter().map(line).join("\n"));
    let decoded = desk.json(&format!("ibfec decode core/design.json frames.txt {options}"));
    let case = |(index, bytes): (usize, &Vec<i32>)| {
        let iterations = decoded["iterations"][index].as_u64().unwrap_or(0);
        let status = iterations << 8 | u64::from(decoded["checks_hold"][index] != false);
        json!({"bytes": bytes, "message": decoded["frames"][index], "status": status})
    };
    frames.iter().enumerate().map(case).collect()
}

/// Sends `cases` through the core in the folder `core`, and returns the cycles that they took. Each
/// stream pauses in this share of the cycles.
pub fn drive(desk: &Desk, cases: &[Value], pauses: f64) -> f64 {
    desk.write("cases.json", &json!({"cases": cases, "pauses": pauses}).to_string());
    desk.ok(&format!("'{PROJECT}/.venv/bin/python' -B '{PROJECT}/tests/outside/axi_client.py'"));
    desk.read("cycles.txt").parse().unwrap()
}
