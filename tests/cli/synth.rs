//! Area and clock rate.

use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use serde_json::Value;

use crate::support::designs::{preset, tiny};
use crate::support::netlists::ROUTE;
use crate::support::{Desk, finish, number, wait_until};

#[test]
fn the_modules_add_up_to_about_the_core() {
    let area = tiny().json("ibfec synth link.toml");
    assert!(area["target"] == "xc7" && area["fmax_mhz"].is_null());
    let modules = area["modules"].as_array().unwrap();
    for field in ["luts", "flip_flops"] {
        let sum: f64 = modules.iter().map(|module| number(&module[field])).sum();
        assert!((0.9..1.5).contains(&(sum / number(&area[field]))), "{area}");
    }
    for name in ["stream_input", "polar_processor", "sc_leaf_decoder"] {
        let module = modules.iter().find(|module| module["module"] == name).unwrap();
        assert!(number(&module["luts"]) > 0.0);
    }
}

/// Cycles and LUTs are exact counts. The LUTs are those of Yosys 0.23.
#[test]
fn the_small_preset_stays_under_its_ceilings() {
    let desk = preset("polar_sc_small");
    assert!(number(&desk.json("ibfec cosim link.toml --frames 8")["cycles_per_frame"]) <= 176.0);
    let luts = number(
        &desk.json("ibfec synth link.toml --no-breakdown --set hardware.target=xc7")["luts"],
    );
    assert!((400.0..=660.0).contains(&luts), "{luts}");
}

#[test]
fn the_1024_preset_keeps_its_throughput_for_its_area() {
    let desk = preset("polar_sc_1024");
    let cycles = number(&desk.json("ibfec cosim link.toml")["cycles_per_frame"]);
    let area = desk.json("ibfec synth link.toml --no-breakdown");
    let bits_per_cycle_and_thousand_luts = 512.0 / cycles / (number(&area["luts"]) / 1000.0);
    // The upper end catches a decoder that synthesis has optimized away.
    assert!((0.5..1.0).contains(&bits_per_cycle_and_thousand_luts), "{cycles} cycles, {area}");
    assert!((1.0..=4.0).contains(&number(&area["block_rams"])), "{area}");
}

#[test]
fn routing_gives_the_clock_the_critical_path_and_the_throughput() {
    let desk = tiny();
    let part = "--set hardware.target=ecp5 --set hardware.part=LFE5U-12F-8BG256C";
    let routed = desk.json(&format!("{ROUTE} {part} --set hardware.clock_mhz=50"));
    let (mhz, path) = (number(&routed["fmax_mhz"]), &routed["critical_path"]);
    let period_ns = number(&path["logic_ns"]) + number(&path["routing_ns"]);
    assert!((mhz * period_ns / 1000.0 - 1.0).abs() < 0.02, "{routed}");
    assert!(path["from"].as_str().unwrap().starts_with("u_"), "{routed}");
    let cycles = number(&desk.json("ibfec cosim link.toml --frames 8")["cycles_per_frame"]);
    assert_eq!(number(&routed["throughput_mbps"]), 8.0 * mhz / cycles);
}

#[test]
fn a_missed_clock_or_a_small_part_is_exit_1() {
    let ice40 = format!("{ROUTE} --json --set hardware.target=ice40");
    let slow =
        tiny().run(&format!("{ice40} --set hardware.clock_mhz=500")).expect(1).says("is 500");
    let routed: Value = serde_json::from_str(&slow.stdout).unwrap();
    assert!((10.0..200.0).contains(&number(&routed["fmax_mhz"])));

    let options = "--set hardware.part=iCE40HX1K-TQ144 --set hardware.input_bytes=64";
    tiny().run(&format!("{ice40} {options}")).expect(1).says("too small").says("cells of 1280");
}

#[test]
fn a_part_must_be_known_and_routable() {
    let desk = tiny();
    desk.run(ROUTE).expect(2).says("\"ecp5\" or \"ice40\"");
    let ecp5 = "ibfec synth link.toml --set hardware.target=ecp5 --set hardware.part";
    desk.run(&format!("{ecp5}=LFE5U-99F")).expect(2).says("LFE5U-85F, in BG381");
    desk.run(&format!("{ecp5}=iCE40UP5K")).expect(2).says("target = \"ice40\"");
    desk.run("ibfec generate link.toml --set hardware.part=xc7a1t").expect(2).says("xc7a35t");
}

/// A command whose `yosys` is the shell script `body`, and whose temporary files go to `scratch`.
fn with_mock_yosys(desk: &Desk, body: &str) -> std::process::Command {
    desk.write("mocks/yosys", &format!("#!/bin/sh\n[ \"$1\" = -V ] && exit\n{body}\n"));
    std::fs::set_permissions(desk.path("mocks/yosys"), PermissionsExt::from_mode(0o755)).unwrap();
    std::fs::create_dir_all(desk.path("scratch")).unwrap();
    let mut command = desk.command("ibfec synth link.toml --no-breakdown");
    command.env("PATH", format!("{}:/usr/bin:/bin", desk.path("mocks").display()));
    command.env("TMPDIR", desk.path("scratch")).env("DESK", desk.path(""));
    command
}

#[test]
fn a_failed_tool_shows_its_error_and_its_log() {
    let desk = tiny();
    let mut command = with_mock_yosys(&desk, "seq 100; echo 'ERROR: no such cell'; seq 50; exit 1");
    let outcome = finish(&mut command, "").expect(3).says("ERROR: no such cell");
    assert!(outcome.stderr.lines().count() < 20);
    let log = outcome.stderr.split_whitespace().last().unwrap();
    assert_eq!(std::fs::read_to_string(log).unwrap().lines().count(), 151);
}

#[test]
fn an_interrupt_leaves_no_tool_and_no_folder() {
    for signal in ["INT", "TERM"] {
        let desk = tiny();
        let stubborn = "trap '' INT TERM; sleep 300 & echo $$ $! > \"$DESK/new\"; \
                        mv \"$DESK/new\" \"$DESK/pids\"; wait";
        let mut ibfec = with_mock_yosys(&desk, stubborn).stderr(Stdio::null()).spawn().unwrap();
        wait_until(|| desk.path("pids").exists());
        desk.ok(&format!("sh -c 'kill -{signal} {}'", ibfec.id()));
        assert_eq!(ibfec.wait().unwrap().code(), None);
        for pid in desk.read("pids").split_whitespace() {
            // A process that has ended has no command line, even before its parent has noticed.
            wait_until(|| {
                std::fs::read(format!("/proc/{pid}/cmdline")).unwrap_or_default().is_empty()
            });
        }
        assert_eq!(std::fs::read_dir(desk.path("scratch")).unwrap().count(), 0);
    }
}
