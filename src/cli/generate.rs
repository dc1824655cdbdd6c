use std::path::{Path, PathBuf};

use serde_json::json;

use super::{DesignArguments, EndArguments, Output};
use crate::config::{Purpose, default_name};
use crate::generate;
use crate::support::{Result, folder};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    end: EndArguments,
    /// The core's folder [default: hdl_out/<name>, or hdl_out/<name>_encoder]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace generated files that you have edited, and files that are in their way
    #[arg(long)]
    force: bool,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    let purpose = if arguments.end.encoder { Purpose::EncoderFolder } else { Purpose::Hardware };
    let (design, end) = (arguments.design.load(purpose)?, arguments.end.end());
    let name = end.core_name(&design.name);
    let out = arguments.out.clone().unwrap_or_else(|| Path::new("hdl_out").join(&name));
    let files = generate::files(&design, end)?;
    let paths: Vec<String> = files.iter().map(|file| file.path.clone()).collect();
    // Files of different names can give one default name, and so one default folder.
    let path = &arguments.design.design;
    let is_by_default = arguments.out.is_none() && design.name == default_name(path);
    let origin = path.file_stem().filter(|_| is_by_default).map(|stem| stem.to_string_lossy());
    folder::replace(&out, files, origin.as_deref(), arguments.force)?;
    let out = out.display().to_string();
    let text = format!("Wrote the core `{name}` to {out}. Its README.md describes the ports.\n");
    output.result(json!({"name": name, "out": out, "files": paths}), &text)
}
