//! Writes a design's keys as a design file of their own.

use std::path::Path;

use itertools::Itertools;

use super::Config;
use super::entries::Value;
use super::keys::KEYS;
use crate::support::parent_of;

impl Config {
    /// Writes the keys that have been read, which leaves out those that this design has no use for.
    ///
    /// A path that started from the file at `origin` then starts from `folder`.
    pub(crate) fn to_toml(&self, origin: &Path, folder: &Path) -> String {
        let (mut text, mut section) = ("format = 1\n".to_owned(), "");
        for key in KEYS.iter().filter(|key| key.name != "format") {
            let value = match (key.name, self.entries.used(key.name)) {
                ("code.file", Some(Value::Word(file))) => {
                    Value::Word(rebased(file, origin, folder))
                }
                (_, Some(value)) => value.clone(),
                (_, None) => continue,
            };
            let (home, name) = key.split();
            if std::mem::replace(&mut section, home) != home {
                text += &format!("\n[{home}]\n");
            }
            text += &format!("{name} = {}\n", literal(value));
        }
        text
    }

    /// Lists all keys and values, in a form that comments, spelling and order do not change.
    pub(crate) fn all_settings(&self) -> String {
        KEYS.iter()
            .filter_map(|key| Some(format!("{} {:?}", key.name, self.entries.peek(key.name)?)))
            .join("\n")
    }
}

fn literal(value: Value) -> toml::Value {
    match value {
        Value::Integer(number) => number.into(),
        Value::Real(number) => number.into(),
        Value::Boolean(flag) => flag.into(),
        Value::Word(word) => word.into(),
        Value::Words(words) => words.into(),
        Value::Other => unreachable!("no key takes one"),
    }
}

fn rebased(file: &str, origin: &Path, folder: &Path) -> String {
    let [from, to] =
        [parent_of(origin), folder].map(|folder| folder.canonicalize().unwrap_or_default());
    let path = from.join(file);
    path.strip_prefix(to).unwrap_or(&path).to_string_lossy().into_owned()
}
