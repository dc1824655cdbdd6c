//! List decoders and sliding windows: their loss against floating point, their cycles and their
//! area.

mod support;

use support::{crossing, is_wanted, json};

const PAPER: &str = "papers/shah_list";
const FLOAT: &str = "--set quantization.method=float";

/// Each code is its length, the errors to count, and SNRs at which floating point is a little above
/// each FER.
fn lists(size: usize, codes: &[(usize, u32, [f64; 2])]) {
    println!("| n | List | Floating point | Default | Min-sum | The paper's |");
    for &(n, errors, starts_db) in codes {
        let code =
            format!("--set code.n={n} --set code.k={} --set decoder.list_size={size}", n / 2);
        let default = format!("{code} --set code.crc=crc16 --set code.construction=ga");
        let needed = |design, options: &str, starts_db: [f64; 2]| {
            [0, 1].map(|at| crossing(design, options, errors, [1e-2, 1e-3][at], starts_db[at]))
        };
        let float = needed("polar_scl", &format!("{default} {FLOAT}"), starts_db);
        let mut row = format!("| {n} | {size} | {:.2}, {:.2} |", float[0], float[1]);
        for (design, options) in [
            ("polar_scl", default.clone()),
            ("polar_scl", format!("{default} --set quantization.method=min-sum")),
            (PAPER, code.clone()),
        ] {
            let ours = needed(design, &options, float.map(|db| db + 0.05));
            row += &format!(" {:.2}, {:.2} |", ours[0] - float[0], ours[1] - float[1]);
        }
        println!("{row}");
    }
}

fn windows() {
    for (code, blocks, start_db) in
        [("full", 1.0, 2.5), ("window", 1.0, 3.7), ("independent", 8.0, 4.7)]
    {
        let target = 1.0 - (1.0 - 1e-3f64).powf(1.0 / blocks);
        let needed = [("sc", 0.0), ("scl", 0.2)].map(|(algorithm, gain_db)| {
            let options = format!("--set decoder.algorithm={algorithm}");
            crossing(&format!("papers/bioglio_{code}"), &options, 200, target, start_db - gain_db)
        });
        println!("| {code} | {:.2} | {:.2} |", needed[0], needed[1]);
    }
    for (target, start_db) in [(1e-2, 2.9), (1e-3, 3.7)] {
        let needed = |options: &str, start_db| {
            crossing("papers/bioglio_window", options, 1500, target, start_db)
        };
        let float = needed("", start_db);
        let [ib, min_sum] = ["ib", "min-sum"].map(|method| {
            needed(&format!("--set quantization.method={method}"), float + 0.1) - float
        });
        println!(
            "FER {target}: floating point needs {float:.2} dB; 4 bits lose {ib:.2}, and min-sum {min_sum:.2}"
        );
    }
}

fn cores() {
    let largest = "--set code.n=1024 --set code.k=512 --set code.crc=crc16";
    for (design, options) in [
        ("polar_scl", String::new()),
        ("polar_scl", format!("{largest} --set decoder.list_size=8")),
        ("polar_window", "--set code.n=256 --set code.k=64".into()),
        ("polar_window", String::new()),
        ("polar_window", "--set code.n=2048 --set code.k=512".into()),
    ] {
        let (verdict, area) = (
            json("cosim", design, &format!("{options} --frames 48")),
            support::area(design, &options),
        );
        println!(
            "{design} {options}: {} cycles, latency {}, {area}",
            verdict["cycles_per_frame"], verdict["latency_cycles"]
        );
    }
}

fn main() {
    if is_wanted("list8") {
        lists(8, &[(128, 1500, [3.2, 3.85]), (256, 500, [2.45, 2.95]), (1024, 300, [1.65, 2.0])]);
    }
    if is_wanted("list32") {
        lists(32, &[(128, 200, [2.8, 3.45])]);
    }
    if is_wanted("windows") {
        windows();
    }
    if is_wanted("cores") {
        cores();
    }
}
