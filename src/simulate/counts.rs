//! Counts of errors, and their rates.

use serde::{Deserialize, Serialize};

use super::Subject;

/// The standard normal quantile of a two-sided 95% interval.
const Z_95: f64 = 1.959_963_984_540_054;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Counts {
    pub frames: u64,
    pub frame_errors: u64,
    pub bit_errors: u64,
    /// The frame errors in which the CRC or the parity checks held, or the code has none.
    pub undetected_errors: u64,
    /// The iterations of all frames together.
    #[serde(rename = "total_iterations")]
    pub iterations: u64,
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.frames = self.frames.saturating_add(other.frames);
        self.frame_errors = self.frame_errors.saturating_add(other.frame_errors);
        self.bit_errors = self.bit_errors.saturating_add(other.bit_errors);
        self.undetected_errors = self.undetected_errors.saturating_add(other.undetected_errors);
        self.iterations = self.iterations.saturating_add(other.iterations);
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

/// Returns Wilson's 95% score interval, which stays sound with few errors or none.
pub(crate) fn interval(errors: f64, frames: f64) -> [f64; 2] {
    let rate = errors / frames.max(1.0);
    let centre = errors + Z_95 * Z_95 / 2.0;
    let reach = Z_95 * (errors * (1.0 - rate) + Z_95 * Z_95 / 4.0).sqrt();
    let bound = |count: f64| count / (frames + Z_95 * Z_95);
    [bound(centre - reach).clamp(0.0, rate), bound(centre + reach).clamp(rate, 1.0)]
}

impl Point {
    pub(crate) fn new(ebn0_db: f64, counts: Counts, subject: &Subject, seconds: f64) -> Self {
        // A shard of a small budget may have no frames.
        let frames = counts.frames.max(1) as f64;
        let [fer_low, fer_high] = interval(counts.frame_errors as f64, counts.frames as f64);
        Self {
            ebn0_db,
            counts,
            fer: counts.frame_errors as f64 / frames,
            ber: counts.bit_errors as f64 / (frames * subject.k as f64),
            fer_low,
            fer_high,
            mean_iterations: subject.iterates.then(|| counts.iterations as f64 / frames),
            seconds,
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    /// The ends are where the score statistic equals the quantile.
    #[test]
    fn the_interval_inverts_the_score_test() {
        let subject = Subject { digest: String::new(), n: 1, k: 1, iterates: false };
        let point = Point::new(
            0.0,
            Counts { frames: 263, frame_errors: 81, ..Counts::default() },
            &subject,
            0.0,
        );
        let score = |p: f64| (point.fer - p) / (p * (1.0 - p) / 263.0).sqrt();
        assert_abs_diff_eq!(score(point.fer_low), 1.96, epsilon = 1e-4);
        assert_abs_diff_eq!(score(point.fer_high), -1.96, epsilon = 1e-4);

        let clean = Point::new(0.0, Counts { frames: 1000, ..Counts::default() }, &subject, 0.0);
        assert!(clean.fer_low == 0.0 && clean.fer_high > 3.0 / 1000.0);
    }
}
