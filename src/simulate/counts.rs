//! Counts errors, and turns counts into rates.

use serde::Serialize;

/// The standard normal quantile of a two-sided 95% interval.
const Z_95: f64 = 1.959_963_984_540_054;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Counts {
    pub frames: u64,
    pub frame_errors: u64,
    pub bit_errors: u64,
}

impl Counts {
    /// Compares the first `frames` frames of a block.
    pub(super) fn of_block(sent: &[u64], decoded: &[u64], frames: u64) -> Self {
        let counted = u64::MAX >> (64 - frames);
        let wrong = || sent.iter().zip(decoded).map(|(sent, decoded)| (sent ^ decoded) & counted);
        let wrong_frames = wrong().fold(0, |any, bits| any | bits);
        let bit_errors = match wrong_frames {
            0 => 0,
            _ => wrong().map(|bits| u64::from(bits.count_ones())).sum(),
        };
        Self { frames, frame_errors: wrong_frames.count_ones().into(), bit_errors }
    }
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.frames += other.frames;
        self.frame_errors += other.frame_errors;
        self.bit_errors += other.bit_errors;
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
            seconds,
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn counts_only_the_frames_asked_for() {
        let counts = Counts::of_block(&[0b0000, 0b1111], &[0b1011, 0b1110], 3);
        assert_eq!(counts, Counts { frames: 3, frame_errors: 2, bit_errors: 3 });
    }

    /// The ends are where the score statistic equals the quantile.
    #[test]
    fn the_interval_inverts_the_score_test() {
        let point =
            Point::new(0.0, Counts { frames: 263, frame_errors: 81, bit_errors: 81 }, 1, 0.0);
        let score = |p: f64| (point.fer - p) / (p * (1.0 - p) / 263.0).sqrt();
        assert_abs_diff_eq!(score(point.fer_low), 1.96, epsilon = 1e-4);
        assert_abs_diff_eq!(score(point.fer_high), -1.96, epsilon = 1e-4);

        let clean = Point::new(0.0, Counts { frames: 1000, ..Counts::default() }, 1, 0.0);
        assert!(clean.fer_low == 0.0 && clean.fer_high > 3.0 / 1000.0);
    }
}
