//! Hands a core to synthesis tools.

mod area;

use serde_json::json;

pub(crate) use area::Area;

use crate::config::Target;
use crate::design::{Design, word};
use crate::error::{Error, Result};
use crate::rtl::Core;
use crate::template::{File, render};
use crate::tools::{self, YOSYS};
use crate::{folder, progress};

/// The files of `constraints/` and `flow/`.
pub(crate) fn files(design: &Design, core: &Core) -> Vec<File> {
    let hardware = &design.hardware;
    let (synthesis, own_constraint) = match hardware.target {
        Target::Xc7 => ("synth_xilinx -family xc7 -flatten -noiopad -noclkbuf", None),
        Target::Xcup => ("synth_xilinx -family xcup -flatten -noiopad -noclkbuf", None),
        Target::Ecp5 => (
            "synth_ecp5",
            Some(("constraints/clock.lpf", include_str!("../../constraints/clock.lpf.j2"))),
        ),
        Target::Ice40 => (
            "synth_ice40",
            Some(("constraints/clock.pcf", include_str!("../../constraints/clock.pcf.j2"))),
        ),
    };
    let values = json!({
        "name": design.name,
        "sources": core.files.iter().map(|file| &file.path).collect::<Vec<_>>(),
        "target": word(hardware.target),
        "synthesis": synthesis,
        "vivado_part": if own_constraint.is_none() { &hardware.part } else { Target::Xc7.default_part() },
        "clock_mhz": hardware.clock_mhz.to_string(),
        "period_ns": format!("{:.3}", 1000.0 / hardware.clock_mhz),
    });
    let templates = [
        ("constraints/clock.xdc", include_str!("../../constraints/clock.xdc.j2")),
        ("flow/yosys.ys", include_str!("templates/yosys.ys.j2")),
        ("flow/vivado.tcl", include_str!("templates/vivado.tcl.j2")),
    ];
    let file = |(path, template)| File::with_header(design, path, "#", &render(template, &values));
    templates.into_iter().chain(own_constraint).map(file).collect()
}

/// Runs the core's own Yosys script.
pub(crate) fn synthesize(design: &Design, core: &Core) -> Result<Area> {
    let _spinner = progress::spinner("synthesizing");
    let work = tools::work_folder()?;
    folder::write_files(work.path(), &core.files)?;
    folder::write_files(work.path(), &files(design, core))?;
    YOSYS.run(work.path(), &["-s", "flow/yosys.ys", "-p", "tee -o stat.json stat -json"])?;
    let report = std::fs::read_to_string(work.path().join("stat.json")).unwrap_or_default();
    Area::from_statistics(design.hardware.target, &report).map_err(|cause| {
        Error::tool(format!("cannot count the cells that Yosys made: {cause}"))
            .help("use Yosys 0.23 or later")
    })
}
