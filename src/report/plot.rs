//! Draws error-rate curves: frame errors on the left, and bit errors on the right.

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::simulate::Rates;

type Pixel = (i32, i32);

/// Okabe and Ito's colours, which readers with any colour vision can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
/// The corners of each marker, in pixels.
const MARKERS: [&[Pixel]; 3] = [
    &[(-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2), (-4, -2)],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -5), (5, 0), (0, 5), (-5, 0)],
];
/// An arrow that points down from a bar.
const BOUND: [&[Pixel]; 3] = [&[(-6, 0), (6, 0)], &[(0, 0), (0, 14)], &[(-4, 9), (0, 14), (4, 9)]];
/// The most curves that can each have their own pair of colour and marker.
pub(crate) const MOST_SERIES: usize = COLOURS.len() * MARKERS.len();

pub(crate) const FONT: &str = "sans-serif";
const WIDTH: i32 = 1100;
const PANEL_HEIGHT: i32 = 500;
const TITLE_HEIGHT: i32 = 36;
const LEGEND_ROW_HEIGHT: i32 = 22;
const LONGEST_LABEL: usize = 60;
/// A PNG has this many pixels for each of the SVG's, and is drawn at twice that to smooth its
/// lines.
const PNG_SCALE: i32 = 2;

pub(crate) struct Series {
    pub label: String,
    pub curve: Vec<Rates>,
}

pub(crate) struct Chart<'a> {
    pub title: Option<&'a str>,
    pub series: &'a [Series],
}

/// One point of one panel, with its rates as powers of ten.
struct Mark {
    ebn0_db: f64,
    rate: f64,
    bar: Option<[f64; 2]>,
    /// Whether no error was seen, so that `rate` is only an upper bound.
    is_bound: bool,
}

impl Mark {
    fn of(rates: &Rates, is_fer: bool) -> Option<Self> {
        let rate = if is_fer { rates.fer } else { rates.ber }?;
        let (ebn0_db, is_bound) = (rates.ebn0_db, rate == 0.0);
        // A wrong frame may have every bit wrong, so its bound is that of the bits too.
        let rate = if is_bound { rates.interval?[1] } else { rate };
        // Bit errors come in bursts, so counts give no interval for them.
        let bar = rates.interval.filter(|ends| is_fer && !is_bound && ends[0] > 0.0);
        let bar = bar.map(|ends| ends.map(libm::log10));
        Some(Self { ebn0_db, rate: libm::log10(rate), bar, is_bound })
    }
}

type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

impl Chart<'_> {
    pub(crate) fn svg(&self) -> String {
        let mut svg = String::new();
        let backend = SVGBackend::with_string(&mut svg, self.size(1));
        self.draw(&backend.into_drawing_area(), 1).expect("drawing to memory");
        svg
    }

    pub(crate) fn png(&self) -> Vec<u8> {
        let size = self.size(2 * PNG_SCALE);
        let line = 3 * size.0 as usize;
        let mut fine = vec![0; line * size.1 as usize];
        let backend = BitMapBackend::with_buffer(&mut fine, size);
        self.draw(&backend.into_drawing_area(), 2 * PNG_SCALE).expect("drawing to memory");
        let mean = |lines: &[u8], at: usize| {
            let first = at / 3 * 6 + at % 3;
            let sum: u16 =
                [0, 3, line, line + 3].map(|to| u16::from(lines[first + to])).iter().sum();
            (sum / 4) as u8
        };
        let pixels =
            fine.chunks(2 * line).flat_map(|lines| (0..line / 2).map(move |at| mean(lines, at)));
        png(&pixels.collect_vec(), self.size(PNG_SCALE))
    }

    fn marks(&self, is_fer: bool) -> Vec<Vec<Mark>> {
        let marks = |series: &Series| {
            series.curve.iter().filter_map(|rates| Mark::of(rates, is_fer)).collect()
        };
        self.series.iter().map(marks).collect()
    }

    fn has_bounds(&self) -> bool {
        self.marks(true).iter().flatten().any(|mark| mark.is_bound)
    }

    fn top(&self) -> i32 {
        if self.title.is_some() { TITLE_HEIGHT } else { 0 }
    }

    fn size(&self, scale: i32) -> (u32, u32) {
        let rows = (self.series.len() + usize::from(self.has_bounds())).div_ceil(2) as i32;
        let height = self.top() + PANEL_HEIGHT + rows * LEGEND_ROW_HEIGHT + 12;
        ((WIDTH * scale) as u32, (height * scale) as u32)
    }

    fn draw<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>, scale: i32) -> Drawn<B> {
        register_font();
        let pen = Pen { area, scale };
        area.fill(&WHITE)?;
        if let Some(title) = self.title {
            pen.text(&plain(title, 2 * LONGEST_LABEL), (WIDTH / 2, 22), 22, HPos::Center)?;
        }
        let below = area.margin(self.top() * scale, 0, 0, 0);
        let (left, right) =
            below.split_vertically(PANEL_HEIGHT * scale).0.split_horizontally(WIDTH / 2 * scale);
        self.panel(&pen, &left, true)?;
        self.panel(&pen, &right, false)?;

        let place = |index: usize| {
            let (row, column) = (index as i32 / 2, index as i32 % 2);
            (column * WIDTH / 2 + 90, self.top() + PANEL_HEIGHT + row * LEGEND_ROW_HEIGHT + 10)
        };
        let scaled = |(x, y): Pixel| (x * scale, y * scale);
        for (index, series) in self.series.iter().enumerate() {
            let (x, y) = place(index);
            pen.line(scaled((x, y)), &[(-14, 0), (14, 0)], colour(index), 2)?;
            pen.marker(scaled((x, y)), index)?;
            pen.text(&plain(&series.label, LONGEST_LABEL), (x + 22, y), 17, HPos::Left)?;
        }
        if self.has_bounds() {
            let (x, y) = place(self.series.len());
            pen.bound(scaled((x, y - 7)), BLACK)?;
            pen.text("No error seen: the 95% upper bound", (x + 22, y), 17, HPos::Left)?;
        }
        area.present()
    }

    fn panel<B: DrawingBackend>(
        &self,
        pen: &Pen<B>,
        area: &DrawingArea<B, Shift>,
        is_fer: bool,
    ) -> Drawn<B> {
        let (marks, scale) = (self.marks(is_fer), pen.scale);
        let snrs = self.series.iter().flat_map(|series| &series.curve).map(|rates| rates.ebn0_db);
        let (first, last) = snrs.minmax().into_option().unwrap_or_default();
        let room = if last - first < 1e-3 { 0.5 } else { 0.04 * (last - first) };
        let rates = marks.iter().flatten().flat_map(|mark| mark.bar.unwrap_or([mark.rate; 2]));
        let (lowest, highest) = rates.minmax().into_option().unwrap_or_default();
        let (lowest, highest) = ((lowest - 0.2).floor(), highest.ceil());
        let mut chart = ChartBuilder::on(area)
            .margin(16 * scale)
            .x_label_area_size(44 * scale)
            .y_label_area_size(60 * scale)
            .build_cartesian_2d(first - room..last + room, lowest..highest)?;
        let decades = (highest - lowest) as usize;
        let decade = |power: &f64| {
            if (power - power.round()).abs() < 1e-6 {
                format!("1e{}", power.round() as i32)
            } else {
                String::new()
            }
        };
        let snr = |ebn0_db: &f64| format!("{}", (ebn0_db * 1e6).round() / 1e6 + 0.0);
        let title = if is_fer {
            "Frame error rate (FER), with 95% intervals"
        } else {
            "Bit error rate (BER)"
        };
        let grid = RGBColor(205, 205, 205).stroke_width(scale as u32);
        for (power, digit) in (0..decades).filter(|_| decades <= 12).cartesian_product(2..10) {
            let rate = lowest + power as f64 + libm::log10(digit.into());
            let faint = RGBColor(238, 238, 238).stroke_width(scale as u32);
            chart
                .draw_series(LineSeries::new([(first - room, rate), (last + room, rate)], faint))?;
        }
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(grid)
            .axis_style(BLACK.stroke_width(scale as u32))
            .set_all_tick_mark_size(5 * scale)
            .y_labels((decades + 1).min(13))
            .x_label_formatter(&snr)
            .y_label_formatter(&decade)
            .x_desc("Eb/N0 in dB")
            .y_desc(title)
            .label_style((FONT, 16 * scale))
            .axis_desc_style((FONT, 18 * scale))
            .draw()?;
        for (index, marks) in marks.iter().enumerate() {
            let at = |mark: &Mark, rate| chart.backend_coord(&(mark.ebn0_db, rate));
            let measured =
                marks.iter().filter(|mark| !mark.is_bound).map(|mark| at(mark, mark.rate));
            pen.path(measured.collect(), colour(index), 2)?;
            for mark in marks {
                if let Some(ends) = mark.bar.map(|ends| ends.map(|rate| at(mark, rate))) {
                    pen.path(ends.to_vec(), colour(index), 1)?;
                    ends.into_iter()
                        .try_for_each(|end| pen.line(end, &[(-4, 0), (4, 0)], colour(index), 1))?;
                }
                match mark.is_bound {
                    true => pen.bound(at(mark, mark.rate), colour(index))?,
                    false => pen.marker(at(mark, mark.rate), index)?,
                }
            }
        }
        Ok(())
    }
}

pub(crate) fn register_font() {
    let registered =
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular());
    assert!(registered.is_ok(), "the font is sound");
}

/// Encodes a PNG from red, green and blue bytes, line by line.
pub(crate) fn png(pixels: &[u8], (width, height): (u32, u32)) -> Vec<u8> {
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels));
    written.expect("writing to memory");
    png
}

pub(crate) fn colour(series: usize) -> RGBColor {
    COLOURS[series % COLOURS.len()]
}

/// Shortens `text`, and replaces the characters that XML cannot hold.
fn plain(text: &str, longest: usize) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    if text.chars().count() > longest { format!("{text:.longest$}...") } else { text }
}

/// Draws on the whole picture. Shapes and sizes are in the SVG's pixels.
struct Pen<'a, B: DrawingBackend> {
    area: &'a DrawingArea<B, Shift>,
    scale: i32,
}

impl<B: DrawingBackend> Pen<'_, B> {
    fn around(&self, (x, y): Pixel, shape: &[Pixel]) -> Vec<Pixel> {
        shape.iter().map(|(right, down)| (x + right * self.scale, y + down * self.scale)).collect()
    }

    fn path(&self, points: Vec<Pixel>, colour: RGBColor, width: i32) -> Drawn<B> {
        self.area.draw(&PathElement::new(points, colour.stroke_width((width * self.scale) as u32)))
    }

    fn line(&self, centre: Pixel, shape: &[Pixel], colour: RGBColor, width: i32) -> Drawn<B> {
        self.path(self.around(centre, shape), colour, width)
    }

    fn marker(&self, centre: Pixel, series: usize) -> Drawn<B> {
        let corners = self.around(centre, MARKERS[series % MARKERS.len()]);
        self.area.draw(&Polygon::new(corners, colour(series).filled()))
    }

    fn bound(&self, centre: Pixel, colour: RGBColor) -> Drawn<B> {
        BOUND.iter().try_for_each(|stroke| self.line(centre, stroke, colour, 2))
    }

    fn text(&self, text: &str, (x, y): Pixel, size: i32, side: HPos) -> Drawn<B> {
        let style = TextStyle::from((FONT, size * self.scale)).pos(Pos::new(side, VPos::Center));
        self.area.draw_text(text, &style, (x * self.scale, y * self.scale))
    }
}
