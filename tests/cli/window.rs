//! Sliding-window codes: their error rates, and their cores.

use crate::support::cores::check_core;
use crate::support::designs::bioglio;
use crate::support::error_rates::{count, excess};
use crate::support::polar_sweeps::sweep_windows;
use crate::support::{Desk, number};

#[test]
fn a_sliding_window_lies_between_the_full_code_and_independent_blocks() {
    for algorithm in ["sc", "scl"] {
        let options = format!("--errors 60 --set decoder.algorithm={algorithm}");
        let [full, window, (errors, blocks)] =
            ["full", "window", "independent"].map(|code| count(&bioglio(code), 1.75, &options));
        let frames = blocks / 8.0;
        let independent = (frames * (1.0 - (1.0 - errors / blocks).powi(8)), frames);
        assert!(
            excess(window, full) > 3.09 && excess(independent, window) > 3.09,
            "{full:?} {window:?} {independent:?}"
        );
    }
}

#[test]
fn cores() {
    sweep_windows(11, &[(2, 2), (3, 8), (9, 4)]);
}

#[test]
fn a_window_may_hold_no_message_bit() {
    let desk = Desk::polar(48, 4, "code.window=8 hardware.parallelism=2");
    assert!(number(&desk.json("ibfec inspect link.toml")["code"]["information_set"][0]) >= 8.0);
    check_core(&desk);
    desk.ok("ibfec cosim link.toml --simulator icarus --frames 48");
}

/// The bits of all memories that can be written, as Yosys finds them. That leaves out the hard
/// decisions of the longest leaf, which follows the frozen set, and has at most 8 words.
fn memory_bits(n: usize) -> u32 {
    let desk = Desk::polar(n, n / 4, "code.window=64 hardware.parallelism=4");
    desk.ok("ibfec generate link.toml --out core");
    let files =
        desk.read("core/files.f").lines().map(|file| format!(" core/{file}")).collect::<String>();
    let script = "hierarchy -top link; proc; flatten; stat m:* m:*rom %d m:*u_leaf* %d";
    let report = desk.ok(&format!("yosys -f 'verilog -defer' -p '{script}'{files}"));
    let bits = report.lines().find(|line| line.contains("memory bits")).unwrap();
    bits.split_whitespace().find_map(|word| word.parse().ok()).unwrap()
}

#[test]
fn message_memory_depends_on_the_window_alone() {
    let bits = memory_bits(2 * 64);
    // Each of the 64 positions has five messages: in two incoming windows, the buffer, and the
    // tree's two banks. It has four bits in the output FIFO, and under two of partial sums.
    assert!((64 * (5 * 4 + 4)..64 * (5 * 4 + 4 + 2)).contains(&bits), "{bits}");
    assert_eq!(memory_bits(16 * 64), bits);
}

#[test]
fn bits_leave_while_the_frame_arrives() {
    let desk = Desk::polar(128, 64, "code.window=16 hardware.parallelism=4");
    desk.ok("ibfec generate link.toml --out core");
    // This stops the simulation at an output beat that comes before the frame's last input beat.
    let watcher = "reg whole = 0; always @(posedge aclk) begin \
        if (s_axis_tvalid && s_axis_tready && s_axis_tlast) whole <= 1; \
        if (m_axis_tvalid && !whole) $finish; end endmodule";
    desk.edit("core/rtl/link.v", "endmodule", watcher);
    desk.run("ibfec cosim link.toml --rtl core --simulator icarus --frames 1")
        .expect(1)
        .says("stopped early");
}
