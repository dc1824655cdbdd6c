//! Pictures of the code: frozen charts, or the matrix.

use itertools::Itertools;
use plotters::style::{RGBColor, WHITE};

use super::plot::colour;
use super::raster::Raster;
use super::{Body, Picture, Section};
use crate::code::polar::construction;
use crate::code::{Code, Construction, LdpcCode, MAX_5G_LENGTH, PolarCode};
use crate::design::Design;

/// The rough width of a frozen chart, in pixels.
const CHART_WIDTH: usize = 1024;
const MATRIX_WIDTH: usize = 2048;
const GRID: RGBColor = RGBColor(200, 205, 210);
const MESSAGE: RGBColor = RGBColor(226, 239, 249);
const PUNCTURED: RGBColor = RGBColor(252, 226, 196);
/// The longest code with a fine reference order. Its time grows with the length, and with the
/// square of the levels.
const LONGEST_FINE: usize = 4096;

pub(super) fn section(design: &Design) -> Section {
    match design.code() {
        Code::Polar(code) => frozen_charts(code, design.design_ebn0_db),
        Code::Ldpc(code) => matrix(code),
    }
}

/// Draws frozen charts, as in figures 12 and 13 of Shah, Stark and Bauch.
fn frozen_charts(code: &PolarCode, tables_db: f64) -> Section {
    let design_ebn0_db = match code.construction {
        Construction::Ib { design_ebn0_db, .. }
        | Construction::TalVardy { design_ebn0_db, .. }
        | Construction::Ga { design_ebn0_db } => design_ebn0_db,
        _ => tables_db,
    };
    let best =
        |construction, size| construction::most_reliable(construction, code.layout(), code.k, size);
    let is_fine = code.n <= LONGEST_FINE;
    let levels = if is_fine { 128 } else { 32 };
    let ranking = best(Construction::TalVardy { design_ebn0_db, levels }, code.n);
    let size = code.information_set.len();
    let ib = |levels| Construction::Ib { design_ebn0_db, levels };
    let has_sequence = code.n <= MAX_5G_LENGTH && code.window.is_none();
    let others = [
        Some(("Tal and Vardy's, 16 levels", Construction::TalVardy { design_ebn0_db, levels: 16 })),
        Some(("Information bottleneck, 16 levels", ib(16))),
        is_fine.then_some(("Information bottleneck, 32 levels", ib(32))),
        Some(("Gaussian approximation", Construction::Ga { design_ebn0_db })),
        has_sequence.then_some(("5G NR sequence", Construction::Nr)),
    ];
    let others = others.into_iter().flatten().map(|(name, other)| (name, best(other, size)));
    let sets = [("This design", code.information_set.clone())].into_iter().chain(others);
    let text = format!(
        "Each square is a bit channel, from the least reliable at the top left, down each column, to the \
         most reliable. That order, the reference, is Tal and Vardy's with {levels} levels at {design_ebn0_db} dB. Filled \
         squares are frozen. Where a code departs from it, its frozen squares are dark orange, and its \
         information squares are pale orange. After figures 12 and 13 of Shah, Stark and Bauch (2019)."
    );
    let pictures = sets.map(|(name, set)| frozen_chart(name, &set, &ranking)).collect();
    Section { id: "code", title: "Frozen charts", text, pictures }
}

/// Draws one chart. `ranking` has the most reliable bit first.
fn frozen_chart(name: &str, information_set: &[usize], ranking: &[usize]) -> Picture {
    let n = ranking.len();
    let mut is_frozen = vec![true; n];
    information_set.iter().for_each(|&bit| is_frozen[bit] = false);
    let rows = 1 << (n.ilog2().saturating_sub(2) / 2);
    let columns = n.div_ceil(rows);
    let cell = (CHART_WIDTH / columns).max(1);
    let gap = if cell >= 8 { 2 } else { 0 };
    let mut raster = Raster::new(columns * cell + gap, rows * cell + gap, GRID);
    let mut swapped = 0;
    for (place, &bit) in ranking.iter().rev().enumerate() {
        let is_among_worst = place < n - information_set.len();
        swapped += usize::from(is_frozen[bit] && !is_among_worst);
        let shade = match (is_frozen[bit], is_among_worst) {
            (true, true) => colour(0),
            (true, false) => colour(1),
            (false, true) => PUNCTURED,
            (false, false) => WHITE,
        };
        raster.fill([place / rows, place % rows].map(|at| at * cell + gap), [cell - gap; 2], shade);
    }
    let size = information_set.len();
    let caption = match swapped {
        0 => format!("{name}: the same as the reference."),
        _ => format!("{name}: {swapped} of {size} information bits differ from the reference."),
    };
    Picture { caption, body: Body::Png(raster.data_address()) }
}

fn matrix(code: &LdpcCode) -> Section {
    let (n, checks) = (code.matrix.n, &code.matrix.checks);
    let width = if n <= MATRIX_WIDTH { MATRIX_WIDTH / n * n } else { MATRIX_WIDTH };
    let pixel = |index: usize| index * width / n;
    let (cell, height) = (width.div_ceil(n), pixel(checks.len()).max(2));
    let mut raster = Raster::new(width, height, WHITE);
    for (columns, shade) in [(&code.information_set, MESSAGE), (&code.punctured, PUNCTURED)] {
        for left in columns.iter().map(|&column| pixel(column)).dedup() {
            raster.fill([left, 0], [cell, height], shade);
        }
    }
    // An accumulator's blocks show only once its rows and columns are reordered.
    let blocks = code.blocks();
    let lifting = if blocks.accumulator_run().is_some() { 1 } else { blocks.lifting };
    if lifting > 1 && pixel(lifting) >= 8 {
        (lifting..n).step_by(lifting).for_each(|at| raster.fill([pixel(at), 0], [1, height], GRID));
        let rows = (lifting..checks.len()).step_by(lifting);
        rows.for_each(|at| raster.fill([0, pixel(at)], [width, 1], GRID));
    }
    for (row, columns) in checks.iter().enumerate() {
        for &column in columns {
            raster.fill([column as usize, row].map(pixel), [cell.max(2); 2], RGBColor(16, 42, 67));
        }
    }
    let punctured = if code.punctured.is_empty() { "" } else { ", and punctured ones orange" };
    let blocks =
        if lifting > 1 { format!(" Its blocks have the size {lifting}.") } else { String::new() };
    let (rows, ones) = (checks.len(), code.matrix.edges());
    let caption = format!("{rows} rows and {n} columns, with {ones} ones.");
    Section {
        id: "code",
        title: "Parity-check matrix",
        text: format!("Each dot is a one. The message's columns are pale blue{punctured}.{blocks}"),
        pictures: vec![Picture { caption, body: Body::WidePng(raster.data_address()) }],
    }
}
