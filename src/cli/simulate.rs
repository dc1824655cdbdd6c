use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{ValueEnum, value_parser};
use serde_json::json;

use super::table::{self, LiveRow};
use super::{ChoiceArguments, DesignArguments, Output, number};
use crate::config::Purpose;
use crate::design::Design;
use crate::simulate::{
    self, Budget, Engine, ExecutionOptions, Results, Run, Shard, Store, curve, failures, slurm,
    sweep,
};
use crate::support::{Error, Postponement, Replacement, Result, progress, replacement};

const SAVE_INTERVAL: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    choice: ChoiceArguments,
    /// Eb/N0 in dB: 2.5, or 2,2.5,3, or FIRST:STEP:LAST
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: String,
    /// End a point after this many frame errors
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = number::count)]
    errors: u64,
    /// End a point after this many frames; 1e9 is a count too
    #[arg(long, value_name = "N", default_value_t = 10_000_000, value_parser = number::count)]
    max_frames: u64,
    /// Chooses the messages and the noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Threads to decode with [default: all cores]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    #[arg(long, value_enum, default_value_t = Engine::Fast)]
    engine: Engine,
    /// Keep the results in this JSON file, and go on from what it holds
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the curve as CSV too
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write each point's first 100 failed frames, for `decode` and `cosim --replay`
    #[arg(long, value_name = "FILE")]
    failures: Option<PathBuf>,
    /// Run share I of N of --max-frames, for `merge`
    #[arg(long, value_name = "I/N", value_parser = Shard::parse, allow_hyphen_values = true)]
    shard: Option<Shard>,
    /// Submit N shards to Slurm, and a job that merges them into --out
    #[arg(long, value_name = "N", requires = "out", conflicts_with = "shard")]
    #[arg(value_parser = value_parser!(u64).range(1..=Shard::MOST))]
    slurm: Option<u64>,
    /// Pass an option on to sbatch, such as --sbatch=--partition=long; repeatable
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<OsString>,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let sweep = sweep::parse(&arguments.ebn0)?;
    let design = arguments.choice.require(arguments.design.load(Purpose::Model)?)?;
    let mut results = Results::new(&design);
    let files = Files::open(arguments, &design, &results)?;
    if arguments.slurm.is_some() {
        return submit(arguments, &design, &sweep, &results, output);
    }
    let fresh = Run::new(arguments.seed, arguments.shard.unwrap_or(Shard::WHOLE));
    let runs = match &files.store {
        Some(store) => store.resume(&sweep, &fresh)?,
        None => vec![fresh; sweep.len()],
    };
    let budget = Budget { errors: arguments.errors, frames: arguments.max_frames };
    let fastest = ExecutionOptions::default();
    let threads = arguments.threads.map_or(fastest.threads, usize::from);
    let execution = ExecutionOptions { threads, engine: arguments.engine, ..fastest };
    if let stored @ 1.. = runs.iter().map(|run| run.counts.frames).sum::<u64>() {
        progress::note(&format!("going on from the {stored} frames that --out holds"));
    }

    let interrupt = Postponement::begin();
    output.text(&table::headings(results.design.iterates))?;
    for (index, (&ebn0_db, run)) in sweep.iter().zip(runs).enumerate() {
        let live = LiveRow::new(&run, budget, sweep.len() - index - 1);
        let finish = |results: &mut Results, run: &Run| {
            live.clear();
            results.advance(ebn0_db, run);
            // The frames are saved even if printing fails, and printed even if saving fails.
            let saved = files.save(ebn0_db, run);
            output.text(&table::row(&results.rates(ebn0_db, results.runs(ebn0_db))))?;
            saved?;
            files.export(results)?;
            interrupt.obey();
            Ok(())
        };
        let mut saved = Instant::now();
        let run = simulate::point(&design, ebn0_db, run, budget, execution, |run| {
            live.show(&results.rates(ebn0_db, std::slice::from_ref(run)), run);
            if interrupt.is_pending() {
                return finish(&mut results, run);
            }
            if saved.elapsed() >= SAVE_INTERVAL {
                files.save(ebn0_db, run)?;
                saved = Instant::now();
            }
            Ok(())
        })?;
        finish(&mut results, &run)?;
    }
    output.result(&results, "")
}

/// The files that the options name.
struct Files<'a> {
    design: &'a Design,
    store: Option<Store>,
    csv: Option<&'a Path>,
    failures: Option<&'a Path>,
}

impl<'a> Files<'a> {
    /// Refuses now what could not be written later.
    fn open(arguments: &'a Arguments, design: &'a Design, results: &Results) -> Result<Self> {
        let [out, csv, failures] =
            [&arguments.out, &arguments.csv, &arguments.failures].map(Option::as_deref);
        replacement::check_distinct([out, csv, failures].into_iter().flatten())?;
        let store = out.map(|path| Store::open(path, results)).transpose()?;
        csv.map_or(Ok(()), curve::check_ours)?;
        let check =
            |path| replacement::check_ours(path, failures::HEADING.as_bytes(), "--failures");
        failures.map_or(Ok(()), check)?;
        Ok(Self { design, store, csv, failures })
    }

    fn save(&self, ebn0_db: f64, run: &Run) -> Result<()> {
        self.store.as_ref().map_or(Ok(()), |store| store.advance(ebn0_db, run))
    }

    /// Writes --csv and --failures. With --out, they hold all of its points, and not only this
    /// command's.
    fn export(&self, own: &Results) -> Result<()> {
        match &self.store {
            Some(store) if self.csv.or(self.failures).is_some() => {
                store.show(|all| self.write(all))
            }
            _ => self.write(own),
        }
    }

    fn write(&self, results: &Results) -> Result<()> {
        self.csv.map_or(Ok(()), |path| curve::write(path, results))?;
        let write =
            |path| Replacement::of(path)?.write(failures::text(self.design, results).as_bytes());
        self.failures.map_or(Ok(()), write)
    }
}

fn submit(
    arguments: &Arguments,
    design: &Design,
    sweep: &[f64],
    results: &Results,
    output: Output,
) -> Result<()> {
    let (shards, out) = arguments.slurm.zip(arguments.out.as_deref()).expect("--slurm needs --out");
    if arguments.failures.is_some() {
        return Err(Error::input("--slurm writes no failed frames").help(
            "once it is done, run the command again with --failures in the place of --slurm",
        ));
    }
    let engine = arguments.engine.to_possible_value().expect("each engine has a name");
    let mut options: Vec<OsString> = vec![
        format!("--ebn0={}", arguments.ebn0).into(),
        format!("--errors={}", arguments.errors).into(),
        format!("--max-frames={}", arguments.max_frames).into(),
        format!("--seed={}", arguments.seed).into(),
        format!("--engine={}", engine.get_name()).into(),
    ];
    options.extend(arguments.design.set.iter().map(|set| format!("--set={set}").into()));
    options.extend(ChoiceArguments::of(design).into_iter().map(OsString::from));
    let plan = slurm::Plan {
        design: &arguments.design.design,
        options,
        threads: arguments.threads,
        shards,
        out,
        csv: arguments.csv.as_deref(),
        sbatch_options: &arguments.sbatch,
    };
    for number in 1..=shards {
        let (path, shard) = (plan.shard_file(number), Shard { number, of: shards });
        if path.exists() {
            Store::open(&path, results)?.resume(sweep, &Run::new(arguments.seed, shard))?;
        }
    }
    let [array, merge] = plan.submit()?;
    let (out, folder) = (out.display(), plan.folder().display().to_string());
    let text = format!(
        "Submitted {shards} shards as job {array}, and their merge into {out} as job {merge}.\n\
         Their results and logs go to {folder}. To resume or extend the run, give this command again.\n"
    );
    output.result(json!({"array_job": array, "merge_job": merge, "folder": folder}), &text)
}
