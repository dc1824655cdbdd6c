//! What layered decoders lose against sum-product, their error floor, and their cores.

mod support;

use itertools::Itertools;
use rayon::prelude::*;
use support::{area, crossing_in_steps, generated, is_wanted, json, standard};

/// Each with its parity rows, an SNR at which sum-product is near a FER of 1e-2, and the step in dB
/// that suits its curve.
const CODES: [(&str, Option<u32>, f64, f64); 8] = [
    ("wifi-648-5/6", None, 3.9, 0.2),
    ("wifi-1944-1/2", None, 1.7, 0.1),
    ("wimax-576-1/2", None, 2.2, 0.2),
    ("wimax-2304-5/6", None, 3.5, 0.1),
    ("5g-bg1-z96", Some(6), 3.4, 0.1),
    ("5g-bg1-z96", Some(24), 1.3, 0.1),
    ("5g-bg1-z96", Some(46), 0.6, 0.1),
    ("5g-bg2-z96", Some(42), 0.4, 0.1),
];
/// Each with an SNR at which sum-product is near a FER of 1e-2, a step in dB, and the errors to
/// count. A steeper curve needs fewer.
const SATELLITE_CODES: [(&str, f64, f64, u32); 6] = [
    ("dvb-s2-normal-1/2", 0.85, 0.02, 40),
    ("dvb-s2-normal-3/4", 2.16, 0.02, 40),
    ("dvb-s2-short-1/2", 0.93, 0.04, 100),
    ("dvb-s2-short-3/4", 2.34, 0.04, 100),
    ("ccsds-c2-8176", 3.65, 0.03, 200),
    ("ccsds-c2-8160", 3.66, 0.03, 200),
];
const MIN_SUM: &str = "--set quantization.method=min-sum";

fn losses() {
    for (name, parity_rows, start_db, step_db) in CODES {
        let design = standard(name, parity_rows);
        let needed = |options: &str, more: u32, starts_db: [f64; 2]| {
            [(1e-2, 150, starts_db[0]), (1e-3, 50, starts_db[1])].map(|(fer, errors, start_db)| {
                crossing_in_steps(&design, options, more * errors, fer, start_db, step_db)
            })
        };
        let more = if step_db > 0.1 {
            6
        } else if parity_rows.is_none() {
            4
        } else {
            1
        };
        let float =
            needed("--set quantization.method=float", more, [start_db, start_db + 2.0 * step_db]);
        let cells = ["", MIN_SUM, "--set quantization.bits=3"].map(|options| {
            let ours = needed(options, 2 * more, float.map(|db| db + 0.1));
            format!("{:.2}, {:.2}", ours[0] - float[0], ours[1] - float[1])
        });
        println!(
            "| {name} {parity_rows:?} | {:.2} | {} |",
            float.iter().format(", "),
            cells.join(" | ")
        );
    }
}

fn satellite() {
    for (name, start_db, step_db, errors) in SATELLITE_CODES {
        let design = standard(name, None);
        let needed = |design: &str, options: &str, errors, start_db| {
            crossing_in_steps(design, options, errors, 1e-2, start_db, step_db)
        };
        let long = "--set decoder.iterations=25";
        let float = format!("{long} --set quantization.method=float");
        let float = needed(&design, &float, errors, start_db);
        let losses = ["", MIN_SUM].map(|options| {
            let finished = generated(&design, &format!("{long} {options}"));
            needed(&finished, "", 2 * errors, float + 0.05) - float
        });
        println!("| {name} | {float:.2} | {:.2} |", losses.iter().format(" | "));
    }
}

fn floor() {
    let design = standard("wifi-648-5/6", None);
    let wide = format!("{MIN_SUM} --set quantization.bits=6");
    for options in [&wide, ""] {
        println!(
            "| {options} | {:.2} |",
            crossing_in_steps(&design, options, 100, 1e-6, 5.35, 0.2)
        );
    }
}

fn cores() {
    let cores = ["ldpc_layered".to_owned(), standard("wifi-648-5/6", None)];
    let row = |design: &String| {
        let k = json("inspect", design, "")["code"]["k"].as_f64().expect("a code has k");
        let cycles = json("cosim", design, "--frames 48")["cycles_per_frame"].as_f64();
        let (cycles, area) = (cycles.expect("it is measured"), area(design, ""));
        let density = 1000.0 * k / cycles / area["luts"].as_f64().expect("it has LUTs");
        format!(
            "| {design} | {cycles} | {} | {} | {density:.3} |",
            area["luts"], area["block_rams"]
        )
    };
    println!("{}", cores.par_iter().map(row).collect::<Vec<_>>().join("\n"));
}

fn main() {
    let parts =
        [("losses", losses as fn()), ("satellite", satellite), ("floor", floor), ("cores", cores)];
    for (part, run) in parts {
        if is_wanted(part) {
            run();
        }
    }
}
