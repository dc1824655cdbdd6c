//! How the candidates stand against the limits, and against each other.

use itertools::Itertools;

use super::estimate::{Candidate, Figures};
use super::search::Class;
use super::{Requirement, Search};
use crate::simulate::{self, Counts};

/// How far an estimate may be too high: in dB, and as a share of the LUTs.
const ESTIMATE_ERROR_DB: f64 = 0.12;
const ESTIMATE_ERROR_OF_LUTS: f64 = 0.12;
/// Smaller differences are mostly the simulation's noise.
pub(super) const NOISE_DB: f64 = 0.015;
/// A FER's 95% interval has to end below this share of the target, so that other noise meets it
/// too.
const FER_MARGIN: f64 = 0.9;
impl Search<'_> {
    pub(super) fn all(&self) -> std::ops::Range<usize> {
        0..self.candidates.len()
    }

    pub(super) fn of_class(&self, class: Class) -> impl Iterator<Item = usize> {
        self.all().filter(move |&index| class(&self.candidates[index].choice))
    }

    pub(super) fn count(&self, holds: fn(&Candidate) -> bool) -> usize {
        self.candidates.iter().filter(|candidate| holds(candidate)).count()
    }

    /// Returns the score, of which the least wins. Estimates get this much `optimism`, from 0 to 1.
    fn score(&self, index: usize, optimism: f64) -> f64 {
        let [ebn0_db, luts] = self.best_case(index, optimism);
        if self.requirement.max_ebn0_db.is_some() { luts } else { ebn0_db }
    }

    fn best_case(&self, index: usize, optimism: f64) -> [f64; 2] {
        let Figures { ebn0_db, luts, .. } = self.figures[index];
        [
            ebn0_db.value - if ebn0_db.measured { 0.0 } else { optimism * ESTIMATE_ERROR_DB },
            luts.value * if luts.measured { 1.0 } else { 1.0 - optimism * ESTIMATE_ERROR_OF_LUTS },
        ]
    }

    /// Lists the limits that a candidate does not meet, even with this much `optimism`.
    pub(super) fn misses(&self, index: usize, optimism: f64) -> Vec<&'static str> {
        let Requirement { fer, max_ebn0_db, min_throughput_mbps, max_luts, .. } = self.requirement;
        let (candidate, [ebn0_db, luts]) =
            (&self.candidates[index], self.best_case(index, optimism));
        let is_too_near =
            candidate.confirmation.is_some_and(|Counts { frames, frame_errors, .. }| {
                simulate::interval(frame_errors as f64, frames as f64)[1] > FER_MARGIN * fer
            });
        let throughput = self.figures[index].throughput_mbps.value;
        let clock_mhz = self.lab.own.hardware.clock_mhz;
        let verdicts = [
            ("ebn0", ebn0_db > max_ebn0_db.unwrap_or(f64::MAX)),
            ("margin", is_too_near),
            ("throughput", min_throughput_mbps.is_some_and(|least| throughput < least)),
            ("luts", max_luts.is_some_and(|most| luts > most as f64)),
            ("clock", candidate.fmax_mhz.is_some_and(|fmax| fmax < clock_mhz)),
        ];
        verdicts.into_iter().filter(|verdict| verdict.1).map(|verdict| verdict.0).collect()
    }

    pub(super) fn is_simulated(&self, index: usize) -> bool {
        self.candidates[index].ebn0_db.is_some()
    }

    pub(super) fn is_timed(&self, candidate: &Candidate) -> bool {
        candidate.cycles.is_some() && (candidate.fmax_mhz.is_some() || !self.requirement.route)
    }

    fn best(&self, indices: impl Iterator<Item = usize>) -> Option<usize> {
        indices.min_by(|&a, &b| self.score(a, 0.0).total_cmp(&self.score(b, 0.0)))
    }

    /// Lists the candidates whose Eb/N0 and area are measured, and that have missed no limit so
    /// far.
    fn passing(&self, class: Class) -> impl Iterator<Item = usize> {
        self.of_class(class).filter(|&index| {
            self.is_simulated(index)
                && self.candidates[index].area.is_some()
                && self.misses(index, 0.0).is_empty()
        })
    }

    pub(super) fn leader(&self, class: Class) -> Option<usize> {
        self.best(self.passing(class))
    }

    /// Returns the best candidate that has passed every check.
    pub(super) fn winner(&self, class: Class) -> Option<usize> {
        self.best(self.passing(class).filter(|&index| self.is_timed(&self.candidates[index])))
    }

    /// Returns the score to beat.
    fn bar(&self, class: Class) -> f64 {
        let noise = if self.requirement.max_ebn0_db.is_some() { 0.0 } else { NOISE_DB };
        self.leader(class).map_or(f64::INFINITY, |leader| self.score(leader, 0.0) - noise)
    }

    /// Lists the candidates that might yet lead, the most promising first.
    pub(super) fn contenders(&self, class: Class) -> Vec<usize> {
        let bar = self.bar(class);
        let is_open = |&index: &usize| {
            self.candidates[index].area.is_none()
                && self.misses(index, 1.0).is_empty()
                && self.score(index, 1.0) < bar
        };
        let by_score = |&a: &usize, &b: &usize| self.score(a, 0.0).total_cmp(&self.score(b, 0.0));
        self.of_class(class).filter(is_open).sorted_by(by_score).collect()
    }

    /// Returns the nearest candidate that would lead but for a small miss, which a neighbour may
    /// make up.
    pub(super) fn near_miss(&self, class: Class) -> Option<usize> {
        let (bar, Requirement { max_ebn0_db, max_luts, .. }) = (self.bar(class), self.requirement);
        let gap = |index: usize| {
            let (candidate, Figures { ebn0_db, luts, .. }) =
                (&self.candidates[index], self.figures[index]);
            let gap = match (&self.misses(index, 0.0)[..], max_ebn0_db, max_luts) {
                (["ebn0" | "margin"], Some(most), _)
                    if ebn0_db.measured && self.may_reach(candidate, most) =>
                {
                    (ebn0_db.value - most) / ESTIMATE_ERROR_DB
                }
                (["luts"], None, Some(most)) if luts.measured => {
                    (1.0 - most as f64 / luts.value) / ESTIMATE_ERROR_OF_LUTS
                }
                _ => return None,
            };
            let has_gained = ebn0_db.value < candidate.rival_db - NOISE_DB;
            let is_open = !candidate.has_neighbours && self.score(index, 0.0) < bar;
            (gap < 1.0 && has_gained && is_open).then_some((gap, index))
        };
        let nearest = self.of_class(class).filter_map(gap).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|nearest| nearest.1)
    }

    /// Returns whether any design of this effort reaches `ebn0_db`. If none does, no neighbour
    /// will.
    fn may_reach(&self, candidate: &Candidate, ebn0_db: f64) -> bool {
        let is_alike = |&index: &usize| {
            self.candidates[index].choice.platform.effort == candidate.choice.platform.effort
        };
        self.all().filter(is_alike).any(|index| self.figures[index].ebn0_db.value < ebn0_db)
    }
}
