//! The commands `encode` and `decode`. Nothing is printed unless every frame is valid.

use std::cell::RefCell;
use std::path::PathBuf;

use serde::{Serialize, Serializer};

use super::{ChoiceArguments, DesignArguments, Output, print_with};
use crate::config::Purpose;
use crate::design::{Design, MAX_FILE_BYTES, Model, frames};
use crate::engine::Decoded;
use crate::support::{Result, Text, progress};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: DesignArguments,
    #[command(flatten)]
    choice: ChoiceArguments,
    /// One frame a line [default: stdin]
    file: Option<PathBuf>,
}

impl Arguments {
    fn load(&self, purpose: Purpose) -> Result<Design> {
        self.choice.require(self.design.load(purpose)?)
    }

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
    let (design, text) = (arguments.load(Purpose::Encoding)?, arguments.read()?);
    let model = Model::new(&design);
    let messages = frames::read_messages(&text, design.frame_format().k)?;
    let frames = Lines::new(messages.map(|message| model.encode(&message)));
    Report { frames, checks_hold: None, iterations: None }.print(output)
}

pub(super) fn decode(arguments: &Arguments, output: Output) -> Result<()> {
    let (design, text) = (arguments.load(Purpose::Model)?, arguments.read()?);
    let model = Model::new(&design);
    let (verdicts, counts) = (RefCell::new(Vec::new()), RefCell::new(Vec::new()));
    let messages = frames::read_values(&text, &design)?.map(|(values, _)| {
        let Decoded { message, checks_hold, iterations } =
            model.decode(&design.input_quantizer().frame_of_values(&values));
        if output.json {
            verdicts.borrow_mut().push(checks_hold);
            counts.borrow_mut().push(iterations);
        }
        message
    });
    let iterations = design.max_iterations().map(|_| &counts);
    Report { frames: Lines::new(messages), checks_hold: Some(&verdicts), iterations }.print(output)
}

/// The result of either command. The later fields fill up while `frames` is written.
#[derive(Serialize)]
struct Report<'a> {
    frames: Lines<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checks_hold: Option<&'a RefCell<Vec<bool>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    iterations: Option<&'a RefCell<Vec<u8>>>,
}

impl Report<'_> {
    fn print(self, output: Output) -> Result<()> {
        if output.json {
            return output.result(self, "");
        }
        print_with(|stdout| {
            self.frames.0.into_inner().try_for_each(|line| writeln!(stdout, "{line}"))
        })
    }
}

/// Frames as text, each made only as it is written, since all of them may not fit in memory.
struct Lines<'a>(RefCell<Box<dyn Iterator<Item = String> + 'a>>);

impl<'a> Lines<'a> {
    fn new(frames: impl Iterator<Item = Vec<u8>> + 'a) -> Self {
        let line = |bits: Vec<u8>| bits.into_iter().map(|bit| char::from(b'0' + bit)).collect();
        Self(RefCell::new(Box::new(frames.map(line))))
    }
}

impl Serialize for Lines<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}
