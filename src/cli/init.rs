use itertools::Itertools;
use serde_json::json;

use super::{Output, columns};
use crate::code::{FAMILIES, Standard};
use crate::config::{PRESETS, Preset, presets};
use crate::support::{Error, Result};

const LINE_WIDTH: usize = 100;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A preset, or the name of a standard's LDPC code or of a family of them
    #[arg(default_value = PRESETS[0].name)]
    preset: String,
    /// Name the presets and the standards' codes
    #[arg(long)]
    list: bool,
}

pub(super) fn run(arguments: &Arguments, output: Output) -> Result<()> {
    if arguments.list {
        return list(output);
    }
    let (wanted, family) = (&arguments.preset, arguments.preset.trim().to_lowercase());
    let (name, text) = match (Preset::named(wanted), Standard::named(wanted)) {
        (Ok(preset), _) => (preset.name.to_owned(), preset.text.to_owned()),
        (_, Ok(standard)) => (standard.name(), presets::for_standard(standard)),
        _ if FAMILIES.contains(&family.as_str()) => (family.clone(), presets::for_family(&family)),
        (_, Err(remedy)) if wanted.contains('-') && wanted.contains(char::is_numeric) => {
            return Err(Error::input(format!("there is no standard `{wanted:.64}`")).help(remedy));
        }
        (Err(error), _) => return Err(error),
    };
    output.result(json!({"name": name, "text": text}), &text)
}

fn list(output: Output) -> Result<()> {
    let standards = Standard::all();
    let mut text = columns(PRESETS.iter().map(|preset| (preset.name, preset.summary().to_owned())));
    text +=
        &format!("\nFamilies of LDPC codes, which share one core:\n  {}\n", FAMILIES.join("  "));
    text += "\nLDPC codes, for `code.standard` and for `init`:\n";
    for family in standards.chunk_by(|a, b| a.family() == b.family()) {
        let names = family.iter().map(|standard| standard.name()).collect_vec();
        let width = names.iter().map(String::len).max().unwrap_or(0) + 2;
        text += &format!("\n{}\n", family[0].family());
        for line in names.chunks((LINE_WIDTH / width).min(6)) {
            let line = line.iter().map(|name| format!("{name:width$}")).join("");
            text += &format!("  {}\n", line.trim_end());
        }
    }
    let preset = |preset: &Preset| json!({"name": preset.name, "summary": preset.summary()});
    let standard = |code: &Standard| json!({"name": code.name(), "family": code.family()});
    let fields = json!({
        "presets": PRESETS.iter().map(preset).collect_vec(),
        "families": FAMILIES,
        "standards": standards.iter().map(standard).collect_vec(),
    });
    output.result(fields, &text)
}
