//! The check of what `explore` finds.

use serde_json::Value;

use crate::support::{Desk, number};

/// The winner's file gives its figures again: by other noise, and by new runs of the tools.
pub fn check_winner(desk: &Desk, found: &Value) {
    let (file, limits, winner) =
        (found["file"].as_str().unwrap(), &found["requirement"], &found["winner"]);
    let ebn0_db = &limits["max_ebn0_db"];
    let simulated =
        desk.json(&format!("ibfec simulate '{file}' --ebn0 {ebn0_db} --seed 77 --errors 2000"));
    assert!(number(&simulated["points"][0]["fer_high"]) < number(&limits["fer"]), "{simulated}");
    let area = desk.json(&format!("ibfec synth '{file}' --no-breakdown"));
    assert_eq!(number(&area["luts"]), number(&winner["luts"]["value"]));
    let cycles =
        number(&desk.json(&format!("ibfec cosim '{file}' --frames 48"))["cycles_per_frame"]);
    let throughput = number(&simulated["design"]["k"]) * number(&found["clock_mhz"]) / cycles;
    assert_eq!(throughput, number(&winner["throughput_mbps"]["value"]));
    assert!(throughput >= number(&limits["min_throughput_mbps"]));

    let candidates = found["candidates"].as_array().unwrap();
    let is_measured =
        |row: &&Value| row["luts"]["measured"] == true && row["ebn0_db"]["measured"] == true;
    let passing = candidates.iter().filter(is_measured).filter(|row| row["misses"][0].is_null());
    assert_eq!(
        passing.map(|row| number(&row["luts"]["value"])).reduce(f64::min),
        Some(number(&area["luts"]))
    );
    assert_eq!(found["min_sum"]["settings"]["quantization.method"], "min-sum");
    let saving = 1.0 - number(&area["luts"]) / number(&found["min_sum"]["luts"]["value"]);
    assert_eq!(number(&found["saving"]), saving);
    assert!(candidates.len() > 2 * number(&found["synthesized"]) as usize);
}
