//! Searches from an empty cache, and then measures each winner again with another seed.

mod support;

use std::time::Instant;

use serde_json::Value;
use support::{ibfec, is_wanted, json, point};

const POLAR: &str = "[code]\nfamily = 'polar'\nn = 256\nk = 128\ndesign_ebn0_db = 3\n";

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = |name: &str| folder.path().join(name).display().to_string();
    std::fs::write(path("polar.toml"), POLAR).expect("it is written");
    let wifi = support::standard("wifi-648-5/6", None);
    for (name, design, ebn0_db, throughput) in [
        ("polar", path("polar.toml"), 4.0, 40),
        ("list", path("polar.toml"), 3.65, 20),
        ("wifi", wifi.clone(), 4.5, 40),
        ("close", wifi, 4.36, 40),
    ] {
        if !is_wanted(name) {
            continue;
        }
        let best = path(&format!("{name}_best.toml"));
        let options =
            format!("--fer 1e-3 --max-ebn0 {ebn0_db} --min-throughput {throughput} --out {best}");
        let started = Instant::now();
        let output = ibfec("explore", &design, &options).env("XDG_CACHE_HOME", path(name)).output();
        let (seconds, output) = (started.elapsed().as_secs_f64(), output.expect("ibfec runs"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let found: Value = serde_json::from_slice(&output.stdout).expect("ibfec prints JSON");
        let screened = found["candidates"].as_array().map_or(0, Vec::len);
        println!(
            "{name}, by {ebn0_db} dB at {throughput} Mb/s: {seconds:.0} s; {screened} screened, {} simulated, \
             {} synthesized, {} unsettled; saving {}",
            found["simulated"], found["synthesized"], found["unsettled"], found["saving"]
        );
        for kind in ["min_sum", "tables"] {
            let row = &found[kind];
            println!(
                "  {kind}: {} LUTs, {} dB, {}",
                row["luts"]["value"], row["ebn0_db"]["value"], row["settings"]
            );
        }
        let fresh = point(&best, &format!("--ebn0 {ebn0_db} --seed 2026 --errors 2000"));
        let cosim = json("cosim", &best, "");
        println!(
            "  the winner again: FER {} (to {}), {} LUTs, {} cycles a frame, {} mismatches",
            fresh["fer"],
            fresh["fer_high"],
            json("synth", &best, "--no-breakdown")["luts"],
            cosim["cycles_per_frame"],
            cosim["mismatches"]
        );
    }
}
