//! Builds a bench in Verilator or Icarus, and follows it as it runs.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::design::Design;
use crate::hdl::End;
use crate::support::{
    BUILDS, Cache, Error, File, IVERILOG, MAKE, Result, VERILATOR, VVP, folder, progress, tools,
};

/// The bench prints every 256 cycles. Silence this long means that simulated time stands still.
const SILENCE: Duration = Duration::from_secs(120);

/// Up to this much C++ is compiled as one file, since reading the headers for each would take
/// longer.
const SINGLE_UNIT_BYTES: u64 = 10 << 20;
const MAIN: &str = include_str!("../../testbenches/main.cpp");

/// The objects of Verilator's own library, which takes longer to compile than most cores.
const RUNTIME_OBJECTS: [&str; 4] =
    ["verilated.o", "verilated_dpi.o", "verilated_threads.o", "verilated_vcd_c.o"];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Simulator {
    Verilator,
    /// Slower, but it also finds X on the outputs
    Icarus,
}

impl Simulator {
    pub(crate) fn require(self) -> Result<()> {
        let needed = match self {
            Self::Verilator => [VERILATOR, MAKE],
            Self::Icarus => [IVERILOG, VVP],
        };
        needed.iter().try_for_each(|tool| tool.require().map(drop))
    }

    /// Returns as many frames as take a few seconds, and never fewer than one round of each kind.
    /// A quick simulation also gets enough to meet each code of a switched core.
    pub(crate) fn default_frames(self, design: &Design, end: End, is_netlist: bool) -> u64 {
        let is_quick = self == Self::Verilator && !is_netlist;
        let bytes = if self == Self::Verilator { 1 << 21 } else { 1 << 13 };
        let bytes = if is_netlist { bytes / 16 } else { bytes };
        let iterations = design.max_iterations().filter(|_| end == End::Decoder).unwrap_or(1);
        let frames = bytes / design.frame_format().n as u64 / u64::from(iterations);
        let codes = design.codes().filter(|_| is_quick).map_or(0, |codes| codes.len() as u64);
        frames.clamp(48, 4000).max(2 * codes)
    }

    /// Returns the command that runs the module `top` in the folder `work`.
    pub(super) fn build(
        self,
        work: &Path,
        sources: &[File],
        top: &str,
        trace: bool,
    ) -> Result<Command> {
        let _spinner = progress::spinner("building the simulation");
        folder::write_files(work, sources)?;
        let paths = sources.iter().map(|file| file.path.as_str());
        let mut command = match self {
            Self::Verilator => {
                verilate(work, sources, top, trace)?;
                Command::new(work.join("Vcosim"))
            }
            Self::Icarus => {
                let arguments = ["-g2001", "-o", "cosim.vvp", "-s", top].into_iter().chain(paths);
                IVERILOG.run(work, &arguments.collect::<Vec<_>>())?;
                let mut command = VVP.command();
                command.args(["-n", "cosim.vvp"]);
                command
            }
        };
        command.current_dir(work);
        Ok(command)
    }
}

fn verilate(work: &Path, sources: &[File], top: &str, trace: bool) -> Result<()> {
    let mut arguments =
        vec!["--cc", "--exe", "--Mdir", ".", "--prefix", "Vcosim", "--top-module", top];
    // Unrolling every lane would multiply the build time, for little gain.
    arguments.extend(["--unroll-stmts", "400"]);
    // Registers start at random values, so that a missing reset shows.
    arguments.extend(["--x-initial", "unique", "-Wno-fatal", "-Wno-lint", "-Wno-style"]);
    // Expanding wide vectors takes memory that grows with the square of their width.
    arguments.extend(["--expand-limit", "8", "--output-split-cfuncs", "1000"]);
    // In Verilator 5.006 this optimizer changes what some sound netlists compute.
    arguments.push("-fno-dfg");
    arguments.extend(trace.then_some("--trace"));
    arguments.extend(sources.iter().map(|file| file.path.as_str()).chain(["main.cpp"]));

    let version = VERILATOR.require()?;
    let texts = sources.iter().map(|file| file.text.as_str());
    let inputs = [&version, MAIN].into_iter().chain(arguments.iter().copied());
    let built = Cache::new(BUILDS, inputs.chain(texts));
    if built.restore(&["Vcosim"], work) {
        return Ok(());
    }
    folder::write_files(work, &[File { path: "main.cpp".into(), text: MAIN.into() }])?;
    VERILATOR.run(work, &arguments)?;
    let runtime =
        Cache::new(BUILDS, [version.as_str(), if trace { "traced runtime" } else { "runtime" }]);
    let had_runtime = runtime.restore(&RUNTIME_OBJECTS, work);
    let jobs = std::thread::available_parallelism().map_or(1, usize::from).to_string();
    // With -Og, a core compiles much sooner than with -O1, and runs nearly as fast.
    let mut arguments = vec!["-f", "Vcosim.mk", "-j", &jobs, "OPT_FAST=-Og", "OPT_GLOBAL=-O1"];
    arguments.extend((source_bytes(work) <= SINGLE_UNIT_BYTES).then_some("VM_PARALLEL_BUILDS=0"));
    let made = MAKE.run(work, &arguments);
    // Verilator names its compiler itself, so a missing g++ matters only once make has failed.
    made.map_err(|error| tools::COMPILER.require().err().unwrap_or(error))?;
    built.store(&["Vcosim"], work);
    if !had_runtime {
        runtime.store(&RUNTIME_OBJECTS, work);
    }
    Ok(())
}

fn source_bytes(folder: &Path) -> u64 {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let sources =
        entries.filter(|entry| entry.path().extension().is_some_and(|kind| kind == "cpp"));
    sources.filter_map(|entry| entry.metadata().ok()).map(|data| data.len()).sum()
}

/// Runs `command`, and hands `read` each line. Returns how it ended, in words.
pub(super) fn follow(mut command: Command, read: &mut dyn FnMut(&str)) -> Result<String> {
    let cannot_run = |cause| Error::tool(format!("cannot run the simulation: {cause}"));
    let (output, writer) = std::io::pipe().map_err(cannot_run)?;
    command.stdin(Stdio::null()).stdout(writer.try_clone().map_err(cannot_run)?).stderr(writer);
    tools::yield_to_interrupt();
    let mut child = command.spawn().map_err(cannot_run)?;
    // The command's copies of the pipe would keep it open.
    drop(command);
    let (sender, lines) = mpsc::sync_channel(1024);
    std::thread::spawn(move || {
        let mut lines = BufReader::new(output).split(b'\n').map_while(std::io::Result::ok);
        lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
    });
    let mut complaint = String::new();
    let is_silent = loop {
        match lines.recv_timeout(SILENCE) {
            Ok(line) if line.starts_with("%Error") && complaint.is_empty() => {
                complaint = format!(": {line}")
            }
            Ok(line) => read(&line),
            Err(ending) => break ending == RecvTimeoutError::Timeout,
        }
    };
    if is_silent {
        child.kill().map_err(cannot_run)?;
    }
    let status = child.wait().map_err(cannot_run)?;
    tools::yield_to_interrupt();
    Ok(if is_silent {
        "the core hung, and simulated time stood still".to_owned()
    } else {
        format!("the simulation stopped early ({status}){complaint}")
    })
}
