//! Draws both fronts of one decoder.

use std::error::Error;
use std::ops::Range;

use itertools::Itertools;
use plotters::prelude::*;

use super::{Core, front};

const FONT: &str = "sans-serif";
const TABLES: RGBColor = RGBColor(0, 114, 178);
const MIN_SUM: RGBColor = RGBColor(213, 94, 0);
/// The width and height of a label in pixels. One that would cover another is left out.
const LABEL_SIZE: (i32, i32) = (28, 14);

/// Returns a range that holds the values, with room for their labels.
fn around(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (least, most) = values.minmax().into_option().expect("there are cores");
    let room = 0.1 * (most - least);
    least - room..most + room
}

pub fn draw(name: &str, cores: &[Core]) -> Result<(), Box<dyn Error>> {
    plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| "the font is damaged")?;
    let path = format!("docs/fronts/{}.svg", name.replace('/', "-"));
    let area = SVGBackend::new(&path, (640, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(name, (FONT, 20))
        .margin(10)
        .x_label_area_size(44)
        .y_label_area_size(70)
        .build_cartesian_2d(
            around(cores.iter().map(|core| core.ebn0_db)),
            around(cores.iter().map(|core| core.luts)),
        )?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(RGBColor(228, 228, 228))
        .x_label_formatter(&|db| format!("{db:.2}"))
        .y_label_formatter(&|luts| format!("{luts:.0}"))
        .x_desc("Eb/N0 for a FER of 1e-3, in dB")
        .y_desc("7-series LUTs")
        .label_style((FONT, 16))
        .draw()?;
    let place = |core: &Core| (core.ebn0_db, core.luts);
    // The labels of the two methods stand on opposite sides, so that near cores stay legible.
    for (is_min_sum, name, colour, offset) in
        [(false, "Designed tables", TABLES, (-36, 6)), (true, "Min-sum", MIN_SUM, (6, -16))]
    {
        let (front, line) = (front(cores, is_min_sum), colour.stroke_width(2));
        chart
            .draw_series(LineSeries::new(front.iter().copied().map(place), line))?
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], line));
        let preset = cores.iter().filter(|core| core.is_preset && !is_min_sum);
        let mut labelled: Vec<(i32, i32)> = Vec::new();
        for core in preset.chain(front) {
            let radius = if core.is_preset { 6 } else { 3 };
            chart.draw_series([Circle::new(place(core), radius, colour.filled())])?;
            let (x, y) = chart.backend_coord(&place(core));
            let is_clear = |other: &(i32, i32)| {
                (other.0 - x).abs() >= LABEL_SIZE.0 || (other.1 - y).abs() >= LABEL_SIZE.1
            };
            if labelled.iter().all(is_clear) {
                let style = (FONT, 15).into_font().color(&colour);
                area.draw(&Text::new(core.label.as_str(), (x + offset.0, y + offset.1), style))?;
                labelled.push((x, y));
            }
        }
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .background_style(WHITE)
        .label_font((FONT, 16))
        .draw()?;
    Ok(area.present()?)
}
