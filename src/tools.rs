//! The outside programs that ibfec runs.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};

use itertools::Itertools;

use crate::error::{Error, Result};

/// Lines of a failed tool's log that an error shows.
const SHOWN_LINES: usize = 12;

pub(crate) struct Tool {
    pub program: &'static str,
    version_flag: &'static str,
    /// Debian's and Ubuntu's.
    package: &'static str,
    pub needed_for: &'static str,
}

const fn tool(
    program: &'static str,
    version_flag: &'static str,
    package: &'static str,
    needed_for: &'static str,
) -> Tool {
    Tool { program, version_flag, package, needed_for }
}

pub(crate) const VERILATOR: Tool = tool("verilator", "--version", "verilator", "cosim");
pub(crate) const MAKE: Tool = tool("make", "--version", "make", "cosim");
pub(crate) const COMPILER: Tool = tool("g++", "--version", "g++", "cosim");
pub(crate) const IVERILOG: Tool = tool("iverilog", "-V", "iverilog", "cosim --simulator icarus");
pub(crate) const VVP: Tool = tool("vvp", "-V", "iverilog", "cosim --simulator icarus");
pub(crate) const YOSYS: Tool = tool("yosys", "-V", "yosys", "synth");
pub(crate) const ALL: [Tool; 6] = [VERILATOR, MAKE, COMPILER, IVERILOG, VVP, YOSYS];

impl Tool {
    /// The first line that it prints about itself, if it is on PATH and runs.
    pub(crate) fn version(&self) -> Option<String> {
        let output = self.command().arg(self.version_flag).output().ok()?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        output.status.success().then(|| text.lines().next().unwrap_or_default().trim().to_owned())
    }

    pub(crate) fn install_command(&self) -> String {
        format!("sudo apt-get install {}", self.package)
    }

    /// Its version, or an error that says how to install it.
    pub(crate) fn require(&self) -> Result<String> {
        self.version().ok_or_else(|| {
            Error::tool(format!(
                "`{}` is not on PATH, or does not run; {} needs it",
                self.program, self.needed_for
            ))
            .help(format!("install it; on Debian and Ubuntu: {}", self.install_command()))
        })
    }

    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(self.program);
        command.stdin(Stdio::null());
        command
    }

    /// Runs it in `folder`. If it fails, its log is kept, and the error shows the lines that matter.
    pub(crate) fn run(
        &self,
        folder: &Path,
        arguments: &[impl AsRef<std::ffi::OsStr>],
    ) -> Result<()> {
        let cannot_run = |cause| Error::tool(format!("cannot run `{}`: {cause}", self.program));
        let log = tempfile::Builder::new()
            .prefix("ibfec-")
            .suffix(".log")
            .tempfile()
            .map_err(cannot_run)?;
        let [stdout, stderr] = [(); 2].map(|()| File::try_clone(log.as_file()).map_err(cannot_run));
        let mut command = self.command();
        // A calling make's job server is not ours to use.
        command.args(arguments).current_dir(folder).env_remove("MAKEFLAGS");
        let status = command.stdout(stdout?).stderr(stderr?).status().map_err(cannot_run)?;
        if status.success() {
            return Ok(());
        }
        let text =
            String::from_utf8_lossy(&std::fs::read(log.path()).unwrap_or_default()).into_owned();
        let error =
            Error::tool(format!("`{}` failed ({status}):\n{}", self.program, telling_lines(&text)));
        Err(match log.keep() {
            Ok((_, path)) => error.help(format!("its whole log is {}", path.display())),
            Err(_) => error,
        })
    }
}

/// From the first line that reports an error, or else the last lines.
pub(crate) fn telling_lines(log: &str) -> String {
    let lines = log.lines().collect_vec();
    let first_error = lines.iter().position(|line| line.to_lowercase().contains("error"));
    let start = first_error.unwrap_or(lines.len().saturating_sub(SHOWN_LINES));
    lines[start..].iter().take(SHOWN_LINES).map(|line| format!("    {line:.200}")).join("\n")
}

/// A folder for a tool's work, removed when dropped.
pub(crate) fn work_folder() -> Result<tempfile::TempDir> {
    let mut parent = std::env::temp_dir();
    // Verilator's makefiles refuse a path with a space.
    if parent.to_string_lossy().contains(' ') && cfg!(unix) {
        parent = "/tmp".into();
    }
    let folder = tempfile::Builder::new().prefix("ibfec-").tempdir_in(&parent);
    folder.map_err(|cause| Error::file("make a folder in", &parent, &cause))
}
