//! The commands on standards' codes, punctured columns and layered decoders.

use itertools::Itertools;
use serde_json::json;

use crate::support::designs::{preset, standard};
use crate::support::{Desk, alist, finish, number, reference_data};

#[test]
fn init_lists_the_standards_and_prints_a_design_for_one() {
    let desk = Desk::new();
    let (listed, text) = (desk.json("ibfec init --list"), desk.ok("ibfec init --list"));
    let names = listed["standards"].as_array().unwrap().iter().map(|code| &code["name"]);
    let names = names.map(|name| name.as_str().unwrap()).collect_vec();
    assert_eq!(names.iter().unique().count(), 12 + 114 + 102 + 3 + 9 + 2 + 21);
    assert!(names.iter().all(|name| text.split_whitespace().contains(name)));
    desk.write("link.toml", &desk.ok("ibfec init 5G-BG2-Z3"));
    let summary = desk.json("ibfec inspect link.toml --set code.parity_rows=7");
    let code = &summary["code"];
    assert_eq!([&code["n"], &code["k"], &code["rank"], &code["lifting_size"]], [45, 30, 21, 3]);
    assert_eq!(
        (&code["punctured"], &summary["hardware"]["parallelism"]),
        (&json!([0, 1, 2, 3, 4, 5]), &json!(3))
    );
    assert!(number(&summary["iterations"][9]["error_probability"]) < 1e-4);
    desk.run("ibfec init wifi-648-4/5").expect(2).says("`wifi-648-3/4`");
}

#[test]
fn the_default_values_are_as_wide_as_the_code_and_the_messages_need() {
    for (name, bits, internal_bits) in [
        ("wifi-648-5/6", 4, 5),
        ("wifi-648-5/6", 3, 5),
        ("wifi-1296-5/6", 4, 6),
        ("ccsds-ar4ja-k1024-1/2", 3, 6),
    ] {
        let desk = standard(name, &format!("quantization.bits={bits} decoder.iterations=3"));
        let summary = desk.json("ibfec inspect link.toml");
        assert_eq!(summary["quantization"]["internal_bits"], internal_bits, "{name} {bits}");
    }
}

#[test]
fn frames_count_transmitted_bits_only() {
    for algorithm in ["layered", "flooding"] {
        let keys = format!("code.parity_rows=8 decoder.algorithm={algorithm} quantization.bits=3");
        let (desk, message) = (standard("5g-bg2-z2", &keys), "10110011100011110101");
        let sent = finish(&mut desk.command("ibfec encode link.toml"), message).expect(0).stdout;
        assert_eq!((sent.trim().len(), &sent[..16]), (32, &message[4..]));
        let llrs = sent.trim().chars().map(|bit| if bit == '0' { "4" } else { "-4" }).join(" ");
        desk.write("frames", &llrs);
        let decoded = desk.json("ibfec decode link.toml frames");
        assert_eq!(
            (&decoded["frames"][0], &decoded["checks_hold"][0]),
            (&json!(message), &json!(true))
        );
        desk.write("frames", &format!("0 0 0 0 {llrs}"));
        desk.run("ibfec decode link.toml frames").expect(2).says("the code has 32");
    }
}

#[test]
fn an_alist_gets_the_decoder_of_its_qc_file() {
    let shifts = [[1, 3, 0, 0, -1], [2, -1, 5, 4, 0]];
    let ones = |(row, r): (&[i32; 5], i32)| {
        let blocks = row.iter().zip(0..).filter(|block| *block.0 >= 0);
        blocks.map(|(shift, column)| (6 * column + (r + shift) % 6) as usize).collect_vec()
    };
    let desk = Desk::with_design("code.family=ldpc code.file=h decoder.algorithm=layered");
    let table = shifts.iter().map(|row| row.iter().join(" ")).join("\n");
    let rows = shifts.iter().cartesian_product(0..6).map(ones).collect_vec();
    let [first, second] = [format!("5 2 6\n{table}"), alist(30, &rows)].map(|matrix| {
        desk.write("h", &matrix);
        desk.ok("ibfec generate link.toml --out core --force");
        desk.read("core/design.json")
    });
    assert!(first == second && first.contains("\"lifting\": 6"));
}

#[test]
#[ignore = "needs IBFEC_REFERENCE_DATA"]
fn published_matrices_are_the_standards_own() {
    // The published WiMAX matrix shifts to the left, which mirrors the bits of each block.
    let mirrored = |bits: &str, z: usize| {
        let bit = |at: usize| char::from(bits.as_bytes()[at - at % z + (z - at % z) % z]);
        (0..bits.len()).map(bit).collect::<String>()
    };
    for (matrix, name, k, mirror) in [
        ("WIFI_540_648", "wifi-648-5/6", 540, 1),
        ("WIMAX_288_576", "wimax-576-1/2", 288, 24),
        ("CCSDS_64_128", "ccsds-tc-128", 64, 1),
    ] {
        let message: String =
            (0..k).map(|bit| if bit * bit % 11 < 4 { '1' } else { '0' }).collect();
        let keys = "decoder.algorithm=layered quantization.method=float";
        let desks = [(Desk::published(matrix, keys), mirror), (standard(name, keys), 1)];
        let [theirs, ours] = desks.map(|(desk, mirror)| {
            let mut encode = desk.command("ibfec encode link.toml");
            let word = finish(&mut encode, &mirrored(&message, mirror)).expect(0).stdout;
            let units = desk.json("ibfec inspect link.toml")["hardware"]["parallelism"].take();
            (mirrored(word.trim(), mirror), units)
        });
        assert_eq!(theirs, ours, "{name}");
    }
    let file = reference_data("ldpc/AR4JA_4096_8192.qc");
    let keys = format!("code.family=ldpc code.file={} quantization.method=float", file.display());
    let code = &Desk::with_design(&keys).json("ibfec inspect link.toml")["code"];
    assert_eq!([&code["n"], &code["k"], &code["lifting_size"]], [8192, 4096, 512]);
}

#[test]
fn bad_input_is_exit_2() {
    let desk = standard("wifi-648-5/6", "");
    for (options, cause, remedy) in [
        ("code.standard=wifi-684-5/6", "no standard", "`wifi-648-5/6`"),
        ("code.standard=5g-bg1-z17", "no standard", "`5g-bg1-z1"),
        ("hardware.parallelism=8", "must divide the lifting size", "1, 3, 9, 27"),
        ("hardware.architecture=parallel", "folded core only", "\"folded\""),
        ("code.parity_rows=8", "other than 5G NR", "remove it"),
        ("code.standard=5g-bg2-z8 --set code.parity_rows=43", "parity_rows", "4 to 42"),
        (
            "decoder.algorithm=flooding --set quantization.erasures=true",
            "no message for an erasure",
            "\"layered\"",
        ),
        ("decoder.algorithm=flooding --set hardware.block_ram=true", "means nothing", "remove it"),
        (
            "hardware.input=message --set quantization.erasures=true",
            "cannot be an erasure",
            "\"llr\"",
        ),
        ("code.max_lifting_size=27", "a single code", "remove it"),
        ("code.n=1296", "has n = 648", "write n = 648"),
        ("quantization.check_node=lut", "no `lut` check nodes", "\"min\""),
        ("quantization.variable_node=lut", "no `lut` variable nodes", "\"uniform\""),
        (
            "code.standard=ccsds-ar4ja-k1024-4/5 --set decoder.algorithm=flooding \
             --set quantization.check_node=uniform",
            "punctured",
            "\"min\"",
        ),
        (
            "code.construction=peg --set code.n=40 --set code.checks=20",
            "quasi-cyclic",
            "\"flooding\"",
        ),
    ] {
        desk.run(&format!("ibfec generate link.toml --set {options}"))
            .expect(2)
            .says(cause)
            .says(remedy);
        assert!(!desk.path("hdl_out").exists());
    }
    let both = standard("wifi-648-5/6", "code.file=h.alist");
    both.run("ibfec inspect link.toml").expect(2).says("`code.file` means nothing");
}

#[test]
fn faults_in_a_core_are_caught() {
    let keys =
        "code.parity_rows=16 decoder.iterations=6 quantization.bits=3 quantization.internal_bits=4";
    let desk = standard("5g-bg2-z4", keys);
    for (file, old, new, report) in [
        ("units", "erased_s3_i ? 0 :", "erased_s3_i ? ~0 :", "mismatch"),
        ("units", "is_frozen(v2c[", "1'b0 && is_frozen(v2c[", "mismatch"),
        ("units", "is_frozen(posteriors_s3_i[", "1'b0 && is_frozen(posteriors_s3_i[", "mismatch"),
        ("frame_control", " || iterations_q == limit_q", "", "mismatch"),
        ("frame_control", "<= syndrome_zero_q;", "<= 1'b1;", "m_axis_tuser[0]"),
        ("sequencer", "fetched_q[1] && next_idle == 0", "fetched_q[1]", "mismatch"),
    ] {
        desk.ok("ibfec generate link.toml --out core --force");
        desk.edit(&format!("core/rtl/link_layered_{file}.v"), old, new);
        let cosim = "ibfec cosim core/design.json --rtl core --simulator icarus --frames 24";
        desk.run(cosim).expect(1).says(report);
    }
}

/// This code has blocks of weight two, whose second edges are read again after the first are written.
#[test]
fn a_revisit_keeps_the_sign_that_its_check_saw() {
    let desk = standard("ccsds-tc-128", "decoder.iterations=4 quantization.method=min-sum");
    let cosim = "ibfec cosim core/design.json --rtl core --simulator icarus --frames 24";
    desk.ok("ibfec generate link.toml --out core");
    desk.ok(cosim);
    desk.edit("core/rtl/link_layered_units.v", ".write_i(first_visit_s5)", ".write_i(valid_s5_i)");
    desk.run(cosim).expect(1).says("unlike the model's");
}

#[test]
fn the_wifi_core_keeps_its_cycles_and_its_area() {
    let desk = preset("ldpc_layered");
    let cycles = number(&desk.json("ibfec cosim link.toml --frames 200")["cycles_per_frame"]);
    assert!((880.0..=1.05 * 880.0).contains(&cycles), "{cycles}");
    let stated = number(&desk.json("ibfec inspect link.toml")["frame"]["cycles_per_frame"]);
    assert!((stated / cycles - 1.0).abs() < 0.01, "{stated}");
    let area = desk.json("ibfec synth link.toml --no-breakdown --set hardware.target=xc7");
    let bits_per_cycle_and_thousand_luts = 540.0 / cycles / (number(&area["luts"]) / 1000.0);
    // The upper end catches a decoder that synthesis has optimized away.
    assert!((0.17..0.3).contains(&bits_per_cycle_and_thousand_luts), "{area}");
}
