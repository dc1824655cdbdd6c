//! Runs the commands of the README and the manual.

use std::path::Path;

use crate::support::{Desk, finish};

/// Returns the contents of a page's fenced blocks in `language`.
pub fn blocks(page: &'static str, language: &str) -> Vec<&'static str> {
    let opening = format!("```{language}\n");
    page.split(&opening).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

/// Returns the README's scripts. The first installs, and the others use what it installed.
pub fn readme_blocks() -> Vec<&'static str> {
    blocks(include_str!("../../README.md"), "sh")
}

/// Runs a script with the `ibfec` in the folder `bin`, and returns what it prints.
pub fn script(desk: &Desk, bin: &Path, text: &str) -> String {
    let mut shell = desk.command("sh -euc");
    shell.arg(format!("PATH=$0:$PATH\n{text}")).arg(bin);
    finish(&mut shell, "").expect(0).stdout
}

/// Returns the folder of the `ibfec` that is under test.
pub fn built() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_ibfec")).parent().unwrap()
}
