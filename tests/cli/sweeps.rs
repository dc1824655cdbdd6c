//! Seeded sweeps: every core passes lint, and equals the model as written and as Yosys reads it.

use crate::support::Desk;
use crate::support::cores::{check_core, lint};
use crate::support::designs::standard;
use crate::support::ldpc_sweeps::{sweep_flooding, sweep_layered, sweep_punctured, sweep_switched};
use crate::support::polar_sweeps::sweep_sc;

#[test]
fn folded_sc_cores() {
    sweep_sc(1, &[4, 8, 8, 16, 16, 32], false);
}

#[test]
fn unrolled_cores() {
    sweep_sc(2, &[4, 8, 8, 16], true);
}

/// Its handshake differs from that of a core whose message fits one beat.
#[test]
fn an_unrolled_core_with_several_output_beats() {
    check_core(&Desk::polar(16, 9, "hardware.architecture=unrolled hardware.output_bytes=1"));
}

#[test]
fn an_adder_may_be_wider_than_its_narrowed_parent() {
    let keys = "quantization.method=min-sum quantization.bits=6 quantization.narrowing_db=0.5";
    let desk = Desk::polar(32, 16, &format!("hardware.architecture=unrolled {keys}"));
    check_core(&desk);
    assert!(
        desk.read("core/rtl/link_sc_unrolled.v").contains("\"sum\"), .IN_BITS(4), .OUT_BITS(6)")
    );
}

#[test]
fn the_ends_of_the_rate() {
    for architecture in ["folded", "unrolled"] {
        for k in [1, 8] {
            check_core(&Desk::polar(8, k, &format!("hardware.architecture={architecture}")));
        }
    }
}

#[test]
fn every_node_kind() {
    for (check, variable) in [("lut", "threshold"), ("threshold", "uniform"), ("uniform", "lut")] {
        let nodes =
            format!("quantization.check_node={check} quantization.variable_node={variable}");
        check_core(&Desk::polar(32, 15, &format!("{nodes} hardware.parallelism=2")));
        check_core(&Desk::polar(16, 7, &format!("{nodes} hardware.architecture=unrolled")));
    }
}

#[test]
fn folded_flooding_cores() {
    sweep_flooding(5, &[70, 13, 16, 33, 40], false);
}

#[test]
fn parallel_flooding_cores() {
    sweep_flooding(6, &[12, 6, 7, 8, 9], true);
}

#[test]
fn layered_cores() {
    sweep_layered(9, &[(5, 5), (6, 2), (12, 3), (3, 1)]);
}

#[test]
fn switched_cores() {
    sweep_switched(13, &[("5g-bg2-z3 5g-bg2-z10 5g-bg1-z4", 5), ("ccsds-tc-128 5g-bg2-z7", 8)]);
}

#[test]
fn punctured_flooding_cores() {
    sweep_punctured(10, 2);
}

/// The Wi-Fi core has a test of its own.
#[test]
fn a_code_of_each_family() {
    for (name, keys) in [
        ("wimax-576-2/3a", "hardware.parallelism=4"),
        ("5g-bg2-z7", "code.parity_rows=12"),
        ("ccsds-tc-128", ""),
        ("ccsds-ar4ja-k1024-4/5", "hardware.parallelism=4"),
    ] {
        let desk =
            standard(name, &format!("{keys} quantization.internal_bits=6 decoder.iterations=5"));
        assert_eq!(desk.json("ibfec cosim link.toml --frames 96")["mismatches"], 0, "{name}");
    }
}

/// This core's lookups take their lanes in several groups.
#[test]
fn the_widest_tables_need_no_wide_vector() {
    let desk = Desk::polar(32, 2, "hardware.architecture=unrolled quantization.bits=6");
    lint(&desk);
    assert_eq!(desk.json("ibfec cosim link.toml --frames 96")["mismatches"], 0);
}

#[test]
fn the_widest_beats_need_no_wide_vector() {
    lint(&Desk::polar(
        64,
        8,
        "code.crc=crc32 hardware.input_bytes=1024 hardware.output_bytes=1024",
    ));
}
