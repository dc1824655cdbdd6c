//! One-dimensional searches whose trials are costly and a little noisy.

use crate::channel::DESIGN_EBN0_DB;

/// Returns the Eb/N0, to 0.01 dB, at which a falling `excess` is nearest zero, with its trial.
///
/// If the range of design SNRs has no such point, it returns the nearer end of that range.
pub(crate) fn crossing_db<T>(guess_db: f64, trial: impl Fn(f64) -> (f64, T)) -> (f64, T) {
    const NEAR_ENOUGH: f64 = 0.02;
    let (lowest, highest) =
        (*DESIGN_EBN0_DB.start() as i32 * 100, *DESIGN_EBN0_DB.end() as i32 * 100);
    let mut at = ((guess_db * 100.0).round() as i32).clamp(lowest, highest);
    let mut stride = 20;
    let (mut below, mut above) = (None, None);
    let mut best: Option<(f64, f64, T)> = None;
    loop {
        let ebn0_db = f64::from(at) / 100.0;
        let (excess, result) = trial(ebn0_db);
        let excess = excess.clamp(-50.0, 50.0);
        if best.as_ref().is_none_or(|best| excess.abs() <= best.0) {
            best = Some((excess.abs(), ebn0_db, result));
        }
        *(if excess > 0.0 { &mut below } else { &mut above }) = Some((at, excess));
        let next = match (below, above) {
            (Some((low, _)), Some((high, _))) if high - low <= 1 => at,
            (Some((low, over)), Some((high, under))) => {
                let share = (over / (over - under)).clamp(0.1, 0.9);
                (low + (f64::from(high - low) * share).round() as i32).clamp(low + 1, high - 1)
            }
            (Some(_), None) => (at + stride).min(highest),
            _ => (at - stride).max(lowest),
        };
        if next == at || excess.abs() < NEAR_ENOUGH {
            let (_, ebn0_db, result) = best.expect("one trial has run");
            return (ebn0_db, result);
        }
        (at, stride) = (next, 2 * stride);
    }
}

/// Returns the lowest Eb/N0, to 0.01 dB, at which a falling `excess` is not above zero, with its
/// trial.
///
/// If the range of design SNRs has no such point, it returns the top of that range.
pub(crate) fn lowest_db<T>(guess_db: f64, trial: impl Fn(f64) -> (f64, T)) -> (f64, T) {
    let mut passing = None;
    let (mut low, mut high) =
        (*DESIGN_EBN0_DB.start() as i32 * 100 - 1, *DESIGN_EBN0_DB.end() as i32 * 100 + 1);
    let (mut at, mut stride) = ((guess_db * 100.0) as i32, 64);
    loop {
        let ebn0_db = f64::from(at) / 100.0;
        let (excess, result) = trial(ebn0_db);
        let mut failing = None;
        if excess <= 0.0 {
            (high, passing) = (at, Some((ebn0_db, result)));
        } else {
            (low, failing) = (at, Some((ebn0_db, result)));
        }
        if high - low == 1 {
            return passing.or(failing).expect("one trial has run");
        }
        // The search strides out from the guess until it has a bracket, which it then halves.
        at = low.midpoint(high).clamp(at - stride, at + stride);
        stride *= 2;
    }
}

/// Returns the trial of least cost from `low` to `high`, by a coarse scan on a log scale and finer
/// ones.
pub(crate) fn least<T>(
    low: f64,
    high: f64,
    scan: u32,
    trial: impl Fn(f64) -> (f64, T),
) -> (f64, T) {
    let best_of = |points: &mut dyn Iterator<Item = f64>| {
        let trials = points.map(|x| (x, trial(x)));
        trials.min_by(|a, b| a.1.0.total_cmp(&b.1.0)).expect("there are points")
    };
    let mut ratio = libm::pow(high / low, 1.0 / f64::from(scan));
    let mut best = best_of(&mut (0..=scan).map(|index| low * libm::pow(ratio, index.into())));
    for _ in 0..4 {
        ratio = ratio.sqrt();
        let neighbour = best_of(&mut [best.0 / ratio, best.0 * ratio].into_iter());
        if neighbour.1.0 < best.1.0 {
            best = neighbour;
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_crossing_from_either_side_and_stops_at_the_ends() {
        for guess in [-30.0, 0.0, 4.2, 19.0] {
            assert_eq!(crossing_db(guess, |x| (5.0 * (4.24 - x), ())).0, 4.24);
            assert_eq!(crossing_db(guess, |x| (30.0 - x, ())).0, 20.0);
            assert_eq!(crossing_db(guess, |x| (-30.0 - x, ())).0, -10.0);
        }
    }

    #[test]
    fn finds_the_lowest_passing_snr() {
        for (threshold, found) in [(3.304, 3.31), (-1.234, -1.23), (-30.0, -10.0), (30.0, 20.0)] {
            assert_eq!(lowest_db(2.5, |x| (threshold - x, ())).0, found);
        }
    }

    #[test]
    fn finds_a_minimum() {
        let (_, x) = least(0.1, 10.0, 10, |x| ((x - 2.7f64).abs(), x));
        approx::assert_relative_eq!(x, 2.7, max_relative = 0.02);
    }
}
