//! Memories on every target, and routed presets.

use serde_json::Value;

use crate::support::designs::{preset, standard};
use crate::support::netlists::{ROUTE, TARGETS, assert_memories_become_ram};
use crate::support::{PROJECT, number};

#[test]
fn memories_become_ram_on_every_target() {
    assert_memories_become_ram(&TARGETS);
}

#[test]
fn the_presets_route_on_their_parts() {
    let mbps_for_a_thousand_luts =
        |routed: &Value| 1000.0 * number(&routed["throughput_mbps"]) / number(&routed["luts"]);
    let routed = preset("polar_sc_1024").json(&format!("{ROUTE} --set hardware.target=ecp5"));
    assert!(number(&routed["fmax_mhz"]) >= 100.0, "{routed}");
    assert!(mbps_for_a_thousand_luts(&routed) >= 45.0, "{routed}");
    for entry in std::fs::read_dir(format!("{PROJECT}/configs")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        // The last two name AMD parts, which nextpnr cannot route.
        let others = ["polar_sc_1024.toml", "ldpc_5g.toml", "ldpc_dvb_s2.toml"];
        if name.ends_with(".toml") && !others.contains(&&*name) {
            let routed = preset(&name).json(ROUTE);
            eprintln!("{name}: {routed}");
            assert!(number(&routed["fmax_mhz"]) >= 60.0, "{name}: {routed}");
            assert!(!name.contains("unrolled") || number(&routed["throughput_mbps"]) >= 5000.0);
            assert!(
                !name.contains("layered") || mbps_for_a_thousand_luts(&routed) >= 10.0,
                "{routed}"
            );
            assert!(!name.contains("wifi") || number(&routed["fmax_mhz"]) >= 90.0, "{routed}");
            assert!(!name.contains("scl") || mbps_for_a_thousand_luts(&routed) >= 2.7, "{routed}");
        }
    }
}

/// These codes have blocks of weight two, an incomplete circulant, and parity bits to reorder. Their
/// core must still reach the clock that is asked of the one for Wi-Fi.
#[test]
fn a_core_for_dvb_s2_keeps_the_clock() {
    let part = "hardware.target=ecp5 hardware.part=LFE5U-45F-6BG381C hardware.clock_mhz=90";
    let keys = format!("decoder.iterations=25 hardware.parallelism=24 {part}");
    let routed = standard("dvb-s2-short", &keys).json(ROUTE);
    eprintln!("{routed}");
    assert!(number(&routed["fmax_mhz"]) >= 90.0);
}

#[test]
fn small_cores_fit_an_up5k() {
    let up5k = "--set hardware.target=ice40 --set hardware.clock_mhz=20";
    preset("polar_sc_small").ok(&format!("{ROUTE} {up5k} --set code.n=256 --set code.k=128"));
    let small = "--set code.n=256 --set code.checks=128 --set hardware.parallelism=4";
    preset("ldpc_folded").ok(&format!("{ROUTE} {up5k} {small}"));
}

#[test]
fn encoders_of_one_byte_are_small_and_fast() {
    let narrow = "--encoder --set hardware.encoder_bytes=1";
    let polar = preset("polar_sc_1024");
    for desk in [polar, standard("wifi-648-5/6", ""), standard("dvb-s2-short-1/2", "")] {
        let area =
            format!("ibfec synth link.toml --no-breakdown {narrow} --set hardware.target=xc7");
        let area = desk.json(&area);
        assert!(number(&area["luts"]) < 1200.0, "{area}");
        let part = "--set hardware.target=ecp5 --set hardware.part=LFE5U-25F-6BG381C";
        let routed = desk.json(&format!("{ROUTE} {narrow} {part} --set hardware.clock_mhz=100"));
        let n = number(
            &desk.json("ibfec inspect link.toml --set quantization.method=float")["code"]["n"],
        );
        eprintln!("{area}\n{routed}");
        assert!(number(&routed["fmax_mhz"]) >= 100.0 && number(&routed["cycles_per_frame"]) <= n);
    }
    let up5k = "--set hardware.target=ice40 --set hardware.clock_mhz=20";
    let routed = standard("ccsds-ar4ja-k1024-1/2", "").json(&format!("{ROUTE} {narrow} {up5k}"));
    eprintln!("{routed}");
    assert_eq!(routed["is_part_too_small"], false);
}
