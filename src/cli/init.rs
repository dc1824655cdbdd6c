use serde_json::json;

use super::{Output, columns};
use crate::config::presets::{PRESETS, Preset};
use crate::error::Result;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(default_value = PRESETS[0].name)]
    preset: String,
    /// Name the presets
    #[arg(long)]
    list: bool,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    if arguments.list {
        let fields =
            PRESETS.iter().map(|preset| json!({"name": preset.name, "summary": preset.summary()}));
        let text = columns(PRESETS.iter().map(|preset| (preset.name, preset.summary().to_owned())));
        return output.result(json!({"presets": fields.collect::<Vec<_>>()}), &text);
    }
    let preset = Preset::named(&arguments.preset)?;
    output.result(json!({"name": preset.name, "text": preset.text}), preset.text)
}
