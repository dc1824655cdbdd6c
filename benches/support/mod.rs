use std::process::Command;

use serde_json::Value;

/// `ibfec COMMAND configs/PRESET.toml --json`, with `options` apart by spaces.
pub fn ibfec(command: &str, preset: &str, options: &str) -> Command {
    let mut ibfec = Command::new(env!("CARGO_BIN_EXE_ibfec"));
    ibfec
        .args([command, &format!("configs/{preset}.toml"), "--json"])
        .args(options.split_whitespace());
    ibfec
}

/// The first point of a simulation.
pub fn point(preset: &str, options: &str) -> Value {
    let output = ibfec("simulate", preset, options).output().expect("ibfec runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&output.stdout).expect("ibfec prints JSON")["points"][0].take()
}
