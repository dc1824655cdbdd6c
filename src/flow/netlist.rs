//! Yosys's mapped netlist, as Verilog that a simulator can run.

use itertools::Itertools;
use serde_json::json;

use super::{read, scripts};
use crate::design::Design;
use crate::hdl::{Core, Target};
use crate::support::{File, Result, YOSYS, folder, progress, render, tools};

/// The cells that need models of ours. Yosys has a model of every other cell that it maps to.
const BLOCK_RAMS: [&str; 5] = ["RAMB18E1", "RAMB36E1", "RAMB18E2", "RAMB36E2", "DP16KD"];

pub(crate) fn netlist(design: &Design, core: &Core, sources: &[File]) -> Result<Vec<File>> {
    let _spinner = progress::spinner("synthesizing");
    let (name, target) = (&core.name, design.hardware.target);
    let library = match target {
        Target::Xc7 | Target::Xcup => "xilinx",
        Target::Ecp5 => "ecp5",
        Target::Ice40 => "ice40",
    };
    let values = json!({
        "name": name,
        "reading": scripts::reading(sources),
        "synthesis": target.synthesis(name),
        "library": library,
        "block_rams": BLOCK_RAMS,
    });
    let text = render(include_str!("templates/netlist.ys.j2"), &values);
    let work = tools::work_folder()?;
    folder::write_files(work.path(), sources)?;
    folder::write_files(work.path(), &[File { path: "netlist.ys".into(), text }])?;
    YOSYS.run(work.path(), &["-s", "netlist.ys"])?;

    let text = read(&work.path().join("netlist.v"));
    let used = BLOCK_RAMS.iter().filter(|cell| text.contains(&format!("{name}_{cell} ")));
    let model = |cell: &&str| File::verilog(core.identity(), "netlist", cell, &block_ram(cell));
    let mut files = used.map(model).collect_vec();
    let shared = include_str!("templates/block_ram.v");
    files.push(File::verilog(core.identity(), "netlist", "block_ram", shared));
    files.push(File { path: format!("netlist/{name}.v"), text });
    Ok(files)
}

fn block_ram(cell: &str) -> String {
    let rows = |prefix: &str, count: usize| {
        (0..count).map(|row| format!("{prefix}_{row:02X}")).collect_vec()
    };
    if cell == "DP16KD" {
        let values = json!({"data_rows": rows("INITVAL", 64)});
        return render(include_str!("templates/ecp5_ram.v.j2"), &values);
    }
    let count = if cell.contains("36") { 128 } else { 64 };
    let values = json!({"cell": cell, "data_rows": rows("INIT", count), "parity_rows": rows("INITP", count / 8)});
    render(include_str!("templates/amd_ram.v.j2"), &values)
}
