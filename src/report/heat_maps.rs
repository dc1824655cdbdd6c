//! The decoder's tables as heat maps.

use itertools::Itertools;
use serde::Serialize;

use super::plot::colour;
use super::{Body, Picture, Section, thinned};
use crate::decoder::{Entry, PictureRow, TablePicture};
use crate::design::Design;

/// A larger table shows this many of its rows and columns, evenly spread.
const MOST_ROWS: usize = 16;
const MOST_COLUMNS: usize = 16;

#[derive(Serialize)]
pub(super) struct HeatMap {
    columns: Vec<String>,
    rows: Vec<(String, Vec<Cell>)>,
}

#[derive(Serialize)]
struct Cell {
    text: String,
    /// The cell's colour, as CSS.
    colour: String,
    is_dark: bool,
}

fn heat_map(TablePicture { caption, columns, rows }: TablePicture) -> Option<Picture> {
    let largest = rows.iter().flat_map(|row| &row.1).map(|entry| entry.0).max()?.max(1);
    let cell = |entry: &Entry| {
        let share = 0.06 + 0.94 * entry.0 as f64 / largest as f64;
        let full = colour(usize::from(entry.1 == Some(true)));
        let [red, green, blue] =
            [full.0, full.1, full.2].map(|part| (255.0 - share * f64::from(255 - part)) as u8);
        let colour = format!("#{red:02x}{green:02x}{blue:02x}");
        Cell { text: entry.to_string(), colour, is_dark: share > 0.7 }
    };
    let (kept_rows, kept) = (thinned(rows.len(), MOST_ROWS), thinned(columns.len(), MOST_COLUMNS));
    let caption = match (kept_rows.len(), kept.len()) == (rows.len(), columns.len()) {
        true => format!("{caption}."),
        false => {
            format!("{caption}. Sampled from {} rows of {} columns.", rows.len(), columns.len())
        }
    };
    let shown = |(label, entries): &PictureRow| {
        (label.clone(), kept.iter().filter_map(|&at| entries.get(at)).map(cell).collect())
    };
    let map = HeatMap {
        rows: kept_rows.into_iter().map(|at| shown(&rows[at])).collect(),
        columns: kept.iter().map(|&at| columns[at].to_string()).collect(),
    };
    Some(Picture { caption, body: Body::HeatMap(map) })
}

pub(super) fn section(design: &Design) -> Option<Section> {
    let widths = design.quantization.widths()?;
    let tables = design.decoder.table_pictures(widths);
    let pictures = tables.into_iter().flatten().filter_map(heat_map).collect_vec();
    let text = "Darker is more reliable, and orange says that the bit is 1. `design.json` holds every table in full.";
    let section = Section { id: "tables", title: "Tables", text: text.to_owned(), pictures };
    (!section.pictures.is_empty()).then_some(section)
}
