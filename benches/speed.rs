//! Speed and memory of the `ibfec` program, as ratios within one run.

mod support;

use std::process::Stdio;
use std::time::{Duration, Instant};

use support::{ibfec, point};

const PRESET: &str = "polar_sc_1024";

fn frames_per_second(frames: u32, options: &str) -> f64 {
    let point = point(PRESET, &format!("--ebn0 3 --errors 1e9 --max-frames {frames} {options}"));
    f64::from(frames) / point["seconds"].as_f64().expect("a point has seconds")
}

/// Seconds, and peak resident MiB where Linux tells it.
fn cost(command: &str, n: usize, options: &str) -> (f64, f64) {
    let options = format!("--set code.n={n} --set code.k={} {options}", n / 2);
    let started = Instant::now();
    let mut child = ibfec(command, PRESET, &options)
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

fn main() {
    for node in ["uniform", "lut"] {
        let options = format!("--threads 1 --set quantization.variable_node={node}");
        let reference = frames_per_second(40_000, &format!("{options} --engine reference"));
        let fast = frames_per_second(2_000_000, &options);
        println!(
            "(1024,512), {node}, one thread: fast {fast:.0} and reference {reference:.0} frames/s, ratio {:.1}",
            fast / reference
        );
    }
    // With no frames, `encode` designs the code and its tables and does nothing else.
    let [short, medium, long, longest] =
        [1024, 4096, 16_384, 65_536].map(|n| cost("encode", n, "").0);
    println!("design of (1024,512): {short:.2} s");
    println!(
        "design at 16 times the length: {:.1} times from 1024, {:.1} times from 4096",
        long / short,
        longest / medium
    );
    let (seconds, peak) = cost("simulate", 65_536, "--ebn0 1.5 --max-frames 1024");
    println!("design and simulation at n = 65536: {seconds:.1} s, peak {peak:.0} MiB");
}
