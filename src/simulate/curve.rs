//! Reads error-rate curves from results or CSV files, and writes them as CSV.

use std::path::Path;

use itertools::Itertools;

use super::sweep::EBN0_DB;
use super::{Counts, Point, Results, interval, stored};
use crate::support::{Error, Line, Replacement, Result, Text, replacement, text};

const HEADING: &str = "ebn0_db,frames,frame_errors,fer,ber,bit_errors,fer_low,fer_high,format\n";
const FORMAT: u32 = 1;
const COLUMNS: &str =
    "a curve's first line names its columns: ebn0_db, and any of frames, frame_errors, fer and ber";

/// What is known at one SNR.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rates {
    pub ebn0_db: f64,
    pub fer: Option<f64>,
    pub ber: Option<f64>,
    /// The 95% confidence interval of the FER.
    pub interval: Option<[f64; 2]>,
}

impl From<&Point> for Rates {
    fn from(&Point { ebn0_db, fer, ber, fer_low, fer_high, .. }: &Point) -> Self {
        Self { ebn0_db, fer: Some(fer), ber: Some(ber), interval: Some([fer_low, fer_high]) }
    }
}

pub(crate) fn check_ours(path: &Path) -> Result<()> {
    replacement::check_ours(path, HEADING.as_bytes(), "--csv")
}

pub(crate) fn write(path: &Path, results: &Results) -> Result<()> {
    let mut csv = csv::Writer::from_writer(Vec::from(HEADING));
    for Point { ebn0_db, counts, fer, ber, fer_low, fer_high, .. } in results.all_rates() {
        let Counts { frames, frame_errors, bit_errors, .. } = counts;
        let [fer, ber, low, high] = [fer, ber, fer_low, fer_high].map(|rate| format!("{rate:e}"));
        let row =
            (ebn0_db.to_string(), frames, frame_errors, fer, ber, bit_errors, low, high, FORMAT);
        csv.serialize(row).expect("writing to memory");
    }
    Replacement::of(path)?.write(&csv.into_inner().expect("writing to memory"))
}

/// Reads a curve, which is never empty, and sorts it by rising SNR.
pub(crate) fn read(path: &Path) -> Result<Vec<Rates>> {
    parse(&Text::read(path, stored::MAX_FILE_BYTES)?)
}

pub(crate) fn parse(text: &Text) -> Result<Vec<Rates>> {
    let mut curve = if text.is_json() {
        let points = stored::parse(text)?.all_rates().collect_vec();
        points.iter().filter(|point| point.counts.frames > 0).map(Rates::from).collect()
    } else {
        table(text)?
    };
    if curve.is_empty() {
        return Err(Error::input(format!("{} holds no point", text.name))
            .help("simulate some frames first"));
    }
    curve.sort_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db));
    Ok(curve)
}

fn table(text: &Text) -> Result<Vec<Rates>> {
    let is_heading = |line: &Line| line.words().any(|word| word.eq_ignore_ascii_case("ebn0_db"));
    // A title may come before the heading.
    let mut lines = text.lines().skip_while(|line| line.is_title() && !is_heading(line)).peekable();
    let Some(heading) = lines.next_if(is_heading) else {
        let message = format!("{} is neither results of ibfec nor a curve", text.name);
        return Err(Error::input(message).at(text.lines().next().map(Line::place)).help(COLUMNS));
    };
    let names = heading.words().map(str::to_lowercase).collect_vec();
    lines.map(|line| row(&names, line)).collect()
}

fn row(names: &[String], line: Line) -> Result<Rates> {
    let cells = line.words().collect_vec();
    if cells.len() != names.len() {
        let message = format!("this line has {} values for {} columns", cells.len(), names.len());
        return Err(Error::input(message)
            .at(line.place())
            .help("fill every cell, and write decimals with a point"));
    }
    let value = |name: &str, least: f64, most: f64| {
        let cell = names.iter().position(|column| column == name).map(|column| cells[column]);
        let number = |cell| {
            text::real(cell).filter(|number| (least..=most).contains(number)).ok_or_else(|| {
                Error::input(format!("this is no value for `{name}`"))
                    .at(line.place_of(cell))
                    .help(format!("write a number from {least} to {most}"))
            })
        };
        cell.map(number).transpose()
    };
    value("format", 1.0, FORMAT.into()).map_err(|error| error.help("upgrade ibfec"))?;
    let frames = value("frames", 0.0, 1e18)?;
    let errors = value("frame_errors", 0.0, frames.unwrap_or(1e18))?;
    let counted = errors.zip(frames).map(|(errors, frames)| errors / frames.max(1.0));
    let (fer, ber) = (counted.or(value("fer", 0.0, 1.0)?), value("ber", 0.0, 1.0)?);
    if fer.is_none() && ber.is_none() {
        return Err(Error::input("this line has no error rate").at(line.place()).help(COLUMNS));
    }
    let interval = fer.zip(frames).map(|(fer, frames)| interval(fer * frames, frames));
    let ebn0_db = value("ebn0_db", *EBN0_DB.start(), *EBN0_DB.end())?.expect("the heading has it");
    Ok(Rates { ebn0_db, fer, ber, interval })
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str =
        "ebn0_db,frames,frame_errors,fer,ber\n-1.5,200,50,2.50e-01,1e-2\n2,1000,0,0,0\n";

    fn curve(content: &str) -> Result<Vec<Rates>> {
        parse(&Text::new("curve", content.as_bytes()))
    }

    #[test]
    fn saved_forms_read_like_the_clean_one() {
        let clean = curve(CLEAN).unwrap();
        assert_eq!((clean[0].ebn0_db, clean[0].fer, clean[0].ber), (-1.5, Some(0.25), Some(0.01)));
        assert!(clean[1].interval.unwrap()[1] > 3e-3);
        let saved = "\u{feff}My curve\r\n\"BER\";\"EbN0_dB\";frames;fer\r\n0.01;\u{2212}1.5;200;0.25\r\n\r\n0;2;1e3;0";
        assert_eq!(curve(saved).unwrap(), clean);
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn a_damaged_curve_is_read_soundly_or_refused(at in 0..CLEAN.len(), patch in "[0-9e,.\n-]{0,3}") {
            for rates in curve(&format!("{}{patch}{}", &CLEAN[..at], &CLEAN[at + 1..])).unwrap_or_default() {
                let mut all = rates.interval.into_iter().flatten().chain(rates.fer).chain(rates.ber);
                proptest::prop_assert!(all.all(|rate| (0.0..=1.0).contains(&rate)));
            }
        }
    }
}
