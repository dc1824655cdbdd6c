//! What LDPC decoders lose against sum-product, by simulation, and their area.

mod support;

use itertools::Itertools;
use support::{STEP_DB, area, crossing, crossing_in_steps, is_wanted, published};

/// This code's FER falls tenfold in 0.1 dB.
const STEEP: &str = "MACKAY_4000_8000";
const NODES: [(&str, &str); 6] = [
    ("min/uniform", "check_node=min"),
    ("min/threshold", "variable_node=threshold"),
    ("uniform/uniform", "check_node=uniform"),
    ("threshold/threshold", "check_node=threshold --set quantization.variable_node=threshold"),
    ("min/lut", "variable_node=lut"),
    ("min-sum", "method=min-sum"),
];

/// `targets` are each a FER, an SNR at which sum-product is a little above it, and the errors to
/// count.
fn losses(matrix: &str, iterations: u32, targets: &[(f64, f64, u32)], nodes: &[(&str, &str)]) {
    let design = published(matrix);
    let step_db = if matrix == STEEP { 0.05 } else { STEP_DB };
    let needed = |set: &str, starts_db: &[f64], more: u32| {
        let options = format!("--set decoder.iterations={iterations} --set quantization.{set}");
        let at = |(&(fer, _, errors), &start_db)| {
            crossing_in_steps(&design, &options, more * errors, fer, start_db, step_db)
        };
        targets.iter().zip(starts_db).map(at).collect_vec()
    };
    let float = needed("method=float", &targets.iter().map(|target| target.1).collect_vec(), 1);
    println!(
        "{matrix}, {iterations} iterations: sum-product needs {:.2} dB",
        float.iter().format(", ")
    );
    for (name, set) in nodes {
        let row = [(4, -0.15), (3, -0.05)].map(|(bits, guess_db)| {
            let starts_db = float.iter().map(|db| db + guess_db).collect_vec();
            let ours = needed(&format!("{set} --set quantization.bits={bits}"), &starts_db, 2);
            format!("{:.3}", ours.iter().zip(&float).map(|(ours, float)| ours - float).format(", "))
        });
        println!("| {name} | {} |", row.join(" | "));
    }
}

fn areas() {
    let design = published("MACKAY_504_1008");
    let parallel = "--set code.n=24 --set code.checks=12 --set quantization.internal_bits=8";
    for (bits, (name, set)) in [4, 3].into_iter().cartesian_product([NODES[0], NODES[1], NODES[5]])
    {
        let options = format!("--set quantization.bits={bits} --set quantization.{set}");
        let needed = crossing(&design, &options, 1000, 1e-3, 2.8);
        let folded = &area(&design, &options)["luts"];
        let whole = &area("ldpc_parallel", &format!("{parallel} {options}"))["luts"];
        println!("| {bits} | {name} | {needed:.2} | {folded} | {whole} |");
    }
}

fn main() {
    if is_wanted("ethernet") {
        let targets = [(1e-2, 3.7, 500), (1e-3, 3.9, 200), (1e-4, 4.1, 60)];
        losses("10GBPS-ETHERNET_1723_2048", 10, &targets, &NODES[..2]);
        losses("10GBPS-ETHERNET_1723_2048", 10, &[(1e-2, 3.7, 1000)], &NODES[2..]);
    }
    if is_wanted("irregular") {
        let nodes = [NODES[0], NODES[5]];
        losses("WIFI_540_648", 20, &[(1e-2, 3.9, 1000), (1e-3, 4.2, 300)], &nodes);
        losses("WIMAX_288_576", 20, &[(1e-2, 2.2, 1000), (1e-3, 2.6, 300)], &nodes);
    }
    if is_wanted("mackay") {
        losses(STEEP, 50, &[(3e-2, 1.35, 100)], &NODES);
    }
    if is_wanted("area") {
        areas();
    }
}
