//! Holds the sources to the layout that docs/architecture.md describes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::support::PROJECT;

/// Each may import only from those before it.
const LAYERS: &str = "support simd channel quantize code engine hdl decoder encoder config design \
                      flow cosim simulate generate explore report cli lib main";

/// A file under `src/`, without its tests.
struct Source {
    path: PathBuf,
    text: String,
}

type Module = Vec<String>;

fn sources(folder: &Path) -> Vec<Source> {
    let read = |path: PathBuf| {
        let whole = Path::new(PROJECT).join("src").join(&path);
        if whole.is_dir() {
            return sources(&path);
        }
        let text = std::fs::read_to_string(whole).unwrap();
        let text = text.split("#[cfg(test)]\nmod tests").next().unwrap().to_owned();
        vec![Source { path, text }]
    };
    let entries = Path::new(PROJECT).join("src").join(folder).read_dir().unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name());
    let names = names
        .filter(|name| !["tests.rs", "testing.rs", "fuzzing.rs"].iter().any(|test| name == test));
    names.flat_map(|name| read(folder.join(name))).collect()
}

/// Expands the path that `text` starts with, such as `a::{b, c::D}`, and returns the text after it.
fn expand<'a>(mut path: Module, text: &'a str, paths: &mut Vec<Module>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = expand(path.clone(), rest, paths).trim_start_matches(|c| !",}".contains(c));
            rest = rest.trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    match &text[..text.len() - rest.len()] {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        name => path.push(name.to_owned()),
    }
    match rest.strip_prefix("::") {
        Some(rest) => expand(path, rest, paths),
        None => {
            paths.push(path);
            rest
        }
    }
}

/// Each module, with each path that it names from `crate` or `super`.
fn imports() -> Vec<(Module, Module)> {
    let mut imports = Vec::new();
    for Source { path, text } in sources(Path::new("")) {
        let stem = path.with_extension("");
        let names = stem.iter().map(|name| name.to_str().unwrap().to_owned());
        let module = names.filter(|name| name != "mod").collect_vec();
        let mut paths = Vec::new();
        for (at, _) in text.match_indices("crate::").chain(text.match_indices("super::")) {
            if !text[..at].ends_with("::") {
                expand(module.clone(), &text[at..], &mut paths);
            }
        }
        imports.extend(paths.into_iter().map(|path| (module.clone(), path)));
    }
    assert!(imports.len() > 500, "the imports were not found");
    imports
}

fn assert_none(is_forbidden: impl Fn(&[&str], &[&str]) -> bool) {
    let breaks_rule = |(from, to): &(Module, Module)| {
        let [from, to] = [from, to].map(|path| path.iter().map(String::as_str).collect_vec());
        is_forbidden(&from, &to)
    };
    let line = |(from, to): (Module, Module)| format!("{} uses {}", from.join("::"), to.join("::"));
    let found = imports().into_iter().filter(breaks_rule).map(line).join("\n");
    assert!(found.is_empty(), "{found}");
}

#[test]
fn each_layer_imports_only_from_those_before_it() {
    let rank = |layer: &str| LAYERS.split(' ').position(|known| known == layer).expect(layer);
    assert_none(|from, to| rank(to[0]) > rank(from[0]));
}

#[test]
fn no_imports_run_in_a_circle_between_folders() {
    let is_folder = |path: &[String]| Path::new(PROJECT).join("src").join(path.join("/")).is_dir();
    let between_siblings = |(from, to): (Module, Module)| {
        let depth = from.iter().zip(&to).position(|(a, b)| a != b)?;
        let ends = [from[..=depth].to_vec(), to[..=depth].to_vec()];
        ends.iter().all(|end| is_folder(end)).then_some(ends)
    };
    let mut edges: BTreeSet<_> = imports().into_iter().filter_map(between_siblings).collect();
    // An import of a folder that imports nothing is on no circle.
    for _ in 0..edges.len() {
        let importers: BTreeSet<_> = edges.iter().map(|[from, _]| from.clone()).collect();
        edges.retain(|[_, to]| importers.contains(to));
    }
    assert!(edges.is_empty(), "{edges:?}");
}

#[test]
fn only_the_design_files_keys_import_a_decoder() {
    assert_none(|from, to| match (from, to) {
        (["decoder", own, ..], ["decoder", other, ..]) => other != own && *other != "shared",
        (["config", "decoder" | "keys", ..], _) => false,
        (_, ["decoder", name, ..]) => DECODERS.iter().any(|decoder| decoder.0 == *name),
        _ => false,
    });
}

/// Each decoder's folder, and its `algorithm`.
const DECODERS: [(&str, &str); 5] =
    [("sc", "sc"), ("list", "scl"), ("bp", "bp"), ("flooding", "flooding"), ("layered", "layered")];

#[test]
fn a_decoder_is_named_only_in_its_folder_the_enum_and_the_design_files_keys() {
    let files = sources(Path::new(""));
    let folders = files.iter().filter_map(|file| {
        file.path.parent()?.strip_prefix("decoder").ok()?.iter().next()?.to_str()
    });
    let known = DECODERS.iter().map(|decoder| decoder.0).chain(["shared"]);
    assert_eq!(folders.collect::<BTreeSet<_>>(), known.collect());

    let may_name_any = ["decoder/mod.rs", "config/decoder", "config/keys.rs", "config/presets.rs"];
    for (Source { path, text }, (folder, algorithm)) in files.iter().cartesian_product(DECODERS) {
        let own = format!("decoder/{folder}");
        if may_name_any.iter().chain([&own.as_str()]).any(|allowed| path.starts_with(allowed)) {
            continue;
        }
        // An example may load a preset, and a remedy may quote the value of a key.
        let text = text.lines().filter(|line| !line.contains("configs/")).join("\n");
        let text = text.replace(&format!("algorithm = \\\"{algorithm}\\\""), "");
        let is_named = words(&text).any(|word| word == algorithm);
        assert!(!is_named, "{} names the decoder `{algorithm}`", path.display());
    }
}

/// Splits `text` into lower-case words, at the humps of `CamelCase` too.
fn words(text: &str) -> impl Iterator<Item = String> {
    let is_one_word = |a: &u8, b: &u8| {
        a.is_ascii_alphabetic()
            && b.is_ascii_alphabetic()
            && (a.is_ascii_uppercase() || b.is_ascii_lowercase())
    };
    text.as_bytes().chunk_by(is_one_word).map(|word| String::from_utf8_lossy(word).to_lowercase())
}

/// Agreement in `cosim` would mean little if the RTL and the model shared code.
#[test]
fn the_rtl_and_the_model_never_see_each_other() {
    const RTL: [&str; 2] = ["rtl", "hdl"];
    const MODEL: [&str; 5] = ["engine", "simd", "reference", "fast", "odds"];
    assert_none(|from, to| {
        let has = |path: &[&str], names: &[&str]| names.iter().any(|name| path.contains(name));
        (has(from, &RTL) && has(to, &MODEL)) || (has(from, &MODEL) && has(to, &RTL))
    });

    // A re-export would hide an item's room from the rule above.
    for Source { path, text } in sources(Path::new("decoder")) {
        for room in RTL.iter().chain(&MODEL) {
            assert!(!text.contains(&format!(") use {room}::")), "{}", path.display());
        }
    }
}

/// Once it inlines a module, Verilator 5.006 takes an outer block for an inner one with its label.
#[test]
fn a_generate_block_that_is_read_by_name_has_a_label_of_its_own() {
    fn labels(file: &Source) -> impl Iterator<Item = &str> {
        let rests = file.text.split("begin : ").skip(1);
        rests.filter_map(|rest| rest.split_whitespace().next())
    }
    let mut files = sources(Path::new(""));
    files.retain(|file| file.path.extension().is_some_and(|kind| kind == "v" || kind == "j2"));
    let is_read = |file: &Source, label: &str| file.text.contains(&format!("{label}["));
    let read = files.iter().flat_map(|file| labels(file).filter(move |label| is_read(file, label)));
    let read = read.collect_vec();
    assert!(!read.is_empty(), "the labels were not found");
    for label in read {
        let owners = files.iter().filter(|file| labels(file).contains(&label));
        let owners = owners.map(|file| &file.path).collect_vec();
        assert_eq!(owners.len(), 1, "`{label}` labels a block in each of {owners:?}");
    }
}
