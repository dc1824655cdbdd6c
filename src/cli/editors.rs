//! The commands `schema` and `completions`, which print what editors and shells need.

use clap::CommandFactory;
use serde_json::json;

use super::{CommandLine, Output, print};
use crate::config;
use crate::support::Result;

/// Prints the schema, which is one JSON object with or without `--json`.
pub(super) fn schema() -> Result<()> {
    print(&format!("{:#}\n", config::schema()))
}

pub(super) fn completions(shell: clap_complete::Shell, output: Output) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "ibfec", &mut script);
    let script = String::from_utf8_lossy(&script);
    output.result(json!({"shell": shell.to_string(), "text": script}), &script)
}
