use serde_json::json;

use super::{Output, columns};
use crate::simd::InstructionSet;
use crate::support::{Result, tools};

pub(super) fn run(output: Output) -> Result<()> {
    let (mut fields, mut rows) = (Vec::new(), Vec::new());
    for tool in &tools::ALL {
        let (version, install) = (tool.version(), tool.install_command());
        let command = tool.needed_for;
        let missing =
            format!("missing; `ibfec {command}` needs it. On Debian and Ubuntu: {install}");
        rows.push((tool.program, version.clone().unwrap_or(missing)));
        fields.push(json!({"name": tool.program, "found": version.is_some(), "version": version, "install": install}));
    }
    let instructions = InstructionSet::best().name();
    rows.push(("fast engine", instructions.to_owned()));
    output.result(json!({"tools": fields, "instructions": instructions}), &columns(rows))
}
