//! Measures whichever design might lead, until none is left that could.

use indicatif::ProgressBar;
use itertools::Itertools;
use rayon::prelude::*;

use super::choice::{Choice, Platform};
use super::estimate::{Candidate, Figures};
use super::findings::{self, Findings};
use super::lab::{Lab, Noise};
use super::{Requirement, space};
use crate::support::error::Result;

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
        let platforms = space::platforms(lab, own.frame_format().k as f64 / bits_per_cycle)?;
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
            } else if let Some(index) =
                leading(&|leader| self.requirement.max_ebn0_db.is_none() && !leader.is_rechecked)
            {
                self.recheck(index)?;
            } else if let Some(index) = leading(&|leader| leader.cycles.is_none()) {
                self.time(index)?;
            } else if let Some(index) =
                leading(&|leader| !self.is_timed(leader) && routes < MOST_ROUTES)
            {
                self.route(index)?;
            } else {
                return Ok(());
            }
        }
    }

    pub(super) fn conclude(mut self, syntheses: usize) -> Result<Findings> {
        /// Larger cores take Yosys many minutes, too long for a design that fails anyway.
        const LARGEST_NEAREST: f64 = 20_000.0;
        self.anchor_smaller_efforts(syntheses)?;
        let winner = self.winner(|_| true);
        let rivals = [self.contenders(|_| true), self.contenders(Choice::is_min_sum)];
        let unsettled = rivals.concat().into_iter().unique().count();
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

    /// Designs of another effort than the winner's would have only the formula for their area.
    fn anchor_smaller_efforts(&mut self, syntheses: usize) -> Result<()> {
        let Some(winner) = self.winner(|_| true) else { return Ok(()) };
        let effort = |&index: &usize| self.candidates[index].choice.platform.effort.count();
        let known = self
            .all()
            .filter(|&index| self.candidates[index].area.is_some())
            .map(|index| effort(&index))
            .collect_vec();
        let is_anchor = |index: &usize| {
            self.is_simulated(*index)
                && !known.contains(&effort(index))
                && self.figures[*index].luts.value < self.figures[winner].luts.value
        };
        let left = syntheses.saturating_sub(known.len());
        self.synthesize(&self.all().filter(is_anchor).unique_by(effort).take(left).collect_vec())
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
        let ebn0_db = self
            .lab
            .crossing_db(choice, screen, Noise::First, fer, guess_db)?
            .unwrap_or(f64::INFINITY);
        let limit_db = max_ebn0_db.filter(|&limit_db| ebn0_db <= limit_db);
        let confirmation =
            limit_db.map(|limit_db| self.lab.confirmation(choice, screen, fer, limit_db));
        (self.candidates[index].ebn0_db, self.candidates[index].confirmation) =
            (Some(ebn0_db), confirmation.transpose()?);
        self.refresh();
        Ok(())
    }

    /// Where the least Eb/N0 wins, the leader is likely to be one that had lucky noise.
    fn recheck(&mut self, index: usize) -> Result<()> {
        let Candidate { choice, screen, .. } = &self.candidates[index];
        self.say("simulating", choice);
        let guess_db = self.figures[index].ebn0_db.value;
        let ebn0_db =
            self.lab.crossing_db(choice, screen, Noise::Second, self.requirement.fer, guess_db)?;
        self.candidates[index].ebn0_db = Some(ebn0_db.unwrap_or(f64::INFINITY));
        self.candidates[index].is_rechecked = true;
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
        self.refresh();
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
