//! Belief propagation on polar codes: its loss against floating point, the paper's findings, and
//! cores.

mod support;

use itertools::Itertools;
use support::{crossing, is_wanted, json};

const PRESET: &str = "polar_bp";
const PAPERS_CODE: &str = "--set code.construction=ga --set code.design_ebn0_db=0.915";
const FLOAT: &str = "--set quantization.method=float";
const MIN_SUM: &str = "--set quantization.method=min-sum";

fn losses() {
    println!(
        "| Code | Floating point | Minimum rule | 4 bits | 4-bit min-sum | 5-bit | 3 bits | No early stop |"
    );
    for (n, k, start_db) in [
        (128, 32, 2.9),
        (128, 64, 3.4),
        (128, 96, 4.3),
        (256, 64, 2.6),
        (256, 128, 2.9),
        (256, 192, 4.0),
    ] {
        let code = format!("{PAPERS_CODE} --set code.n={n} --set code.k={k}");
        let needed = |options: &str, start_db| {
            crossing(PRESET, &format!("{code} {options}"), 2000, 1e-2, start_db)
        };
        let float = needed(FLOAT, start_db);
        let losses = [
            (format!("{FLOAT} --set quantization.float_rule=min"), -0.1),
            (String::new(), 0.05),
            (MIN_SUM.to_owned(), 0.1),
            (format!("{MIN_SUM} --set quantization.bits=5"), 0.0),
            ("--set quantization.bits=3".to_owned(), 0.4),
            ("--set decoder.early_stop=false".to_owned(), 0.05),
        ]
        .map(|(options, guess_db)| format!("{:.2}", needed(&options, float + guess_db) - float));
        println!("| ({n},{k}) | {float:.2} | {} |", losses.join(" | "));
    }
}

fn paper(n: usize) {
    let uniform = |channel_bits, bits| {
        let widths =
            format!("quantization.channel_bits={channel_bits} --set quantization.bits={bits}");
        format!("{MIN_SUM} --set {widths}")
    };
    let mut rows = vec![FLOAT.to_owned()];
    rows.extend([4, 3, 2].map(|bits| format!("--set quantization.bits={bits}")));
    if n == 128 {
        rows.extend([1, 4, 6].map(|db| format!("--set quantization.design_ebn0_db={db}")));
        rows.extend([10, 20].map(|iterations| format!("--set decoder.iterations={iterations}")));
    }
    rows.extend([
        uniform(4, 4),
        uniform(5, 7),
        "--set quantization.tables=shared --set quantization.design_ebn0_db=auto".to_owned(),
    ]);
    println!("Bit error rates of ({n},{}) at 1, 2, 3, 4 and 5 dB", n / 2);
    for options in rows {
        let budget = "--ebn0 1:1:5 --errors 400 --max-frames 1e6";
        let result =
            json("simulate", &format!("papers/yamada_{n}"), &format!("{budget} {options}"));
        let points = result["points"].as_array().expect("a result has points").iter();
        let rates =
            points.map(|point| format!("{:.1e}", point["ber"].as_f64().expect("it has a BER")));
        println!("| {options} | {} |", rates.format(" | "));
    }
}

fn cores() {
    for (design, options) in [
        (PRESET, ""),
        (PRESET, MIN_SUM),
        (PRESET, "--set hardware.architecture=parallel --set hardware.input_bytes=32"),
        (PRESET, "--set decoder.algorithm=sc"),
    ] {
        let cycles =
            json("cosim", design, &format!("{options} --frames 48"))["cycles_per_frame"].take();
        let luts = support::area(design, options)["luts"].take();
        let [often, seldom] = [(1e-2, 3.0), (1e-3, 3.8)]
            .map(|(target, start_db)| crossing(design, options, 1000, target, start_db));
        let point = support::point(design, &format!("{options} --ebn0 {seldom:.2}"));
        let iterations = &point["mean_iterations"];
        println!("| {options} | {luts} | {cycles} | {often:.2}, {seldom:.2} | {iterations} |");
    }
}

fn main() {
    if is_wanted("losses") {
        losses();
    }
    if is_wanted("paper") {
        [128, 256].into_iter().for_each(paper);
    }
    if is_wanted("cores") {
        cores();
    }
}
