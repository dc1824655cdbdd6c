//! The checks that every core of a sweep passes.

use rand::Rng;
use rand::seq::IndexedRandom;
use serde_json::Value;

use crate::support::Desk;

/// The widest vector that every Verilog tool has to take.
const WIDEST_VECTOR: usize = 65_536;

/// Fails on three flip-flops in a row that share an enable and have no reset. For AMD parts, Yosys
/// up to 0.67 makes those a shift register that ignores the enable.
pub const NO_ENABLED_CHAIN: &str = "opt_clean; opt_dff; simplemap t:$dffe; opt_clean; \
    xilinx_srl -fixed -minlen 3; select -assert-none t:$__XILINX_SHREG_";

/// Generates the folder `core`, which Verilator and Icarus must take without a word. Returns its
/// files.
pub fn lint(desk: &Desk) -> String {
    lint_end(desk, "")
}

/// `end` is the option that chooses the core.
fn lint_end(desk: &Desk, end: &str) -> String {
    eprintln!("{}", desk.read("link.toml"));
    desk.ok(&format!("ibfec generate link.toml --out core {end}"));
    let files =
        desk.read("core/files.f").lines().map(|file| format!(" core/{file}")).collect::<String>();
    let lint = desk.run(&format!("verilator --lint-only -Wall{files}")).expect(0);
    let icarus = desk.run(&format!("iverilog -g2001 -o core.vvp{files}")).expect(0);
    assert_eq!(lint.stderr + &icarus.stderr, "");
    let compiled = desk.read("core.vvp");
    let (bits, line) =
        compiled.lines().filter_map(|line| Some((width(line)?, line))).max().unwrap();
    assert!(bits <= WIDEST_VECTOR, "{bits} bits: {line:.100}");
    files
}

/// The bits of the vector or the parameter that a line of Icarus's output declares.
fn width(line: &str) -> Option<usize> {
    match line.split(' ').nth(1)? {
        ".param/l" => Some(line.split_once("C4<")?.1.len() - ">;".len()),
        ".var" | ".net" => {
            Some(line.split_once("\", ")?.1.split(' ').next()?.parse::<usize>().ok()? + 1)
        }
        _ => None,
    }
}

pub fn check_core(desk: &Desk) {
    assert_ne!(check_end(desk, "", "link")["frames_in_error"], 0);
}

pub fn check_encoder(desk: &Desk) {
    check_end(desk, "--encoder", "link_encoder");
}

/// Lint; co-simulation, whose verdict it returns; and Yosys, with no latch and nothing that an
/// older one would map wrongly.
fn check_end(desk: &Desk, end: &str, top: &str) -> Value {
    let files = lint_end(desk, end);
    let verdict = desk.json(&format!("ibfec cosim core/design.json {end} --rtl core --frames 192"));
    assert_eq!((&verdict["frames"], &verdict["mismatches"]), (&192.into(), &0.into()));

    // Tools have disagreed on what Verilog means, so what Yosys makes of it is simulated too.
    let script = format!(
        "hierarchy -top {top}; proc; select -assert-none t:$dlatch; flatten; opt_expr; opt_clean; \
         check -assert; memory_collect; write_verilog -noattr netlist/link.v; {NO_ENABLED_CHAIN}"
    );
    desk.write("netlist/files.f", "link.v\n");
    desk.ok(&format!("yosys -q -f 'verilog -defer' -p '{script}'{files}"));
    desk.ok(&format!("ibfec cosim core/design.json {end} --rtl netlist --frames 48"));
    verdict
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
