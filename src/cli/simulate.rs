use clap::value_parser;
use serde_json::json;

use super::{DesignArguments, Output};
use crate::config::Purpose;
use crate::error::Result;
use crate::model::lanes::InstructionSet;
use crate::simulate::{self, Engine, Point, Settings, sweep};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    /// Eb/N0 in dB: 2.5, or 2,2.5,3, or FIRST:STEP:LAST
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: String,
    /// End a point after this many frame errors
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = count)]
    errors: u64,
    /// End a point after this many frames; 1e9 is a count too
    #[arg(long, value_name = "N", default_value_t = 10_000_000, value_parser = count)]
    max_frames: u64,
    /// Chooses the messages and the noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// [default: all cores]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    #[arg(long, value_enum, default_value_t = Engine::Fast)]
    engine: Engine,
}

fn count(word: &str) -> Result<u64, &'static str> {
    let number = crate::text::whole(word).filter(|&number| number > 0);
    number.map(i64::cast_unsigned).ok_or("give a whole number, 1 or more")
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let sweep = sweep::parse(&arguments.ebn0)?;
    let design = arguments.design.load(Purpose::Model)?;
    let all_cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let settings = Settings {
        errors: arguments.errors,
        max_frames: arguments.max_frames,
        seed: arguments.seed,
        threads: arguments.threads.map_or_else(all_cores, usize::from),
        engine: arguments.engine,
        instructions: InstructionSet::best(),
    };
    let iterating = if design.max_iterations().is_some() { "  undetected  iterations" } else { "" };
    let headings =
        "Eb/N0 dB        frames    errors        FER   95% interval of FER        BER   seconds";
    output.text(&format!("{headings}{iterating}\n"))?;
    let mut points = Vec::new();
    for ebn0_db in sweep {
        let point = simulate::point(&design, ebn0_db, settings);
        output.text(&row(&point))?;
        points.push(point);
    }
    output.result(json!({"name": design.name, "seed": settings.seed, "points": points}), "")
}

fn row(point: &Point) -> String {
    let Point { ebn0_db, counts, fer, ber, fer_low, fer_high, mean_iterations, seconds } = point;
    let (frames, errors) = (counts.frames, counts.frame_errors);
    let iterating = mean_iterations
        .map(|mean| format!("{:>12}{mean:>12.2}", counts.undetected_errors))
        .unwrap_or_default();
    let interval = format!("{fer_low:.2e} to {fer_high:.2e}");
    format!(
        "{ebn0_db:>8} {frames:>13} {errors:>9} {fer:>10.2e} {interval:>21} {ber:>10.2e} {seconds:>9.2}{iterating}\n"
    )
}
