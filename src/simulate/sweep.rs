//! The SNRs of `--ebn0`.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::support::{Error, Place, Result, text};

pub(crate) const EBN0_DB: RangeInclusive<f64> = -100.0..=200.0;
const MAX_POINTS: usize = 1000;

/// Reads numbers and FIRST:STEP:LAST ranges, separated by commas.
pub(crate) fn parse(written: &str) -> Result<Vec<f64>> {
    let refuse = |message: &str| {
        Error::input(message)
            .at(Place::in_line("--ebn0", 1, written, 0..written.len()))
            .help("write Eb/N0 in dB as 2.5, as 2,2.5,3, or as FIRST:STEP:LAST, such as 2:0.5:4")
    };
    let mut points = Vec::new();
    for item in written.split(',') {
        let numbers: Option<Vec<f64>> =
            item.split(':').map(|word| text::real(word.trim())).collect();
        let (first, step, last) = match numbers.as_deref() {
            Some(&[only]) => (only, 1.0, only),
            Some(&[first, step, last]) => (first, step, last),
            _ => return Err(refuse("this is neither a number nor a range")),
        };
        if !EBN0_DB.contains(&first) || !EBN0_DB.contains(&last) {
            let (lowest, highest) = EBN0_DB.into_inner();
            return Err(refuse(&format!("Eb/N0 is limited to {lowest} to {highest} dB")));
        }
        if step <= 0.0 || step.is_infinite() || last < first {
            return Err(refuse("a range needs a positive step, and LAST no lower than FIRST"));
        }
        let steps = (last - first) / step + 1e-9;
        if steps + points.len() as f64 >= MAX_POINTS as f64 {
            return Err(refuse(&format!("a run is limited to {MAX_POINTS} points")));
        }
        // Rounding makes 2.3 the same SNR whether it was typed or stepped to. Adding 0 does so for
        // -0.
        let point = |index| ((first + f64::from(index) * step) * 1e6).round() / 1e6 + 0.0;
        points.extend((0..=steps as u32).map(point));
    }
    Ok(points.into_iter().unique_by(|point| point.to_bits()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers_lists_and_ranges() {
        assert_eq!(parse("2.5").unwrap(), [2.5]);
        assert_eq!(parse("-1, 2:0.1:2.3").unwrap(), [-1.0, 2.0, 2.1, 2.2, 2.3]);
        assert_eq!(parse("0:2:5").unwrap(), [0.0, 2.0, 4.0]);
        for bad in
            ["", "nan", "1:2", "2:0:3", "3:-1:2", "3:1:2", "0:1e-9:9", "1e9", "0:inf:1", "2,,3"]
        {
            assert!(parse(bad).is_err(), "{bad}");
        }
    }
}
