//! The table of error rates, whose last row is live on a terminal.

use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar};

use crate::simulate::{Budget, Point, Run};
use crate::support::progress;

const BAR_STEPS: u64 = 1000;

pub(super) fn headings(iterates: bool) -> String {
    let iterating = if iterates { "  undetected  iterations" } else { "" };
    let all =
        "Eb/N0 dB        frames    errors        FER   95% interval of FER        BER   seconds";
    format!("{all}{iterating}\n")
}

pub(super) fn row(point: &Point) -> String {
    let Point { ebn0_db, counts, fer, ber, fer_low, fer_high, mean_iterations, seconds } = point;
    let (frames, errors) = (counts.frames, counts.frame_errors);
    let iterating = mean_iterations
        .map(|mean| format!("{:>12}{mean:>12.2}", counts.undetected_errors))
        .unwrap_or_default();
    let interval = format!("{fer_low:.2e} to {fer_high:.2e}");
    format!(
        "{ebn0_db:>8} {frames:>13} {errors:>9} {fer:>10.2e} {interval:>21} {ber:>10.2e} {seconds:>9.2}{iterating}\n"
    )
}

/// The row of the point that is running. It clears itself when dropped.
pub(super) struct LiveRow {
    bar: ProgressBar,
    started: Instant,
    first_frame: u64,
    budget: Budget,
    later_points: usize,
}

impl LiveRow {
    pub(super) fn new(run: &Run, budget: Budget, later_points: usize) -> Self {
        let (bar, started) = (progress::bar_below_line(BAR_STEPS), Instant::now());
        Self { bar, started, first_frame: run.counts.frames, budget, later_points }
    }

    pub(super) fn show(&self, point: &Point, run: &Run) {
        let (frames, expected) = (run.counts.frames as f64, self.budget.expected_frames(run));
        let speed = (frames - self.first_frame as f64) / self.started.elapsed().as_secs_f64();
        self.bar.set_message(row(point).trim_end().to_owned());
        self.bar.set_position((BAR_STEPS as f64 * frames / expected) as u64);
        let Ok(left) = Duration::try_from_secs_f64((expected - frames) / speed) else { return };
        let bound = if run.counts.frame_errors == 0 { "at most" } else { "about" };
        let later = match self.later_points {
            0 => String::new(),
            count => format!(", then {count} more"),
        };
        let left = format!("{bound} {} left for this point", HumanDuration(left));
        self.bar.set_prefix(format!("{speed:.0} frames/s; {left}{later}"));
    }

    pub(super) fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
