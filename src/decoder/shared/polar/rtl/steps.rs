//! Walks the pruned tree, and writes a step of the folded processor for each f and g.

use itertools::Itertools;

use crate::channel::Role;
use crate::code::{PolarCode, Site, Span, Subtree};
use crate::decoder::shared::polar::{LeafKind, PrunedTree};

/// The most words of a leaf of hard decisions. Each doubling adds a stage to the polar transform.
pub(crate) const MAX_LEAF_WORDS: usize = 8;
/// The cycles from the issue of a rate-0 or rate-1 leaf to that of a g which needs it.
const QUICK_LEAF_LATENCY: usize = 2;

/// One instruction of the program. `templates/polar_program.v.j2` describes its fields.
#[derive(Clone, Default)]
pub(crate) struct Step {
    /// The node that the step runs, if any.
    pub site: Option<Site>,
    /// The span whose messages it computes, if any.
    pub span: Option<Span>,
    pub level: u32,
    pub is_g: bool,
    /// Whether it waits for a new frame or window, and for room in the output FIFO.
    pub starts: bool,
    /// Whether it reads that frame or window for the last time.
    pub releases: bool,
    /// The words of u, or of the codeword, that it sends to the output FIFO, the last one first.
    pub emits: std::ops::Range<usize>,
    /// Whether those words complete a slot of the FIFO.
    pub commits: bool,
    /// Whether it writes a sliding window's buffer.
    pub buffers: bool,
    pub sources: Sources,
    pub leaf: Option<Issue>,
    /// The empty ticks that follow it.
    pub waits: usize,
    pub comment: String,
}

/// Where a g's partial sums come from. With none of these, they are zeros.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Sources {
    /// The stored codewords of left siblings.
    pub lefts: bool,
    /// The stored hard decisions of the newest leaf, if that has several words.
    pub words: bool,
    /// The one word that `polar_short_sums` has joined.
    pub head: bool,
}

/// A leaf's action flag. The program's template says what each means, under the same name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flag {
    Ends,
    Signs,
    Sums,
    Weakest,
    Spc,
    Splits,
    First,
}

/// What one issue of a leaf asks of the leaf decoder.
#[derive(Clone, Default)]
pub(crate) struct Issue {
    pub flags: Vec<Flag>,
    /// The lane of a split that does not look for the weakest bit.
    pub lane: usize,
    /// The cycles from its last word to the issue of the step that needs its result.
    pub latency: usize,
}

impl Issue {
    pub(crate) fn new(flags: &[Flag], latency: usize) -> Self {
        Self { flags: flags.to_vec(), lane: 0, latency }
    }

    pub(crate) fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }
}

/// The part of a program that differs between decoders.
pub(crate) trait LeafDecoder {
    /// Lists the issues that decode `span` at once, or none where it has to be split further.
    /// Plain rate-0 and rate-1 nodes are the processor's own business.
    fn issues(&self, span: Span) -> Vec<Issue>;
}

pub(super) struct Writer<'a> {
    pub code: &'a PolarCode,
    pub pruned: &'a PrunedTree<'a>,
    pub leaves: &'a dyn LeafDecoder,
    pub units: usize,
    /// Whether a last step emits the whole frame. Otherwise each g emits the leaf before it.
    pub emits_at_end: bool,
    pub steps: Vec<Step>,
    /// The sources that the newest leaf leaves for the next g.
    pub newest: Sources,
}

impl Step {
    pub(crate) fn words(&self, units: usize) -> usize {
        (1usize << self.level).div_ceil(units)
    }
}

impl Writer<'_> {
    pub(super) fn write(mut self) -> Vec<Step> {
        match self.code.window {
            Some(_) => self.windows(),
            None => self.tree(),
        }
        self.finish();
        self.steps
    }

    fn tree(&mut self) {
        let [left, right] = self.pruned.tree.root().halves();
        self.compute(Site::Span(left), left);
        let root_g = self.steps.len();
        self.compute(Site::Span(right), right);
        self.steps[0].starts = true;
        self.release_from(root_g);
    }

    fn windows(&mut self) {
        let roots = self.pruned.tree.roots().collect_vec();
        let level = roots[0].length.ilog2();
        let to_buffer =
            Step { level, is_g: true, releases: true, buffers: true, ..Step::default() };
        let comment = "copies window 0 to the buffer".into();
        self.steps.push(Step { starts: true, comment, ..to_buffer.clone() });
        for (window, (&root, &next)) in roots.iter().tuple_windows().enumerate() {
            let first = self.steps.len();
            self.compute(Site::Window(window, Role::Check), root);
            let (site, root_g) = (Site::Window(window, Role::Variable), self.steps.len());
            if window + 2 == roots.len() {
                // The last two windows share a slot of the output FIFO.
                self.compute(site, next);
                self.release_from(root_g);
            } else {
                let commits = self.pruned.tree.subtree(root) != Subtree::Rate0;
                let step = self.g_before(next, level, commits);
                let comment = site.to_string();
                let (site, releases, buffers) = (Some(site), true, true);
                self.steps.push(Step { site, releases, buffers, commits, comment, ..step });
            }
            self.steps[first].starts = true;
        }
    }

    /// Releases the root at the last issue of the g that starts at `index`.
    fn release_from(&mut self, index: usize) {
        let span = self.steps[index].span;
        let issues = self.steps[index..].iter().take_while(|step| step.span == span).count();
        self.steps[index + issues - 1].releases = true;
    }

    /// Adds the step that emits what is left. It is the g that would follow the whole tree.
    fn finish(&mut self) {
        let (n, newest) = (self.code.n, &self.steps[self.steps.len() - 1]);
        let level =
            if self.emits_at_end { n.ilog2() } else { newest.level.max(self.units.ilog2()) };
        let sources = self.newest;
        let words = (1 << level) / self.units;
        self.steps.push(Step {
            level,
            is_g: true,
            sources,
            emits: n / self.units - words..n / self.units,
            commits: true,
            comment: format!("emits bits {} down to {}", n - 1, n - (1 << level)),
            ..Step::default()
        });
    }

    /// Makes the g of `span`, with its partial sums and what it emits of them.
    fn g_before(&self, span: Span, level: u32, must_emit: bool) -> Step {
        let left = Span { offset: span.offset - span.length, ..span };
        if self.pruned.tree.subtree(left) == Subtree::Rate0 {
            return Step { level, is_g: true, ..Step::default() };
        }
        let mut step = Step { level, is_g: true, sources: self.newest, ..Step::default() };
        if span.length >= self.units && !self.emits_at_end {
            let length = self.steps[self.steps.len() - 1].words(self.units) * self.units;
            let leaf = Span { offset: span.offset - length, length };
            if must_emit || self.pruned.tree.subtree(leaf) != Subtree::Rate0 {
                step.emits = leaf.offset / self.units..span.offset / self.units;
            }
        }
        step
    }

    /// Computes the messages of `span`, and decodes them.
    fn compute(&mut self, site: Site, span: Span) {
        let (kind, level) = (self.pruned.leaf(span), span.length.ilog2());
        let step = match site.role() {
            // A g runs even for a frozen span, since it also stores its partial sums.
            Role::Variable => self.g_before(span, level, false),
            Role::Check if kind == Some(LeafKind::Rate0) => return,
            Role::Check => Step { level, ..Step::default() },
        };
        let step = Step { site: Some(site), span: Some(span), comment: site.to_string(), ..step };
        let (is_long, lefts) = (span.length > self.units, true);
        let issues = match kind {
            Some(LeafKind::Rate0) if !is_long => {
                vec![Issue::new(&[Flag::Ends], QUICK_LEAF_LATENCY)]
            }
            Some(LeafKind::Rate1) if !is_long => {
                vec![Issue::new(&[Flag::Ends, Flag::Signs], QUICK_LEAF_LATENCY)]
            }
            Some(LeafKind::Rate0 | LeafKind::Rate1) => Vec::new(),
            _ => self.leaves.issues(span),
        };
        if let Some(issue) = issues.last() {
            self.newest = Sources { lefts, words: is_long && issue.has(Flag::Signs), head: true };
            self.steps
                .extend(issues.into_iter().map(|leaf| Step { leaf: Some(leaf), ..step.clone() }));
            return;
        }
        self.steps.push(step);
        match kind {
            Some(LeafKind::Rate0) => self.newest = Sources { lefts, words: false, head: false },
            Some(LeafKind::Rate1) if span.length <= MAX_LEAF_WORDS * self.units => {
                self.newest = Sources { lefts, words: true, head: false };
            }
            _ => span.halves().into_iter().for_each(|half| self.compute(Site::Span(half), half)),
        }
    }
}
