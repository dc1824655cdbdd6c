use std::path::PathBuf;

use clap::value_parser;
use itertools::Itertools;

use super::{ChoiceArguments, DesignArguments, EndArguments, Output, columns};
use crate::config::Purpose;
use crate::cosim::{self, Settings, Simulator, Verdict};
use crate::design::Design;
use crate::hdl::End;
use crate::support::{Result, YOSYS};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    end: EndArguments,
    #[command(flatten)]
    choice: ChoiceArguments,
    /// Frames to compare [default: 4000; fewer for a long code or a netlist, or in Icarus]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=100_000_000))]
    frames: Option<u64>,
    /// Send the frames of this file, as `decode` or `encode` takes them, in place of random ones
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
    /// Check this generated folder as it stands, edits included
    #[arg(long, value_name = "DIR")]
    rtl: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t = Simulator::Verilator)]
    simulator: Simulator,
    /// Run the netlist that Yosys maps for the design's target
    #[arg(long)]
    netlist: bool,
    /// Chooses the frames and the traffic
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Write a VCD waveform
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let end = arguments.end.end();
    let design = arguments.design.load(Purpose::of(end))?;
    let design = match arguments.replay {
        Some(_) => arguments.choice.require(design)?,
        None => arguments.choice.apply(design)?,
    };
    arguments.simulator.require()?;
    if arguments.netlist {
        YOSYS.require()?;
    }
    let replayed = arguments
        .replay
        .as_deref()
        .map(|path| cosim::read_replayed(&design, end, path))
        .transpose()?;
    let default_frames = || match &replayed {
        Some(frames) => frames.len() as u64,
        None => arguments.simulator.default_frames(&design, end, arguments.netlist),
    };
    let settings = Settings {
        frames: arguments.frames.unwrap_or_else(default_frames),
        replayed: replayed.as_deref().unwrap_or_default(),
        netlist: arguments.netlist,
        seed: arguments.seed,
        simulator: arguments.simulator,
        rtl: arguments.rtl.as_deref(),
        trace: arguments.trace.as_deref(),
    };
    let verdict = cosim::run(&design, design.core(end), &settings)?;
    let cycles =
        |count: Option<u64>| count.map_or("not measured".to_owned(), |count| count.to_string());
    let Verdict { frames, frames_in_error, .. } = verdict;
    let frames = match end {
        End::Decoder => format!("{frames}, of which the model fails to decode {frames_in_error}"),
        End::Encoder => frames.to_string(),
    };
    let rows = [
        ("Frames", frames),
        ("Mismatches", verdict.mismatches.to_string()),
        ("Cycles a frame", cycles(verdict.cycles_per_frame)),
        ("Latency in cycles", cycles(verdict.latency_cycles)),
    ];
    output.result(&verdict, &columns(rows))?;
    verdict.first_mismatch.map_or(Ok(()), |mismatch| {
        let command = replay_command(arguments, &design, mismatch.replay_frames);
        Err(mismatch.error().help(format!("replay it with a waveform:\n    {command}")))
    })
}

fn replay_command(arguments: &Arguments, design: &Design, frames: u64) -> String {
    let mut words =
        vec!["ibfec".to_owned(), "cosim".into(), arguments.design.design.display().to_string()];
    let mut option = |name: &str, value: String| words.extend([name.to_owned(), value]);
    arguments.design.set.iter().for_each(|set| option("--set", set.clone()));
    arguments.rtl.iter().for_each(|rtl| option("--rtl", rtl.display().to_string()));
    arguments.replay.iter().for_each(|file| option("--replay", file.display().to_string()));
    if arguments.simulator == Simulator::Icarus {
        option("--simulator", "icarus".into());
    }
    option("--seed", arguments.seed.to_string());
    option("--frames", frames.to_string());
    option("--trace", "mismatch.vcd".into());
    words.extend(ChoiceArguments::of(design));
    words.extend(arguments.end.encoder.then(|| "--encoder".to_owned()));
    words.extend(arguments.netlist.then(|| "--netlist".to_owned()));
    words.iter().map(|word| shlex::try_quote(word).expect("an argument holds no NUL")).join(" ")
}
