//! Small charts on linear axes.

use std::ops::Range;

use plotters::prelude::*;

use super::plot::{self, FONT};
use super::{Body, Picture};

const SIZE: (u32, u32) = (540, 340);

pub(super) type Path = Vec<(f64, f64)>;

pub(super) struct Axis {
    pub title: &'static str,
    pub range: Range<f64>,
    /// Whether only whole numbers get a label.
    pub is_whole: bool,
}

/// Paths of one colour. A path of one point is a dot.
pub(super) struct Layer {
    pub label: Option<&'static str>,
    pub colour: RGBColor,
    pub width: u32,
    pub paths: Vec<Path>,
}

impl Axis {
    pub(super) fn real(title: &'static str, range: Range<f64>) -> Self {
        Self { title, range, is_whole: false }
    }

    pub(super) fn whole(title: &'static str, first: usize, last: usize) -> Self {
        Self { title, range: first as f64..last.max(first + 1) as f64, is_whole: true }
    }

    fn label(&self, value: f64) -> String {
        let rounded = (value * 1e6).round() / 1e6 + 0.0;
        if self.is_whole && rounded.fract() != 0.0 { String::new() } else { rounded.to_string() }
    }
}

impl Layer {
    /// Makes thin grey lines, for what is only there to compare with.
    pub(super) fn guide(label: Option<&'static str>, paths: Vec<Path>) -> Self {
        Self { label, colour: RGBColor(130, 130, 130), width: 1, paths }
    }

    pub(super) fn new(label: Option<&'static str>, series: usize, paths: Vec<Path>) -> Self {
        Self { label, colour: plot::colour(series), width: 2, paths }
    }
}

pub(super) fn picture(caption: &str, [x, y]: [Axis; 2], layers: Vec<Layer>) -> Picture {
    plot::register_font();
    let mut svg = String::new();
    let mut draw = || -> Result<(), Box<dyn std::error::Error + '_>> {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let (legend, below) = area.split_vertically(22);
        let mut chart = ChartBuilder::on(&below)
            .margin(8)
            .margin_right(16)
            .x_label_area_size(42)
            .y_label_area_size(54)
            .build_cartesian_2d(x.range.clone(), y.range.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228))
            .x_label_formatter(&|&value| x.label(value))
            .y_label_formatter(&|&value| y.label(value))
            .x_desc(x.title)
            .y_desc(y.title)
            .label_style((FONT, 16))
            .draw()?;
        let mut left = 62;
        for Layer { label, colour, width, paths } in &layers {
            for path in paths {
                match path[..] {
                    [dot] => chart.draw_series([Circle::new(dot, *width, colour.filled())])?,
                    _ => chart
                        .draw_series([PathElement::new(&path[..], colour.stroke_width(*width))])?,
                };
            }
            if let Some(label) = label {
                legend.draw(&Rectangle::new([(left, 8), (left + 10, 18)], colour.filled()))?;
                legend.draw_text(label, &(FONT, 16).into(), (left + 16, 8))?;
                left += 200;
            }
        }
        Ok(area.present()?)
    };
    draw().expect("drawing to memory");
    Picture { caption: caption.to_owned(), body: Body::Svg(svg) }
}
