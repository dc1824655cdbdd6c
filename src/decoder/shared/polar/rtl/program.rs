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

/// The longest run of message bits that a step sends where there are several paths. They all pass
/// through the output at once, so longer runs would be costly.
pub(crate) const MULTIPATH_RUN_BITS: usize = 8;
/// The cycles from a leaf that splits the paths to its first sort.
const SPLIT_LATENCY: usize = 3;
/// The cycles that each split takes.
const CYCLES_PER_SPLIT: usize = 2;

/// One instruction of the program. `templates/polar_program.v.j2` describes its fields.
#[derive(Default)]
pub(crate) struct Step {
    /// The node that the step runs, if any.
    pub site: Option<Site>,
    /// The span whose messages it computes, if any.
    pub span: Option<Span>,
    pub level: u32,
    pub is_g: bool,
    /// The word of the finished codeword that a step at the root's level reads.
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
    has_path_metrics: bool,
}

impl Program {
    pub(crate) fn new(context: &Context, tables: &TreeTables, pruned: &PrunedTree) -> Self {
        let (code, has_path_metrics) = (&tables.code, pruned.leaves.is_some());
        let units = context.hardware.parallelism.min(code.shape().most_units());
        let levels = code.window.map_or(code.n, |window| 2 * window).ilog2();
        let emits_leaves = !code.systematic && !has_path_metrics;
        let mut writer = Writer { context, pruned, units, emits_leaves, steps: Vec::new() };
        if code.window.is_some() {
            writer.windows()
        } else {
            writer.tree()
        }
        let mut steps = writer.steps;
        if has_path_metrics {
            let comment = "lets the last metrics settle";
            steps.extend([true, false].map(|pause| Step {
                level: levels,
                pause,
                comment: comment.into(),
                ..Step::default()
            }));
        }
        if !emits_leaves {
            steps.extend(read_message(
                tables,
                units,
                if has_path_metrics { MULTIPATH_RUN_BITS } else { units },
            ));
        }
        steps.truncate(steps.iter().rposition(|step| step.count > 0).map_or(0, |last| last + 1));
        Self { steps, units, levels, has_path_metrics }
    }

    pub(super) fn cycles(&self) -> usize {
        let cycles = |step: &Step| {
            let length: usize = if step.level < self.levels { 1 << step.level } else { 1 };
            let pause = match step.leaf {
                Some(LeafUnit::WithMetrics(LeafKind::Repetition)) => {
                    SPLIT_LATENCY + CYCLES_PER_SPLIT
                }
                Some(LeafUnit::WithMetrics(LeafKind::Rate1WithSplits)) => {
                    SPLIT_LATENCY + length * CYCLES_PER_SPLIT
                }
                _ => step.pause.into(),
            };
            length.div_ceil(self.units) + pause
        };
        self.steps.iter().map(cycles).sum()
    }

    pub(super) fn module(&self, rom: &TableRom) -> String {
        let (level, word) =
            (bits_for(self.levels as usize), (self.levels - self.units.ilog2()) as usize);
        let (table_bits, count) = (rom.address_bits(), bits_for(self.units));
        let line = |(address, (step, table)): (usize, (&Step, &usize))| {
            let flow = match (step.pause, address + 1 == self.steps.len()) {
                (_, true) => "LAST",
                (true, _) => "WAIT",
                _ => "NEXT",
            };
            let leaf = match step.leaf {
                None => "NO_LEAF",
                Some(LeafUnit::Spc) => "SPC",
                Some(LeafUnit::Rate1) => "RATE1",
                Some(LeafUnit::WithMetrics(kind)) => match kind {
                    LeafKind::Rate0WithMetrics => "RATE0_WITH_METRICS",
                    LeafKind::Repetition => "REPETITION",
                    LeafKind::Rate1WithSplits => "RATE1_WITH_SPLITS",
                    LeafKind::Rate0 | LeafKind::Rate1 => unreachable!("these update no metrics"),
                },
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
            "has_path_metrics": self.has_path_metrics,
            "address_bits": bits_for(self.steps.len() - 1),
            "width": level + word + table_bits + 2 * count + 5 + usize::from(self.has_path_metrics),
        });
        render(include_str!("templates/polar_program.v.j2"), &values)
    }
}

/// Walks the pruned tree, and writes a step for each f and g.
struct Writer<'a> {
    context: &'a Context<'a>,
    pruned: &'a PrunedTree<'a>,
    units: usize,
    /// Whether each leaf sends its own bits. Otherwise the message bits are read at the end.
    emits_leaves: bool,
    steps: Vec<Step>,
}

impl Writer<'_> {
    fn is_rate0(&self, span: Span) -> bool {
        self.pruned.leaf(span) == Some(LeafKind::Rate0)
    }

    /// Returns whether the step after this span's has to wait. A word can be read two cycles after
    /// its issue, and the next step starts with the first word of each half.
    fn is_read_too_soon(&self, span: Span) -> bool {
        span.length <= 2 * self.units
    }

    fn tree(&mut self) {
        let root = self.pruned.tree.root();
        if self.is_rate0(root.halves()[0]) {
            // Otherwise the first g would take the previous frame's last leaf for its partial sums.
            self.steps.push(Step { comment: "clears the last leaf".into(), ..Step::default() });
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
        let (is_g, is_rate0) = (site.role() == Role::Variable, self.is_rate0(span));
        // A g runs even for a frozen span, since it also stores its partial sums.
        if is_rate0 && !is_g {
            return;
        }
        // A leaf is one word at most, so that the polar transform of one word gives its bits of u.
        // After a g, a cycle leaves time for only one comparison.
        let fits = |&leaf: &LeafUnit| leaf != LeafUnit::Spc || !is_g || span.length == 2;
        let leaf = leaf(self.context, self.pruned, span)
            .filter(|_| span.length <= self.units)
            .filter(fits);
        let is_split = leaf.is_none() && !is_rate0;
        let emits = leaf.is_some() && self.emits_leaves;
        let skip = usize::from(emits && leaf == Some(LeafUnit::Spc));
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

/// Returns one step for each run of information positions within a word, of at most `longest` bits.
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
