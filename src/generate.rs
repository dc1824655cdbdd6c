//! Gathers the files of a core's folder.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::code::{FrameFormat, ListedCode};
use crate::design::Design;
use crate::hdl::{End, Ports};
use crate::support::{File, Result, render, user_header, word};
use crate::{cosim, flow};

/// Returns all files of the folder of one end's core. The design must have been loaded for that.
pub(crate) fn files(design: &Design, end: End) -> Result<Vec<File>> {
    let json = File { path: "design.json".into(), text: design.to_json()? };
    let core = design.core(end);
    let list = core.files.iter().map(|file| format!("{}\n", file.path)).join("");
    let mut files = vec![readme(design, end), json, File { path: "files.f".into(), text: list }];
    files.extend(cosim::testbench(design, &core));
    files.extend(flow::files(design, &core));
    files.extend(core.files);
    Ok(files)
}

fn code_row(code: &ListedCode) -> Value {
    let FrameFormat { n, k } = code.whole;
    json!({"name": code.standard.name(), "n": n, "k": k, "least_k": code.message_lengths().start()})
}

fn readme(design: &Design, end: End) -> File {
    let (hardware, shell) = (&design.hardware, design.shell(end));
    let ports = Ports::of(&shell);
    let values = json!({
        "name": shell.name,
        "encodes": end == End::Encoder,
        "header": user_header(design.identity()).collect_vec(),
        "version": env!("CARGO_PKG_VERSION"),
        "description": shell.description,
        "codes": design.codes().map(|codes| codes.iter().map(code_row).collect_vec()),
        "ports": ports.rows,
        "input": ports.input,
        "target": word(hardware.target),
        "clock_mhz": hardware.clock_mhz.to_string(),
    });
    File {
        path: "README.md".into(),
        text: render(include_str!("hdl/templates/README.md.j2"), &values),
    }
}
