//! The runs of information bits that the output FIFO sends, and the time that they take.

use std::collections::HashMap;

use itertools::Itertools;

use super::steps::Step;
use crate::code::PolarCode;
use crate::hdl::{Word, bits_for, rom};

/// The cycles between the end of a slot's runs and the start of the next slot's.
const SLOT_OVERHEAD: usize = 4;
/// The cycles from a slot's release to a start that needs it.
const RESTART_LATENCY: usize = 8;

/// Consecutive information bits within one stored word.
struct Run {
    position: usize,
    count: usize,
    /// The word's place in its slot.
    word: usize,
}

pub(super) struct Runs {
    /// The runs of each slot that a frame fills.
    slots: Vec<Vec<Run>>,
    units: usize,
    pub longest: usize,
}

impl Runs {
    /// Cuts the information bits that `steps` emit into runs of at most `longest` bits.
    pub(super) fn new(code: &PolarCode, steps: &[Step], units: usize, longest: usize) -> Self {
        let mut places = HashMap::new();
        for (slot, steps) in steps.split_inclusive(|step| step.commits).enumerate() {
            let words = steps.iter().flat_map(|step| step.emits.clone().rev());
            places.extend(words.enumerate().map(|(place, word)| (word, (slot, place))));
        }
        let stretches = code.information_set.chunk_by(|a, b| a + 1 == *b && a / units == b / units);
        let run = |run: &[usize]| {
            let (slot, word) = places[&(run[0] / units)];
            (slot, Run { position: run[0], count: run.len(), word })
        };
        let by_slot = stretches.flat_map(|run| run.chunks(longest)).map(run).chunk_by(|run| run.0);
        let slots = by_slot.into_iter().map(|(_, runs)| runs.map(|run| run.1).collect()).collect();
        Self { slots, units, longest }
    }

    pub(super) fn count(&self) -> usize {
        self.slots.iter().map(Vec::len).sum()
    }

    /// Returns the cycles that each slot takes to leave, where `reading` gives those of its runs.
    pub(super) fn slot_cycles(&self, reading: impl Fn(usize) -> usize) -> Vec<usize> {
        self.slots.iter().map(|runs| reading(runs.len() + SLOT_OVERHEAD)).collect()
    }

    /// Generates the ROM of the runs, for slots of 2^`index_bits` words.
    pub(super) fn module(&self, index_bits: usize, vector: char) -> (&'static str, String) {
        let mut words = Vec::new();
        for (slot, runs) in self.slots.iter().enumerate() {
            for (index, &Run { position, count, word }) in runs.iter().enumerate() {
                let ends_slot = index + 1 == runs.len();
                let ends = [ends_slot && slot + 1 == self.slots.len(), ends_slot];
                let fields = vec![
                    (index_bits, vec![word]),
                    (1, ends.map(usize::from).into()),
                    (bits_for(self.units - 1), vec![position % self.units]),
                    (bits_for(self.longest), vec![count]),
                ];
                let comment = format!("{vector}[{}:{position}]", position + count - 1);
                words.push(Word { fields, comment });
            }
        }
        let purpose = [
            "A ROM of the runs of information bits in the output FIFO. A run's fields are:",
            "  word    The word of its slot that holds it.",
            "  ends    It is the last of its slot, and the last of its frame.",
            "  offset  Its first bit in that word.",
            "  count   Its length in bits.",
        ];
        match words.len() > super::MOST_ROM_WORDS_IN_LUTS {
            true => rom::block_module("polar_runs", &purpose, words),
            false => rom::module("polar_runs", &purpose, words),
        }
    }
}

/// Returns the cycles of one run of the program among many, in which a start may have to wait for
/// a slot of the output FIFO. `slot_cycles` are those of all frames that take turns.
pub(super) fn period(
    steps: &[Step],
    step_cycles: impl Fn(&Step) -> usize,
    slot_cycles: &[usize],
) -> usize {
    const ROUNDS: usize = 4;
    // These are the times at which the older and the newer of the two slots are empty again.
    let (mut now, mut emptied, mut ends) = (0, [0; 2], Vec::new());
    for _ in 0..2 * ROUNDS {
        let mut slot_cycles = slot_cycles.iter();
        for step in steps {
            now = if step.starts { now.max(emptied[0]) } else { now } + step_cycles(step);
            if step.commits {
                let cycles = slot_cycles.next().expect("each commit has its runs");
                let begins = (now + RESTART_LATENCY).max(emptied[1]);
                emptied = [emptied[1], begins + cycles];
            }
        }
        ends.push(now);
    }
    (ends[2 * ROUNDS - 1] - ends[ROUNDS - 1]).div_ceil(ROUNDS)
}
