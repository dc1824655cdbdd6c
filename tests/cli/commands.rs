use std::path::Path;

use crate::support::{Desk, PROJECT, contents, finish, number};

#[test]
fn every_preset_is_listed_builds_a_clean_core_and_decodes_at_20_db() {
    let desk = Desk::new();
    let listed = desk.json("ibfec init --list");
    let files = contents(&Path::new(PROJECT).join("configs"));
    let presets: Vec<_> = files.iter().filter(|(path, _)| path.components().count() == 1).collect();
    assert_eq!(listed["presets"].as_array().unwrap().len(), presets.len());
    for (path, text) in presets {
        desk.write(
            "my link.toml",
            &desk.ok(&format!("ibfec init {}", path.file_stem().unwrap().display())),
        );
        assert_eq!(desk.read("my link.toml"), *text);
        // Its 11 sets of tables take minutes. A long test has them all.
        let one_set = r#"--set decoder.iterations=3 --set 'code.standard=["dvb-s2-normal-1/2"]'"#;
        let fewer = if path.ends_with("ldpc_dvb_s2.toml") { one_set } else { "" };
        desk.ok(&format!("ibfec generate 'my link.toml' {fewer}"));
        desk.ok("verilator --lint-only -Wall -F hdl_out/my_link/files.f");
        let result = desk.json(
            "ibfec simulate hdl_out/my_link/design.json --code 0 --ebn0 20 --max-frames 2048",
        );
        assert_eq!(result["points"][0]["frame_errors"], 0, "{path:?}");
    }
}

#[test]
fn inspect_has_the_documented_fields() {
    let desk =
        Desk::polar(64, 32, "code.construction=tal-vardy code.levels=32 hardware.parallelism=8");
    let summary = desk.json("ibfec inspect link.toml");
    assert_eq!(summary["name"], "link");
    for (pointer, length) in [
        ("/code/information_set", 32),
        ("/channel/thresholds", 7),
        ("/channel/llrs", 8),
        ("/bit_channels", 64),
    ] {
        assert_eq!(
            summary.pointer(pointer).unwrap().as_array().unwrap().len(),
            length,
            "{pointer}"
        );
    }
    for pointer in [
        "/design_ebn0_db",
        "/table_bits",
        "/code/n",
        "/code/k",
        "/channel/information",
        "/preserved_information",
        "/bit_channels/9/information",
        "/bit_channels/9/error_probability",
        "/hardware/input_bytes",
        "/hardware/output_bytes",
        "/hardware/input_fraction_bits",
        "/construction/bit_channels/9/error_probability_lower",
    ] {
        assert!(number(summary.pointer(pointer).unwrap()) > 0.0, "{pointer}");
    }
    let bounds = &summary["construction"];
    assert!(number(&bounds["frame_error_bound_lower"]) < number(&bounds["frame_error_bound"]));

    desk.ok("ibfec generate link.toml");
    assert_eq!(desk.json("ibfec inspect hdl_out/link/design.json"), summary);
    assert!(
        desk.ok("ibfec inspect link.toml --set quantization.method=float")
            .contains("floating point")
    );
}

#[test]
fn encode_follows_the_stated_conventions() {
    let desk = Desk::polar(8, 4, "");
    desk.write("messages.txt", "1000\n0 1 0 0\n0001\n");
    // Rows 3, 5 and 7 of F^⊗3.
    assert_eq!(desk.ok("ibfec encode link.toml messages.txt"), "11110000\n11001100\n11111111\n");
    assert_eq!(
        desk.ok("ibfec encode link.toml messages.txt --set code.systematic=true"),
        "11110000\n11001100\n01101001\n"
    );
}

#[test]
fn decode_undoes_encode_despite_a_wrong_bit() {
    let message = "1011001110001\n";
    for (keys, [zero, one, weak_one]) in [
        ("code.crc=crc6", ["5.5", "-5.5", "-0.5"]),
        ("hardware.input=sample code.systematic=true", ["1", "\u{2212}1", "-1e-1"]),
        ("hardware.input=message code.construction=5g", ["6", "14", "8"]),
        ("quantization.method=float hardware.input=sample", ["1", "-inf", "-0.1"]),
    ] {
        let desk = Desk::polar(32, 13, keys);
        let codeword =
            finish(&mut desk.command("ibfec encode link.toml"), message).expect(0).stdout;
        let mut values: Vec<_> =
            codeword.trim().chars().map(|bit| if bit == '0' { zero } else { one }).collect();
        values[codeword.find('0').unwrap()] = weak_one;
        let saved = format!("\u{feff}# frames\r\n{}\r\n\r\n", values.join(", "));
        assert_eq!(
            finish(&mut desk.command("ibfec decode link.toml"), &saved).expect(0).stdout,
            message
        );
    }
}

#[test]
fn simulate_reports_each_point() {
    let desk = Desk::polar(64, 32, "");
    let result = desk.json("ibfec simulate link.toml --ebn0 -1:3:5 --errors 50 --max-frames 1e3");
    let points = result["points"].as_array().unwrap();
    assert_eq!(
        points.iter().map(|point| number(&point["ebn0_db"])).collect::<Vec<_>>(),
        [-1.0, 2.0, 5.0]
    );
    assert!(number(&points[0]["frame_errors"]) >= 50.0 && points[2]["frames"] == 1000);
    for point in points {
        let field = |name: &str| number(&point[name]);
        assert_eq!(field("fer"), field("frame_errors") / field("frames"));
        assert_eq!(field("ber"), field("bit_errors") / (32.0 * field("frames")));
        assert!(
            field("fer_low") <= field("fer")
                && field("fer") < field("fer_high")
                && field("seconds") > 0.0
        );
    }
}

#[test]
fn a_missing_tool_is_exit_3_and_doctor_says_how_to_get_it() {
    let desk = Desk::polar(8, 4, "");
    let without_tools = |line| finish(desk.command(line).env("PATH", desk.path("empty")), "");
    without_tools("ibfec cosim link.toml").expect(3).says("apt-get install verilator");
    without_tools("ibfec cosim link.toml --simulator icarus")
        .expect(3)
        .says("apt-get install iverilog");
    without_tools("ibfec synth link.toml").expect(3).says("apt-get install yosys");
    assert!(without_tools("ibfec doctor").expect(0).stdout.contains("apt-get install yosys"));
    assert!(
        desk.json("ibfec doctor")["tools"]
            .as_array()
            .unwrap()
            .iter()
            .all(|tool| tool["found"] == true)
    );
}

/// The output is twice the limit on memory.
#[test]
fn encode_holds_no_output_in_memory() {
    let desk = Desk::polar(1024, 32, "code.construction=5g quantization.method=float");
    desk.write("messages", &"01101000011010000110100001101000\n".repeat(1 << 17));
    for (options, framing) in [("", 1), ("--json", 3)] {
        let line = format!("ulimit -d 65536; \"$0\" encode link.toml messages {options} | wc -c");
        let bytes = desk.ok(&format!("sh -c '{line}' '{}'", env!("CARGO_BIN_EXE_ibfec")));
        assert_eq!(bytes.trim().parse::<usize>().unwrap() >> 17, 1024 + framing);
    }
}
