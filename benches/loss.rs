//! The SNR that quantized decoders need beyond exact floating point, by simulation.

mod support;

const TARGETS: [f64; 2] = [1e-2, 1e-3];
const DECODERS: [(&str, &str); 6] = [
    ("Wired", "quantization.tables=wired"),
    ("Per node", "quantization.tables=per-node"),
    ("Unrolled", "hardware.architecture=unrolled"),
    ("Min-sum", "quantization.method=min-sum"),
    ("3 bits, wired", "quantization.bits=3"),
    ("3-bit min-sum", "quantization.method=min-sum --set quantization.bits=3"),
];

fn crossings(options: &str, errors: u32, starts_db: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|at| support::crossing("polar_sc_1024", options, errors, TARGETS[at], starts_db[at]))
}

fn main() {
    println!("| Code | Floating point | {} |", DECODERS.map(|decoder| decoder.0).join(" | "));
    for (n, k, errors, starts_db) in [
        (128, 16, 4000, [3.0, 4.0]),
        (128, 32, 4000, [3.0, 4.0]),
        (128, 64, 4000, [3.3, 4.2]),
        (128, 96, 4000, [4.1, 5.0]),
        (1024, 256, 3000, [2.0, 2.5]),
        (1024, 512, 3000, [2.4, 2.85]),
        (1024, 768, 1000, [3.5, 4.05]),
    ] {
        let code = format!("--set code.n={n} --set code.k={k}");
        let float =
            crossings(&format!("{code} --set quantization.method=float"), errors, starts_db);
        let losses = DECODERS.map(|(name, set)| {
            let guess_db = if name.starts_with('3') { 0.5 } else { 0.05 };
            let needed =
                crossings(&format!("{code} --set {set}"), errors, float.map(|db| db + guess_db));
            format!("{:.2}, {:.2}", needed[0] - float[0], needed[1] - float[1])
        });
        println!("| ({n},{k}) | {:.2}, {:.2} | {} |", float[0], float[1], losses.join(" | "));
    }
}
