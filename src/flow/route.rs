//! Places and routes a core with nextpnr, inside the wrapper that registers its ports.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Area, copy_of_core, read, scripts};
use crate::design::Design;
use crate::hdl::{Core, Target};
use crate::support::{Error, NEXTPNR_ECP5, NEXTPNR_ICE40, Result, Tool, YOSYS, progress, word};

/// What nextpnr says when a design is nearly as large as its part, and finds no room.
const NO_ROOM: [&str; 3] = ["no BELs remaining", "utilisation limit", "Failed to expand region"];
/// Yosys names a cell after a wire, followed by one of these suffixes.
const CELL_SUFFIXES: [&str; 8] =
    ["_TRELLIS_", "_LUT4_", "_CCU2C_", "_PFUMX_", "_L6MUX21_", "_SB_", "$", ".0."];

pub(crate) struct Timing {
    pub fmax_mhz: f64,
    pub critical_path: CriticalPath,
}

#[derive(Serialize)]
pub(crate) struct CriticalPath {
    /// The register or memory at which the path starts.
    pub from: String,
    pub to: String,
    pub logic_ns: f64,
    pub routing_ns: f64,
    /// The number of cells on the path, between its two ends.
    pub cells: usize,
}

pub(crate) fn router(design: &Design) -> Result<Tool> {
    match design.hardware.target {
        Target::Ecp5 => Ok(NEXTPNR_ECP5),
        Target::Ice40 => Ok(NEXTPNR_ICE40),
        target => Err(Error::input(format!("nextpnr cannot route for `{}`", word(target))).help(
            "choose hardware.target = \"ecp5\" or \"ice40\", or run the core's flow/vivado.tcl",
        )),
    }
}

/// Synthesizes and routes the core. The area is known even if routing then fails.
pub(crate) fn route(design: &Design, core: &Core) -> Result<(Area, Result<Timing>)> {
    let spinner = progress::spinner("synthesizing");
    let work = copy_of_core(design, core)?;
    let build = work.path().join("build");
    std::fs::create_dir(&build).map_err(|cause| Error::file("make", &build, &cause))?;
    YOSYS.run(work.path(), &["-s", "flow/wrapped.ys"])?;
    let area = Area::from_statistics(design.hardware.target, &read(&build.join("cells.json")))?;

    spinner.set_prefix("routing");
    let options = scripts::nextpnr_options(design)
        + " --json build/wrapped.json --report build/timing.json --timing-allow-fail";
    let explain = |log: &str| too_small(&design.hardware.part, log);
    let routed = router(design)?.run_or(work.path(), &options.split(' ').collect_vec(), explain);
    Ok((area, routed.and_then(|()| timing(&read(&build.join("timing.json"))))))
}

fn too_small(part: &str, log: &str) -> Option<Error> {
    // The log has lines such as "Info:   ICESTORM_LC:  6000/ 5280   113%".
    let excess = |line: &str| {
        let words = line.split([' ', '\t', ':', '/']).filter(|word| !word.is_empty());
        let (_, kind, used, available, _) = words.collect_tuple()?;
        let (used, available): (u64, u64) = (used.parse().ok()?, available.parse().ok()?);
        (used > available).then(|| format!("{used} {kind} cells of {available}"))
    };
    let needs = log.lines().filter(|line| line.ends_with('%')).filter_map(excess).join(", and ");
    let cause = match needs.is_empty() {
        false => format!("with its wrapper, the core needs {needs}"),
        true => {
            let is_about_room = |line: &&str| NO_ROOM.iter().any(|words| line.contains(words));
            format!("nextpnr says: {}", log.lines().find(is_about_room)?)
        }
    };
    let error = Error::check(format!("the part {part} is too small: {cause}"));
    Some(error.help("choose a larger hardware.part, less parallelism or fewer bits"))
}

#[derive(Deserialize)]
struct Report {
    fmax: BTreeMap<String, Clock>,
    critical_paths: Vec<ReportedPath>,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

#[derive(Deserialize)]
struct ReportedPath {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    r#type: String,
    delay: f64,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
}

fn timing(report: &str) -> Result<Timing> {
    let unreadable = |cause: String| {
        Error::tool(format!("cannot read nextpnr's timing report: {cause}"))
            .help("use nextpnr 0.4 or later")
    };
    let report: Report =
        serde_json::from_str(report).map_err(|cause| unreadable(cause.to_string()))?;
    let is_clocked = |path: &&ReportedPath| path.from == path.to && path.from.contains("aclk");
    let path = report.critical_paths.iter().find(is_clocked).map_or(&[][..], |path| &path.path);
    let (Ok(clock), [first, .., last]) = (report.fmax.values().exactly_one(), path) else {
        return Err(unreadable("it has no path on the core's one clock".into()));
    };
    let delay = |is_routing: bool| {
        let segments = path.iter().filter(|segment| (segment.r#type == "routing") == is_routing);
        (100.0 * segments.map(|segment| segment.delay).sum::<f64>()).round() / 100.0
    };
    let critical_path = CriticalPath {
        from: source_name(&first.to.cell),
        to: source_name(&last.to.cell),
        logic_ns: delay(false),
        routing_ns: delay(true),
        cells: path.iter().filter(|segment| segment.r#type == "logic").count(),
    };
    Ok(Timing { fmax_mhz: (100.0 * clock.achieved).floor() / 100.0, critical_path })
}

fn source_name(cell: &str) -> String {
    let starts = CELL_SUFFIXES.iter().filter_map(|suffix| cell.find(suffix));
    let name = &cell[..starts.filter(|&start| start > 0).min().unwrap_or(cell.len())];
    name.strip_prefix("u_core.").unwrap_or(name).to_owned()
}
