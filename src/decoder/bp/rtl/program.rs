//! One iteration of the folded belief-propagation decoder, as a program.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::nodes::{shuffled_positions, subtree};
use crate::code::{PolarCode, Subtree, Tree};
use crate::decoder::bp::graph::Sweep;
use crate::hdl::{bits_for, rom};

/// A step's results can be read by a step that is issued this many cycles later.
const LATENCY: usize = 5;

/// The blocks of one stage that lie between two words.
#[derive(Clone, Copy)]
struct Step {
    sweep: Sweep,
    stage: usize,
    words: [usize; 2],
}

pub(super) struct Program {
    tree: Tree,
    stages: usize,
    log_units: usize,
    /// The step of each cycle. In a cycle without one, the pipeline waits.
    steps: Vec<Option<Step>>,
}

impl Program {
    pub(super) fn new(code: &PolarCode, units: usize) -> Self {
        let (stages, log_units) = (code.n.ilog2() as usize, units.ilog2() as usize);
        let mut program = Self { tree: code.tree(), stages, log_units, steps: Vec::new() };
        let left = (0..stages).rev().map(|stage| (Sweep::Left, stage));
        // This maps a level and a word to the first cycle that can read it.
        let mut readable = HashMap::new();
        for (sweep, stage) in left.chain((0..stages).map(|stage| (Sweep::Right, stage))) {
            let earliest = |step: &Step| {
                let cells = [stage, stage + 1].into_iter().cartesian_product(step.words);
                cells.filter_map(|cell| readable.get(&cell).copied()).max().unwrap_or(0)
            };
            let needed =
                program.all_steps(sweep, stage).filter(|step| program.is_needed(step, code));
            for (cycle, step) in needed.map(|step| (earliest(&step), step)).sorted_by_key(|s| s.0) {
                program.steps.resize(program.steps.len().max(cycle), None);
                let done = program.steps.len() + LATENCY;
                readable.extend(step.words.map(|word| ((sweep.levels(stage)[1], word), done)));
                program.steps.push(Some(step));
            }
        }
        program
    }

    pub(super) fn cycles(&self) -> usize {
        self.steps.len()
    }

    fn all_steps(&self, sweep: Sweep, stage: usize) -> impl Iterator<Item = Step> + use<> {
        let apart = 1 << stage.saturating_sub(self.log_units);
        let firsts = (0..1 << (self.stages - self.log_units)).filter(move |word| word & apart == 0);
        firsts.map(move |word| Step { sweep, stage, words: [word, word + apart] })
    }

    /// Returns each lane's position in the step's lower level.
    fn positions(&self, Step { stage, words, .. }: &Step) -> Vec<usize> {
        let starts = words.map(|word| word << self.log_units);
        if *stage <= self.log_units {
            shuffled_positions(self.log_units + 1, *stage).map(|index| starts[0] + index).collect()
        } else {
            starts.into_iter().flat_map(|start| start..start + (1 << self.log_units)).collect()
        }
    }

    /// Returns whether a step has to run. Below a rate-0 node all messages are constant, and below
    /// a rate-1 node only those that decide u matter.
    fn is_needed(&self, step: &Step, code: &PolarCode) -> bool {
        let finds_u = step.sweep == Sweep::Left && !code.systematic;
        step.stage + 1 == self.stages
            || self.positions(step).into_iter().any(|position| {
                let below = subtree(&self.tree, step.stage + 1, position);
                below == Subtree::Mixed || (finds_u && below == Subtree::Rate1)
            })
    }

    pub(super) fn module(&self) -> (&'static str, String) {
        let rightward = self.steps.iter().flatten().filter(|step| step.sweep == Sweep::Right);
        let written_rightward: HashSet<_> =
            rightward.flat_map(|step| step.words.map(|word| (step.stage + 1, word))).collect();
        let word = |step: &Option<Step>| {
            let own = step.unwrap_or(Step { sweep: Sweep::Left, stage: 0, words: [0, 1] });
            let goes = |sweep| usize::from(step.is_some() && own.sweep == sweep);
            let is_unknown = |word| usize::from(!written_rightward.contains(&(own.stage, word)));
            let is_frozen = |position| subtree(&self.tree, own.stage, position) == Subtree::Rate0;
            let fields = vec![
                (1, vec![goes(Sweep::Right), goes(Sweep::Left)]),
                (bits_for(self.stages), vec![own.stage]),
                (self.stages - self.log_units, own.words.to_vec()),
                (1, own.words.map(is_unknown).to_vec()),
                (1, self.positions(&own).into_iter().map(is_frozen).map_into().collect()),
            ];
            let comment = step.map_or("waits".to_owned(), |Step { sweep, stage, words }| {
                let way = if sweep == Sweep::Left { "left" } else { "right" };
                format!("stage {stage} {way}, words {} and {}", words[0], words[1])
            });
            rom::Word { fields, comment }
        };
        let purpose = [
            "The program ROM, which is one iteration without the steps that frozen bits make constant.",
            "A step's fields are:",
            "  direction  The two bits {left, right}. With neither, the step only waits.",
            "  stage      The stage of the factor graph that it computes.",
            "  indices    The indices of its two words, the second above the first.",
            "  unknown    Which of the lower level's two words no step to the right ever writes.",
            "  frozen     The lanes that are frozen in the lower level.",
        ];
        rom::module("bp_program", &purpose, self.steps.iter().map(word))
    }
}
