//! `encode` and `decode`. Nothing is printed unless every frame is sound.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::json;

use super::{DesignArguments, Output};
use crate::config::Purpose;
use crate::error::Result;
use crate::frames::{self, MAX_FILE_BYTES};
use crate::model::{Decoded, Frame, Model};
use crate::progress;
use crate::text::Text;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    /// One frame a line [default: stdin]
    file: Option<PathBuf>,
}

impl Arguments {
    fn read(&self) -> Result<Text> {
        let text = match self.file.as_deref().filter(|path| *path != "-") {
            Some(path) => Text::read(path, MAX_FILE_BYTES),
            None => Text::read_from(std::io::stdin().lock(), "stdin".as_ref(), MAX_FILE_BYTES),
        }?;
        if text.lines().next().is_none() {
            progress::note(&format!("{} holds no frame", text.name));
        }
        Ok(text)
    }
}

pub(super) fn encode(arguments: &Arguments, output: Output) -> Result<()> {
    let design = arguments.design.load(Purpose::Model)?;
    let model = Model::new(&design);
    let encode = |message: &[u8]| characters(&model.encode(message));
    let codewords = frames::read_messages(&arguments.read()?, &design, encode)?;
    output.result(json!({"frames": codewords}), &lines(&codewords))
}

pub(super) fn decode(arguments: &Arguments, output: Output) -> Result<()> {
    let design = arguments.design.load(Purpose::Model)?;
    let model = Model::new(&design);
    let decoded = frames::read_values(&arguments.read()?, &design, |values, _| {
        let Decoded { message, checks_hold, iterations } =
            model.decode(&Frame::from_values(&design, values));
        (characters(&message), checks_hold, iterations)
    })?;
    let (messages, checks, iterations): (Vec<_>, Vec<_>, Vec<_>) = decoded.into_iter().multiunzip();
    let mut fields = json!({"frames": messages, "checks_hold": checks});
    if design.max_iterations().is_some() {
        fields["iterations"] = iterations.into();
    }
    output.result(fields, &lines(&messages))
}

fn characters(bits: &[u8]) -> String {
    bits.iter().map(|bit| char::from(b'0' + bit)).collect()
}

fn lines(frames: &[String]) -> String {
    frames.iter().flat_map(|frame| [frame, "\n"]).collect()
}
