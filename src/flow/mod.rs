//! Hands a core to synthesis tools.

mod area;
mod breakdown;
pub(crate) mod netlist;
mod route;
mod scripts;
mod synthesis;

use std::path::Path;

use crate::design::Design;
use crate::hdl::Core;
use crate::support::{Result, YOSYS, folder, progress, tools};
use area::Area;
pub(crate) use area::Resources;
pub(crate) use breakdown::ModuleArea;
pub(crate) use netlist::netlist;
pub(crate) use route::{CriticalPath, router};
pub(crate) use scripts::files;
pub(crate) use synthesis::{Synthesis, require};

/// Runs the core's own Yosys script.
fn synthesize(design: &Design, core: &Core) -> Result<Area> {
    let _spinner = progress::spinner("synthesizing");
    let work = copy_of_core(design, core)?;
    YOSYS.run(work.path(), &["-s", "flow/yosys.ys", "-p", "tee -o cells.json stat -json"])?;
    Area::from_statistics(design.hardware.target, &read(&work.path().join("cells.json")))
}

fn copy_of_core(design: &Design, core: &Core) -> Result<tempfile::TempDir> {
    let work = tools::work_folder()?;
    folder::write_files(work.path(), &core.files)?;
    folder::write_files(work.path(), &files(design, core))?;
    Ok(work)
}

/// Reads a tool's report. One that is missing reads as empty, which its parser then refuses.
fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_default()
}
