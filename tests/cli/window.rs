//! Sliding-window codes: their error rates, and their cores.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::error_rates::{FLOAT, assert_within, count, excess};
use crate::support::{Desk, PROJECT, number};
use crate::sweep::{prove, random_design};

fn paper(code: &str) -> Desk {
    let desk = Desk::new();
    std::fs::copy(format!("{PROJECT}/configs/papers/bioglio_{code}.toml"), desk.path("link.toml"))
        .unwrap();
    desk
}

#[test]
fn a_sliding_window_lies_between_the_full_code_and_independent_blocks() {
    for algorithm in ["sc", "scl"] {
        let options = format!("--errors 60 --set decoder.algorithm={algorithm}");
        let [full, window, (errors, blocks)] =
            ["full", "window", "independent"].map(|code| count(&paper(code), 1.75, &options));
        let frames = blocks / 8.0;
        let independent = (frames * (1.0 - (1.0 - errors / blocks).powi(8)), frames);
        assert!(
            excess(window, full) > 3.09 && excess(independent, window) > 3.09,
            "{full:?} {window:?} {independent:?}"
        );
    }
}

#[test]
#[ignore = "long"]
fn long_four_bits_are_within_a_quarter_db() {
    let rival = [("quantization.method=ib", 0.25)];
    assert_within(&paper("window"), FLOAT, &[(3.0, 1e-2), (3.8, 1e-3)], 1500, &rival);
}

fn sweep(seed: u64, shapes: &[(usize, usize)]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for &(windows, length) in shapes {
        let units = 1 << rng.random_range(0..=length.ilog2());
        prove(&random_design(
            &mut rng,
            windows * length,
            &format!("code.window={length} hardware.parallelism={units}"),
        ));
    }
}

#[test]
fn cores() {
    sweep(11, &[(2, 2), (3, 8), (9, 4)]);
}

#[test]
#[ignore = "long"]
fn long_cores() {
    sweep(12, &[(2, 2), (7, 2), (3, 4), (2, 8), (16, 8), (5, 16), (4, 32), (3, 128)].repeat(2));
}

#[test]
fn a_window_may_hold_no_message_bit() {
    let desk = Desk::polar(48, 4, "code.window=8 hardware.parallelism=2");
    assert!(number(&desk.json("ibfec inspect link.toml")["code"]["information_set"][0]) >= 8.0);
    prove(&desk);
    desk.ok("ibfec cosim link.toml --simulator icarus --frames 48");
}

/// The bits of all memories that can be written, as Yosys finds them.
fn memory_bits(n: usize) -> u32 {
    let desk = Desk::polar(n, n / 4, "code.window=64 hardware.parallelism=4");
    desk.ok("ibfec generate link.toml --out core");
    let files =
        desk.read("core/files.f").lines().map(|file| format!(" core/{file}")).collect::<String>();
    let script = "hierarchy -top link; proc; flatten; stat m:* m:*rom %d";
    let report = desk.ok(&format!("yosys -f 'verilog -defer' -p '{script}'{files}"));
    let bits = report.lines().find(|line| line.contains("memory bits")).unwrap();
    bits.split_whitespace().find_map(|word| word.parse().ok()).unwrap()
}

#[test]
fn message_memory_depends_on_the_window_alone() {
    let bits = memory_bits(2 * 64);
    // Two incoming windows, the buffer, and the tree's two halves; then partial sums.
    assert!((5 * 64 * 4..6 * 64 * 4).contains(&bits), "{bits}");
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
