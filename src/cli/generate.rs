use std::path::{Path, PathBuf};

use serde_json::json;

use super::{DesignArguments, Output};
use crate::config::Purpose;
use crate::error::Result;
use crate::{folder, generate};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    /// The core's folder [default: hdl_out/<name>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace generated files that you have edited, and files that are in their way
    #[arg(long)]
    force: bool,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let design = arguments.design.load(Purpose::Hardware)?;
    let out = arguments.out.clone().unwrap_or_else(|| Path::new("hdl_out").join(&design.name));
    let files = generate::files(&design)?;
    let paths: Vec<String> = files.iter().map(|file| file.path.clone()).collect();
    folder::replace(&out, files, arguments.force)?;
    let text = format!(
        "Wrote the core `{}` to {}. Its README.md describes the ports.\n",
        design.name,
        out.display()
    );
    output.result(
        json!({"name": design.name, "out": out.display().to_string(), "files": paths}),
        &text,
    )
}
