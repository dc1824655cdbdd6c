//! Gathers the files of a core's folder.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::code::{FrameFormat, ListedCode};
use crate::design::Design;
use crate::hdl::Ports;
use crate::support::{File, Result, render, user_header, word};
use crate::{cosim, flow};

/// Returns all files of a core's folder, for a design that was loaded for `Purpose::Hardware`.
pub(crate) fn files(design: &Design) -> Result<Vec<File>> {
    let json = File { path: "design.json".into(), text: design.to_json()? };
    let core = design.core();
    let list = core.files.iter().map(|file| format!("{}\n", file.path)).join("");
    let mut files = vec![readme(design), json, File { path: "files.f".into(), text: list }];
    files.extend(cosim::testbench(design, &core));
    files.extend(flow::files(design, &core));
    files.extend(core.files);
    Ok(files)
}

fn code_row(code: &ListedCode) -> Value {
    let FrameFormat { n, k } = code.whole;
    json!({"name": code.standard.name(), "n": n, "k": k, "least_k": code.message_lengths().start()})
}

fn readme(design: &Design) -> File {
    let (hardware, ports) = (&design.hardware, Ports::of(&design.shell()));
    let values = json!({
        "name": design.name,
        "header": user_header(design.identity()).collect_vec(),
        "version": env!("CARGO_PKG_VERSION"),
        "description": design.description(),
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
