//! Counts errors, and turns counts into rates.

use serde::Serialize;

use crate::model::DecodedBlock;

/// The standard normal quantile of a two-sided 95% interval.
const Z_95: f64 = 1.959_963_984_540_054;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Counts {
    pub frames: u64,
    pub frame_errors: u64,
    pub bit_errors: u64,
    /// Frame errors in which the CRC or the parity checks held, or where there are none.
    pub undetected_errors: u64,
    #[serde(skip)]
    pub iterations: u64,
}

impl Counts {
    /// Compares the first `frames` frames of a block.
    pub(super) fn of_block(sent: &[u64], decoded: &DecodedBlock, frames: u64) -> Self {
        let counted = u64::MAX >> (64 - frames);
        let wrong =
            || sent.iter().zip(&decoded.message).map(|(sent, decoded)| (sent ^ decoded) & counted);
        let wrong_frames = wrong().fold(0, |any, bits| any | bits);
        let bit_errors = match wrong_frames {
            0 => 0,
            _ => wrong().map(|bits| u64::from(bits.count_ones())).sum(),
        };
        Self {
            frames,
            frame_errors: wrong_frames.count_ones().into(),
            bit_errors,
            undetected_errors: (wrong_frames & decoded.checks_hold).count_ones().into(),
            iterations: decoded.iterations[..frames as usize].iter().copied().map(u64::from).sum(),
        }
    }
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.frames += other.frames;
        self.frame_errors += other.frame_errors;
        self.bit_errors += other.bit_errors;
        self.undetected_errors += other.undetected_errors;
        self.iterations += other.iterations;
    }
}

/// The result at one SNR. Errors are those in message bits.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Point {
    pub ebn0_db: f64,
    #[serde(flatten)]
    pub counts: Counts,
    pub fer: f64,
    pub ber: f64,
    pub fer_low: f64,
    pub fer_high: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_iterations: Option<f64>,
    pub seconds: f64,
}

impl Point {
    pub(super) fn new(ebn0_db: f64, counts: Counts, k: usize, seconds: f64) -> Self {
        let (frames, errors) = (counts.frames as f64, counts.frame_errors as f64);
        let fer = errors / frames;
        // Wilson's score interval, which stays sound with few errors or none.
        let centre = errors + Z_95 * Z_95 / 2.0;
        let reach = Z_95 * (errors * (1.0 - fer) + Z_95 * Z_95 / 4.0).sqrt();
        let bound = |count: f64| count / (frames + Z_95 * Z_95);
        Self {
            ebn0_db,
            counts,
            fer,
            ber: counts.bit_errors as f64 / (frames * k as f64),
            fer_low: bound(centre - reach).clamp(0.0, fer),
            fer_high: bound(centre + reach).clamp(fer, 1.0),
            mean_iterations: None,
            seconds,
        }
    }

    pub(super) fn with_iterations(self) -> Self {
        Self {
            mean_iterations: Some(self.counts.iterations as f64 / self.counts.frames as f64),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn counts_only_the_frames_asked_for() {
        let decoded =
            DecodedBlock { message: vec![0b1011, 0b1110], checks_hold: 0b1110, iterations: [2; _] };
        let expected = Counts {
            frames: 3,
            frame_errors: 2,
            bit_errors: 3,
            undetected_errors: 1,
            iterations: 6,
        };
        assert_eq!(Counts::of_block(&[0b0000, 0b1111], &decoded, 3), expected);
    }

    /// The ends are where the score statistic equals the quantile.
    #[test]
    fn the_interval_inverts_the_score_test() {
        let point =
            Point::new(0.0, Counts { frames: 263, frame_errors: 81, ..Counts::default() }, 1, 0.0);
        let score = |p: f64| (point.fer - p) / (p * (1.0 - p) / 263.0).sqrt();
        assert_abs_diff_eq!(score(point.fer_low), 1.96, epsilon = 1e-4);
        assert_abs_diff_eq!(score(point.fer_high), -1.96, epsilon = 1e-4);

        let clean = Point::new(0.0, Counts { frames: 1000, ..Counts::default() }, 1, 0.0);
        assert!(clean.fer_low == 0.0 && clean.fer_high > 3.0 / 1000.0);
    }
}
