//! Checks on a switched design that has been generated into the folder `core`.

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::support::{Desk, number};

/// `inspect` gives a frame the cycles that `cosim` measures, which are returned.
pub fn assert_cycles_as_stated(desk: &Desk, frame: &str) -> f64 {
    let stated = desk.json(&format!("ibfec inspect core/design.json {frame}"))["frame"].take();
    let verdict = desk.json(&format!("ibfec cosim core/design.json {frame} --frames 1"));
    let measured = number(&verdict["cycles_per_frame"]);
    assert!(
        (number(&stated["cycles_per_frame"]) / measured - 1.0).abs() < 0.02,
        "{stated} {verdict}"
    );
    measured
}

/// A frame of a 5G code with all of its message bits, and the parity bits of its first `rows`.
pub struct NrFrame {
    pub name: String,
    pub rows: usize,
    pub n: usize,
    pub k: usize,
    /// The length of a frame that has all parity bits.
    pub whole_n: usize,
}

impl NrFrame {
    pub fn new(graph: usize, z: usize, rows: usize) -> Self {
        let (columns, all_rows) = if graph == 1 { (22, 46) } else { (10, 42) };
        let [n, whole_n] = [rows, all_rows].map(|rows| (columns + rows - 2) * z);
        Self { name: format!("5g-bg{graph}-z{z}"), rows, n, k: columns * z, whole_n }
    }

    pub fn options(&self) -> String {
        format!("--code {} --n {}", self.name, self.n)
    }
}

/// What became of some frames.
#[derive(Debug)]
struct Outcomes {
    errors: usize,
    /// The number of frames that were right, and yet flagged as failed.
    false_alarms: usize,
}

/// Draws messages of `k` bits, and the LLRs that they arrive as. `options` choose the frame.
pub fn noisy_frames(
    desk: &Desk,
    options: &str,
    k: usize,
    ebn0_db: f64,
    frames: usize,
    rng: &mut impl Rng,
) -> (Vec<String>, Vec<Vec<f64>>) {
    let message = |_| (0..k).map(|_| if rng.random() { '1' } else { '0' }).collect();
    let messages: Vec<String> = (0..frames).map(message).collect();
    desk.write("messages", &messages.join("\n"));
    let received = |bits: &str| {
        let variance = bits.len() as f64 / k as f64 / 2.0 / 10_f64.powf(ebn0_db / 10.0);
        let llr = |bit: char| {
            let noise = variance.sqrt() * rng.sample::<f64, _>(StandardNormal);
            2.0 * (if bit == '0' { 1.0 } else { -1.0 } + noise) / variance
        };
        bits.chars().map(llr).collect()
    };
    let sent = desk.ok(&format!("ibfec encode core/design.json messages {options}"));
    (messages, sent.lines().map(received).collect())
}

/// Decodes frames with the same noise for any `ebn0_db`, and zeros after each up to the length `n`.
fn decode_padded(desk: &Desk, frame: &NrFrame, n: usize, ebn0_db: f64, frames: usize) -> Outcomes {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(17);
    let (messages, llrs) = noisy_frames(desk, &frame.options(), frame.k, ebn0_db, frames, &mut rng);
    let zeros = " 0".repeat(n - frame.n);
    let line = |llrs: &Vec<f64>| format!("{:.3}{zeros}", llrs.iter().format(" "));
    desk.write("frames", &llrs.iter().map(line).join("\n"));
    let decoded =
        desk.json(&format!("ibfec decode core/design.json frames --code {} --n {n}", frame.name));
    let is_right = |index: &usize| decoded["frames"][index] == messages[*index];
    let is_flagged = |index: &usize| decoded["checks_hold"][index] == Value::Bool(false);
    let right = (0..frames).filter(is_right).collect_vec();
    Outcomes {
        errors: frames - right.len(),
        false_alarms: right.into_iter().filter(is_flagged).count(),
    }
}

/// A whole frame with zeros for its unsent bits, at 0.1 dB more, beats the frame without them.
pub fn assert_zeros_cost_little(desk: &Desk, frame: &NrFrame, ebn0_db: f64, frames: usize) {
    let without = decode_padded(desk, frame, frame.n, ebn0_db, frames);
    let with = decode_padded(desk, frame, frame.whole_n, ebn0_db + 0.1, frames);
    eprintln!(
        "{} at {ebn0_db} dB: {without:?}; with zeros and 0.1 dB more: {with:?}",
        frame.options()
    );
    assert!(without.errors >= 20 && with.errors < without.errors);
    assert!(with.false_alarms <= frames / 50);
}

/// Returns the Eb/N0 for each of the falling `fers`, between the points of a rising sweep.
fn needed_db(
    desk: &Desk,
    frame: &str,
    sweep: impl Iterator<Item = f64>,
    fers: &[f64],
    errors: u32,
) -> Vec<f64> {
    let least = fers[fers.len() - 1];
    let limits =
        format!("--errors {errors} --max-frames {}", (1.5 * f64::from(errors) / least).round());
    let point = |ebn0_db: f64| {
        let line = format!("ibfec simulate core/design.json {frame} --ebn0={ebn0_db:.3} {limits}");
        (ebn0_db, number(&desk.json(&line)["points"][0]["fer"]))
    };
    let points = sweep.map(point).take_while_inclusive(|point| point.1 >= least).collect_vec();
    let crossing = |&fer: &f64| {
        let (above, below) = points.iter().tuple_windows().find(|(_, next)| next.1 < fer).unwrap();
        assert!(above.1 >= fer && below.1 > 0.0, "{frame}: {points:?}");
        above.0 + (below.0 - above.0) * (above.1 / fer).ln() / (above.1 / below.1).ln()
    };
    fers.iter().map(crossing).collect()
}

/// Returns the most dB that a `frame` of the switched design needs beyond the `single` design, at
/// any of `fers`. Both get the same noise.
pub fn loss_to_single(desk: &Desk, frame: &str, single: &Desk, fers: &[f64], errors: u32) -> f64 {
    single.ok("ibfec generate link.toml --out core");
    let summary = single.json("ibfec inspect core/design.json");
    // A curve is steeper by the root of its code's length.
    let step_db = 3.0 / number(&summary["code"]["k"]).sqrt();
    let start_db = number(&summary["design_ebn0_db"]) - (5.0 * step_db + 0.1).min(1.5);
    let sweep = (0..).map(|step| start_db + step_db * f64::from(step));
    let theirs = needed_db(single, "", sweep.clone(), fers, errors);
    let ours = needed_db(desk, frame, sweep, fers, errors);
    let losses = ours.iter().zip(&theirs).map(|(ours, theirs)| ours - theirs).collect_vec();
    eprintln!(
        "| {frame} | {:.2} | {:.2} |",
        theirs.iter().format(", "),
        losses.iter().format(", ")
    );
    losses.into_iter().fold(f64::MIN, f64::max)
}
