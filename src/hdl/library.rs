//! The fixed Verilog modules, and which of them a core needs.

use include_dir::{Dir, include_dir};

use super::Datapath;

static SHARED: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/hdl/verilog");

/// Returns `top` and every module below it, by name. Each follows those that it instantiates.
pub(super) fn with_dependencies(top: String, datapath: &Datapath) -> Vec<(&'static str, String)> {
    let generated = datapath.generated.iter().map(|(name, text)| (*name, text.as_str()));
    let files = SHARED.dirs().chain(datapath.library.iter().copied()).flat_map(Dir::files);
    let fixed =
        files.filter_map(|file| Some((file.path().file_stem()?.to_str()?, file.contents_utf8()?)));
    let known: Vec<_> = generated.chain(fixed).collect();
    let mut modules = Vec::new();
    add("top", &top, &known, &mut modules);
    modules
}

fn add(
    name: &'static str,
    text: &str,
    known: &[(&'static str, &str)],
    modules: &mut Vec<(&'static str, String)>,
) {
    let instantiated =
        text.lines().filter_map(|line| line.trim_start().strip_prefix("ibfec_")?.split(' ').next());
    for child in instantiated {
        if modules.iter().all(|module| module.0 != child) {
            let &(child, text) =
                known.iter().find(|module| module.0 == child).expect("the module exists");
            add(child, text, known, modules);
        }
    }
    modules.push((name, text.to_owned()));
}
