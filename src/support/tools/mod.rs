//! The outside programs that ibfec runs.

mod interrupt;

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use itertools::Itertools;

use super::{Error, Result};
pub(crate) use interrupt::{Postponement, yield_to_interrupt};

/// The number of lines of a failed tool's log that an error shows.
const SHOWN_LINES: usize = 12;

pub(crate) struct Tool {
    pub program: &'static str,
    version_flag: &'static str,
    /// The package's name on Debian and Ubuntu. A tool that has none comes from PyPI.
    package: Option<&'static str>,
    pub needed_for: &'static str,
}

const fn tool([program, version_flag, package, needed_for]: [&'static str; 4]) -> Tool {
    Tool { program, version_flag, package: Some(package), needed_for }
}

pub(crate) const VERILATOR: Tool = tool(["verilator", "--version", "verilator", "cosim"]);
pub(crate) const MAKE: Tool = tool(["make", "--version", "make", "cosim"]);
pub(crate) const COMPILER: Tool = tool(["g++", "--version", "g++", "cosim"]);
pub(crate) const IVERILOG: Tool = tool(["iverilog", "-V", "iverilog", "cosim --simulator icarus"]);
pub(crate) const VVP: Tool = tool(["vvp", "-V", "iverilog", "cosim --simulator icarus"]);
pub(crate) const YOSYS: Tool = tool(["yosys", "-V", "yosys", "synth"]);
pub(crate) const NEXTPNR_ICE40: Tool =
    tool(["nextpnr-ice40", "--version", "nextpnr-ice40", "synth --route"]);
pub(crate) const NEXTPNR_ECP5: Tool =
    Tool { program: "nextpnr-ecp5", package: None, ..NEXTPNR_ICE40 };
pub(crate) const SBATCH: Tool = tool(["sbatch", "--version", "slurm-client", "simulate --slurm"]);
/// The tools that a workstation needs, which leaves out a cluster's.
pub(crate) const ALL: [Tool; 8] =
    [VERILATOR, MAKE, COMPILER, IVERILOG, VVP, YOSYS, NEXTPNR_ECP5, NEXTPNR_ICE40];

impl Tool {
    /// Returns the tool's line about its version, if it is on PATH and runs.
    pub(crate) fn version(&self) -> Option<String> {
        let output = self.command().arg(self.version_flag).output().ok()?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        // A YoWASP build first says that it is compiling itself.
        let line = text.lines().find(|line| !line.starts_with("Preparing")).unwrap_or_default();
        output.status.success().then(|| line.trim().to_owned())
    }

    pub(crate) fn install_command(&self) -> String {
        match self.package {
            Some(package) => format!("sudo apt-get install {package}"),
            None => format!("pipx install yowasp-{}", self.program),
        }
    }

    /// Returns the tool's version, or an error that says how to install it.
    pub(crate) fn require(&self) -> Result<String> {
        self.version().ok_or_else(|| {
            let Self { program, needed_for, .. } = self;
            Error::tool(format!(
                "`{program}` is not on PATH, or does not run; {needed_for} needs it"
            ))
            .help(format!("install it; on Debian and Ubuntu: {}", self.install_command()))
        })
    }

    /// Returns the tool's name, or that of its YoWASP build if only that is on PATH.
    fn name_on_path(&self) -> String {
        let is_found = |name: &String| which::which(name).is_ok();
        let names = [self.program.to_owned(), format!("yowasp-{}", self.program)];
        names.into_iter().find(is_found).unwrap_or_else(|| self.program.to_owned())
    }

    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(self.name_on_path());
        command.stdin(Stdio::null());
        command
    }

    /// Runs the tool in `folder`. If it fails, its log is kept, and the error quotes from it.
    pub(crate) fn run(&self, folder: &Path, arguments: &[&str]) -> Result<()> {
        self.run_or(folder, arguments, |_| None)
    }

    /// Runs the tool like `run`, but first lets `explain` look for the cause of a failure in the
    /// log.
    pub(crate) fn run_or(
        &self,
        folder: &Path,
        arguments: &[&str],
        explain: impl FnOnce(&str) -> Option<Error>,
    ) -> Result<()> {
        let cannot_run = |cause| Error::tool(format!("cannot run `{}`: {cause}", self.program));
        let mut log = tempfile::tempfile_in(folder).map_err(cannot_run)?;
        let [stdout, stderr] = [(); 2].map(|()| File::try_clone(&log).map_err(cannot_run));
        let mut command = self.command();
        // A calling make's job server is not ours to use.
        command.args(arguments).current_dir(folder).env_remove("MAKEFLAGS").env("TMPDIR", folder);
        yield_to_interrupt();
        let status = command.stdout(stdout?).stderr(stderr?).status();
        yield_to_interrupt();
        let status = status.map_err(cannot_run)?;
        if status.success() {
            return Ok(());
        }
        let mut bytes = Vec::new();
        log.rewind().and_then(|()| log.read_to_end(&mut bytes)).map_err(cannot_run)?;
        let text = String::from_utf8_lossy(&bytes);
        Err(explain(&text).unwrap_or_else(|| {
            let lines = telling_lines(&text);
            let error = Error::tool(format!("`{}` failed ({status}):\n{lines}", self.program));
            match keep_log(&bytes) {
                Ok(path) => error.help(format!("its whole log is {}", path.display())),
                Err(_) => error,
            }
        }))
    }
}

fn keep_log(bytes: &[u8]) -> std::io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("ibfec-").suffix(".log").tempfile()?;
    file.write_all(bytes)?;
    Ok(file.keep()?.1)
}

/// Returns the lines from the first that reports an error, or else the last lines.
pub(crate) fn telling_lines(log: &str) -> String {
    let lines = log.lines().collect_vec();
    // The bare word "error" will not do, since a design's name may contain it.
    let is_error =
        |line: &&str| ["ERROR", "%Error", "error:"].iter().any(|mark| line.contains(mark));
    let first_error = lines.iter().position(is_error);
    let start = first_error.unwrap_or(lines.len().saturating_sub(SHOWN_LINES));
    lines[start..].iter().take(SHOWN_LINES).map(|line| format!("    {line:.200}")).join("\n")
}

/// Makes a folder for a tool's work, which is removed when dropped.
pub(crate) fn work_folder() -> Result<tempfile::TempDir> {
    let mut parent = std::env::temp_dir();
    // Verilator's makefiles, and Yosys when it calls ABC, put the path in a shell line as it is.
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/._-".contains(c);
    if cfg!(unix) && !(parent.is_absolute() && parent.to_string_lossy().chars().all(is_plain)) {
        parent = "/tmp".into();
    }
    let folder = tempfile::Builder::new().prefix("ibfec-").tempdir_in(&parent);
    let folder = folder.map_err(|cause| Error::file("make a folder in", &parent, &cause))?;
    interrupt::remove_on_interrupt(folder.path());
    Ok(folder)
}
