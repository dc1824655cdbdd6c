use serde::Serialize;

use super::{ChoiceArguments, DesignArguments, EndArguments, Output, columns};
use crate::config::Purpose;
use crate::cosim::{self, Simulator, Verdict};
use crate::design::Design;
use crate::flow::{self, CriticalPath, ModuleArea, Resources, Synthesis};
use crate::hdl::Core;
use crate::support::{Result, progress, word};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    end: EndArguments,
    #[command(flatten)]
    choice: ChoiceArguments,
    /// Also place and route it with nextpnr, for an ECP5 or an iCE40
    #[arg(long)]
    route: bool,
    /// Leave out the area of each module, which takes a second run of Yosys
    #[arg(long)]
    no_breakdown: bool,
}

#[derive(Serialize)]
struct Figures {
    #[serde(flatten)]
    synthesis: Synthesis,
    #[serde(flatten)]
    speed: Speed,
}

/// The figures that are known only after routing.
#[derive(Default, Serialize)]
struct Speed {
    cycles_per_frame: Option<u64>,
    latency_cycles: Option<u64>,
    throughput_mbps: Option<f64>,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let end = arguments.end.end();
    let design = arguments.choice.apply(arguments.design.load(Purpose::of(end))?)?;
    let versions = flow::require(&design, arguments.route)?;
    let core = design.core(end);
    let synthesis = Synthesis::run(&design, &core, arguments.route, !arguments.no_breakdown)?;
    let speed = synthesis.fmax_mhz.map(|fmax_mhz| speed(&design, core, fmax_mhz)).transpose()?;
    let figures = Figures { synthesis, speed: speed.unwrap_or_default() };
    output.result(&figures, &figures.text(&versions[0]))?;
    figures.synthesis.verdict()
}

fn speed(design: &Design, core: Core, fmax_mhz: f64) -> Result<Speed> {
    if Simulator::Verilator.require().is_err() {
        progress::note("the throughput is left out, since Verilator counts the cycles for it");
        return Ok(Speed::default());
    }
    let Verdict { cycles_per_frame, latency_cycles, .. } = cosim::time(design, core)?;
    let throughput_mbps =
        cycles_per_frame.map(|cycles| design.throughput_mbps(cycles as f64, fmax_mhz));
    Ok(Speed { cycles_per_frame, latency_cycles, throughput_mbps })
}

impl Figures {
    fn text(&self, version: &str) -> String {
        let Self { synthesis, speed } = self;
        let Resources { luts, memory_luts, flip_flops, block_rams, block_ram_bits } =
            synthesis.area.resources;
        let mut rows = vec![
            ("Target", format!("{}, by {version}", word(synthesis.area.target))),
            ("LUTs", format!("{luts}, of which {memory_luts} are memory")),
            ("Flip-flops", flip_flops.to_string()),
            ("Block RAMs", format!("{block_rams}, of {block_ram_bits} bits in all")),
        ];
        if let (Some(fmax_mhz), Some(path)) = (synthesis.fmax_mhz, &synthesis.critical_path) {
            let CriticalPath { from, to, logic_ns, routing_ns, cells } = path;
            let delays = format!("{logic_ns} ns in {cells} cells, {routing_ns} ns in wires");
            rows.extend([
                ("Clock", format!("{fmax_mhz} MHz on the {}", synthesis.part)),
                ("Critical path", delays),
                ("  from", from.clone()),
                ("  to", to.clone()),
            ]);
        }
        if let (Some(rate), Some(cycles)) = (speed.throughput_mbps, speed.cycles_per_frame) {
            let text = format!("{rate:.1} Mb/s of message, at {cycles} cycles a frame");
            rows.push(("Throughput", text));
        }
        let mut text = columns(rows);
        if !synthesis.modules.is_empty() {
            text += "\nEach module on its own   Count    LUTs  Flip-flops  Block RAMs\n";
        }
        for ModuleArea { module, instances, resources } in &synthesis.modules {
            let Resources { luts, flip_flops, block_rams: rams, .. } = resources;
            text += &format!("{module:<24} {instances:>5} {luts:>7} {flip_flops:>11} {rams:>11}\n");
        }
        text
    }
}
