//! The example of a whole link, run as its page says.

use crate::support::error_rates::{Z, count, excess};
use crate::support::{Desk, PROJECT};

/// The Verilog draws its own noise, so this also checks the scale and the sign of the input.
#[test]
fn its_error_rate_is_the_models() {
    let desk = Desk::new();
    for name in ["Makefile", "link.toml", "link_tb.v", "awgn_channel.v", "random_word.v"] {
        std::fs::copy(format!("{PROJECT}/examples/whole_link/{name}"), desk.path(name)).unwrap();
    }
    let frame_errors = |ebn0_db: f64, frames: f64| -> f64 {
        let ibfec = env!("CARGO_BIN_EXE_ibfec");
        let text = desk.ok(&format!("make 'IBFEC={ibfec}' EBN0={ebn0_db} FRAMES={frames}"));
        let line = text.lines().find_map(|line| line.strip_prefix("Frame errors")).unwrap();
        line.split(',').next().unwrap().trim().parse().unwrap()
    };
    let model = count(&desk, 1.7, "--errors 5000");
    assert!(excess((frame_errors(1.7, 2000.0), 2000.0), model).abs() < Z, "{model:?}");
    assert_eq!(frame_errors(5.0, 200.0), 0.0);
}
