use std::path::PathBuf;

use super::{Output, table};
use crate::simulate::{Store, curve, stored};
use crate::support::{Error, Result, replacement};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Results of one design, from different shards, seeds or SNRs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write the sum to this JSON file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the curve as CSV too
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let first = &arguments.files[0];
    let mut sum = stored::read(first)?;
    for path in &arguments.files[1..] {
        let (results, name) = (stored::read(path)?, path.display());
        if results.design != sum.design {
            let first = first.display();
            return Err(Error::input(format!(
                "{name} and {first} are results of different designs"
            ))
            .help("merge one design's files; `ibfec plot` sets designs side by side"));
        }
        sum.add(&results).map_err(|ebn0_db| {
            Error::input(format!("at {ebn0_db} dB, frames of {name} would be counted twice"))
                .help("name each file once, and give each run a --shard or a --seed of its own")
        })?;
    }
    sum.join_shards();
    sum.sort();
    let [out, csv] = [&arguments.out, &arguments.csv].map(Option::as_deref);
    replacement::check_distinct([out, csv].into_iter().flatten())?;
    csv.map_or(Ok(()), curve::check_ours)?;
    out.map_or(Ok(()), |path| Store::open(path, &sum)?.replace(&sum))?;
    csv.map_or(Ok(()), |path| curve::write(path, &sum))?;
    let rows: String = sum.all_rates().map(|point| table::row(&point)).collect();
    output.result(&sum, &(table::headings(sum.design.iterates) + &rows))
}
