//! What Yosys makes of a core.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::designs::{preset, standard, switched};
use crate::support::{Desk, number};

pub const TARGETS: [&str; 4] = ["xc7", "xcup", "ecp5", "ice40"];

pub const ROUTE: &str = "ibfec synth link.toml --route --no-breakdown";

/// Stops each core's own script where it would build what is left of the memories from flip-flops.
pub fn assert_memories_become_ram(targets: &[&str]) {
    let narrow = "hardware.parallelism=2 quantization.bits=2 quantization.internal_bits=3";
    let list = "decoder.algorithm=scl decoder.list_size=2";
    let ldpc = "code.family=ldpc code.construction=peg code.n=256 code.checks=128";
    for desk in [
        Desk::polar(256, 128, narrow),
        Desk::polar(256, 128, &format!("{narrow} {list}")),
        Desk::polar(128, 64, &format!("{narrow} decoder.algorithm=bp")),
        Desk::with_design(&format!("{narrow} {ldpc}")),
        standard("ccsds-tc-128", narrow),
    ] {
        for target in targets {
            desk.ok(&format!(
                "ibfec generate link.toml --out core --force --set hardware.target={target}"
            ));
            let (end, stop) = match *target {
                "ice40" => ("-run map_ram:", "map_ffram"),
                _ => ("-top link", " -run :map_ffram"),
            };
            let checks = "select -assert-min 2 t:*RAM* t:DP16KD t:TRELLIS_DPR16X4\n\
                select -assert-none t:$mem_v2 r:WR_PORTS>0 %i r:SIZE>=64 %i";
            desk.edit("core/flow/yosys.ys", end, &format!("{end}{stop}\n{checks}"));
            let outcome = desk.run_in("core", "yosys -q flow/yosys.ys").expect(0);
            assert!(!outcome.stderr.contains("Replacing memory"), "{}", outcome.stderr);
        }
    }
}

/// Every decoder in each of its architectures.
pub const ARCHITECTURES: [&str; 11] = [
    "sc folded",
    "sc unrolled",
    "window folded",
    "scl folded",
    "bp folded",
    "bp parallel",
    "flooding folded",
    "flooding parallel",
    "punctured folded",
    "layered folded",
    "switched folded",
];

/// A small random core with an odd k, and an odd number of bytes in each beat.
pub fn odd_core(rng: &mut impl Rng, architecture: &str) -> Desk {
    let (decoder, architecture) = architecture.split_once(' ').unwrap();
    let is_folded = architecture == "folded";
    let bits = rng.random_range(2..=4);
    let shared = format!(
        "hardware.architecture={architecture} hardware.input_bytes={} hardware.output_bytes={} \
         quantization.method={} quantization.bits={bits} quantization.internal_bits={}",
        [1, 3, 5].choose(rng).unwrap(),
        [1, 1, 3].choose(rng).unwrap(),
        ["ib", "ib", "min-sum"].choose(rng).unwrap(),
        bits + 1,
    );
    let desk = match decoder {
        // Its frames take any k.
        "switched" => {
            let interleave = format!("hardware.interleave={}", rng.random::<bool>());
            let keys = format!("hardware.parallelism=5 decoder.iterations=4 {interleave} {shared}");
            return switched(
                "5g-bg2-z3 5g-bg2-z10",
                &format!("{keys} quantization.bits=3 quantization.internal_bits=5"),
            );
        }
        "flooding" | "punctured" | "layered" => odd_ldpc_core(rng, decoder, is_folded, &shared),
        _ => odd_polar_core(rng, decoder, is_folded, &shared),
    };
    assert_eq!(number(&desk.json("ibfec inspect link.toml")["code"]["k"]) % 2.0, 1.0);
    desk
}

fn odd_polar_core(rng: &mut impl Rng, decoder: &str, is_folded: bool, shared: &str) -> Desk {
    let n = match (decoder, is_folded) {
        ("bp", false) => 16,
        (_, false) => 32,
        _ => 32 << rng.random_range(0..4),
    };
    let mut keys = match decoder {
        "window" => format!("code.window={}", n / 4),
        "scl" => "decoder.algorithm=scl decoder.list_size=2".to_owned(),
        "bp" => "decoder.algorithm=bp decoder.iterations=4".to_owned(),
        _ => format!("code.systematic={}", rng.random::<bool>()),
    };
    if is_folded {
        keys += &format!(" hardware.parallelism={}", 1 << rng.random_range(0..4));
    }
    if is_folded && decoder != "bp" {
        let tables = ["wired", "wired", "per-node"].choose(rng).unwrap();
        let interleave = decoder != "window" && rng.random();
        keys += &format!(" quantization.tables={tables} hardware.interleave={interleave}");
    } else if decoder == "sc" {
        keys += " quantization.narrowing_db=0.2";
    }
    let (k, crc) = (rng.random_range(n / 4..n / 2) | 1, ["none", "crc6"].choose(rng).unwrap());
    Desk::polar(n, k, &format!("code.construction=ga code.crc={crc} {keys} {shared}"))
}

/// Draws a core whose matrix has an odd lifting size, three block columns of message, and a
/// staircase.
fn odd_ldpc_core(rng: &mut impl Rng, decoder: &str, is_folded: bool, shared: &str) -> Desk {
    let z = if is_folded { *[9, 15, 21].choose(rng).unwrap() } else { 3 };
    let mut shift = || rng.random_range(0..z);
    let rows = ["0 -1 -1", "0 0 -1", "-1 0 0"]
        .map(|parity| format!("{} {} {} {parity}", shift(), shift(), shift()));
    let flags = if decoder == "flooding" || (decoder == "layered" && rng.random()) { 1 } else { 0 };
    let algorithm = if decoder == "layered" { decoder } else { "flooding" };
    let desk = Desk::with_design(&format!(
        "code.family=ldpc code.file=h.qc decoder.algorithm={algorithm} decoder.iterations=4 \
         quantization.design_ebn0_db=6 {} {shared}",
        if is_folded { "hardware.parallelism=3" } else { "" },
    ));
    desk.write("h.qc", &format!("6 3 {z}\n{}\n1 1 1 {flags} 1 1\n", rows.join("\n")));
    desk
}

/// What Yosys maps for `target` equals the model. `options` go to `cosim`.
pub fn assert_netlist_matches(desk: &Desk, target: &str, options: &str) {
    eprintln!("For {target}:\n{}", desk.read("link.toml"));
    let options = format!("--netlist --set hardware.target={target} {options}");
    assert_eq!(desk.json(&format!("ibfec cosim link.toml {options}"))["mismatches"], 0);
}

pub fn assert_preset_netlists_match(name: &str, targets: &[&str]) {
    targets.iter().for_each(|target| assert_netlist_matches(&preset(name), target, ""));
}

/// Each architecture gets a random core of its own.
pub fn sweep_netlists(seed: u64, target: &str, with_yosys: fn(Desk) -> Desk) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for architecture in ARCHITECTURES {
        assert_netlist_matches(&with_yosys(odd_core(&mut rng, architecture)), target, "");
    }
}
