//! The commands on designs whose code is chosen for each frame.

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::support::designs::{preset, standard, switched};
use crate::support::outside::{cases, drive};
use crate::support::switched::assert_cycles_as_stated;
use crate::support::{Desk, finish, number};

const SMALL: &str = "5g-bg2-z3 ccsds-tc-128 5g-bg1-z2";
const QUICK: &str = "quantization.method=min-sum quantization.bits=5 decoder.iterations=4";

fn names(summary: &Value) -> Vec<&str> {
    summary["codes"].as_array().unwrap().iter().map(|code| code["name"].as_str().unwrap()).collect()
}

/// A core's users rely on these indices.
#[test]
fn a_list_keeps_its_order_and_a_family_has_its_own() {
    let float = "quantization.method=float decoder.iterations=1";
    let summary = switched(SMALL, float).json("ibfec inspect link.toml");
    assert_eq!(summary["codes"][1], json!({"index": 1, "name": "ccsds-tc-128", "n": 128, "k": 64}));
    assert_eq!(names(&summary).join(" "), SMALL);
    for (family, most, count, some) in [
        ("wifi", 81, 12, [(1, "wifi-648-2/3"), (11, "wifi-1944-5/6")]),
        ("WiMAX", 28, 12, [(2, "wimax-576-2/3b"), (6, "wimax-672-1/2")]),
        ("5g", 18, 32, [(15, "5g-bg1-z18"), (16, "5g-bg2-z2")]),
        ("5g-bg2", 5, 4, [(0, "5g-bg2-z2"), (3, "5g-bg2-z5")]),
        ("ccsds-tc", 64, 3, [(0, "ccsds-tc-128"), (2, "ccsds-tc-512")]),
    ] {
        let keys = format!("code.family=ldpc code.standard={family} code.max_lifting_size={most}");
        let summary = Desk::with_design(&format!("{keys} {float}")).json("ibfec inspect link.toml");
        assert_eq!(names(&summary).len(), count);
        assert_eq!(some.map(|(index, _)| (index, names(&summary)[index])), some);
    }
}

#[test]
fn a_frame_with_its_own_k_and_n_comes_back() {
    let desk = switched(SMALL, QUICK);
    desk.ok("ibfec generate link.toml --out core");
    let message = "10110011100011110";
    for (options, n, unsent) in [("--code 0 --n 40", 40, 6), ("--code CCSDS-TC-128", 81, 0)] {
        let options = format!("core/design.json --k 17 {options}");
        let sent = finish(&mut desk.command(&format!("ibfec encode {options}")), message);
        let sent = sent.expect(0).stdout.trim().to_owned();
        assert_eq!((sent.len(), &sent[..17 - unsent]), (n, &message[unsent..]));
        let llr = |(at, bit)| {
            if at % 9 == 4 {
                "0"
            } else if bit == '0' {
                "4"
            } else {
                "-4"
            }
        };
        desk.write("frames", &sent.chars().enumerate().map(llr).join(" "));
        let decoded = desk.json(&format!("ibfec decode {options} frames"));
        assert_eq!(
            [&decoded["frames"][0], &decoded["checks_hold"][0]],
            [&json!(message), &json!(true)]
        );
        desk.ok(&format!("ibfec cosim {options} --replay frames --simulator icarus"));
    }
}

#[test]
fn results_of_different_frames_never_mix() {
    let desk = switched("wifi-648-1/2 wimax-576-1/2", QUICK);
    desk.ok("ibfec generate link.toml --out core");
    let line =
        "ibfec simulate core/design.json --ebn0 1 --max-frames 64 --out r.json --k 200 --n 400";
    let results = desk.json(&format!("{line} --code 0 --failures failed"));
    assert_eq!([&results["design"]["n"], &results["design"]["k"]], [400, 200]);
    desk.run(&format!("{line} --code 1")).expect(2).says("another design");
    let replayed = desk.json("ibfec decode core/design.json failed --code 0 --k 200 --n 400");
    assert_eq!(
        json!(replayed["frames"].as_array().unwrap().len()),
        results["points"][0]["frame_errors"]
    );
}

#[test]
fn bad_choices_are_exit_2_with_the_valid_range() {
    let desk = switched(SMALL, "quantization.method=float");
    for (options, cause, remedy) in [
        ("", "has 3 codes", "--code 5g-bg2-z3"),
        ("--code 3", "no code `3`", "0 to 2"),
        ("--code ccsds-tc-256", "no code", "`ccsds-tc-128`"),
        ("--code 0 --k 6", "cannot take k = 6", "7 to 30"),
        ("--code 1 --k 0", "cannot take k = 0", "1 to 64"),
        ("--code 1 --k 65", "cannot take k = 65", "1 to 64"),
        ("--code 1 --k 60 --n 125", "n = 125 with k = 60", "60 to 124"),
        ("--code 2 --n 43", "n = 43 with k = 44", "44 to 132"),
    ] {
        for command in ["encode", "decode", "simulate --ebn0 1"] {
            desk.run(&format!("ibfec {command} link.toml {options}"))
                .expect(2)
                .says(cause)
                .says(remedy);
        }
    }
    let single = standard("wifi-648-1/2", "quantization.method=float");
    single.ok("ibfec inspect link.toml --code wifi-648-1/2 --k 324");
    single.run("ibfec inspect link.toml --k 300").expect(2).says("[\"wifi-648-1/2\"]");
}

#[test]
fn codes_that_cannot_share_a_core_are_exit_2() {
    let desk = switched(SMALL, "");
    for (set, cause, remedy) in [
        ("code.standard=[]", "has no code", "at least one"),
        ("code.standard=[\"wifi\",\"wifi-648-3/4\"]", "wifi-648-3/4 twice", "once"),
        ("code.standard=[\"wifi-684-1/2\"]", "no standard", "`wifi-648-1/2`"),
        ("code.standard=wlfi", "no standard", "`wifi`"),
        ("decoder.algorithm=flooding", "cannot share a flooding core", "\"layered\""),
        ("code.standard=wifi' --set 'code.max_lifting_size=26", "up to 26", "27 or more"),
        ("code.parity_rows=8", "switched design", "remove it"),
        ("code.k=20", "switched design", "remove it"),
        ("quantization.design_ebn0_db=2", "several rates", "\"auto\""),
        ("name=s_axis_ctrl_tdata", "one of the core's ports", "fec_s_axis_ctrl_tdata"),
        ("hardware.framing=count", "needs `tlast`", "\"tlast\""),
        ("hardware.parallelism=17", "limited to 16 units", "1 to 16"),
        ("hardware.architecture=parallel", "folded core only", "\"folded\""),
    ] {
        desk.run(&format!("ibfec generate link.toml --set '{set}'"))
            .expect(2)
            .says(cause)
            .says(remedy);
        assert!(!desk.path("hdl_out").exists());
    }
}

#[test]
fn faults_in_the_control_path_are_caught() {
    let desk = switched(
        "5g-bg2-z2 5g-bg2-z3",
        "quantization.bits=3 decoder.iterations=3 hardware.interleave=true",
    );
    desk.ok("ibfec generate link.toml --out core");
    // The padder's fault shows only while the next result waits behind a stalled one.
    let cosim = "ibfec cosim core/design.json --rtl core --frames 2000";
    desk.ok(cosim);
    for (module, old, new) in [
        ("control_input", "n_q < k_q ||", ""),
        ("layered_rate_recovery", " && shortened_q", " && 1'b0"),
        ("layered_format", "received_q - run", "received_q"),
        ("layered_control", "program_i == program_o", "1'b1"),
        ("beat_padder", "!pads && !blank_i", "!blank_i"),
    ] {
        let file = format!("core/rtl/link_{module}.v");
        let sound = desk.read(&file);
        desk.edit(&file, old, new);
        desk.run(cosim).expect(1).says("mismatch");
        desk.write(&file, &sound);
    }
}

#[test]
fn an_outside_client_chooses_each_frame() {
    let desk = switched(SMALL, QUICK);
    desk.ok("ibfec generate link.toml --out core");
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(31);
    let mut all = Vec::new();
    for [code, k, n] in [[1, 64, 128], [0, 9, 31], [2, 44, 48], [2, 30, 100]] {
        let frames = [(); 2].map(|()| (0..n).map(|_| rng.random_range(-30..45)).collect());
        for mut case in cases(&desk, &frames, &format!("--code {code} --k {k} --n {n}")) {
            case["control"] = json!([code, k, n]);
            all.push(case);
        }
    }
    all.insert(
        3,
        json!({"control": [3, 0, 0], "bytes": [9, 9, 9, 9, 9], "message": "0", "status": 4}),
    );
    drive(&desk, &all, 0.3);
}

#[test]
fn the_shipped_testbench_and_the_datasheet_know_the_codes() {
    let desk = switched("5g-bg2-z2 5g-bg2-z3", &format!("{QUICK} hardware.parallelism=1"));
    desk.ok("ibfec generate link.toml --out core");
    assert!(desk.read("core/README.md").contains("| 1 | `5g-bg2-z3` | 7 to 30 | 150 |"));
    let bench = "iverilog -g2001 -o tb.vvp -c files.f testbench/*.v && vvp tb.vvp";
    assert!(desk.run_in("core", &format!("sh -c '{bench}'")).expect(0).stdout.contains("PASS"));
    let options = "--code 0 --n 60 --ebn0 3 --errors 5 --no-encoder";
    let report = desk.json(&format!("ibfec report core/design.json {options}"));
    assert!(report["encoder"].is_null());
    let (codes, page) = (&report["hardware"]["codes"], desk.read("link.html"));
    assert!(number(&codes[1]["early_stop"]["throughput_mbps"]) > 0.0, "{codes}");
    assert!(page.contains("<td>5g-bg2-z3</td>") && page.contains("s_axis_ctrl_tdata"));
    assert!(page.contains("LDPC (60, 20) of 5g-bg2-z2"));
}

/// The long tests take every code through it.
#[test]
fn the_wifi_preset_matches_its_model_and_keeps_its_cycles() {
    let desk = preset("ldpc_wifi");
    desk.ok("ibfec generate link.toml --out core");
    let verdict = desk.json("ibfec cosim core/design.json --frames 48");
    assert_eq!(verdict["mismatches"], 0);
    assert!(number(&verdict["cycles_per_frame"]) <= 1.05 * 790.0, "{verdict}");
    assert_cycles_as_stated(&desk, "--code wifi-648-1/2 --k 300 --n 600");
}

#[test]
fn rows_that_were_not_sent_cost_no_cycles() {
    let desk = switched(
        "5g-bg1-z12 5g-bg2-z5",
        &format!("{QUICK} hardware.parallelism=6 hardware.input_bytes=6"),
    );
    desk.ok("ibfec generate link.toml --out core");
    let [short, whole] =
        ["--n 324", ""].map(|n| assert_cycles_as_stated(&desk, &format!("--code 0 {n}")));
    // These frames have 96 and 316 circulants.
    assert!(short / whole < 1.15 * 96.0 / 316.0, "{short} and {whole}");
}
