//! Speed and memory of the `ibfec` program, as ratios within one run.

mod support;

use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use support::{cost, is_wanted, ldpc_design, point, published, standard};

const PRESET: &str = "polar_sc_1024";
/// With no frames, this command designs the code and its tables and does nothing else.
const DESIGN: &str = "decode";

/// Times both engines on one thread. `frames` is the number that the reference engine decodes.
fn compare_engines(title: &str, design: &str, frames: u32, options: &str) {
    let [fast, reference] =
        [("fast", 50 * frames), ("reference", frames)].map(|(engine, frames)| {
            let options = format!(
                "--threads 1 --engine {engine} --errors 1e9 --max-frames {frames} {options}"
            );
            f64::from(frames)
                / point(design, &options)["seconds"].as_f64().expect("a point has seconds")
        });
    println!(
        "{title}: fast {fast:.0} and reference {reference:.0} frames/s, ratio {:.1}",
        fast / reference
    );
}

fn polar() {
    compare_engines("(1024,512), wired", PRESET, 40_000, "--ebn0 3");
    for node in ["uniform", "lut"] {
        let options = format!("--ebn0 3 --set quantization.variable_node={node}");
        compare_engines(&format!("(1024,512), {node}"), PRESET, 40_000, &options);
    }
    let list = "--ebn0 2 --set decoder.algorithm=scl --set code.crc=crc16";
    compare_engines("(1024,512), list 8", PRESET, 1600, list);
    let cost = |command, n: usize, options| {
        cost(command, PRESET, &format!("--set code.n={n} --set code.k={} {options}", n / 2))
    };
    let [short, medium, long, longest] =
        [1024, 4096, 16_384, 65_536].map(|n| cost(DESIGN, n, "").0);
    println!("design of (1024,512): {short:.2} s");
    println!(
        "design at 16 times the length: {:.1} times from 1024, {:.1} times from 4096",
        long / short,
        longest / medium
    );
    let (seconds, peak) = cost("simulate", 65_536, "--ebn0 1.5 --max-frames 1024");
    println!("design and simulation at n = 65536: {seconds:.1} s, peak {peak:.0} MiB");
}

/// A random matrix of column degree 3 and rate 1/2, which has no structure for an encoder to use.
fn random_alist(n: usize) -> String {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut columns, mut rows) = (vec![Vec::new(); n], Vec::new());
    for _ in 0..3 {
        let mut order = (0..n).collect_vec();
        order.shuffle(&mut rng);
        for row in order.chunks(6) {
            rows.push(row.iter().map(|column| column + 1).join(" "));
            row.iter().for_each(|&column| columns[column].push(rows.len()));
        }
    }
    let columns = columns.iter().map(|rows| rows.iter().join(" ")).join("\n");
    let degrees = "3 ".repeat(n) + "\n" + &"6 ".repeat(n / 2);
    format!("{n} {}\n3 6\n{degrees}\n{columns}\n{}\n", n / 2, rows.join("\n"))
}

fn ldpc() {
    let ethernet = published("10GBPS-ETHERNET_1723_2048");
    compare_engines("Ethernet code, 4 bits", &ethernet, 3200, "--ebn0 4");
    println!("design of its decoder: {:.2} s", cost(DESIGN, &ethernet, "").0);
    let matrix = format!("{}/random.alist", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&matrix, random_alist(64_800)).expect("it is written");
    let (seconds, peak) =
        cost("simulate", &ldpc_design("random", &matrix), "--ebn0 3 --max-frames 64");
    println!("loading, encoding and decoding at n = 64800: {seconds:.1} s, peak {peak:.0} MiB");
}

fn layered() {
    compare_engines("Wi-Fi (648,540), layered", "ldpc_layered", 20_000, "--ebn0 4");
    compare_engines(
        "5G NR (4224,2112), layered",
        &standard("5g-bg1-z96", Some(24)),
        640,
        "--ebn0 1.7",
    );
    let (seconds, peak) = cost(DESIGN, &standard("5g-bg1-z384", None), "");
    println!("design of the largest 5G NR decoder: {seconds:.1} s, peak {peak:.0} MiB");
    let (seconds, peak) = cost("inspect", "ldpc_5g", "");
    println!("design and timing of all of 5G NR: {seconds:.1} s, peak {peak:.0} MiB");
}

fn satellite() {
    let (seconds, peak) = cost("inspect", "ldpc_dvb_s2", "");
    println!("design and timing of DVB-S2's normal frames: {seconds:.1} s, peak {peak:.0} MiB");
}

fn bp() {
    for ebn0_db in [3, 4] {
        let title = format!("(256,128), belief propagation at {ebn0_db} dB");
        compare_engines(&title, "polar_bp", 10_000, &format!("--ebn0 {ebn0_db}"));
    }
    println!("design of its decoder: {:.2} s", cost(DESIGN, "polar_bp", "").0);
    let (seconds, peak) = cost(DESIGN, "papers/yamada_256", "");
    println!("design of the paper's decoder at n = 256: {seconds:.1} s, peak {peak:.0} MiB");
}

fn main() {
    let parts = [
        ("polar", polar as fn()),
        ("bp", bp),
        ("ldpc", ldpc),
        ("layered", layered),
        ("satellite", satellite),
    ];
    for (part, run) in parts {
        if is_wanted(part) {
            run();
        }
    }
}
