//! Runs the README's commands.

use std::path::Path;

use crate::support::{Desk, finish};

/// The first installs, and the others use what it installed.
pub fn readme_blocks() -> Vec<&'static str> {
    let after_openings = include_str!("../../README.md").split("```sh\n").skip(1);
    after_openings.map(|rest| rest.split_once("```").unwrap().0).collect()
}

/// Runs a script with the `ibfec` in the folder `bin`, and returns what it prints.
pub fn script(desk: &Desk, bin: &Path, text: &str) -> String {
    let mut shell = desk.command("sh -euc");
    shell.arg(format!("PATH=$0:$PATH\n{text}")).arg(bin);
    finish(&mut shell, "").expect(0).stdout
}
