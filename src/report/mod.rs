//! The datasheet: one HTML file that needs nothing else.

mod chart;
mod code;
mod curves;
mod hardware;
mod heat_maps;
mod information;
pub(crate) mod plot;
mod quantizer;
mod raster;
mod timing;

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Value, json};

use crate::design::Design;
use crate::hdl::{End, Ports};
use crate::simulate::throughput::CodeFigures;
use crate::support::{render_html, user_header, word};
use curves::Curve;
pub(crate) use curves::Sweep;
pub(crate) use hardware::Hardware;
pub(crate) use plot::{Chart, Series};

/// Every datasheet opens with this.
pub(crate) const HEADING: &str = "<!DOCTYPE html>\n<!-- ibfec datasheet";
const TEMPLATE: &str = include_str!("datasheet.html.j2");

pub(crate) struct Datasheet<'a> {
    pub design: &'a Design,
    pub title: Option<&'a str>,
    pub sweep: &'a Sweep,
    /// The error-rate curves, of which the design's own is the first.
    pub curves: &'a [Curve],
    /// The figures of the decoder's core, and of the encoder's.
    pub hardware: Option<&'a Hardware>,
    pub encoder: Option<&'a Hardware>,
}

/// A group of pictures of the design.
#[derive(Serialize)]
struct Section {
    id: &'static str,
    title: &'static str,
    text: String,
    pictures: Vec<Picture>,
}

#[derive(Serialize)]
struct Picture {
    caption: String,
    #[serde(flatten)]
    body: Body,
}

/// The content of a picture, which never holds any of the user's text.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Body {
    Svg(String),
    /// A PNG as a `data:` address.
    Png(String),
    WidePng(String),
    HeatMap(heat_maps::HeatMap),
}

impl Datasheet<'_> {
    pub(crate) fn html(&self) -> String {
        let Self { design, title, sweep, curves, hardware, encoder } = *self;

        let sections = [
            quantizer::section(design),
            Some(code::section(design)),
            heat_maps::section(design),
            information::section(design),
        ];
        let core = |hardware: &Hardware| {
            let Ports { rows, input } = Ports::of(&design.shell(End::Decoder));
            json!({
                "figures": hardware,
                "has_windows": design.code().polar().is_some_and(|code| code.window.is_some()),
                "code_headings": CodeFigures::HEADINGS,
                "codes": hardware.codes.iter().map(CodeFigures::cells).collect_vec(),
                "ports": rows,
                "input": input,
                "timing": timing::svg(design, hardware.cosim.latency_cycles),
            })
        };
        let encoder_core = |hardware: &Hardware| {
            let shell = design.shell(End::Encoder);
            json!({"name": shell.name, "figures": hardware, "ports": Ports::of(&shell).rows})
        };
        let encoder_row = vec![("Encoder", design.encoder_line())];
        render_html(
            TEMPLATE,
            &json!({
                "heading": HEADING,
                "version": env!("CARGO_PKG_VERSION"),
                "name": design.name,
                "title": title.unwrap_or(&design.name),
                "header": user_header(design.identity()).collect_vec(),
                "description": ([design.description(), encoder_row, design.chosen_description()].concat()),
                "is_switched": design.codes().is_some(),
                "table_bits": design.table_bits(),
                "target": word(design.hardware.target),
                "part": design.hardware.part,
                "clock_mhz": design.hardware.clock_mhz.to_string(),
                "iterates": design.max_iterations().is_some(),
                "error_rates": curves::page(curves, sweep),
                "core": hardware.map_or(Value::Null, core),
                "encoder": encoder.map_or(Value::Null, encoder_core),
                "sections": sections.into_iter().flatten().collect_vec(),
            }),
        )
    }
}

/// Picks at most `most` of `0..count`, evenly spread, with the first and the last.
fn thinned(count: usize, most: usize) -> Vec<usize> {
    if count <= most {
        return (0..count).collect();
    }
    (0..most).map(|index| index * (count - 1) / (most - 1)).collect()
}
