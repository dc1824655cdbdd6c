//! The keys of a design file and of `--set`, each with the place where the user wrote it.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;
use serde::de::{DeserializeOwned, IntoDeserializer};
use toml::de::{DeTable, DeValue};

use super::keys::{self, KEYS, Key};
use crate::support::{Error, Place, Result, Text, repaired};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Word(String),
    /// An array of words.
    Words(Vec<String>),
    /// Any other array, a table or a date: no key takes one.
    Other,
}

impl From<&DeValue<'_>> for Value {
    fn from(value: &DeValue<'_>) -> Self {
        match value {
            DeValue::Integer(digits) => {
                // A number with too many digits is out of every key's range, and so is its
                // stand-in.
                Self::Integer(
                    i64::from_str_radix(digits.as_str(), digits.radix()).unwrap_or(i64::MAX),
                )
            }
            DeValue::Float(digits) => digits.as_str().parse().map_or(Self::Other, Self::Real),
            DeValue::Boolean(flag) => Self::Boolean(*flag),
            DeValue::String(word) => Self::Word(word.to_string()),
            DeValue::Array(items) => {
                let words = items.iter().map(|item| Some(item.get_ref().as_str()?.to_owned()));
                words.collect::<Option<_>>().map_or(Self::Other, Self::Words)
            }
            _ => Self::Other,
        }
    }
}

struct Entry {
    value: Value,
    key_place: Place,
    value_place: Place,
    /// Which source set it: 0 for the file, and then one more for each list of `--set`s.
    layer: usize,
    is_used: Cell<bool>,
}

/// Values by dotted key, such as `code.n`.
pub(super) struct Entries {
    source: String,
    entries: BTreeMap<String, Entry>,
    /// The layer that new entries go into.
    layer: usize,
}

impl Entries {
    /// Parses the file, and refuses any key that is not known. Names may have either case.
    pub(super) fn parse(text: &Text) -> Result<Self> {
        let is_name = |word: &str| KEYS.iter().any(|key| key.name == word || key.split().1 == word);
        let content = repaired(text, is_name);
        let place = |span| Place::in_text(&text.name, &content, span);
        let root =
            DeTable::parse(&content).map_err(|error| {
                Error::input(format!("{} is not valid TOML: {}", text.name, error.message()))
                .at(error.span().map(place))
                .help("write each `key = value` once, on its own line, with words in double quotes \
                     and decimals after a point")
            })?;
        let mut entries = Self { source: text.name.clone(), entries: BTreeMap::new(), layer: 0 };
        for (name, value) in root.get_ref() {
            let (prefix, pairs) = match value.get_ref() {
                DeValue::Table(section) => {
                    check_section(&name.get_ref().to_lowercase(), place(name.span()))?;
                    (format!("{}.", name.get_ref()), section.iter().collect())
                }
                _ => (String::new(), vec![(name, value)]),
            };
            for (key, value) in pairs {
                let places = [key.span(), value.span()].map(place);
                entries.insert(
                    &format!("{prefix}{}", key.get_ref()),
                    value.get_ref().into(),
                    places,
                )?;
            }
        }
        Ok(entries)
    }

    /// Applies one `section.key=value`. Anything that is not a TOML value is taken as a word.
    pub(super) fn set(&mut self, assignment: &str) -> Result<()> {
        let place = |span| Place::in_line("--set", 1, assignment, span);
        let Some((key, written)) = assignment.split_once('=') else {
            return Err(Error::input("--set needs a key and a value")
                .at(place(0..assignment.len()))
                .help("write it as --set section.key=value, such as --set code.n=256"));
        };
        let value = match DeValue::parse(written.trim()).map(|value| value.get_ref().into()) {
            Ok(Value::Other) | Err(_) => Value::Word(written.trim().to_owned()),
            Ok(value) => value,
        };
        self.insert(key.trim(), value, [0..key.len(), key.len() + 1..assignment.len()].map(place))
    }

    fn insert(&mut self, key: &str, value: Value, places: [Place; 2]) -> Result<()> {
        let ([key_place, value_place], layer) = (places, self.layer);
        let entry = Entry { value, key_place, value_place, layer, is_used: Cell::new(false) };
        let key = &key.to_lowercase();
        if entry.layer == 0 && self.entries.contains_key(key) {
            let error = Error::input(format!("`{key}` is set twice")).at(entry.key_place);
            return Err(error.help("remove one; keys in either case are the same"));
        }
        if keys::is_known(key) {
            self.entries.insert(key.to_owned(), entry);
            return Ok(());
        }
        let (section, name) = key.split_once('.').unwrap_or(("", key));
        let known = || KEYS.iter().map(Key::split);
        let siblings = known().filter(|key| key.0 == section).map(|key| key.1).collect_vec();
        let help = match known().find(|key| key.1 == name) {
            Some(("", _)) => format!("`{name}` belongs at the top, above the first section"),
            Some((home, _)) => format!("`{name}` belongs in [{home}], as `{home}.{name}`"),
            None if siblings.is_empty() => {
                suggest(key, &KEYS.iter().map(|key| key.name).collect_vec())
            }
            None => suggest(name, &siblings),
        };
        Err(Error::input(format!("unknown key `{key}`")).at(entry.key_place).help(help))
    }

    /// Drops the file's values of `keys` where `--set` changed the `selector` that they went with.
    pub(super) fn reset_with(&mut self, selector: &str, keys: &[&str]) {
        let layer = self.layer_of(selector);
        self.entries.retain(|key, entry| entry.layer >= layer || !keys.contains(&key.as_str()));
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.entries.retain(|key, _| is_kept(key));
    }

    /// Starts a layer whose entries override all earlier ones.
    pub(super) fn begin_layer(&mut self) {
        self.layer += 1;
    }

    fn layer_of(&self, key: &str) -> usize {
        self.entries.get(key).map_or(0, |entry| entry.layer)
    }

    /// Returns whether `--set` chose `selector` after `key` had its value.
    pub(super) fn precedes(&self, key: &str, selector: &str) -> bool {
        self.layer_of(key) < self.layer_of(selector)
    }

    /// Refuses a `key` that the value of `selector` has no use for, unless `--set` chose that
    /// value.
    pub(super) fn refuse_unused(&self, key: &str, selector: &str, choice: &str) -> Result<()> {
        match self.entries.get(key) {
            Some(entry) if entry.layer >= self.layer_of(selector) => {
                Err(Error::input(format!("`{key}` means nothing for {choice}"))
                    .at(entry.key_place.clone())
                    .help(format!("remove it, or change `{selector}`")))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn value(&self, key: &str) -> Option<&Value> {
        self.entries.get(key).inspect(|entry| entry.is_used.set(true));
        self.peek(key)
    }

    /// Returns a key's value without marking it as used.
    pub(super) fn peek(&self, key: &str) -> Option<&Value> {
        debug_assert!(keys::is_known(key), "{key} is not a known key");
        self.entries.get(key).map(|entry| &entry.value)
    }

    /// Returns a key's value only if the design has used it.
    pub(super) fn used(&self, key: &str) -> Option<&Value> {
        self.entries.get(key).filter(|entry| entry.is_used.get()).map(|entry| &entry.value)
    }

    pub(super) fn place(&self, key: &str) -> Option<Place> {
        self.entries.get(key).map(|entry| entry.value_place.clone())
    }

    /// Makes an error that points at the value of `key`.
    pub(super) fn invalid(&self, key: &str, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place(key))
    }

    pub(super) fn missing(&self, key: &str, example: &str) -> Error {
        let (section, name) = key.split_once('.').unwrap_or(("", key));
        Error::input(format!("{} does not set `{key}`", self.source)).help(format!(
            "add `{name} = {example}` under [{section}]; `ibfec init` prints a whole design file"
        ))
    }

    fn typed<T>(&self, key: &str, kind: &str, get: fn(&Value) -> Option<T>) -> Result<Option<T>> {
        let wrong = || {
            self.invalid(key, format!("`{key}` has the wrong type")).help(format!("write {kind}"))
        };
        self.value(key).map(|value| get(value).ok_or_else(wrong)).transpose()
    }

    pub(super) fn integer(&self, key: &str, range: RangeInclusive<usize>) -> Result<Option<usize>> {
        let number = self.typed(key, "a whole number, without quotes", |value| match value {
            Value::Integer(number) => Some(*number),
            _ => None,
        })?;
        let within = |number| {
            let number = usize::try_from(number).ok().filter(|number| range.contains(number));
            number.ok_or_else(|| self.out_of_range(key, &range))
        };
        number.map(within).transpose()
    }

    pub(super) fn real(&self, key: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        let number = self.typed(key, "a number, without quotes", |value| match value {
            Value::Integer(number) => Some(*number as f64),
            Value::Real(number) => Some(*number),
            _ => None,
        })?;
        match number {
            Some(number) if !range.contains(&number) => Err(self.out_of_range(key, &range)),
            _ => Ok(number),
        }
    }

    fn out_of_range(&self, key: &str, range: &RangeInclusive<impl std::fmt::Display>) -> Error {
        let help = format!("choose a number from {} to {}", range.start(), range.end());
        self.invalid(key, format!("`{key}` is outside its limits")).help(help)
    }

    pub(super) fn boolean(&self, key: &str) -> Result<Option<bool>> {
        self.typed(key, "true or false, without quotes", |value| match value {
            Value::Boolean(flag) => Some(*flag),
            _ => None,
        })
    }

    pub(super) fn word(&self, key: &str) -> Result<Option<String>> {
        self.typed(key, "text in double quotes", |value| match value {
            Value::Word(word) => Some(word.clone()),
            _ => None,
        })
    }

    /// Reads a variant of an enum, by the name that it has in `design.json` too.
    pub(super) fn choice<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        self.choice_among(key, None)
    }

    /// Reads a choice whose words depend on `selector`. A word that went with an earlier value of
    /// the selector counts as absent.
    pub(super) fn choice_under<T: DeserializeOwned>(
        &self,
        key: &str,
        selector: &str,
    ) -> Result<Option<T>> {
        self.choice(key)
            .or_else(|error| if self.precedes(key, selector) { Ok(None) } else { Err(error) })
    }

    /// Reads a variant of an enum, where only those with these `names` may be chosen.
    pub(super) fn choice_among<T: DeserializeOwned>(
        &self,
        key: &str,
        names: Option<&[&str]>,
    ) -> Result<Option<T>> {
        let Some(word) = self.word(key)? else { return Ok(None) };
        let (name, message) = (word.to_lowercase(), format!("`{key}` cannot be \"{word}\""));
        let refuse = |choices| self.invalid(key, &message).help(suggest(&word, choices));
        match names {
            Some(names) if !names.contains(&name.as_str()) => Err(refuse(names)),
            _ => T::deserialize(name.into_deserializer())
                .map(Some)
                .map_err(|Choices(all)| refuse(all)),
        }
    }
}

fn check_section(name: &str, place: Place) -> Result<()> {
    let sections = KEYS.iter().map(|key| key.split().0).filter(|section| !section.is_empty());
    let sections = sections.dedup().collect_vec();
    if sections.contains(&name) {
        return Ok(());
    }
    Err(Error::input(format!("unknown section `{name}`")).at(place).help(suggest(name, &sections)))
}

/// Catches the list of variants that serde offers when it meets an unknown one.
#[derive(Debug)]
struct Choices(&'static [&'static str]);

impl serde::de::Error for Choices {
    fn custom<T: std::fmt::Display>(_: T) -> Self {
        Self(&[])
    }

    fn unknown_variant(_: &str, expected: &'static [&'static str]) -> Self {
        Self(expected)
    }
}

impl std::fmt::Display for Choices {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "expected one of {:?}", self.0)
    }
}

impl std::error::Error for Choices {}

/// Words the remedy for a `word` that is none of the `choices`.
pub(crate) fn suggest(word: &str, choices: &[&str]) -> String {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let distances =
        choices.iter().map(|choice| (strsim::damerau_levenshtein(&word, choice), choice));
    let all = choices.iter().map(|choice| format!("`{choice}`")).join(", ");
    match distances.min().filter(|(distance, _)| *distance <= 1 + word.len() / 4) {
        Some((_, nearest)) => format!("did you mean `{nearest}`? The choices are {all}"),
        None => format!("the choices are {all}"),
    }
}
