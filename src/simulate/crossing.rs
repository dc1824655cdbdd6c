//! The Eb/N0 at which a decoder reaches an error rate.

use super::Counts;
use crate::support::Result;

/// Points lie on this grid, so that searches from different guesses share them.
const STEPS_PER_DB: f64 = 10.0;
/// The widest bracket to interpolate in, in steps. A curve is nearly straight over so little.
const WIDEST_BRACKET: i32 = 2;
/// The most steps from the guess. Further up, the decoder has an error floor above the rate.
const REACH: i32 = 62;

/// Interpolates, on a log scale, between two points that are each an Eb/N0 and an error rate.
pub(crate) fn interpolated_db(low: (f64, f64), high: (f64, f64), rate: f64) -> f64 {
    let ((low_db, above), (high_db, below)) = (low, high);
    low_db + (high_db - low_db) * libm::log(above / rate) / libm::log(above / below)
}

/// Returns the Eb/N0 at which the FER crosses `fer`, if that is within 6.2 dB of the guess.
pub(crate) fn crossing_db(
    fer: f64,
    guess_db: f64,
    simulate: impl Fn(f64) -> Result<Counts>,
) -> Result<Option<f64>> {
    let start = (guess_db * STEPS_PER_DB).round() as i32;
    let (mut at, mut stride) = (start, WIDEST_BRACKET);
    let (mut failing, mut passing) = (None, None);
    let in_db = |(at, rate): (i32, f64)| (f64::from(at) / STEPS_PER_DB, rate);
    while (at - start).abs() <= REACH {
        let Counts { frames, frame_errors, .. } = simulate(f64::from(at) / STEPS_PER_DB)?;
        let rate = (frame_errors as f64).max(0.5) / frames as f64;
        *(if rate > fer { &mut failing } else { &mut passing }) = Some((at, rate));
        at = match (failing, passing) {
            (Some(low), Some(high)) if high.0 - low.0 <= WIDEST_BRACKET => {
                return Ok(Some(interpolated_db(in_db(low), in_db(high), fer)));
            }
            (Some(low), Some(high)) => low.0.midpoint(high.0),
            (Some(_), None) => at + stride,
            _ => at - stride,
        };
        stride *= 2;
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_crossing_from_either_side_but_none_below_a_floor() {
        let frames = 1_000_000_000;
        let curve = |ebn0_db: f64| {
            let fer = libm::exp10(-2.0 * (ebn0_db - 1.77)).clamp(1e-5, 1.0);
            Ok(Counts { frames, frame_errors: (fer * frames as f64) as u64, ..Counts::default() })
        };
        for guess_db in [-1.0, 3.0, 3.3, 7.5] {
            let found = crossing_db(1e-3, guess_db, curve).unwrap().unwrap();
            approx::assert_abs_diff_eq!(found, 3.27, epsilon = 1e-3);
            assert_eq!(crossing_db(1e-6, guess_db, curve).unwrap(), None);
        }
    }
}
