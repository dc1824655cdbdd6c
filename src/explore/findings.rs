//! What a search has found: every candidate, the Pareto front, and the winner or else the nearest.

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Map, Value};

use super::estimate::Figures;
use super::standings::NOISE_DB;
use super::{Choice, Requirement, Search};
use crate::simulate::Point;

/// The least gain in throughput that puts a design with more LUTs on the front.
const LEAST_SPEEDUP: f64 = 1.1;

#[derive(Serialize)]
pub(crate) struct Findings {
    pub requirement: Requirement,
    pub clock_mhz: f64,
    pub winner: Option<Row>,
    /// The best min-sum design that meets the requirement. `tables` is the best with tables.
    pub min_sum: Option<Row>,
    pub tables: Option<Row>,
    /// The share of min-sum's LUTs that the winner saves.
    pub saving: Option<f64>,
    /// The design that comes nearest to the limits, if there is no winner.
    pub nearest: Option<Row>,
    pub simulated: usize,
    pub synthesized: usize,
    /// The number of designs that might have won, or been the best min-sum, given more syntheses.
    pub unsettled: usize,
    /// All candidates, by rising LUTs.
    pub candidates: Vec<Row>,
}

#[derive(Clone, Serialize)]
pub(crate) struct Row {
    pub settings: Map<String, Value>,
    #[serde(flatten)]
    pub figures: Figures,
    pub flip_flops: Option<u64>,
    pub block_rams: Option<u64>,
    pub fmax_mhz: Option<f64>,
    /// The result of a second simulation, at the limit on Eb/N0.
    pub confirmation: Option<Point>,
    pub misses: Vec<&'static str>,
    pub on_front: bool,
    #[serde(skip)]
    pub labels: [String; 3],
    #[serde(skip)]
    pub(super) choice: Choice,
}

impl Findings {
    pub(super) fn of(search: &Search, unsettled: usize) -> Self {
        let luts = |index: usize| search.figures[index].luts.value;
        let ebn0_db = |index: usize| search.figures[index].ebn0_db.value;
        let by_area = |&a: &usize, &b: &usize| {
            luts(a).total_cmp(&luts(b)).then(ebn0_db(a).total_cmp(&ebn0_db(b)))
        };
        let order = search.all().sorted_by(by_area).collect_vec();
        let front = front(order.iter().map(|&index| (index, search.figures[index])));
        let row = |index: usize| {
            let candidate = &search.candidates[index];
            let settings = candidate.choice.settings().into_iter();
            let confirmation = candidate.confirmation.zip(search.requirement.max_ebn0_db);
            let point = |(counts, at_db)| Point::new(at_db, counts, &search.lab.subject, 0.0);
            Row {
                settings: settings.map(|(key, value)| (key.to_owned(), value)).collect(),
                figures: search.figures[index],
                flip_flops: candidate.area.map(|area| area.flip_flops),
                block_rams: candidate.area.map(|area| area.block_rams),
                fmax_mhz: candidate.fmax_mhz,
                confirmation: confirmation.map(point),
                misses: search.misses(index, 0.0),
                on_front: front.contains(&index),
                labels: candidate.choice.labels(),
                choice: candidate.choice,
            }
        };
        let (winner, min_sum) = (search.winner(|_| true), search.winner(Choice::is_min_sum));
        Self {
            requirement: search.requirement,
            clock_mhz: search.lab.own.hardware.clock_mhz,
            winner: winner.map(row),
            min_sum: min_sum.map(row),
            tables: search.winner(Choice::has_tables).map(row),
            saving: winner.zip(min_sum).map(|(winner, min_sum)| 1.0 - luts(winner) / luts(min_sum)),
            nearest: winner.is_none().then(|| row(nearest(search))),
            simulated: search.count(|candidate| candidate.ebn0_db.is_some()),
            synthesized: search.count(|candidate| candidate.area.is_some()),
            unsettled,
            candidates: order.iter().copied().map(row).collect(),
        }
    }
}

impl Row {
    pub(crate) fn is(&self, other: &Option<Self>) -> bool {
        other.as_ref().is_some_and(|other| other.choice == self.choice)
    }
}

/// Returns the Pareto front of `designs`, which come by rising LUTs.
///
/// It has those that no smaller design matches in Eb/N0 and throughput. An estimate never hides a
/// measurement.
fn front(designs: impl Iterator<Item = (usize, Figures)>) -> Vec<usize> {
    let is_measured = |figures: &Figures| figures.ebn0_db.measured && figures.luts.measured;
    let mut front: Vec<(usize, Figures)> = Vec::new();
    for (index, design) in designs.filter(|design| design.1.ebn0_db.value.is_finite()) {
        let matches = |(_, smaller): &(usize, Figures)| {
            smaller.ebn0_db.value <= design.ebn0_db.value + NOISE_DB
                && smaller.throughput_mbps.value * LEAST_SPEEDUP >= design.throughput_mbps.value
                && (is_measured(smaller) || !is_measured(&design))
        };
        if !front.iter().any(matches) {
            front.push((index, design));
        }
    }
    front.into_iter().map(|design| design.0).collect()
}

/// Returns the design whose misses add up to the least. A tenth of a dB counts as a tenth of a
/// limit.
pub(super) fn nearest(search: &Search) -> usize {
    let Requirement { max_ebn0_db, min_throughput_mbps, max_luts, .. } = search.requirement;
    let shortfall = |&index: &usize| {
        let Figures { ebn0_db, luts, cycles_per_frame, .. } = search.figures[index];
        let own = &search.lab.own;
        let clocks = search.candidates[index].fmax_mhz.map(|fmax| own.hardware.clock_mhz / fmax);
        let ratios = [
            max_luts.map(|most| luts.value / most as f64),
            min_throughput_mbps.map(|least| {
                least / own.throughput_mbps(cycles_per_frame.value, own.hardware.clock_mhz)
            }),
        ];
        let gaps = ratios.into_iter().flatten().map(libm::log);
        let gaps = gaps.chain([ebn0_db.value - max_ebn0_db.unwrap_or(f64::MAX)]);
        // Among those that meet the rest, one that was routed shows what the clock can be.
        (gaps.map(|gap| gap.max(0.0)).sum::<f64>(), clocks.unwrap_or(f64::INFINITY), luts.value)
    };
    let nearest =
        search.all().min_by(|a, b| shortfall(a).partial_cmp(&shortfall(b)).expect("none is NaN"));
    nearest.expect("there are candidates")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explore::Figure;

    #[test]
    fn the_front_drops_what_a_smaller_design_matches() {
        let design = |(ebn0_db, throughput, measured): (f64, f64, bool)| {
            let figure = |value| Figure { value, measured };
            let [ebn0_db, luts, cycles_per_frame, throughput_mbps] =
                [ebn0_db, 1.0, 1.0, throughput].map(figure);
            Figures { ebn0_db, luts, cycles_per_frame, throughput_mbps }
        };
        let designs = [
            (f64::INFINITY, 10.0, true),
            (4.0, 10.0, true),
            (4.2, 10.0, true),
            (4.2, 20.0, true),
            (3.5, 10.0, false),
            (3.6, 10.0, false),
            (3.6, 10.0, true),
        ];
        assert_eq!(front(designs.map(design).into_iter().enumerate()), [1, 3, 4, 6]);
    }
}
