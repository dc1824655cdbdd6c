//! The table of cores: each preset beside its min-sum twin, routed on an ECP5.

mod support;

use itertools::Itertools;
use serde_json::Value;
use support::{area, crossing, ibfec, is_wanted};

/// Each with an SNR at which its FER is near 1e-3. The slowest to route come last.
const PRESETS: [(&str, f64); 9] = [
    ("polar_sc_small", 4.3),
    ("polar_sc_1024", 3.1),
    ("polar_window", 3.9),
    ("polar_scl", 3.1),
    ("polar_bp", 3.9),
    ("ldpc_folded", 3.1),
    ("ldpc_layered", 4.3),
    ("polar_sc_unrolled", 4.3),
    ("ldpc_parallel", 4.9),
];
const ERRORS: u32 = 1000;

/// A core that misses its clock still has its figures.
fn routed(preset: &str, options: &str) -> Value {
    let target = if preset == "polar_sc_1024" { "--set hardware.target=ecp5" } else { "" };
    let options = format!("{options} {target} --route --no-breakdown");
    let output = ibfec("synth", preset, &options).output().expect("ibfec runs");
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

fn row(preset: &str, start_db: f64, method: &str) -> String {
    let options = format!("--set quantization.method={method}");
    let needed = crossing(preset, &options, ERRORS, 1e-3, start_db);
    let (series_7, ecp5) = (area(preset, &options), routed(preset, &options));
    let resources = |area: &Value| {
        ["luts", "flip_flops", "block_rams"].map(|field| &area[field]).iter().join(" | ")
    };
    let [mhz, mbps] =
        ["fmax_mhz", "throughput_mbps"].map(|field| ecp5[field].as_f64().expect("it is routed"));
    format!(
        "| `{preset}` | {method} | {needed:.2} | {} | {} | {mhz:.0} | {mbps:.1} | {} | {} |",
        resources(&series_7),
        resources(&ecp5),
        ecp5["cycles_per_frame"],
        ecp5["latency_cycles"]
    )
}

fn main() {
    println!(
        "| Preset | Method | dB | 7-series LUTs | Flip-flops | Block RAMs | ECP5 LUTs | Flip-flops \
         | Block RAMs | MHz | Mb/s | Cycles | Latency |\n{}|",
        "|---".repeat(13)
    );
    for (preset, start_db) in PRESETS.into_iter().filter(|row| is_wanted(row.0)) {
        let (ours, twin) =
            rayon::join(|| row(preset, start_db, "ib"), || row(preset, start_db + 0.1, "min-sum"));
        println!("{ours}\n{twin}");
    }
}
