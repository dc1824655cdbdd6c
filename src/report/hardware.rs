//! What the outside tools say of a core.

use serde::Serialize;

use crate::cosim::{self, Settings, Simulator, Verdict};
use crate::design::Design;
use crate::flow::{self, Synthesis};
use crate::hdl::End;
use crate::simulate::throughput::{self, CodeFigures};
use crate::support::{Result, VERILATOR};

#[derive(Serialize)]
pub(crate) struct Hardware {
    pub synth: Synthesis,
    pub cosim: Verdict,
    /// The throughput at `synth.fmax_mhz`, or else at `hardware.clock_mhz`, which is then only
    /// assumed.
    pub throughput_mbps: Option<f64>,
    pub latency_us: Option<f64>,
    /// Each code's speed at that clock. This is empty unless the core's program gives it.
    pub codes: Vec<CodeFigures>,
    /// The versions of the tools that were run.
    tools: Vec<String>,
}

impl Hardware {
    /// Synthesizes and co-simulates one end's core. It fails at once if a tool is missing.
    pub(crate) fn measure(design: &Design, end: End, route: bool, seed: u64) -> Result<Self> {
        let mut tools = flow::require(design, route)?;
        Simulator::Verilator.require()?;
        tools.push(VERILATOR.require()?);
        let core = design.core(end);
        let synth = Synthesis::run(design, &core, route, true)?;
        let frames = Simulator::Verilator.default_frames(design, end, false);
        let cosim = cosim::run(design, core, &Settings::plain(frames, seed))?;
        let mhz = synth.fmax_mhz.unwrap_or(design.hardware.clock_mhz);
        let throughput = |cycles: u64| design.throughput_mbps(cycles as f64, mhz);
        let throughput_mbps = cosim.cycles_per_frame.map(throughput);
        let latency_us = cosim.latency_cycles.map(|cycles| cycles as f64 / mhz);
        let mut codes = match end {
            End::Decoder => throughput::of_each_code(design, mhz),
            End::Encoder => Vec::new(),
        };
        codes.retain(|code| code.speed.is_some());
        Ok(Self { synth, cosim, throughput_mbps, latency_us, codes, tools })
    }

    /// Fails where `cosim` would.
    pub(crate) fn cosim_verdict(&self) -> Result<()> {
        self.cosim.first_mismatch.as_ref().map_or(Ok(()), |first| Err(first.error()))
    }

    /// Fails where `cosim` or `synth` would.
    pub(crate) fn verdict(self) -> Result<()> {
        self.cosim_verdict().and_then(|()| self.synth.verdict())
    }
}
