//! The command line: a file for each command.

mod choice;
mod cosim;
mod doctor;
mod editors;
mod explore;
mod frames;
mod generate;
mod init;
mod inspect;
mod merge;
mod number;
mod plot;
mod report;
mod simulate;
mod synth;
mod table;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use serde::Serialize;

use crate::config::Purpose;
use crate::design::Design;
use crate::hdl::End;
use crate::support::{Error, Result, progress};
use choice::ChoiceArguments;

/// The version of what `--json` prints. Fields may be added without raising it.
const JSON_FORMAT: u32 = 1;

/// Turns one TOML file into polar or LDPC decoder and encoder cores, checked against its model
#[derive(Parser)]
#[command(
    version,
    after_help = "Start with: ibfec init > link.toml\n\n\
        Exit status: 0 done, 1 a check failed, 2 bad input, 3 an outside tool is missing or failed"
)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object on stdout
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Print a commented design file
    Init(init::Arguments),
    /// Design the code and its tables, and describe them
    Inspect(inspect::Arguments),
    /// Write the core: Verilog, testbench, constraints and scripts
    Generate(generate::Arguments),
    /// Run the Verilog against the model
    Cosim(cosim::Arguments),
    /// Measure the model's error rates
    Simulate(simulate::Arguments),
    /// Add up results of `simulate --out`
    Merge(merge::Arguments),
    /// Draw error rates as SVG or PNG
    Plot(plot::Arguments),
    /// Encode messages of 0 and 1, one a line
    Encode(frames::Arguments),
    /// Decode frames of soft values, one a line
    Decode(frames::Arguments),
    /// Measure the core's area with Yosys, and its clock rate with nextpnr
    Synth(synth::Arguments),
    /// Search for the design that meets a requirement best, and write its design file
    Explore(explore::Arguments),
    /// Write the design's datasheet, as one HTML file
    Report(report::Arguments),
    /// List the outside tools, and how to install those that are missing
    Doctor,
    /// Print the design file's JSON Schema, for an editor
    Schema,
    /// Print a script that completes commands and options in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(clap::Args)]
struct DesignArguments {
    /// A TOML design file, or the design.json of a generated core
    design: PathBuf,
    /// Override a key of the design file; a bare word is a string
    #[arg(long, value_name = "SECTION.KEY=VALUE")]
    set: Vec<String>,
}

impl DesignArguments {
    fn load(&self, purpose: Purpose) -> Result<Design> {
        Design::load(&self.design, &self.set, purpose)
    }
}

#[derive(clap::Args)]
struct EndArguments {
    /// Take the design's encoder core, and not its decoder
    #[arg(long)]
    encoder: bool,
}

impl EndArguments {
    fn end(&self) -> End {
        if self.encoder { End::Encoder } else { End::Decoder }
    }
}

/// Stdout, as text for people or as JSON for scripts.
#[derive(Clone, Copy)]
struct Output {
    json: bool,
}

impl Output {
    /// Prints `text` now, unless JSON was asked for.
    fn text(self, text: &str) -> Result<()> {
        if self.json { Ok(()) } else { print(text) }
    }

    /// Prints the command's one result: `fields`, or else `text`.
    fn result(self, fields: impl Serialize, text: &str) -> Result<()> {
        #[derive(Serialize)]
        struct Versioned<T> {
            format: u32,
            #[serde(flatten)]
            fields: T,
        }
        if !self.json {
            return print(text);
        }
        print_with(|stdout| {
            serde_json::to_writer(&mut *stdout, &Versioned { format: JSON_FORMAT, fields })?;
            writeln!(stdout)
        })
    }
}

fn print(text: &str) -> Result<()> {
    print_with(|stdout| stdout.write_all(text.as_bytes()))
}

fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut stdout = BufWriter::new(io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        // A reader such as `head` has all that it wants. The exit status still tells the outcome.
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::file("write to", "stdout".as_ref(), &cause))
        }
        _ => Ok(()),
    }
}

/// Lays out headings and their lines in two columns.
fn columns<'a>(rows: impl IntoIterator<Item = (&'a str, String)>) -> String {
    rows.into_iter().map(|(heading, text)| format!("{heading:<18} {text}\n")).collect()
}

/// Runs the `ibfec` program. It is not part of the library's interface.
pub fn run_command_line() -> ExitCode {
    let CommandLine { command, json } = CommandLine::parse();
    let output = Output { json };
    progress::show();
    let outcome = match command {
        Command::Init(arguments) => init::run(&arguments, output),
        Command::Inspect(arguments) => inspect::run(&arguments, output),
        Command::Generate(arguments) => generate::run(&arguments, output),
        Command::Cosim(arguments) => cosim::run(&arguments, output),
        Command::Simulate(arguments) => simulate::run(&arguments, output),
        Command::Merge(arguments) => merge::run(&arguments, output),
        Command::Plot(arguments) => plot::run(&arguments, output),
        Command::Encode(arguments) => frames::encode(&arguments, output),
        Command::Decode(arguments) => frames::decode(&arguments, output),
        Command::Synth(arguments) => synth::run(&arguments, output),
        Command::Explore(arguments) => explore::run(&arguments, output),
        Command::Report(arguments) => report::run(&arguments, output),
        Command::Doctor => doctor::run(output),
        Command::Schema => editors::schema(),
        Command::Completions { shell } => editors::completions(shell, output),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "error: {error}");
    ExitCode::from(error.exit_status())
}
