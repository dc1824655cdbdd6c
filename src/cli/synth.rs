use serde::Serialize;

use super::{DesignArguments, Output, columns};
use crate::config::Purpose;
use crate::cosim::{self, Simulator};
use crate::design::Design;
use crate::error::{Error, Result};
use crate::flow::{self, Area, CriticalPath, ModuleArea, Timing};
use crate::text::word;
use crate::tools::YOSYS;
use crate::{progress, rtl};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    /// Also place and route it with nextpnr, for an ECP5 or an iCE40
    #[arg(long)]
    route: bool,
    /// Leave out the area of each module, which takes a second run of Yosys
    #[arg(long)]
    no_breakdown: bool,
}

#[derive(Serialize)]
struct Figures<'a> {
    #[serde(flatten)]
    area: Area,
    modules: Vec<ModuleArea>,
    part: &'a str,
    clock_mhz: f64,
    #[serde(flatten)]
    speed: Speed,
}

/// Known only after routing.
#[derive(Default, Serialize)]
struct Speed {
    fmax_mhz: Option<f64>,
    critical_path: Option<CriticalPath>,
    cycles_per_frame: Option<u64>,
    latency_cycles: Option<u64>,
    throughput_mbps: Option<f64>,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let design = arguments.design.load(Purpose::Hardware)?;
    let router = arguments.route.then(|| flow::router(&design)).transpose()?;
    let version = YOSYS.require()?;
    router.map(|tool| tool.require()).transpose()?;
    let core = rtl::core(&design);
    let (mapped, modules) = rayon::join(
        || match arguments.route {
            true => flow::route(&design, &core).map(|(area, timing)| (area, Some(timing))),
            false => flow::synthesize(&design, &core).map(|area| (area, None)),
        },
        || if arguments.no_breakdown { Ok(Vec::new()) } else { flow::breakdown(&design, &core) },
    );
    let ((area, timing), modules) = (mapped?, modules?);
    let (speed, failure) = match timing.transpose() {
        Ok(Some(timing)) => (speed(&design, core, timing)?, None),
        Ok(None) => (Speed::default(), None),
        Err(error) if error.is_check() => (Speed::default(), Some(error)),
        Err(error) => return Err(error),
    };
    let (part, clock_mhz) = (&design.hardware.part, design.hardware.clock_mhz);
    let figures = Figures { area, modules, part, clock_mhz, speed };
    output.result(&figures, &figures.text(&version))?;
    match figures.speed.fmax_mhz {
        Some(fmax_mhz) if fmax_mhz < clock_mhz => Err(Error::check(format!(
            "the core reaches {fmax_mhz} MHz, and hardware.clock_mhz is {clock_mhz}"
        ))
        .help("lower that, or choose a faster hardware.part or fewer bits")),
        _ => failure.map_or(Ok(()), Err),
    }
}

fn speed(design: &Design, core: rtl::Core, timing: Timing) -> Result<Speed> {
    let Timing { fmax_mhz, critical_path } = timing;
    let routed =
        Speed { fmax_mhz: Some(fmax_mhz), critical_path: Some(critical_path), ..Speed::default() };
    if Simulator::Verilator.require().is_err() {
        progress::note("the throughput is left out, since Verilator counts the cycles for it");
        return Ok(routed);
    }
    let verdict = cosim::time(design, core)?;
    let throughput = |cycles: u64| design.k() as f64 * fmax_mhz / cycles as f64;
    Ok(Speed {
        cycles_per_frame: verdict.cycles_per_frame,
        latency_cycles: verdict.latency_cycles,
        throughput_mbps: verdict.cycles_per_frame.map(throughput),
        ..routed
    })
}

impl Figures<'_> {
    fn text(&self, version: &str) -> String {
        let (total, speed) = (&self.area.resources, &self.speed);
        let mut rows = vec![
            ("Target", format!("{}, by {version}", word(self.area.target))),
            ("LUTs", format!("{}, of which {} are memory", total.luts, total.memory_luts)),
            ("Flip-flops", total.flip_flops.to_string()),
            (
                "Block RAMs",
                format!("{}, of {} bits in all", total.block_rams, total.block_ram_bits),
            ),
        ];
        if let (Some(fmax_mhz), Some(path)) = (speed.fmax_mhz, &speed.critical_path) {
            let CriticalPath { from, to, logic_ns, routing_ns, cells } = path;
            rows.extend([
                ("Clock", format!("{fmax_mhz} MHz on the {}", self.part)),
                (
                    "Critical path",
                    format!("{logic_ns} ns in {cells} cells, {routing_ns} ns in wires"),
                ),
                ("  from", from.clone()),
                ("  to", to.clone()),
            ]);
        }
        if let (Some(rate), Some(cycles)) = (speed.throughput_mbps, speed.cycles_per_frame) {
            rows.push((
                "Throughput",
                format!("{rate:.1} Mb/s of message, at {cycles} cycles a frame"),
            ));
        }
        let mut text = columns(rows);
        if !self.modules.is_empty() {
            text += "\nEach module on its own   Count    LUTs  Flip-flops  Block RAMs\n";
        }
        for ModuleArea { module, instances, resources } in &self.modules {
            let (luts, flip_flops, rams) =
                (resources.luts, resources.flip_flops, resources.block_rams);
            text += &format!("{module:<24} {instances:>5} {luts:>7} {flip_flops:>11} {rams:>11}\n");
        }
        text
    }
}
