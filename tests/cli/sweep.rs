//! Seeded sweeps: every core passes lint, and equals the model as written and as Yosys reads it.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::Desk;

/// Verilator's lint, Icarus, and Yosys with no latch; then co-simulation.
pub fn prove(desk: &Desk) {
    eprintln!("{}", desk.read("link.toml"));
    desk.ok("ibfec generate link.toml --out core");
    let files =
        desk.read("core/files.f").lines().map(|file| format!(" core/{file}")).collect::<String>();
    let lint = desk.run(&format!("verilator --lint-only -Wall{files}")).expect(0);
    let icarus = desk.run(&format!("iverilog -g2001 -o core.vvp{files}")).expect(0);
    assert_eq!(lint.stderr + &icarus.stderr, "");
    let verdict = desk.json("ibfec cosim core/design.json --rtl core --frames 192");
    assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&192.into(), &0.into()));
    assert_ne!(verdict["frames_in_error"], 0);

    // Tools have disagreed on what Verilog means, so what Yosys makes of it is simulated too.
    let script = "hierarchy -top link; proc; select -assert-none t:$dlatch; flatten; opt_expr; opt_clean; \
                  check -assert; memory_collect; write_verilog -noattr netlist/link.v";
    desk.write("netlist/files.f", "link.v\n");
    desk.ok(&format!("yosys -q -f 'verilog -defer' -p '{script}'{files}"));
    desk.ok("ibfec cosim core/design.json --rtl netlist --frames 48");
}

/// Keys for the input and the two streams.
pub fn random_shell(rng: &mut impl Rng, n: usize, k: usize) -> String {
    let mut keys = Vec::new();
    for (key, choices) in [
        ("input", &["llr", "sample", "message"][..]),
        ("input_rounding", &["nearest", "floor"]),
        ("framing", &["tlast", "tlast", "tlast", "count"]),
    ] {
        keys.push(format!("hardware.{key}={}", choices.choose(rng).unwrap()));
    }
    for (key, most) in [("input_bytes", (n + 3).min(70)), ("output_bytes", k / 8 + 2)] {
        if rng.random() {
            keys.push(format!("hardware.{key}={}", rng.random_range(1..=most)));
        }
    }
    keys.join(" ")
}

/// `core` are the keys that choose the decoder and its architecture.
pub fn random_design(rng: &mut impl Rng, n: usize, core: &str) -> Desk {
    let is_windowed = core.contains("window");
    let mut keys = Vec::new();
    let crc = [("none", 0), ("none", 0), ("0x3", 1), ("crc6", 6), ("crc11", 11), ("crc32", 32)];
    let (crc, crc_bits) = *crc.choose(rng).filter(|crc| crc.1 < n).unwrap_or(&crc[0]);
    let most = n - crc_bits;
    let k = *[1, most, rng.random_range(1..=most), most.div_ceil(2), most.min((most / 2) | 1)]
        .choose(rng)
        .unwrap();
    keys.push(format!("code.crc={crc} code.systematic={}", rng.random_bool(0.3) && !is_windowed));

    // The widest tables only in short codes, where they are quick to build.
    let is_min_sum = rng.random_bool(0.25);
    let widest = if is_min_sum {
        8
    } else if is_windowed || core.contains("scl") || (core.contains("=bp") && n > 8) {
        4
    } else if n <= 32 {
        6
    } else {
        5
    };
    let bits = rng.random_range(2..=widest);
    let channel_bits = if rng.random_bool(0.7) { bits } else { rng.random_range(2..=widest) };
    let internal_bits = rng.random_range(bits..=10);
    keys.push(format!("quantization.bits={bits} quantization.channel_bits={channel_bits} quantization.internal_bits={internal_bits}"));
    let mut choose =
        |key: &str, choices: &[&str]| keys.push(format!("{key}={}", choices.choose(rng).unwrap()));
    choose("quantization.method", &[if is_min_sum { "min-sum" } else { "ib" }]);
    choose("quantization.check_node", &["min", "min", "lut", "threshold", "uniform"]);
    choose("quantization.variable_node", &["lut", "threshold", "uniform"]);
    choose("quantization.objective", &["information", "bhattacharyya", "frame-errors"]);
    keys.push(core.to_owned());
    keys.push(random_shell(rng, n, k));
    // Any frozen set must work, not only the good ones.
    let mut mask: Vec<&str> =
        (0..n).map(|index| if index < k + crc_bits { "0" } else { "1" }).collect();
    mask.shuffle(rng);
    keys.push(
        if n <= 128 && !is_windowed && rng.random_bool(0.3) {
            "code.file=mask.txt code.mask=frozen"
        } else {
            "code.construction=ga"
        }
        .to_owned(),
    );
    let desk = Desk::polar(n, k, &keys.join(" "));
    desk.write("mask.txt", &mask.concat());
    desk
}

fn sweep(seed: u64, lengths: &[usize], is_unrolled: bool) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for &n in lengths {
        let core = match is_unrolled {
            true => "hardware.architecture=unrolled".to_owned(),
            false => {
                format!("hardware.parallelism={}", 1 << rng.random_range(0..=n.ilog2().min(7)))
            }
        };
        prove(&random_design(&mut rng, n, &core));
    }
}

#[test]
fn folded_cores() {
    sweep(1, &[4, 8, 8, 16, 16, 32], false);
}

#[test]
fn unrolled_cores() {
    sweep(2, &[4, 8, 8, 16], true);
}

#[test]
fn the_ends_of_the_rate() {
    for architecture in ["folded", "unrolled"] {
        for k in [1, 8] {
            prove(&Desk::polar(8, k, &format!("hardware.architecture={architecture}")));
        }
    }
}

#[test]
fn every_node_kind() {
    for (check, variable) in [("lut", "threshold"), ("threshold", "uniform"), ("uniform", "lut")] {
        let nodes =
            format!("quantization.check_node={check} quantization.variable_node={variable}");
        prove(&Desk::polar(32, 15, &format!("{nodes} hardware.parallelism=2")));
        prove(&Desk::polar(16, 7, &format!("{nodes} hardware.architecture=unrolled")));
    }
}

#[test]
#[ignore = "long"]
fn long_folded_cores() {
    sweep(3, &[4, 8, 16, 32, 64, 128, 256, 512, 1024].repeat(3), false);
}

#[test]
#[ignore = "long"]
fn long_unrolled_cores() {
    sweep(4, &[[4, 8, 16, 32, 64].repeat(2), vec![128, 256]].concat(), true);
}

#[test]
#[ignore = "long"]
fn long_largest_cores() {
    for (n, keys) in [
        (512, "hardware.architecture=unrolled quantization.bits=3 code.crc=crc16"),
        (1024, "hardware.architecture=unrolled"),
        (2048, "hardware.parallelism=1024"),
        (65_536, "code.construction=ga hardware.parallelism=64"),
    ] {
        let desk = Desk::polar(n, n / 2, keys);
        desk.ok("ibfec generate link.toml --out core");
        desk.ok("verilator --lint-only -Wall -F core/files.f");
        desk.ok("ibfec cosim core/design.json --rtl core --frames 48");
    }
}
