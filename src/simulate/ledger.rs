//! Adds up blocks in their own order, whichever thread finishes first.

use std::collections::BTreeMap;
use std::ops::Range;

use super::results::KEPT_FAILURES;
use super::{Counts, Run};
use crate::engine::DecodedBlock;
use crate::simd::BLOCK_FRAMES;

#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// A run ends with the block of frames that reaches this many frame errors.
    pub errors: u64,
    /// The most frames, of all shards together.
    pub frames: u64,
}

impl Budget {
    pub(super) fn is_spent(self, run: &Run) -> bool {
        let Counts { frames, frame_errors, .. } = run.counts;
        // An earlier budget may have ended within a block, which a run with this one would finish.
        frames >= run.shard.part_of(self.frames)
            || (frame_errors >= self.errors && frames.is_multiple_of(BLOCK_FRAMES as u64))
    }

    /// Returns the frames that `run` will most likely have in the end.
    pub(crate) fn expected_frames(self, run: &Run) -> f64 {
        let Counts { frames, frame_errors, .. } = run.counts;
        let by_errors = frames as f64 * self.errors as f64 / frame_errors as f64;
        by_errors.min(run.shard.part_of(self.frames) as f64).max(frames as f64)
    }
}

/// The errors of one block.
pub(super) struct Tally {
    counts: Counts,
    failed_lanes: u64,
}

impl Tally {
    /// Compares the frames in `lanes`, of which there is at least one.
    pub(super) fn of(sent: &[u64], decoded: &DecodedBlock, lanes: Range<usize>) -> Self {
        let counted = u64::MAX >> (BLOCK_FRAMES - lanes.len()) << lanes.start;
        let wrong = || sent.iter().zip(&decoded.message).map(|(sent, decoded)| sent ^ decoded);
        let failed_lanes = wrong().fold(0, |any, bits| any | bits) & counted;
        let bit_errors = match failed_lanes {
            0 => 0,
            _ => wrong().map(|bits| u64::from((bits & counted).count_ones())).sum(),
        };
        let counts = Counts {
            frames: lanes.len() as u64,
            frame_errors: failed_lanes.count_ones().into(),
            bit_errors,
            undetected_errors: (failed_lanes & decoded.checks_hold).count_ones().into(),
            iterations: decoded.iterations[lanes].iter().copied().map(u64::from).sum(),
        };
        Self { counts, failed_lanes }
    }
}

pub(super) struct Ledger {
    run: Run,
    budget: Budget,
    next_block: u64,
    /// Finished tasks, by their first block.
    waiting: BTreeMap<u64, Vec<Tally>>,
}

impl Ledger {
    pub(super) fn new(run: Run, budget: Budget) -> Self {
        let next_block = run.counts.frames / BLOCK_FRAMES as u64;
        Self { run, budget, next_block, waiting: BTreeMap::new() }
    }

    pub(super) fn run(&self) -> &Run {
        &self.run
    }

    /// Adds a task's blocks, and returns whether the budget is spent.
    pub(super) fn record(&mut self, first_block: u64, tallies: Vec<Tally>) -> bool {
        self.waiting.insert(first_block, tallies);
        while let Some(task) = self.waiting.remove(&self.next_block) {
            for Tally { counts, mut failed_lanes } in task {
                if self.budget.is_spent(&self.run) {
                    return true;
                }
                self.run.counts += counts;
                while failed_lanes != 0 && self.run.failed_frames.len() < KEPT_FAILURES {
                    let index = self.next_block * BLOCK_FRAMES as u64
                        + u64::from(failed_lanes.trailing_zeros());
                    self.run.failed_frames.push(self.run.shard.frame(index));
                    failed_lanes &= failed_lanes - 1;
                }
                self.next_block += 1;
            }
        }
        self.budget.is_spent(&self.run)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_only_the_frames_asked_for() {
        let decoded = DecodedBlock {
            message: vec![0b10111, 0b11100],
            checks_hold: 0b11100,
            iterations: [2; _],
        };
        let expected = Counts {
            frames: 3,
            frame_errors: 2,
            bit_errors: 3,
            undetected_errors: 1,
            iterations: 6,
        };
        let tally = Tally::of(&[0b00000, 0b11111], &decoded, 1..4);
        assert_eq!((tally.counts, tally.failed_lanes), (expected, 0b0110));
    }
}
