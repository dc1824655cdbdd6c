//! Floating-point nodes with many inputs, on a group of frames at once.
//!
//! Operations come in the reference's order, so both round alike.

use super::BLOCK_FRAMES;
use super::beliefs::Beliefs;
use super::flooding_graph::Graph;
use super::wide_kernel::WideKernel;
use crate::config::FloatRule;

/// A whole block's messages would not stay in the cache.
pub(super) const GROUP_FRAMES: usize = 8;

/// One message of each frame: tanh(LLR / 2) under the exact rule, and the LLR under the minimum rule.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Group(pub [f64; GROUP_FRAMES]);

impl Group {
    #[inline(always)]
    pub(super) fn zip(mut self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..GROUP_FRAMES {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub(super) fn frames_where(self, holds: impl Fn(f64) -> bool) -> u64 {
        (0..GROUP_FRAMES).fold(0, |bits, lane| bits | u64::from(holds(self.0[lane])) << lane)
    }
}

pub(super) struct FloatNodes {
    pub rule: FloatRule,
    earlier: Vec<Group>,
}

impl FloatNodes {
    pub(super) fn new(rule: FloatRule) -> Self {
        Self { rule, earlier: Vec::new() }
    }

    /// What `columns` variables take from the group of frames at `first`. The last are punctured.
    #[inline(always)]
    pub(super) fn channel(
        &self,
        llrs: &[[f64; BLOCK_FRAMES]],
        first: usize,
        columns: usize,
    ) -> Vec<Group> {
        let beliefs = Beliefs(self.rule);
        let mut groups = vec![Group([beliefs.of_llr(0.0); _]); columns];
        for (group, row) in groups.iter_mut().zip(llrs) {
            for (belief, &llr) in group.0.iter_mut().zip(&row[first..first + GROUP_FRAMES]) {
                *belief = beliefs.of_llr(llr);
            }
        }
        groups
    }

    /// Replaces a check's inputs with its outputs.
    #[inline(always)]
    pub(super) fn answer(&mut self, messages: &mut [Group]) {
        // Each arm is compiled for its own rule.
        match self.rule {
            FloatRule::Exact => self.join_others(Beliefs(FloatRule::Exact), messages),
            FloatRule::Min => self.join_others(Beliefs(FloatRule::Min), messages),
        }
    }

    #[inline(always)]
    fn join_others(&mut self, beliefs: Beliefs, messages: &mut [Group]) {
        let (nothing, join) = (beliefs.certainty(), |a, b| beliefs.parity(a, b));
        let (mut before, mut after) = (Group([nothing; _]), Group([nothing; _]));
        self.earlier.resize(self.earlier.len().max(messages.len()), before);
        for (earlier, message) in self.earlier.iter_mut().zip(messages.iter()) {
            (*earlier, before) = (before, before.zip(*message, join));
        }
        for (message, earlier) in messages.iter_mut().zip(&self.earlier).rev() {
            (*message, after) = (earlier.zip(after, join), message.zip(after, join));
        }
    }
}

impl WideKernel for FloatNodes {
    type Messages = Group;
    const FRAMES: usize = GROUP_FRAMES;

    #[inline(always)]
    fn begin(&mut self, edges: usize, messages: &mut Vec<Group>) {
        messages.clear();
        messages.resize(edges, Group([0.0; _]));
    }

    #[inline(always)]
    fn checks(&mut self, graph: &Graph, _: usize, messages: &mut [Group]) {
        for edges in &graph.checks {
            self.answer(&mut messages[edges.clone()]);
        }
    }

    #[inline(always)]
    fn variable(
        &mut self,
        graph: &Graph,
        _: usize,
        position: usize,
        channel: Option<&Group>,
        messages: &mut [Group],
    ) -> u64 {
        let channel = channel.expect("`channel` fills in the punctured columns");
        let edges = &graph.variables[position];
        match self.rule {
            FloatRule::Exact => variable(Beliefs(FloatRule::Exact), *channel, edges, messages),
            FloatRule::Min => variable(Beliefs(FloatRule::Min), *channel, edges, messages),
        }
    }
}

#[inline(always)]
fn variable(beliefs: Beliefs, mut total: Group, edges: &[u32], messages: &mut [Group]) -> u64 {
    for &edge in edges {
        let own = &mut messages[edge as usize];
        *own = own.zip(*own, |answer, _| beliefs.for_check(answer));
        total = total.zip(*own, |total, answer| beliefs.with(total, answer));
    }
    for &edge in edges {
        let own = &mut messages[edge as usize];
        *own = total.zip(*own, |total, answer| beliefs.question(total, answer));
    }
    total.frames_where(|total| beliefs.is_one(total))
}
