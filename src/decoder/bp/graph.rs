//! A polar code's factor graph, without what its frozen bits make constant.
//!
//! Level 0 is u, and the top level is x. Each block of stage s joins positions j and j + 2^s of
//! levels s and s + 1. What a frozen span sends toward x is always "surely 0", and what an
//! information span sends is always "unknown", so the graph ends at those spans.

use crate::code::{PolarCode, Span, Subtree};

pub(crate) struct FactorGraph {
    pub n: usize,
    /// The spans whose halves each stage joins.
    pub stages: Vec<Vec<Fork>>,
    /// The information spans at which the graph ends.
    pub leaves: Vec<Span>,
    pub frozen: Vec<Span>,
}

#[derive(Clone, Copy)]
pub(crate) struct Fork {
    pub span: Span,
    /// Whether each half is frozen, and so needs no messages.
    pub is_frozen: [bool; 2],
}

impl Fork {
    /// Lists the two positions of each block.
    pub(crate) fn blocks(self) -> impl Iterator<Item = [usize; 2]> {
        let [first, second] = self.span.halves();
        first.range().map(move |position| [position, position + second.length])
    }
}

/// Which way messages move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sweep {
    /// The L messages move from the channel toward u.
    Left,
    /// The R messages move back toward x.
    Right,
}

impl Sweep {
    /// Returns the level that `stage` takes moving messages from, and the one that it gives them
    /// to.
    pub(crate) fn levels(self, stage: usize) -> [usize; 2] {
        if self == Self::Left { [stage + 1, stage] } else { [stage, stage + 1] }
    }
}

impl FactorGraph {
    pub(crate) fn new(code: &PolarCode) -> Self {
        let (tree, n) = (code.tree(), code.n);
        let mut graph = Self { n, stages: Vec::new(), leaves: Vec::new(), frozen: Vec::new() };
        let mut spans = vec![tree.root()];
        for _ in 0..n.ilog2() {
            let is_frozen = |half| tree.subtree(half) == Subtree::Rate0;
            let fork = |&span: &Span| Fork { span, is_frozen: span.halves().map(is_frozen) };
            graph.stages.insert(0, spans.iter().map(fork).collect());
            for half in std::mem::take(&mut spans).into_iter().flat_map(Span::halves) {
                match tree.subtree(half) {
                    Subtree::Rate0 => graph.frozen.push(half),
                    Subtree::Rate1 => graph.leaves.push(half),
                    Subtree::Mixed => spans.push(half),
                }
            }
        }
        graph
    }

    /// Returns the level of x.
    pub(crate) fn top(&self) -> usize {
        self.stages.len()
    }

    /// Returns where a span's messages are, among those of all levels in turn.
    pub(crate) fn cells(&self, span: Span) -> std::ops::Range<usize> {
        let start = span.length.ilog2() as usize * self.n + span.offset;
        start..start + span.length
    }

    /// Numbers each message of an iteration, and after them each decision on x.
    pub(crate) fn slot(&self, sweep: Sweep, stage: usize, position: usize) -> usize {
        (stage + if sweep == Sweep::Left { 0 } else { self.top() }) * self.n + position
    }

    pub(crate) fn decision_slot(&self, position: usize) -> usize {
        2 * self.top() * self.n + position
    }
}

/// An iteration, which counts from 0, and a slot in it.
pub(crate) type At = (usize, usize);
