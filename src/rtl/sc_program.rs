//! The pruned tree as a program for the folded decoder.

use itertools::Itertools;

use super::{Leaf, describe, leaf};
use crate::code::{PolarCode, Span, Subtree, Tree};
use crate::config::Role;
use crate::design::Design;

#[derive(Default)]
pub(super) struct Step {
    /// Whose messages the step computes, if any.
    pub span: Option<Span>,
    pub level: u32,
    /// Of the finished codeword, for a step at the root's level.
    pub word: usize,
    pub pause: bool,
    pub leaf: Option<Leaf>,
    /// The step sends on `count` bits, after the first `skip`.
    pub skip: usize,
    pub count: usize,
    pub comment: String,
}

pub(super) struct Program {
    pub steps: Vec<Step>,
    pub cycles: usize,
}

impl Program {
    pub(super) fn new(design: &Design, code: &PolarCode, units: usize) -> Self {
        let tree = code.tree();
        let mut writer =
            Writer { design, tree: &tree, units, systematic: code.systematic, steps: Vec::new() };
        if tree.subtree(tree.root().halves()[0]) == Subtree::Frozen {
            // Otherwise the first g would take the previous frame's last leaf for its partial sums.
            writer.steps.push(Step { comment: "forgets the last leaf".into(), ..Step::default() });
        }
        writer.descend(tree.root());
        let mut steps = writer.steps;
        if code.systematic {
            steps.extend(read_codeword(code, units));
        }
        steps.truncate(steps.iter().rposition(|step| step.count > 0).map_or(0, |last| last + 1));
        let cycles = |step: &Step| {
            step.span.map_or(1, |span| span.length.div_ceil(units)) + usize::from(step.pause)
        };
        Self { cycles: steps.iter().map(cycles).sum(), steps }
    }
}

struct Writer<'a> {
    design: &'a Design,
    tree: &'a Tree,
    units: usize,
    systematic: bool,
    steps: Vec<Step>,
}

impl Writer<'_> {
    fn descend(&mut self, parent: Span) {
        for span in parent.halves() {
            let is_frozen = self.tree.subtree(span) == Subtree::Frozen;
            // A g runs even for a frozen span, since it also stores its partial sums.
            if is_frozen && span.role() == Role::Check {
                continue;
            }
            // A leaf is one word at most, which leaves its u one short transform away.
            let leaf = leaf(self.design, self.tree, span).filter(|&leaf| {
                span.length <= self.units && (leaf == Leaf::Signs || span.role() == Role::Check)
            });
            let is_split = leaf.is_none() && !is_frozen;
            let emits = leaf.is_some() && !self.systematic;
            let skip = usize::from(emits && leaf == Some(Leaf::Parity));
            self.steps.push(Step {
                span: Some(span),
                level: span.length.ilog2(),
                word: 0,
                // A word can be read two cycles after its issue, and the next step starts with the
                // first word of each half.
                pause: is_split && span.length <= 2 * self.units,
                leaf,
                skip,
                count: if emits { span.length - skip } else { 0 },
                comment: describe(span),
            });
            if is_split {
                self.descend(span);
            }
        }
    }
}

/// One step for each run of information positions within a word.
fn read_codeword(code: &PolarCode, units: usize) -> Vec<Step> {
    let runs = code.information_set.chunk_by(|a, b| a + 1 == *b && a / units == b / units);
    let step = |run: &[usize]| Step {
        level: code.n.ilog2(),
        word: run[0] / units,
        skip: run[0] % units,
        count: run.len(),
        comment: format!("sends x[{}:{}]", run[run.len() - 1], run[0]),
        ..Step::default()
    };
    runs.map(step).collect_vec()
}
