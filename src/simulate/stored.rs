//! The file of `--out`.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Counts, Results, Run};
use crate::support::{Error, MIB, Result, Text, json, replacement};

/// The format version. It also covers the random generator, since a run could not go on with
/// another.
const FORMAT: u64 = 1;
pub(crate) const MAX_FILE_BYTES: u64 = 256 * MIB;

pub(crate) fn parse(text: &Text) -> Result<Results> {
    let foreign = |cause: String| {
        Error::input(format!("{} holds no results of ibfec: {cause}", text.name))
            .help("name a file that `ibfec simulate --out` wrote")
    };
    let value: Value =
        serde_json::from_str(&text.content).map_err(|cause| foreign(cause.to_string()))?;
    match value["format"].as_u64() {
        Some(FORMAT) => {}
        Some(format) if format > FORMAT => {
            let message = format!("{} has format {format}; this release reads {FORMAT}", text.name);
            return Err(Error::input(message).help("upgrade ibfec"));
        }
        _ => return Err(foreign("it names no format".into())),
    }
    let results = Results::deserialize(&value).map_err(|cause| foreign(cause.to_string()))?;
    // The totals are written for readers. If they are not those of the runs, somebody has edited
    // them.
    let totals = |(index, point): (usize, super::Point)| {
        let (written, Counts { frames, frame_errors, bit_errors, .. }) =
            (&value["points"][index], point.counts);
        written["frames"] == frames
            && written["frame_errors"] == frame_errors
            && written["bit_errors"] == bit_errors
    };
    if !(results.is_valid() && results.all_rates().enumerate().all(totals)) {
        return Err(Error::input(format!("the counts in {} contradict each other", text.name))
            .help("restore the file, or simulate again"));
    }
    Ok(results)
}

pub(crate) fn read(path: &Path) -> Result<Results> {
    parse(&Text::read(path, MAX_FILE_BYTES)?)
}

/// A file that holds the results of one design, or nothing yet.
pub(crate) struct Store {
    path: PathBuf,
    /// That design's results, with no points.
    empty: Results,
}

impl Store {
    /// Refuses any other file, and a path that cannot be written.
    pub(crate) fn open(path: &Path, like: &Results) -> Result<Self> {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            let message =
                format!("--out keeps JSON, but {} is named as a CSV file", path.display());
            return Err(Error::input(message).help("write a curve with --csv"));
        }
        let store =
            Self { path: path.to_owned(), empty: Results { points: Vec::new(), ..like.clone() } };
        replacement::Replacement::of(path)?;
        store.load()?;
        Ok(store)
    }

    fn load(&self) -> Result<Results> {
        if !replacement::has_content(&self.path) {
            return Ok(self.empty.clone());
        }
        let results = read(&self.path)
            .map_err(|error| error.help("choose another path for --out, or remove that file"))?;
        if results.design != self.empty.design {
            let message = format!("{} holds the results of another design", self.path.display());
            return Err(Error::input(message).help(
                "choose another path for --out. If an earlier release designed other tables from \
                 this file, their design.json goes on with these results",
            ));
        }
        Ok(results)
    }

    /// Returns for each SNR the stored run that `fresh` would repeat, or else `fresh`.
    pub(crate) fn resume(&self, sweep: &[f64], fresh: &Run) -> Result<Vec<Run>> {
        let results = self.load()?;
        sweep.iter().map(|&ebn0_db| self.own_run(&results, ebn0_db, fresh)).collect()
    }

    fn own_run(&self, results: &Results, ebn0_db: f64, like: &Run) -> Result<Run> {
        let runs = results.runs(ebn0_db);
        let Some(Run { seed, shard, .. }) =
            runs.iter().find(|run| (run.seed, run.shard) != (like.seed, like.shard))
        else {
            return Ok(runs.first().unwrap_or(like).clone());
        };
        let (path, shard) = (self.path.display(), format!("{}/{}", shard.number, shard.of));
        Err(Error::input(format!(
            "at {ebn0_db} dB, {path} holds other frames: of seed {seed}, shard {shard}"
        ))
        .help("choose another path for --out, and add the files up with `ibfec merge`"))
    }

    pub(crate) fn advance(&self, ebn0_db: f64, run: &Run) -> Result<()> {
        self.change(|mut results| {
            self.own_run(&results, ebn0_db, run)?;
            results.advance(ebn0_db, run);
            Ok(results)
        })
    }

    /// Replaces the file's results with `new`, unless that would lose a frame.
    pub(crate) fn replace(&self, new: &Results) -> Result<()> {
        self.change(|old| match new.lacks(&old) {
            None => Ok(new.clone()),
            Some(ebn0_db) => {
                let path = self.path.display();
                let message = format!("{path} has frames at {ebn0_db} dB that would be lost");
                Err(Error::input(message)
                    .help("choose another path for --out, or merge that file too"))
            }
        })
    }

    /// Hands the file's results to `reader`, and lets no other command change them meanwhile.
    pub(crate) fn show(&self, reader: impl FnOnce(&Results) -> Result<()>) -> Result<()> {
        let _lock = replacement::lock(replacement::parent_of(&self.path));
        reader(&self.load()?)
    }

    /// Changes the file's results. It reads them anew, since another command may be adding points.
    fn change(&self, change: impl FnOnce(Results) -> Result<Results>) -> Result<()> {
        let _lock = replacement::lock(replacement::parent_of(&self.path));
        let mut results = change(self.load()?)?;
        results.sort();
        let mut fields = json!({"format": FORMAT});
        let Value::Object(rest) = json!(results) else { unreachable!("results are an object") };
        rest.into_iter().for_each(|(key, value)| fields[key] = value);
        replacement::Replacement::of(&self.path)?.write(json::lines(&fields).as_bytes())
    }
}
