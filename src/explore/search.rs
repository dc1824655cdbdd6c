//! Measures whichever design might lead, until none is left that could.

use indicatif::ProgressBar;
use itertools::Itertools;
use rayon::prelude::*;

use super::choice::Platform;
use super::estimate::{Candidate, Figures};
use super::{Choice, Findings, Lab, Noise, Requirement, Trial, findings, space};
use crate::simulate::crossing_db;
use crate::support::{Error, Result, progress};

/// Yosys has one thread. A fixed number keeps the search the same on every machine.
const SYNTHESES_AT_ONCE: usize = 2;
/// The most near misses, and the most leaders, whose neighbours are tried in each class.
const MOST_NEIGHBOURHOODS: usize = 5;
const MOST_ROUTES: usize = 3;
/// Cores of more LUTs take Yosys many minutes, too long for a design that fails anyway.
const LARGEST_NEAREST: f64 = 20_000.0;

pub(super) type Class = fn(&Choice) -> bool;

pub(super) struct Search<'a> {
    pub lab: &'a Lab,
    pub requirement: Requirement,
    pub candidates: Vec<Candidate>,
    /// Each candidate's figures, by all measurements so far.
    pub figures: Vec<Figures>,
    /// Every choice that has been screened, even those that cannot be built.
    tried: Vec<Choice>,
    spinner: ProgressBar,
    _quiet: progress::Quiet,
}

impl<'a> Search<'a> {
    /// Screens the grid, and simulates a design of each method and effort to give the screen a
    /// scale.
    pub(super) fn start(lab: &'a Lab, requirement: Requirement) -> Result<Self> {
        let (spinner, _quiet) = (progress::spinner("exploring"), progress::Quiet::begin());
        let (own, tried) = (&lab.own, Vec::new());
        let mut search = Self {
            lab,
            requirement,
            candidates: Vec::new(),
            figures: Vec::new(),
            tried,
            spinner,
            _quiet,
        };
        let bits_per_cycle =
            requirement.min_throughput_mbps.unwrap_or(0.0) / own.hardware.clock_mhz;
        let platforms = space::platforms(lab, own.frame_format().k as f64 / bits_per_cycle)?;
        let mut grid =
            platforms.iter().flat_map(|&platform| space::grid(own, platform)).collect_vec();
        grid.extend(own.channel.is_some().then(|| Platform::of(own).with(own.quantization)));
        let refusal = search.screen(grid, None);
        if let Some(refusal) = refusal.filter(|_| search.candidates.is_empty()) {
            return Err(refusal);
        }
        let kind = |&index: &usize| {
            let choice = &search.candidates[index].choice;
            (choice.is_min_sum(), choice.platform.effort.count())
        };
        let is_usual = |&index: &usize| search.candidates[index].choice.widths().channel_bits == 4;
        for index in search.all().filter(is_usual).unique_by(kind).collect_vec() {
            search.simulate(index)?;
        }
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
                // Where the least Eb/N0 wins, the leader is likely to be one that had lucky noise.
                self.measure_ebn0(index, Noise::Second)?;
                self.candidates[index].is_rechecked = true;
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
        if winner.is_none() {
            // Each measurement may make another design the nearest.
            (0..3).try_for_each(|_| self.measure_nearest())?;
        }
        Ok(Findings::of(&self, unsettled))
    }

    fn measure_nearest(&mut self) -> Result<()> {
        let nearest = findings::nearest(self);
        if !self.is_simulated(nearest) {
            self.simulate(nearest)?;
        }
        let is_small = self.figures[nearest].luts.value <= LARGEST_NEAREST;
        if is_small && self.candidates[nearest].area.is_none() {
            self.synthesize(&[nearest])?;
        }
        Ok(())
    }

    /// Synthesizes a design of each smaller effort, whose area would otherwise rest on the formula
    /// alone.
    fn anchor_smaller_efforts(&mut self, syntheses: usize) -> Result<()> {
        let Some(winner) = self.winner(|_| true) else { return Ok(()) };
        let effort = |&index: &usize| self.candidates[index].choice.platform.effort.count();
        let synthesized = self.all().filter(|&index| self.candidates[index].area.is_some());
        let known = synthesized.map(|index| effort(&index)).collect_vec();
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
        let neighbours = match is_richer {
            true => space::richer(&self.lab.own, choice, screen.design_ebn0_db),
            false => space::leaner(self.lab, choice),
        };
        self.screen(neighbours, is_richer.then_some(index));
    }

    /// Adds the choices that can be built, which may be meant to improve on a `rival`.
    ///
    /// It returns the reason why the first of the others cannot.
    fn screen(&mut self, choices: Vec<Choice>, rival: Option<usize>) -> Option<Error> {
        let first = self.tried.len();
        for choice in choices {
            if !self.tried.contains(&choice) {
                self.tried.push(choice);
            }
        }
        let rival_db =
            rival.and_then(|index| self.candidates[index].ebn0_db).unwrap_or(f64::INFINITY);
        let screen = |&choice: &Choice| {
            self.say("screening", &choice);
            let mut screen = self.lab.screen(&choice)?;
            // A design SNR that is given is not a threshold, so the automatic one stands in.
            if choice.design_ebn0_db.is_some() {
                let automatic = Choice { design_ebn0_db: None, ..choice };
                screen.threshold_db = self.lab.screen(&automatic)?.threshold_db;
            }
            Ok(Candidate::new(choice, screen, rival_db))
        };
        let screened = self.tried[first..].par_iter().with_max_len(1).map(screen);
        let (built, errors): (Vec<_>, Vec<Error>) =
            screened.collect::<Vec<_>>().into_iter().partition_result();
        self.candidates.extend(built);
        self.refresh();
        errors.into_iter().next()
    }

    /// Finds the Eb/N0 that a candidate needs. It is infinite where the FER is never reached.
    fn measure_ebn0(&mut self, index: usize, noise: Noise) -> Result<f64> {
        let (candidate, fer) = (&self.candidates[index], self.requirement.fer);
        self.say("simulating", &candidate.choice);
        let counts = |db| self.lab.counts(Some(candidate), Trial { fer, noise }, db);
        let ebn0_db =
            crossing_db(fer, self.figures[index].ebn0_db.value, counts)?.unwrap_or(f64::INFINITY);
        self.candidates[index].ebn0_db = Some(ebn0_db);
        self.refresh();
        Ok(ebn0_db)
    }

    /// Measures a candidate's Eb/N0. One that meets the limit is then confirmed there, with other
    /// noise.
    fn simulate(&mut self, index: usize) -> Result<()> {
        let ebn0_db = self.measure_ebn0(index, Noise::First)?;
        let trial = Trial { fer: self.requirement.fer, noise: Noise::Second };
        if let Some(limit_db) = self.requirement.max_ebn0_db.filter(|&limit_db| ebn0_db <= limit_db)
        {
            let counts = self.lab.counts(Some(&self.candidates[index]), trial, limit_db)?;
            self.candidates[index].confirmation = Some(counts);
        }
        Ok(())
    }

    fn synthesize(&mut self, indices: &[usize]) -> Result<()> {
        let area = |&index: &usize| {
            self.say("synthesizing", &self.candidates[index].choice);
            self.lab.area(&self.candidates[index])
        };
        let areas: Vec<_> = indices.par_iter().map(area).collect::<Result<_>>()?;
        for (&index, area) in indices.iter().zip(areas) {
            self.candidates[index].area = Some(area);
        }
        self.refresh();
        Ok(())
    }

    fn time(&mut self, index: usize) -> Result<()> {
        let choice = self.candidates[index].choice;
        self.say("co-simulating", &choice);
        self.candidates[index].cycles = Some(self.lab.cycles(&self.candidates[index])?);
        self.refresh();
        if !self.misses(index, 0.0).is_empty() {
            // Wider ports may make it fast enough, or else more units.
            let wider =
                Choice { platform: Platform { bytes: [None; 2], ..choice.platform }, ..choice };
            let faster = space::faster(self.lab, &choice).into_iter();
            let grid = faster.flat_map(|faster| space::grid(&self.lab.own, faster.platform));
            self.screen(grid.chain([wider]).collect(), None);
        }
        Ok(())
    }

    fn route(&mut self, index: usize) -> Result<()> {
        self.say("routing", &self.candidates[index].choice);
        self.candidates[index].fmax_mhz = Some(self.lab.fmax_mhz(&self.candidates[index])?);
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
