//! `encode` and `decode`. Nothing is printed unless every frame is sound.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{DesignArguments, Output};
use crate::config::Purpose;
use crate::cosim::Replayed;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::model::{self, Decoded, Frame, Model};
use crate::progress;
use crate::simulate::failures;
use crate::text::{self, Line, MIB, Text};

const MAX_FILE_BYTES: u64 = 1024 * MIB;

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
    let encode = |line| Ok(characters(&model.encode(&message(&design, line)?)));
    let codewords: Vec<String> = arguments.read()?.lines().map(encode).collect::<Result<_>>()?;
    output.result(json!({"frames": codewords}), &lines(&codewords))
}

pub(super) fn decode(arguments: &Arguments, output: Output) -> Result<()> {
    let design = arguments.design.load(Purpose::Model)?;
    let model = Model::new(&design);
    let decode = |line| {
        let Decoded { message, checks_hold, iterations } =
            model.decode(&Frame::from_values(&design, &values(&design, line)?));
        Ok((characters(&message), checks_hold, iterations))
    };
    let (messages, checks, iterations): (Vec<String>, Vec<bool>, Vec<u8>) =
        arguments.read()?.lines().map(decode).collect::<Result<_>>()?;
    let mut fields = json!({"frames": messages, "checks_hold": checks});
    if design.max_iterations().is_some() {
        fields["iterations"] = iterations.into();
    }
    output.result(fields, &lines(&messages))
}

/// For `cosim`, which needs at least one.
pub(super) fn replayed(design: &Design, path: &Path) -> Result<Vec<Replayed>> {
    let frame = |line: Line| {
        let byte = |value| model::byte_of(design.hardware.input, value);
        let sent =
            line.comment().split_once(failures::SENT).and_then(|parts| text::bits(parts.1.trim()));
        let message = sent.filter(|bits| bits.len() == design.k());
        Ok(Replayed { bytes: values(design, line)?.into_iter().map(byte).collect(), message })
    };
    let frames: Vec<_> =
        Text::read(path, MAX_FILE_BYTES)?.lines().map(frame).collect::<Result<_>>()?;
    if frames.is_empty() {
        return Err(Error::input(format!("{} holds no frame", path.display()))
            .help("write one frame a line, or save some with `ibfec simulate --failures`"));
    }
    Ok(frames)
}

fn message(design: &Design, line: Line) -> Result<Vec<u8>> {
    let mut message = Vec::new();
    for word in line.words() {
        let not_bits = || {
            Error::input("these are not bits").at(line.place_of(word)).help("write only 0 and 1")
        };
        message.extend(text::bits(word).ok_or_else(not_bits)?);
    }
    model::check_length(message.len(), design.k(), "message bits")
        .map_err(|error| error.at(line.place()))?;
    Ok(message)
}

fn values(design: &Design, line: Line) -> Result<Vec<f64>> {
    let value = |word| {
        let value = text::real(word).unwrap_or(f64::NAN);
        model::check_value(design, value)
            .map(|()| value)
            .map_err(|error| error.at(line.place_of(word)))
    };
    let values: Vec<f64> = line.words().map(value).collect::<Result<_>>()?;
    model::check_length(values.len(), design.n(), "values")
        .map_err(|error| error.at(line.place()))?;
    Ok(values)
}

fn characters(bits: &[u8]) -> String {
    bits.iter().map(|bit| char::from(b'0' + bit)).collect()
}

fn lines(frames: &[String]) -> String {
    frames.iter().flat_map(|frame| [frame, "\n"]).collect()
}
