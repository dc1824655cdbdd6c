use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use super::Output;
use crate::report::{Chart, Series, plot};
use crate::simulate::curve;
use crate::support::{Error, Replacement, Result, replacement};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Results of `simulate --out`, or CSV curves
    #[arg(required = true, value_name = "FILE", num_args = 1..=plot::MOST_SERIES)]
    files: Vec<PathBuf>,
    /// The picture: .svg or .png
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Names the next curve in the legend; repeatable [default: the file's name]
    #[arg(long, value_name = "TEXT")]
    label: Vec<String>,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let Arguments { files, out, title, label } = arguments;
    let extension = out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !["svg", "png"].contains(&extension.as_str()) {
        return Err(Error::input(format!("{} is named as neither SVG nor PNG", out.display()))
            .help("end its name with .svg or .png"));
    }
    if label.len() > files.len() {
        let message = format!("there are {} labels for {} files", label.len(), files.len());
        return Err(Error::input(message).help("give at most one --label for each file"));
    }
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let are_stems_clear = files.iter().map(|path| stem(path)).all_unique();
    let series = |(index, path): (usize, &PathBuf)| {
        replacement::check_distinct([path.as_path(), out])?;
        let name = if are_stems_clear { stem(path) } else { path.display().to_string() };
        Ok(Series { label: label.get(index).cloned().unwrap_or(name), curve: curve::read(path)? })
    };
    let series: Vec<Series> = files.iter().enumerate().map(series).collect::<Result<_>>()?;
    let chart = Chart { title: title.as_deref(), series: &series };
    let picture = if extension == "svg" { chart.svg().into_bytes() } else { chart.png() };
    Replacement::of(out)?.write(&picture)?;
    let labels = series.iter().map(|series| &series.label).collect_vec();
    let text = format!("Wrote {}.\n", out.display());
    output.result(json!({"file": out.to_string_lossy(), "curves": labels}), &text)
}
