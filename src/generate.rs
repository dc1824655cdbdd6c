//! Gathers the files of a core's folder.

use itertools::Itertools;
use serde_json::json;

use crate::config::{Framing, InputKind};
use crate::design::{Code, Design};
use crate::error::Result;
use crate::template::{File, render, user_header};
use crate::text::word;
use crate::{cosim, flow, rtl};

/// For a design that has passed `Hardware::check_limits`.
pub(crate) fn files(design: &Design) -> Result<Vec<File>> {
    let json = File { path: "design.json".into(), text: design.to_json()? };
    let core = rtl::core(design);
    let list = core.files.iter().map(|file| format!("{}\n", file.path)).join("");
    let mut files = vec![readme(design), json, File { path: "files.f".into(), text: list }];
    files.extend(cosim::testbench(design, &core));
    files.extend(flow::files(design, &core));
    files.extend(core.files);
    Ok(files)
}

fn readme(design: &Design) -> File {
    let hardware = &design.hardware;
    let thresholds = design.channel.iter().flat_map(|channel| &channel.thresholds);
    let thresholds = thresholds.map(|y| format!("{y:.4}")).join(", ");
    let values = json!({
        "name": design.name,
        "header": user_header(design).collect_vec(),
        "version": env!("CARGO_PKG_VERSION"),
        "description": design.description(),
        "n": design.n(),
        "k": design.k(),
        "in_bits": 8 * hardware.input_bytes,
        "out_bits": 8 * hardware.output_bytes,
        "input": word(hardware.input.kind),
        "rounding": word(hardware.input.rounding),
        "unit": 1 << hardware.input.fraction_bits,
        "channel_bits": design.quantization.widths().map(|widths| widths.channel_bits),
        "thresholds": (hardware.input.kind == InputKind::Message).then_some(thresholds),
        "iterations": design.max_iterations(),
        "is_ldpc": matches!(design.code(), Code::Ldpc(_)),
        "uses_tlast": hardware.framing == Framing::Tlast,
        "target": word(hardware.target),
        "clock_mhz": hardware.clock_mhz.to_string(),
    });
    File {
        path: "README.md".into(),
        text: render(include_str!("rtl/templates/README.md.j2"), &values),
    }
}
