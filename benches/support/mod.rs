//! Runs the `ibfec` program for the benchmarks.

// Each benchmark uses a part of this.
#![allow(dead_code)]

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

/// The step between simulated points, unless a curve is steep.
pub const STEP_DB: f64 = 0.2;

/// `ibfec COMMAND DESIGN --json`, with `options` apart by spaces. A bare name is a preset's.
pub fn ibfec(command: &str, design: &str, options: &str) -> Command {
    let path =
        if design.contains('.') { design.to_owned() } else { format!("configs/{design}.toml") };
    let mut ibfec = Command::new(env!("CARGO_BIN_EXE_ibfec"));
    ibfec.args([command, &path, "--json"]).args(options.split_whitespace());
    ibfec
}

pub fn json(command: &str, design: &str, options: &str) -> Value {
    let output = ibfec(command, design, options).output().expect("ibfec runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).expect("ibfec prints JSON")
}

/// Designs the tables once, and returns the path of their `design.json`. The next call replaces it.
pub fn generated(design: &str, options: &str) -> String {
    let folder = format!("{}/generated", env!("CARGO_TARGET_TMPDIR"));
    json("generate", design, &format!("{options} --out {folder}"));
    format!("{folder}/design.json")
}

/// Synthesizes for 7-series, whatever part the design names.
pub fn area(design: &str, options: &str) -> Value {
    json("synth", design, &format!("{options} --set hardware.target=xc7 --no-breakdown"))
}

/// The first point of a simulation.
pub fn point(design: &str, options: &str) -> Value {
    json("simulate", design, options)["points"][0].take()
}

/// Returns the Eb/N0 at which the FER crosses `target`, between two simulated points on a log
/// scale.
pub fn crossing(design: &str, options: &str, errors: u32, target: f64, start_db: f64) -> f64 {
    crossing_in_steps(design, options, errors, target, start_db, STEP_DB)
}

pub fn crossing_in_steps(
    design: &str,
    options: &str,
    errors: u32,
    target: f64,
    start_db: f64,
    step_db: f64,
) -> f64 {
    let ln_fer = |ebn0_db: f64| {
        let options = format!("{options} --ebn0 {ebn0_db:.2} --errors {errors} --max-frames 1e9");
        point(design, &options)["fer"].as_f64().expect("a point has a FER").ln()
    };
    let (target, mut at) = (target.ln(), (100.0 * start_db).round() / 100.0);
    let mut here = ln_fer(at);
    let step = if here > target { step_db } else { -step_db };
    loop {
        let next = ln_fer(at + step);
        if (next > target) != (here > target) {
            return at + step * (here - target) / (here - next);
        }
        (at, here) = (at + step, next);
    }
}

/// Writes a design file for the LDPC code in the file `matrix`, and returns its path.
pub fn ldpc_design(name: &str, matrix: &str) -> String {
    let path = format!("{}/{name}.toml", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, format!("[code]\nfamily = 'ldpc'\nfile = {}\n", Value::from(matrix)))
        .expect("it is written");
    path
}

/// Returns the design for a matrix in the reference data.
pub fn published(matrix: &str) -> String {
    ldpc_design("published", &published_matrix(matrix))
}

pub fn published_matrix(matrix: &str) -> String {
    let folder = std::env::var("IBFEC_REFERENCE_DATA").expect("IBFEC_REFERENCE_DATA is set");
    let folder = std::path::absolute(folder).expect("it names a folder");
    format!("{}/ldpc/{matrix}.alist", folder.display())
}

/// Writes a design file for a layered decoder of a standard's code, and returns its path.
pub fn standard(name: &str, parity_rows: Option<u32>) -> String {
    let rows = parity_rows.map(|rows| format!("parity_rows = {rows}\n")).unwrap_or_default();
    let file = format!("code_{}_{}", name.replace('/', "-"), parity_rows.unwrap_or(0));
    let path = format!("{}/{file}.toml", env!("CARGO_TARGET_TMPDIR"));
    let text = format!(
        "[code]\nfamily = 'ldpc'\nstandard = '{name}'\n{rows}[decoder]\nalgorithm = 'layered'\n"
    );
    std::fs::write(&path, text).expect("it is written");
    path
}

/// Returns whether the arguments after `--` name this part of a benchmark, or name none.
pub fn is_wanted(part: &str) -> bool {
    let names: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    names.is_empty() || names.iter().any(|name| name == part)
}

/// Seconds, and peak resident MiB where Linux tells it.
pub fn cost(command: &str, design: &str, options: &str) -> (f64, f64) {
    let started = Instant::now();
    let mut child = ibfec(command, design, options)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .spawn()
        .expect("ibfec runs");
    let mut peak_kib = f64::NAN;
    while child.try_wait().expect("ibfec runs").is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok()
        });
        peak_kib = peak.unwrap_or(peak_kib);
        std::thread::sleep(Duration::from_millis(2));
    }
    assert!(child.wait().expect("ibfec runs").success());
    (started.elapsed().as_secs_f64(), peak_kib / 1024.0)
}
