//! The pruned tree as a program for the folded decoders.

use itertools::Itertools;
use serde_json::json;

use super::{LeafUnit, TableRom, leaf};
use crate::channel::Role;
use crate::code::{Family, Site, Span};
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::{LeafKind, PrunedTree, TreeTables};
use crate::hdl::bits_for;
use crate::support::render;

/// A list's paths all pass through the output at once, so it takes only this many bits of each.
pub(crate) const LIST_RUN: usize = 8;
/// After a leaf that splits: until its first sort, and for each split.
const SPLIT_CYCLES: [usize; 2] = [3, 2];

#[derive(Default)]
pub(crate) struct Step {
    /// The node that the step runs, if any.
    pub site: Option<Site>,
    /// The span whose messages it computes, if any.
    pub span: Option<Span>,
    pub level: u32,
    pub is_g: bool,
    /// Of the finished codeword, for a step at the root's level.
    pub word: usize,
    pub pause: bool,
    pub leaf: Option<LeafUnit>,
    /// The step sends on `count` bits, after the first `skip`.
    pub skip: usize,
    pub count: usize,
    pub comment: String,
}

pub(crate) struct Program {
    pub steps: Vec<Step>,
    pub units: usize,
    /// The root's level. For a sliding window, the root is the buffer and one window.
    pub levels: u32,
    has_list: bool,
}

impl Program {
    pub(crate) fn new(context: &Context, tables: &TreeTables, pruned: &PrunedTree) -> Self {
        let (code, has_list) = (&tables.code, pruned.leaves.is_some());
        let units = context.hardware.parallelism.min(code.shape().most_units());
        let levels = code.window.map_or(code.n, |window| 2 * window).ilog2();
        let emits_leaves = !code.systematic && !has_list;
        let mut writer = Writer { context, pruned, units, emits_leaves, steps: Vec::new() };
        if code.window.is_some() {
            writer.windows()
        } else {
            writer.tree()
        }
        let mut steps = writer.steps;
        if has_list {
            let comment = "lets the last metrics settle";
            steps.extend([true, false].map(|pause| Step {
                level: levels,
                pause,
                comment: comment.into(),
                ..Step::default()
            }));
        }
        if !emits_leaves {
            steps.extend(read_message(tables, units, if has_list { LIST_RUN } else { units }));
        }
        steps.truncate(steps.iter().rposition(|step| step.count > 0).map_or(0, |last| last + 1));
        Self { steps, units, levels, has_list }
    }

    pub(super) fn cycles(&self) -> usize {
        let cycles = |step: &Step| {
            let length: usize = if step.level < self.levels { 1 << step.level } else { 1 };
            let held = match step.leaf {
                Some(LeafUnit::WithMetrics(LeafKind::Repetition)) => {
                    SPLIT_CYCLES[0] + SPLIT_CYCLES[1]
                }
                Some(LeafUnit::WithMetrics(LeafKind::Rate1WithSplits)) => {
                    SPLIT_CYCLES[0] + length * SPLIT_CYCLES[1]
                }
                _ => step.pause.into(),
            };
            length.div_ceil(self.units) + held
        };
        self.steps.iter().map(cycles).sum()
    }

    pub(super) fn level_bits(&self) -> usize {
        bits_for(self.levels as usize)
    }

    pub(super) fn module(&self, rom: &TableRom) -> String {
        let (level, word) = (self.level_bits(), (self.levels - self.units.ilog2()) as usize);
        let (table_bits, count) = (rom.address_bits(), bits_for(self.units));
        let line = |(address, (step, table)): (usize, (&Step, &usize))| {
            let flow = match (step.pause, address + 1 == self.steps.len()) {
                (_, true) => "LAST",
                (true, _) => "WAIT",
                _ => "NEXT",
            };
            let leaf = match step.leaf {
                None => "NO_LEAF".to_owned(),
                Some(LeafUnit::Rate1) => "SIGNS".to_owned(),
                Some(LeafUnit::Parity) => "PARITY".to_owned(),
                Some(LeafUnit::WithMetrics(kind)) => {
                    crate::support::text::word(kind).to_uppercase()
                }
            };
            let fields = format!(
                "{{{level}'d{}, {word}'d{}, {flow}, {}, {table_bits}'d{table}, {leaf}, {count}'d{}, {count}'d{}}}",
                step.level,
                step.word,
                if step.is_g { "G" } else { "F" },
                step.skip,
                step.count
            );
            json!({"fields": fields, "comment": step.comment})
        };
        let values = json!({
            "steps": self.steps.iter().zip(&rom.addresses).enumerate().map(line).collect_vec(),
            "cycles": self.cycles(),
            "has_list": self.has_list,
            "address_bits": bits_for(self.steps.len() - 1),
            "width": level + word + table_bits + 2 * count + 5 + usize::from(self.has_list),
        });
        render(include_str!("templates/sc_program.v.j2"), &values)
    }
}

struct Writer<'a> {
    context: &'a Context<'a>,
    pruned: &'a PrunedTree<'a>,
    units: usize,
    /// Or else the message is read at the end.
    emits_leaves: bool,
    steps: Vec<Step>,
}

impl Writer<'_> {
    fn is_zeros(&self, span: Span) -> bool {
        self.pruned.leaf(span) == Some(LeafKind::Rate0)
    }

    /// A word can be read two cycles after its issue, and the next step starts with the first word of
    /// each half.
    fn is_read_too_soon(&self, span: Span) -> bool {
        span.length <= 2 * self.units
    }

    fn tree(&mut self) {
        let root = self.pruned.tree.root();
        if self.is_zeros(root.halves()[0]) {
            // Otherwise the first g would take the previous frame's last leaf for its partial sums.
            self.steps.push(Step { comment: "forgets the last leaf".into(), ..Step::default() });
        }
        root.halves().into_iter().for_each(|half| self.compute(Site::Span(half), half));
    }

    fn windows(&mut self) {
        let roots = self.pruned.tree.roots().collect_vec();
        let (level, pause) = (roots[0].length.ilog2(), self.is_read_too_soon(roots[0]));
        let to_buffer =
            |site, comment| Step { site, level, is_g: true, pause, comment, ..Step::default() };
        self.steps.push(to_buffer(None, "copies window 0 to the buffer".into()));
        for (window, (&root, &next)) in roots.iter().tuple_windows().enumerate() {
            self.compute(Site::Window(window, Role::Check), root);
            let site = Site::Window(window, Role::Variable);
            if window + 2 == roots.len() {
                self.compute(site, next);
            } else {
                self.steps.push(to_buffer(Some(site), site.to_string()));
            }
        }
    }

    /// Computes the messages of `span`, and decodes them.
    fn compute(&mut self, site: Site, span: Span) {
        let (is_g, is_zeros) = (site.role() == Role::Variable, self.is_zeros(span));
        // A g runs even for a frozen span, since it also stores its partial sums.
        if is_zeros && !is_g {
            return;
        }
        // A leaf is one word at most, which leaves its u one short transform away.
        // After a g, a cycle leaves time for only one comparison.
        let fits = |&leaf: &LeafUnit| leaf != LeafUnit::Parity || !is_g || span.length == 2;
        let leaf = leaf(self.context, self.pruned, span)
            .filter(|_| span.length <= self.units)
            .filter(fits);
        let is_split = leaf.is_none() && !is_zeros;
        let emits = leaf.is_some() && self.emits_leaves;
        let skip = usize::from(emits && leaf == Some(LeafUnit::Parity));
        self.steps.push(Step {
            site: Some(site),
            span: Some(span),
            level: span.length.ilog2(),
            is_g,
            word: 0,
            // Metrics take two cycles to update.
            pause: (is_split && self.is_read_too_soon(span))
                || leaf == Some(LeafUnit::WithMetrics(LeafKind::Rate0WithMetrics)),
            leaf,
            skip,
            count: if emits { span.length - skip } else { 0 },
            comment: site.to_string(),
        });
        if is_split {
            span.halves().into_iter().for_each(|half| self.compute(Site::Span(half), half));
        }
    }
}

/// One step for each run of information positions within a word, of at most `longest` bits.
fn read_message(tables: &TreeTables, units: usize, longest: usize) -> Vec<Step> {
    let runs = tables.code.information_set.chunk_by(|a, b| a + 1 == *b && a / units == b / units);
    let vector = if tables.code.systematic { 'x' } else { 'u' };
    let step = |run: &[usize]| Step {
        level: tables.code.n.ilog2(),
        word: run[0] / units,
        skip: run[0] % units,
        count: run.len(),
        comment: format!("sends {vector}[{}:{}]", run[run.len() - 1], run[0]),
        ..Step::default()
    };
    runs.flat_map(|run| run.chunks(longest)).map(step).collect_vec()
}
