//! Encoder cores, and the order of bits in both ends. Wider sweeps are in `tests/long`.

use itertools::Itertools;
use serde_json::Value;

use crate::support::designs::{grown, small, standard};
use crate::support::encoder_sweeps::{ANY_DECODER, KINDS, sweep_encoders};
use crate::support::netlists::assert_netlist_matches;
use crate::support::{Desk, contents, finish, number};

#[test]
fn every_kind_matches_the_model() {
    sweep_encoders(11, &KINDS, KINDS.len());
}

#[test]
fn a_netlist_matches_the_model() {
    let desk = standard("ccsds-tc-128", "hardware.encoder_bytes=1");
    assert_netlist_matches(&desk, "ecp5", "--encoder --frames 48");
}

#[test]
fn a_folder_lies_beside_the_decoders_and_checks_itself() {
    let desk = small("code.crc=crc6");
    desk.ok("ibfec generate link.toml");
    assert_eq!(desk.json("ibfec generate link.toml --encoder")["out"], "hdl_out/link_encoder");
    let [decoder, encoder] = ["hdl_out/link", "hdl_out/link_encoder"];
    let read = |folder: &str, file: &str| desk.read(&format!("{folder}/{file}"));
    assert_eq!(read(decoder, "design.json"), read(encoder, "design.json"));
    assert!(read(encoder, "rtl/link_encoder.v").contains("generate design.json --encoder"));

    let bench = "iverilog -g2001 -o tb.vvp -c files.f testbench/*.v && vvp tb.vvp";
    let outcome = desk.run_in(encoder, &format!("sh -c '{bench}'")).expect(0);
    assert!(outcome.stdout.contains("PASS"), "{}", outcome.stdout);
    desk.ok(&format!("iverilog -g2001 -o both.vvp {}", {
        let files = |folder| contents(&desk.path(folder).join("rtl")).into_keys();
        let paths =
            |folder| files(folder).map(move |file| format!("{folder}/rtl/{}", file.display()));
        [decoder, encoder].into_iter().flat_map(paths).join(" ")
    }));
    desk.run(&format!("ibfec cosim link.toml --rtl {encoder}")).expect(2).says("--encoder");
}

/// Sends one beat to a core, and returns its first output beat. No code of ours packs the bits.
fn first_beat(desk: &Desk, end: &str, top: &str, input: &str, output_bits: usize) -> String {
    desk.ok(&format!("ibfec generate link.toml {end} --out {top}"));
    let bench = format!(
        "module bench;
           reg clk = 0, rst_n = 0;
           always #1 clk = !clk;
           initial #4 rst_n = 1;
           initial #2000 $finish;
           wire [{output_bits}-1:0] data;
           wire valid;
           {top} core (.aclk(clk), .aresetn(rst_n), .s_axis_tdata({input}), .s_axis_tvalid(rst_n),
               .s_axis_tlast(1'b1), .s_axis_tid(8'd0), .s_axis_tuser(16'd0),
               .m_axis_tdata(data), .m_axis_tvalid(valid), .m_axis_tready(1'b1));
           always @(posedge clk) if (valid === 1'b1) begin $display(\"%b\", data); $finish; end
         endmodule"
    );
    desk.write("bench.v", &bench);
    let run = format!("sh -c 'iverilog -o bench.vvp bench.v {top}/rtl/*.v && vvp bench.vvp'");
    desk.ok(&run).lines().next().unwrap().to_owned()
}

#[test]
fn with_msb_first_each_byte_starts_on_top() {
    let keys = "hardware.bit_order=msb-first hardware.encoder_bytes=2 hardware.input_bytes=16 \
                hardware.output_bytes=2 hardware.parallelism=2";
    let (desk, message) = (Desk::polar(16, 11, keys), "11010001011");
    let word = finish(&mut desk.command("ibfec encode link.toml"), message).expect(0).stdout;
    let beat = |bits: &str| format!("{:0<8}{}", bits[8..].trim(), &bits[..8]);
    let input = format!("16'b{}", beat(message));
    assert_eq!(first_beat(&desk, "--encoder", "link_encoder", &input, 16), beat(&word));

    let llrs = word.trim().chars().rev().map(|bit| if bit == '1' { "c0" } else { "40" }).join("");
    assert_eq!(first_beat(&desk, "", "link", &format!("128'h{llrs}"), 16), beat(message));
}

#[test]
fn a_code_bit_leaves_in_every_cycle_and_wider_beats_are_faster() {
    for (desk, n) in [(Desk::polar(128, 64, ""), 128.0), (standard("wifi-648-5/6", ""), 648.0)] {
        let cycles = [1, 2, 4].map(|bytes| {
            let options = format!("--simulator icarus --frames 16 --set hardware.encoder_bytes={bytes}");
            number(&desk.json(&format!("ibfec cosim link.toml --encoder {options}"))["cycles_per_frame"])
        });
        assert!(cycles[0] <= n && cycles.is_sorted_by(|a, b| a > b), "{cycles:?}");
    }
}

#[test]
fn inspect_says_why_a_design_is_a_model_only() {
    let desk = grown(&format!("decoder.algorithm=layered {ANY_DECODER}"));
    let text = desk.ok("ibfec inspect link.toml");
    let line = text.lines().find(|line| line.starts_with("Model only")).unwrap();
    assert!(line.contains("quasi-cyclic"), "{text}");
    assert!(!text.contains("\nInput") && !text.contains("\nArchitecture"), "{text}");
    let reasons = desk.json("ibfec inspect link.toml")["model_only"].take();
    assert!(line.ends_with(reasons["decoder"].as_str().unwrap()) && reasons["encoder"].is_null());
    desk.run("ibfec generate link.toml").expect(2).says("quasi-cyclic");

    let with_core = "ibfec inspect link.toml --set decoder.algorithm=flooding";
    assert_eq!(desk.json(with_core)["model_only"]["decoder"], Value::Null);
    assert!(desk.ok(with_core).contains("\nInput"));
}

#[test]
fn a_decoder_without_a_core_does_not_stop_its_encoder() {
    let list = "decoder.algorithm=scl decoder.list_size=32";
    for desk in
        [small(list), small("quantization.method=float"), grown("decoder.algorithm=layered")]
    {
        desk.run("ibfec generate link.toml --encoder --out core").expect(0).says("default decoder");
        for design in ["link.toml", "core/design.json"] {
            desk.ok(&format!(
                "ibfec cosim {design} --encoder --rtl core --simulator icarus --frames 8"
            ));
        }
    }
}

#[test]
fn a_long_matrix_without_circulants_has_a_decoder_but_no_encoder() {
    let desk = Desk::with_design(&format!("code.family=ldpc code.file=h.alist {ANY_DECODER}"));
    let n = 8209;
    let rows = (0..n / 4).map(|row| vec![row, n / 4 + row, n / 2 + row]).collect_vec();
    desk.write("h.alist", &crate::support::alist(n, &rows));
    let reasons = desk.json("ibfec inspect link.toml")["model_only"].take();
    assert!(reasons["decoder"].is_null() && reasons["encoder"].as_str().unwrap().contains("8192"));
    for command in ["generate", "cosim", "synth"] {
        let refusal = desk.run(&format!("ibfec {command} link.toml --encoder")).expect(2);
        refusal.says("limited to 8192").says("link.toml:");
    }
    assert!(!desk.path("hdl_out").exists());
}
