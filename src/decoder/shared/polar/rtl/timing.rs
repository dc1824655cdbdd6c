//! Makes each step of the folded processor wait until all that it reads has been written.
//!
//! A latency is the cycles from the issue of a word to the first issue that can use its result. A
//! tick has a cycle for each of the frames that take turns.

use super::steps::{Flag, Step};
use crate::code::Site;

const REGISTER_LATENCY: usize = 2;
const RAM_LATENCY: usize = 4;
/// If the root has up to this many words, `polar_bank` gives them a cycle sooner.
const SHALLOW_WORDS: usize = 64;
/// An update of the path metrics goes round two stages.
const METRIC_LATENCY: usize = 2;
/// The path metrics are final this long after their last update.
const FINAL_METRIC_LATENCY: usize = 8;
/// The program starts anew only once it can see that a slot was released, or was filled.
const RELEASE_LATENCY: usize = 2;
const COMMIT_LATENCY: usize = 5;

/// Sets the waits of all steps. The program is a loop, so the last step's are for the first one.
pub(super) fn add_waits(steps: &mut [Step], levels: u32, units: usize, frames: usize) {
    let mut clock = Clock { levels, units, frames, ..Clock::default() };
    clock.issue(&steps[0]);
    for index in 0..steps.len() {
        let next = &steps[(index + 1) % steps.len()];
        let waits = clock.earliest(&steps[index], next).saturating_sub(clock.now);
        clock.now += waits;
        clock.issue(next);
        steps[index].waits = waits;
    }
}

/// All times here are in ticks.
#[derive(Default)]
struct Clock {
    /// The root's level.
    levels: u32,
    units: usize,
    frames: usize,
    /// The first tick that is not taken.
    now: usize,
    /// When the newest step of each level began.
    began: [usize; usize::BITS as usize / 2],
    may_start: usize,
    may_read_buffer: usize,
    last_update: Option<usize>,
}

impl Clock {
    fn ticks(&self, cycles: usize) -> usize {
        cycles.div_ceil(self.frames)
    }

    fn ram_ticks(&self) -> usize {
        let is_shallow = self.frames == 1 && 1 << self.levels <= SHALLOW_WORDS * self.units;
        self.ticks(RAM_LATENCY - usize::from(is_shallow))
    }

    fn issue(&mut self, step: &Step) {
        let (first, last) = (self.now, self.now + step.words(self.units) - 1);
        (self.began[step.level as usize], self.now) = (first, last + 1);
        // The decision to start comes before the first turn, and has to see the last turn's word.
        let frames = self.frames;
        let seen = |word: usize, latency: usize| word + (latency + frames).div_ceil(frames);
        if step.releases {
            self.may_start = self.may_start.max(seen(last, RELEASE_LATENCY));
        }
        if step.commits {
            self.may_start = self.may_start.max(seen(first + step.emits.len() - 1, COMMIT_LATENCY));
        }
        if step.buffers {
            self.may_read_buffer = first + self.ram_ticks();
        }
        if updates_metrics(step) {
            self.last_update = Some(first);
        }
    }

    /// Returns the first tick in which `step` can follow `previous`.
    fn earliest(&self, previous: &Step, step: &Step) -> usize {
        if step.starts {
            return self.may_start.max(self.may_read_buffer);
        }
        let last = self.now - 1;
        let leaf = previous.leaf.as_ref().map_or(0, |leaf| last + self.ticks(leaf.latency));
        let metrics = match self.last_update {
            Some(update) if updates_metrics(step) => update + self.ticks(METRIC_LATENCY),
            Some(update) if step.commits => update + self.ticks(FINAL_METRIC_LATENCY),
            _ => 0,
        };
        leaf.max(metrics).max(self.messages(step)).max(self.partial_sums(previous, step))
    }

    /// Returns the first tick in which `step` finds its parent's messages written.
    fn messages(&self, step: &Step) -> usize {
        let parent = self.began[step.level as usize + 1];
        let (length, words) = (1usize << step.level, step.words(self.units));
        let in_registers = length < self.units || length == self.units && self.frames == 1;
        let latency = if in_registers { self.ticks(REGISTER_LATENCY) } else { self.ram_ticks() };
        match step.site {
            // A word needs one from each half of the parent, and the first half comes last.
            Some(Site::Span(_)) if step.level + 1 < self.levels => {
                parent + if length < self.units { 0 } else { words } + latency
            }
            _ => 0,
        }
    }

    /// Returns the first tick in which `step` finds the stored words of its partial sums written.
    fn partial_sums(&self, previous: &Step, step: &Step) -> usize {
        let latency = self.ram_ticks();
        let words =
            if step.sources.words { self.began[previous.level as usize] + latency } else { 0 };
        // The left codeword of w words is read from word w on.
        let lowest = previous.level.max(self.units.ilog2());
        let left = |level: u32| {
            (self.began[level as usize] + latency).saturating_sub((1 << level) / self.units)
        };
        (lowest..step.level).filter(|_| step.sources.lefts).map(left).fold(words, usize::max)
    }
}

fn updates_metrics(step: &Step) -> bool {
    step.leaf.as_ref().is_some_and(|leaf| leaf.has(Flag::First) || leaf.has(Flag::Splits))
}
