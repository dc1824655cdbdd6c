//! Co-simulation has to catch each kind of fault.

use serde_json::Value;

use crate::support::{Desk, Outcome, number};

fn generated(keys: &str) -> Desk {
    let desk =
        Desk::polar(32, 17, &format!("hardware.input_bytes=8 hardware.output_bytes=1 {keys}"));
    desk.ok("ibfec generate link.toml --out 'my core'");
    desk
}

fn check(desk: &Desk, options: &str) -> Outcome {
    desk.run(&format!("ibfec cosim link.toml --rtl 'my core' --json {options}"))
}

/// Flips the low bit of the number before `marker`, in the table of the g below the root.
fn corrupt(desk: &Desk, file: &str, marker: &str) {
    let text = desk.read(file);
    let table = text.find("g for u[31:16]").unwrap();
    let end = table + text[table..].find(marker).unwrap();
    let digit = text[..end].rfind(|c: char| c.is_ascii_digit()).unwrap();
    let mut bytes = text.into_bytes();
    bytes[digit] ^= 1;
    desk.write(file, &String::from_utf8(bytes).unwrap());
}

#[test]
fn a_corrupted_table_entry_is_caught_and_can_be_replayed() {
    for (keys, file, marker) in [
        (
            "hardware.architecture=unrolled",
            "sc_unrolled",
            "// magnitude 1 with 7 down to 0, signs differ",
        ),
        ("quantization.internal_bits=7", "polar_tables", "// values 7 down to 0"),
    ] {
        let desk = generated(keys);
        corrupt(&desk, &format!("my core/rtl/link_{file}.v"), marker);
        let failure = check(&desk, "").expect(1).says("message bit").says("is not as this release");
        let verdict: Value = serde_json::from_str(&failure.stdout).unwrap();
        assert!(number(&verdict["mismatches"]) > 0.0 && verdict["frames"] == 4000);

        let replay = desk.run(failure.stderr.lines().last().unwrap()).expect(1);
        replay.says(failure.stderr.lines().find(|line| line.starts_with("error")).unwrap());
        assert!(desk.read("mismatch.vcd").contains("m_axis_tdata"));
    }
}

#[test]
fn faults_in_the_shell_are_caught() {
    for (file, old, new, report) in [
        ("frame_slots", "loaded_o = full_q[read_slot_o]", "loaded_o = 1'b0", "hung"),
        (
            "stream_output",
            "output_free = !valid_o || ready_i",
            "output_free = 1'b1",
            "changed in a stall",
        ),
        ("stream_output", "word_i & LAST_MASK", "word_i | ~LAST_MASK", "m_axis_tdata[1] on beat 2"),
        ("stream_output", "{1'b0, id_i, 16'd0", "{1'b0, id_i, status_i", "m_axis_tuser"),
        ("stream_input", "if (beat_q == {BEAT_BITS{1'b0}}) sideband_o", "sideband_o", "m_axis_tid"),
        ("stream_input", "padding || !marked_last", "padding", "m_axis_tuser[1]"),
        ("stream_input", "padding || !marked_last", "!padding && !marked_last", "m_axis_tuser[1]"),
        ("stream_input", ".blank_i(padding)", ".blank_i(1'b0)", "message bit"),
        ("stream_input", "TAKE : DROP", "TAKE : TAKE", "mismatch"),
        // This fault resets the counter at power-up only.
        ("stream_input", "!rst_ni || advance &&", "$time < 30 || advance &&", "mismatch"),
        ("stream_output", "{25'd0, ZEROS}", "{25'bx, ZEROS}", "X or Z"),
        ("stream_input", "endmodule", "initial #900 $finish; endmodule", "stopped early"),
    ] {
        let desk = generated("hardware.parallelism=2");
        desk.edit(&format!("my core/rtl/link_{file}.v"), old, new);
        check(&desk, "--simulator icarus --frames 24").expect(1).says(report);
    }
}

#[test]
fn both_simulators_measure_the_same() {
    for keys in ["code.crc=crc6 code.systematic=true", "hardware.architecture=unrolled"] {
        let desk = generated(keys);
        let [verilator, icarus] = ["verilator", "icarus"]
            .map(|name| check(&desk, &format!("--frames 49 --simulator {name}")));
        assert_eq!(verilator.expect(0).stdout, icarus.expect(0).stdout);
    }
}

#[test]
fn an_unrolled_core_takes_a_frame_each_cycle_even_with_a_crc() {
    let verdict = Desk::polar(16, 8, "code.crc=crc6 hardware.architecture=unrolled")
        .json("ibfec cosim link.toml --frames 1");
    assert_eq!((&verdict["frames"], &verdict["cycles_per_frame"]), (&1.into(), &1.into()));
}

#[test]
fn the_widest_beats_can_be_checked() {
    Desk::polar(8, 4, "hardware.input_bytes=1024 hardware.output_bytes=1024")
        .ok("ibfec cosim link.toml --frames 16");
}

#[test]
fn the_shipped_testbench_passes_and_can_fail() {
    let desk = generated("hardware.parallelism=4");
    let run = || {
        desk.ok("sh -c 'cd \"my core\" && iverilog -g2001 -o ../tb.vvp -c files.f testbench/*.v'");
        desk.run("vvp tb.vvp")
    };
    assert!(run().expect(0).stdout.starts_with("PASS: 12 "));
    desk.edit("my core/rtl/link_polar_lookup_units.v", " ^ partial_sums_s3_i", "");
    assert!(run().expect(1).stdout.contains("FAIL"));
}

#[test]
fn verilog_that_does_not_compile_is_a_tool_failure() {
    let desk = generated("");
    desk.edit("my core/rtl/link_lookup.v", "endmodule", "endmodul");
    check(&desk, "").expect(3).says("link_lookup.v").says("its whole log is");
}
