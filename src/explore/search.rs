//! Measures whichever design might lead, until none is left that could.

use indicatif::ProgressBar;
use itertools::Itertools;
use rayon::prelude::*;

use super::choice::{Choice, Platform};
use super::estimate::{Candidate, Figures};
use super::{Findings, Lab, Requirement, findings, space};
use crate::error::Result;
use crate::simulate::{self, Counts};

/// How far an estimate may be too high.
const DOUBT_DB: f64 = 0.12;
const DOUBT_OF_LUTS: f64 = 0.12;
/// Smaller differences are mostly the simulation's noise.
pub(super) const NOISE_DB: f64 = 0.015;
/// A FER's 95% interval has to end below this share of the target, so that other noise meets it too.
const FER_MARGIN: f64 = 0.9;
/// Yosys has one thread. A fixed number keeps the search the same on every machine.
const SYNTHESES_AT_ONCE: usize = 2;
/// In each class: of near misses, and as many of leaders.
const MOST_NEIGHBOURHOODS: usize = 5;
const MOST_ROUTES: usize = 3;

pub(super) type Class = fn(&Choice) -> bool;

pub(super) struct Search<'a> {
    pub lab: &'a Lab,
    pub requirement: Requirement,
    pub candidates: Vec<Candidate>,
    /// Of each candidate, by all measurements so far.
    pub figures: Vec<Figures>,
    /// Those that cannot be built too.
    tried: Vec<Choice>,
    spinner: ProgressBar,
}

impl<'a> Search<'a> {
    /// Screens the grid, and simulates a design of each method and effort to give the screen a scale.
    pub(super) fn start(
        lab: &'a Lab,
        requirement: Requirement,
        spinner: ProgressBar,
    ) -> Result<Self> {
        let (own, tried) = (&lab.own, Vec::new());
        let mut search =
            Self { lab, requirement, candidates: Vec::new(), figures: Vec::new(), tried, spinner };
        let bits_per_cycle =
            requirement.min_throughput_mbps.unwrap_or(0.0) / own.hardware.clock_mhz;
        let platforms = space::platforms(lab, own.k() as f64 / bits_per_cycle)?;
        let mut grid =
            platforms.iter().flat_map(|&platform| space::grid(own, platform)).collect_vec();
        grid.extend(own.channel.is_some().then(|| Platform::of(own).with(own.quantization)));
        search.screen(grid, None);
        if search.candidates.is_empty() {
            lab.screen(&search.tried[0])?;
        }
        let kind = |&index: &usize| {
            let choice = &search.candidates[index].choice;
            (choice.is_min_sum(), choice.platform.effort.count())
        };
        let usual = search
            .all()
            .filter(|&index| search.candidates[index].choice.widths().channel_bits == 4);
        usual
            .unique_by(kind)
            .collect_vec()
            .into_iter()
            .try_for_each(|index| search.simulate(index))?;
        Ok(search)
    }

    /// Measures designs of `class` until one leads, or until `syntheses` are done in all.
    pub(super) fn settle(&mut self, class: Class, syntheses: usize) -> Result<()> {
        loop {
            let members = || self.of_class(class).map(|index| (index, &self.candidates[index]));
            let routes = members().filter(|member| member.1.fmax_mhz.is_some()).count();
            let widened = members().filter(|member| member.1.has_neighbours);
            let (leaders, near_misses): (Vec<_>, Vec<_>) =
                widened.partition(|member| self.misses(member.0, 0.0).is_empty());
            let (leaders, near_misses) = (leaders.len(), near_misses.len());
            let left = syntheses.saturating_sub(self.count(|candidate| candidate.area.is_some()));
            let (leader, contenders) = (self.leader(class), self.contenders(class));
            let next = &contenders[..contenders.len().min(left).min(SYNTHESES_AT_ONCE)];
            let may_widen = |so_far| left > 0 && so_far < MOST_NEIGHBOURHOODS;
            let leading = |holds: &dyn Fn(&Candidate) -> bool| {
                leader.filter(|&index| holds(&self.candidates[index]))
            };
            if let Some(&index) = next.iter().find(|&&index| !self.is_simulated(index)) {
                self.simulate(index)?;
            } else if let Some(index) = self.near_miss(class).filter(|_| may_widen(near_misses)) {
                self.widen(index, self.requirement.max_ebn0_db.is_some());
            } else if let Some(index) =
                leading(&|leader| may_widen(leaders) && !leader.has_neighbours)
            {
                self.widen(index, self.requirement.max_ebn0_db.is_none());
            } else if !next.is_empty() {
                self.synthesize(next)?;
            } else if let Some(index) = leading(&|leader| leader.cycles.is_none()) {
                self.time(index)?;
            } else if let Some(index) =
                leading(&|leader| !self.is_proven(leader) && routes < MOST_ROUTES)
            {
                self.route(index)?;
            } else {
                return Ok(());
            }
        }
    }

    pub(super) fn conclude(mut self) -> Result<Findings> {
        /// Larger cores take Yosys many minutes, too long for a design that fails anyway.
        const LARGEST_NEAREST: f64 = 20_000.0;
        let (winner, unsettled) = (self.winner(|_| true), self.contenders(|_| true).len());
        // The front then shows what more throughput would cost.
        let mut choice = winner.map(|index| self.candidates[index].choice);
        for _ in 0..2 {
            choice = choice.and_then(|choice| space::faster(self.lab, &choice));
            self.screen(choice.into_iter().collect(), None);
        }
        for _ in 0..if winner.is_none() { 3 } else { 0 } {
            let nearest = findings::nearest(&self);
            if self.candidates[nearest].ebn0_db.is_none() {
                self.simulate(nearest)?;
            }
            if self.candidates[nearest].area.is_none()
                && self.figures[nearest].luts.value <= LARGEST_NEAREST
            {
                self.synthesize(&[nearest])?;
            }
        }
        Ok(Findings::of(&self, unsettled))
    }

    pub(super) fn all(&self) -> std::ops::Range<usize> {
        0..self.candidates.len()
    }

    fn of_class(&self, class: Class) -> impl Iterator<Item = usize> {
        self.all().filter(move |&index| class(&self.candidates[index].choice))
    }

    pub(super) fn count(&self, holds: fn(&Candidate) -> bool) -> usize {
        self.candidates.iter().filter(|candidate| holds(candidate)).count()
    }

    /// The least wins. An estimate gets the benefit of this much `doubt`, from 0 to 1.
    fn score(&self, index: usize, doubt: f64) -> f64 {
        let [ebn0_db, luts] = self.hopes(index, doubt);
        if self.requirement.max_ebn0_db.is_some() { luts } else { ebn0_db }
    }

    fn hopes(&self, index: usize, doubt: f64) -> [f64; 2] {
        let Figures { ebn0_db, luts, .. } = self.figures[index];
        [
            ebn0_db.value - if ebn0_db.measured { 0.0 } else { doubt * DOUBT_DB },
            luts.value * if luts.measured { 1.0 } else { 1.0 - doubt * DOUBT_OF_LUTS },
        ]
    }

    /// The limits that it does not meet, even with the benefit of this much `doubt`.
    pub(super) fn misses(&self, index: usize, doubt: f64) -> Vec<&'static str> {
        let Requirement { fer, max_ebn0_db, min_throughput_mbps, max_luts, .. } = self.requirement;
        let (candidate, [ebn0_db, luts]) = (&self.candidates[index], self.hopes(index, doubt));
        let is_too_near =
            candidate.confirmation.is_some_and(|Counts { frames, frame_errors, .. }| {
                simulate::interval(frame_errors as f64, frames as f64)[1] > FER_MARGIN * fer
            });
        let throughput = self.figures[index].throughput_mbps.value;
        let verdicts = [
            ("ebn0", ebn0_db > max_ebn0_db.unwrap_or(f64::MAX)),
            ("margin", is_too_near),
            ("throughput", min_throughput_mbps.is_some_and(|least| throughput < least)),
            ("luts", max_luts.is_some_and(|most| luts > most as f64)),
            (
                "clock",
                candidate.fmax_mhz.is_some_and(|fmax| fmax < self.lab.own.hardware.clock_mhz),
            ),
        ];
        verdicts.into_iter().filter(|verdict| verdict.1).map(|verdict| verdict.0).collect()
    }

    fn is_simulated(&self, index: usize) -> bool {
        self.candidates[index].ebn0_db.is_some()
    }

    fn is_proven(&self, candidate: &Candidate) -> bool {
        candidate.cycles.is_some() && (candidate.fmax_mhz.is_some() || !self.requirement.route)
    }

    fn best(&self, indices: impl Iterator<Item = usize>) -> Option<usize> {
        indices.min_by(|&a, &b| self.score(a, 0.0).total_cmp(&self.score(b, 0.0)))
    }

    /// Those whose Eb/N0 and area are measured, and that have missed no limit so far.
    fn passing(&self, class: Class) -> impl Iterator<Item = usize> {
        self.of_class(class).filter(|&index| {
            self.is_simulated(index)
                && self.candidates[index].area.is_some()
                && self.misses(index, 0.0).is_empty()
        })
    }

    fn leader(&self, class: Class) -> Option<usize> {
        self.best(self.passing(class))
    }

    /// The best that has passed every check.
    pub(super) fn winner(&self, class: Class) -> Option<usize> {
        self.best(self.passing(class).filter(|&index| self.is_proven(&self.candidates[index])))
    }

    /// The score to beat.
    fn bar(&self, class: Class) -> f64 {
        let noise = if self.requirement.max_ebn0_db.is_some() { 0.0 } else { NOISE_DB };
        self.leader(class).map_or(f64::INFINITY, |leader| self.score(leader, 0.0) - noise)
    }

    /// Those that might yet lead, the most promising first.
    fn contenders(&self, class: Class) -> Vec<usize> {
        let bar = self.bar(class);
        let is_open = |&index: &usize| {
            self.candidates[index].area.is_none()
                && self.misses(index, 1.0).is_empty()
                && self.score(index, 1.0) < bar
        };
        let by_score = |&a: &usize, &b: &usize| self.score(a, 0.0).total_cmp(&self.score(b, 0.0));
        self.of_class(class).filter(is_open).sorted_by(by_score).collect()
    }

    /// The nearest of those that would lead but for a small miss, which a neighbour may make up.
    fn near_miss(&self, class: Class) -> Option<usize> {
        let (bar, Requirement { max_ebn0_db, max_luts, .. }) = (self.bar(class), self.requirement);
        let gap = |index: usize| {
            let (candidate, Figures { ebn0_db, luts, .. }) =
                (&self.candidates[index], self.figures[index]);
            let gap = match (&self.misses(index, 0.0)[..], max_ebn0_db, max_luts) {
                (["ebn0" | "margin"], Some(most), _)
                    if ebn0_db.measured && self.may_reach(candidate, most) =>
                {
                    (ebn0_db.value - most) / DOUBT_DB
                }
                (["luts"], None, Some(most)) if luts.measured => {
                    (1.0 - most as f64 / luts.value) / DOUBT_OF_LUTS
                }
                _ => return None,
            };
            let has_gained = ebn0_db.value < candidate.rival_db - NOISE_DB;
            let is_open = !candidate.has_neighbours && self.score(index, 0.0) < bar;
            (gap < 1.0 && has_gained && is_open).then_some((gap, index))
        };
        self.of_class(class)
            .filter_map(gap)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|nearest| nearest.1)
    }

    /// No neighbour makes up for too few iterations or paths, where even the widest messages miss.
    fn may_reach(&self, candidate: &Candidate, ebn0_db: f64) -> bool {
        let is_alike = |&index: &usize| {
            self.candidates[index].choice.platform.effort == candidate.choice.platform.effort
        };
        self.all().filter(is_alike).any(|index| self.figures[index].ebn0_db.value < ebn0_db)
    }

    fn widen(&mut self, index: usize, is_richer: bool) {
        self.candidates[index].has_neighbours = true;
        let Candidate { choice, screen, .. } = &self.candidates[index];
        match is_richer {
            true => self
                .screen(space::richer(&self.lab.own, choice, screen.design_ebn0_db), Some(index)),
            false => self.screen(space::leaner(self.lab, choice), None),
        }
    }

    /// Adds those that can be built. They may be meant to improve on a `rival`.
    fn screen(&mut self, choices: Vec<Choice>, rival: Option<usize>) {
        let first = self.tried.len();
        for choice in choices {
            if !self.tried.contains(&choice) {
                self.tried.push(choice);
            }
        }
        let rival = rival.map(|index| &self.candidates[index]);
        let screen = |choice: &Choice| {
            self.say("screening", choice);
            let mut screen = self.lab.screen(choice).ok()?;
            // A design SNR that is given is no threshold.
            if choice.design_ebn0_db.is_some() {
                screen.threshold_db =
                    self.lab.screen(&Choice { design_ebn0_db: None, ..*choice }).ok()?.threshold_db;
            }
            Some(Candidate::new(
                *choice,
                screen,
                rival.and_then(|rival| rival.ebn0_db).unwrap_or(f64::INFINITY),
            ))
        };
        let screened: Vec<_> =
            self.tried[first..].par_iter().with_max_len(1).filter_map(screen).collect();
        self.candidates.extend(screened);
        self.refresh();
    }

    fn simulate(&mut self, index: usize) -> Result<()> {
        let (Requirement { fer, max_ebn0_db, .. }, guess_db) =
            (self.requirement, self.figures[index].ebn0_db.value);
        let Candidate { choice, screen, .. } = &self.candidates[index];
        self.say("simulating", choice);
        let ebn0_db = self.lab.crossing_db(choice, screen, fer, guess_db)?.unwrap_or(f64::INFINITY);
        let limit_db = max_ebn0_db.filter(|&limit_db| ebn0_db <= limit_db);
        let confirmation =
            limit_db.map(|limit_db| self.lab.confirmation(choice, screen, fer, limit_db));
        (self.candidates[index].ebn0_db, self.candidates[index].confirmation) =
            (Some(ebn0_db), confirmation.transpose()?);
        self.refresh();
        Ok(())
    }

    fn synthesize(&mut self, indices: &[usize]) -> Result<()> {
        let area = |&index: &usize| {
            let Candidate { choice, screen, .. } = &self.candidates[index];
            self.say("synthesizing", choice);
            self.lab.area(choice, screen)
        };
        let areas: Vec<_> = indices.par_iter().map(area).collect::<Result<_>>()?;
        indices
            .iter()
            .zip(areas)
            .for_each(|(&index, area)| self.candidates[index].area = Some(area));
        self.refresh();
        Ok(())
    }

    fn time(&mut self, index: usize) -> Result<()> {
        let Candidate { choice, screen, .. } = &self.candidates[index];
        self.say("co-simulating", choice);
        let (choice, cycles) = (*choice, self.lab.cycles(choice, screen)?);
        self.candidates[index].cycles = Some(cycles);
        self.refresh();
        if !self.misses(index, 0.0).is_empty() {
            // Then all designs on its platform are too slow. Wider ports may do, or else more units.
            let wider =
                Choice { platform: Platform { bytes: [None; 2], ..choice.platform }, ..choice };
            let faster = space::faster(self.lab, &choice).into_iter();
            let grid = faster.flat_map(|faster| space::grid(&self.lab.own, faster.platform));
            self.screen(grid.chain([wider]).collect(), None);
        }
        Ok(())
    }

    fn route(&mut self, index: usize) -> Result<()> {
        let Candidate { choice, screen, .. } = &self.candidates[index];
        self.say("routing", choice);
        self.candidates[index].fmax_mhz = Some(self.lab.fmax_mhz(choice, screen)?);
        Ok(())
    }

    fn refresh(&mut self) {
        let figures = |candidate: &Candidate| candidate.figures(&self.candidates, &self.lab.own);
        self.figures = self.candidates.iter().map(figures).collect();
    }

    fn say(&self, task: &str, choice: &Choice) {
        self.spinner.set_message(format!("{task}: {}", choice.labels().join(", ")));
    }
}
