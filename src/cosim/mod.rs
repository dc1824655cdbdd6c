//! Runs a core's Verilog against the model.

mod control;
mod frames;
mod records;
mod replay;
mod script;
mod simulator;
mod verdict;

use std::fs;
use std::io::{BufWriter, Write};
use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::design::{Design, Model};
use crate::flow;
use crate::hdl::{Core, End};
use crate::support::{
    Error, File, MIB, Replacement, Result, Text, manifest, progress, render, tools,
};
use replay::Replayed;
pub(crate) use replay::read_replayed;
use script::Script;
pub(crate) use simulator::Simulator;
use verdict::Mismatch;
pub(crate) use verdict::Verdict;

/// The shipped testbench has one round of each kind, so that it shows every behaviour.
const SHIPPED_FRAMES: u64 = 12;
/// Longer codes ship fewer frames, to keep the testbench small.
const SHIPPED_BYTES: usize = 1 << 17;

pub(crate) struct Settings<'a> {
    pub frames: u64,
    /// The user's frames, which are sent in turn in place of random ones.
    pub replayed: &'a [Replayed],
    pub seed: u64,
    pub simulator: Simulator,
    /// A generated folder to check in place of fresh Verilog.
    pub rtl: Option<&'a Path>,
    pub netlist: bool,
    pub trace: Option<&'a Path>,
}

impl Settings<'_> {
    /// Sends random frames through fresh Verilog, in Verilator.
    pub(crate) fn plain(frames: u64, seed: u64) -> Self {
        let simulator = Simulator::Verilator;
        Self { frames, replayed: &[], seed, simulator, rtl: None, netlist: false, trace: None }
    }
}

/// Runs just enough of a co-simulation to count the cycles.
pub(crate) fn time(design: &Design, core: Core) -> Result<Verdict> {
    let verdict = run(design, core, &Settings::plain(1, 1))?;
    verdict.first_mismatch.as_ref().map(Mismatch::error).map_or(Ok(verdict), Err)
}

pub(crate) fn run(design: &Design, core: Core, settings: &Settings) -> Result<Verdict> {
    let mut values = bench_values(design, &core);
    values["trace"] = settings.trace.is_some().into();
    let mut sources = match settings.rtl {
        Some(folder) => read_folder(folder, &core)?,
        None => core.files.clone(),
    };
    if settings.netlist {
        sources = flow::netlist(design, &core, &sources)?;
    }
    let harness = render(include_str!("../../testbenches/cosim.v.j2"), &values);
    sources.extend(bench_files(design, &core, "bench", ("cosim", harness), &values));
    let trace = settings.trace.map(Replacement::of).transpose()?;

    let work = tools::work_folder()?;
    let top = format!("{}_cosim", core.name);
    let command = settings.simulator.build(work.path(), &sources, &top, trace.is_some())?;
    let model = Model::new(design);
    let script = Script::new(&model, &core, settings.seed).replaying(settings.replayed);
    let written = write_vectors(script, settings.frames, work.path());
    let frames_in_error =
        written.map_err(|cause| Error::file("write vectors in", work.path(), &cause))?;

    let bar = progress::bar("co-simulating", settings.frames);
    let mut verdict = Verdict::new(design, &core, settings.frames, frames_in_error);
    let ending = simulator::follow(command, &mut |line| {
        verdict.read(line);
        bar.set_position(verdict.frames);
    })?;
    verdict.conclude(&ending);
    if let Some(trace) = trace {
        trace.copy_from(&work.path().join("trace.vcd"))?;
    }
    Ok(verdict)
}

/// Writes the bench's vectors, and returns the numbers of the frames that the model decodes
/// wrongly.
fn write_vectors(mut script: Script, frames: u64, folder: &Path) -> std::io::Result<Vec<u64>> {
    let create = |name| fs::File::create(folder.join(name)).map(BufWriter::new);
    let (mut commands, mut results) = (create("commands.hex")?, create("results.hex")?);
    let bar = progress::bar("decoding in the model", frames);
    let mut frames_in_error = Vec::new();
    for part in script.parts(frames) {
        part.commands.iter().try_for_each(|line| write_record(&mut commands, line))?;
        part.results.iter().try_for_each(|line| write_record(&mut results, line))?;
        frames_in_error.extend(part.frames_in_error);
        bar.inc(script::ROUND_FRAMES);
    }
    commands.flush()?;
    results.flush()?;
    Ok(frames_in_error)
}

/// Writes one record, with the beat's data as a word of its own.
fn write_record(file: &mut impl Write, record: &str) -> std::io::Result<()> {
    let (head, data) = record.rsplit_once('_').expect("a record has fields");
    writeln!(file, "{head} {data}")
}

fn bench_values(design: &Design, core: &Core) -> Value {
    let [input_bytes, output_bytes] = design.hardware.beat_bytes(core.end);
    json!({
        "is_switched": design.codes().is_some(),
        "in_bits": 8 * input_bytes,
        "out_bits": 8 * output_bytes,
        // This is generous, since the sink may stall nine cycles in ten, and a user may add stages.
        "timeout": 20 * core.latency_bound + 1000,
    })
}

/// Returns the files of `testbench/`.
pub(crate) fn testbench(design: &Design, core: &Core) -> Vec<File> {
    let frames = SHIPPED_FRAMES.min((SHIPPED_BYTES / design.frame_format().n).max(1) as u64);
    let model = Model::new(design);
    let parts = Script::short(&model, core).parts(frames).collect_vec();
    let mut values = bench_values(design, core);
    values["frames"] = frames.into();
    values["commands"] = parts.iter().flat_map(|part| part.commands.clone()).collect();
    values["results"] = parts.iter().flat_map(|part| part.results.clone()).collect();
    let top = render(include_str!("../../testbenches/tb.v.j2"), &values);
    bench_files(design, core, "testbench", ("tb", top), &values)
}

/// Returns the bench's modules as files of `folder`, and then the `top` module that drives it.
fn bench_files(
    design: &Design,
    core: &Core,
    folder: &str,
    top: (&str, String),
    values: &Value,
) -> Vec<File> {
    let bench = ("bench", render(include_str!("../../testbenches/bench.v.j2"), values));
    let control = ("control_source", include_str!("../../testbenches/control_source.v").to_owned());
    let modules = design.codes().map(|_| control).into_iter().chain([bench, top]);
    modules.map(|(name, text)| File::verilog(core.identity(), folder, name, &text)).collect()
}

/// Reads the files that a generated folder's `files.f` lists, as they stand.
fn read_folder(folder: &Path, fresh: &Core) -> Result<Vec<File>> {
    let remedy = match fresh.end {
        End::Decoder => {
            "give --rtl a folder that `ibfec generate` wrote for this design; an encoder's folder \
             takes --encoder"
        }
        End::Encoder => "give --rtl a folder that `ibfec generate --encoder` wrote for this design",
    };
    manifest::check_whole(folder)?;
    let list = Text::read(&folder.join("files.f"), MIB).map_err(|error| error.help(remedy))?;
    let names = list.content.lines().map(str::trim);
    let names =
        names.filter(|name| !name.is_empty() && !name.starts_with("//") && !name.starts_with('#'));
    let read = |(index, name): (usize, &str)| {
        let text = Text::read(&folder.join(name), 1024 * MIB)?.content;
        if fresh.files.iter().any(|file| file.path == name && file.text != text) {
            // An edit that changes no decision in these frames would otherwise go unmentioned.
            progress::note(&format!("{name} is not as this release generates it for this design"));
        }
        // The copy keeps a name that the user will know in a tool's message, and that stays text.
        let plain = name.replace(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c), "_");
        Ok(File { path: format!("rtl/{index}_{plain}"), text })
    };
    let files: Vec<File> = names.enumerate().map(read).collect::<Result<_>>()?;
    let is_gap = |c: char| c.is_whitespace() || "(#;".contains(c);
    let words =
        files.iter().flat_map(|file| file.text.split(is_gap)).filter(|word| !word.is_empty());
    if !words.tuple_windows().any(|(keyword, name)| keyword == "module" && name == fresh.name) {
        let message = format!("{} holds no module `{}`", folder.display(), fresh.name);
        return Err(Error::input(message).help(remedy));
    }
    Ok(files)
}
