//! Formal proofs of the stream shell. The properties are in `tests/formal`.

use itertools::Itertools;

use crate::support::{Desk, Outcome, PROJECT};

/// No property looks further back than a cycle, so induction needs no more steps than these.
const DEPTH: usize = 3;
/// Enough to fill any of the modules, and to empty it again.
const FAULT_DEPTH: usize = 12;

/// Makes a folder with the module's Verilog as `dut.v`.
fn desk_for(module: &str) -> Desk {
    let folder = if module == "frame_slots" { "memory" } else { "stream" };
    let desk = Desk::new();
    for (file, copy) in [
        (format!("src/hdl/verilog/{folder}/{module}.v"), "dut.v"),
        ("src/hdl/verilog/stream/channel_quantizer.v".into(), "quantizer.v"),
        (format!("tests/formal/{module}.sv"), "proof.sv"),
        ("tests/formal/source_rules.sv".into(), "rules.sv"),
    ] {
        std::fs::copy(format!("{PROJECT}/{file}"), desk.path(copy)).unwrap();
    }
    desk
}

/// Writes `model.smt2`. `parameters` are `NAME=value`, separated by spaces.
fn compile(desk: &Desk, parameters: &str) {
    let sets = parameters.split(' ').map(|set| format!("-set {}", set.replace('=', " "))).join(" ");
    // The check fails if a hidden register that the proof names is gone.
    let script = format!(
        "read_verilog dut.v quantizer.v; read_verilog -formal -sv rules.sv proof.sv; \
         chparam {sets} proof; prep -flatten -top proof; check -assert; setundef -anyseq; \
         write_smt2 -wires model.smt2"
    );
    desk.ok(&format!("yosys -q -p '{script}'"));
}

/// `--presat` fails where the assumptions leave nothing to check.
fn holds(desk: &Desk, options: &str) -> bool {
    let line = format!("yosys-smtbmc -s z3 --unroll --noprogress --presat {options} model.smt2");
    let Outcome { stdout, stderr, .. } = desk.run(&line);
    let has_passed = stdout.contains("Status: PASSED");
    assert!(has_passed || stdout.contains("Assert failed"), "{stdout}{stderr}");
    has_passed
}

/// The base case, and then the step of the induction.
fn is_proved(desk: &Desk, parameters: &str) -> bool {
    compile(desk, parameters);
    holds(desk, &format!("-t {}", DEPTH + 1)) && holds(desk, &format!("-i -t {DEPTH}"))
}

/// Proves the module for each of `sets`. With the first, each of `faults` must then fail the proof,
/// and break a property of the ports in a run from reset.
fn prove(module: &str, sets: &[&str], faults: &[(&str, &str)]) {
    for parameters in sets {
        assert!(is_proved(&desk_for(module), parameters), "{module} with {parameters}");
    }
    for (old, new) in faults {
        let desk = desk_for(module);
        desk.edit("dut.v", old, new);
        assert!(!is_proved(&desk, sets[0]), "{module} is proved with {new}");
        compile(&desk, &format!("{} INVARIANTS=0", sets[0]));
        assert!(!holds(&desk, &format!("-t {FAULT_DEPTH}")), "no port shows {new}");
    }
}

#[test]
fn stream_input() {
    let sets = [
        "LANES=1 BEATS=3",
        "LANES=3 BEATS=8",
        "LANES=2 BEATS=1 BYTE_FORMAT=\"floor\"",
        "LANES=4 BEATS=2 BYTE_FORMAT=\"message\"",
        "LANES=3 BEATS=5 USE_TLAST=0",
        "LANES=1 BEATS=1000",
        "LANES=2 BEATS=3 ERASURES=1 BYTE_FORMAT=\"floor\"",
    ];
    let faults = [
        ("output_free = !valid_o || ready_i", "output_free = 1'b1"),
        ("TAKE : DROP", "TAKE : TAKE"),
        ("DROP && valid_i && last_i", "DROP && last_i"),
        (".blank_i(padding)", ".blank_i(1'b0)"),
        ("padding || !marked_last", "padding"),
        ("if (beat_q == {BEAT_BITS{1'b0}}) sideband_o", "sideband_o"),
        ("valid_o <= 1'b0;", ""),
    ];
    prove("stream_input", &sets, &faults);
}

#[test]
fn stream_input_with_a_length_for_each_frame() {
    let sets = ["LANES=3 BEATS=0 LENGTH_BITS=4", "LANES=8 BEATS=0 LENGTH_BITS=11 ERASURES=1"];
    let faults = [
        ("end_q >= {", "end_q > {"),
        ("state_q == TAKE && length_valid_i", "state_q == TAKE"),
        ("length_ready_o = advance && is_last", "length_ready_o = advance && marked_last"),
    ];
    prove("stream_input", &sets, &faults);
}

#[test]
fn gearbox() {
    let sets = [
        "ITEM_BITS=2 IN_ITEMS=3 OUT_ITEMS=2",
        "ITEM_BITS=4 IN_ITEMS=1 OUT_ITEMS=9",
        "ITEM_BITS=8 IN_ITEMS=5 OUT_ITEMS=1",
        "ITEM_BITS=1 IN_ITEMS=4 OUT_ITEMS=8",
        "ITEM_BITS=1 IN_ITEMS=27 OUT_ITEMS=8",
        "ITEM_BITS=4 IN_ITEMS=8 OUT_ITEMS=8",
        "ITEM_BITS=3 IN_ITEMS=1 OUT_ITEMS=1",
    ];
    let faults = [
        ("flushing_q ? last_o : surplus_after_pop[FILL_BITS]", "surplus_after_pop[FILL_BITS]"),
        ("pop = valid_o && ready_i", "pop = valid_o"),
        (">= write_slot)", "> write_slot)"),
        ("slot < IN_ITEMS - 1", "slot < IN_ITEMS - 2"),
        ("surplus_q == 0", "1'b0"),
        ("if (push) tag_o", "tag_o"),
        ("flushing_q <= 1'b0;", ""),
    ];
    prove("gearbox", &sets, &faults);
    // Only a narrow input is rotated round the end of its period.
    let narrow = ["ITEM_BITS=1 IN_ITEMS=3 OUT_ITEMS=10"];
    prove("gearbox", &narrow, &[("(PERIOD - (1 << position))", "PERIOD")]);
}

#[test]
fn frame_slots() {
    let sets = [
        "INDEX_BITS=2 TAG_BITS=2",
        "INDEX_BITS=1 TAG_BITS=9",
        "INDEX_BITS=12 TAG_BITS=18",
        "INDEX_BITS=1 TAG_BITS=4 SLOTS=1",
    ];
    let faults = [
        ("ready_o = !full_q[write_slot_o]", "ready_o = 1'b1"),
        ("read_slot_o ? tag1_q", "write_slot_o ? tag1_q"),
        ("if (write_o) write_index_o", "if (valid_i) write_index_o"),
        ("if (write_o && !write_slot_o) tag0_q", "if (!write_slot_o) tag0_q"),
        ("!rst_ni || filled", "filled"),
    ];
    prove("frame_slots", &sets, &faults);
}

#[test]
fn stream_output() {
    let sets = [
        "WORD_BITS=8 LAST_WORD_BITS=7",
        "WORD_BITS=8 LAST_WORD_BITS=8",
        "WORD_BITS=24 LAST_WORD_BITS=1",
        "WORD_BITS=64 LAST_WORD_BITS=33",
    ];
    let faults = [
        ("output_free = !valid_o || ready_i", "output_free = 1'b1"),
        ("skid_valid_q ? skid_q : beat", "valid_i ? beat : skid_q"),
        ("if (!skid_valid_q) skid_q", "skid_q"),
        ("word_i & LAST_MASK", "word_i"),
        ("{1'b0, id_i, 16'd0", "{1'b0, id_i, status_i"),
        ("rst_ni && !output_free && offered", "!output_free && offered"),
    ];
    prove("stream_output", &sets, &faults);
}
