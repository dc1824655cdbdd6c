//! Floating-point nodes with many inputs, on a group of frames at once.
//!
//! Operations come in the reference's order, so both round alike.

use super::BLOCK_FRAMES;
use super::flooding_graph::Graph;
use super::math;
use super::wide_kernel::WideKernel;
use crate::config::FloatRule;

/// A whole block's messages would not stay in the cache.
pub(super) const GROUP_FRAMES: usize = 8;

/// The surest message that is not 1: an LLR of 36.
pub(super) const SUREST_TANH: f64 = (1.0 - f64::EPSILON).next_down();
/// Keeps products of odds finite and above zero.
pub(super) const LARGEST_ODDS: f64 = 1e280;
/// Stands for certainty at a check of degree 1, yet is small enough to be subtracted again.
pub(super) const SUREST_LLR: f64 = 1e9;

/// p(1) / p(0).
#[inline(always)]
pub(super) fn odds_of(llr: f64) -> f64 {
    math::exp(-llr.clamp(-600.0, 600.0))
}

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
        let unknown = if self.rule == FloatRule::Exact { 1.0 } else { 0.0 };
        let mut groups = vec![Group([unknown; _]); columns];
        for (group, row) in groups.iter_mut().zip(llrs) {
            group.0.copy_from_slice(&row[first..first + GROUP_FRAMES]);
            if self.rule == FloatRule::Exact {
                for value in &mut group.0 {
                    *value = odds_of(*value);
                }
            }
        }
        groups
    }

    /// Replaces a check's inputs with its outputs.
    #[inline(always)]
    pub(super) fn answer(&mut self, messages: &mut [Group]) {
        match self.rule {
            FloatRule::Exact => self.join_others(messages, SUREST_TANH, |a, b| a * b),
            FloatRule::Min => {
                self.join_others(messages, SUREST_LLR, |a, b| math::check(FloatRule::Min, a, b));
            }
        }
    }

    #[inline(always)]
    fn join_others(
        &mut self,
        messages: &mut [Group],
        nothing: f64,
        join: impl Fn(f64, f64) -> f64 + Copy,
    ) {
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
        let (edges, mut total) = (&graph.variables[position], *channel);
        if self.rule == FloatRule::Min {
            for &edge in edges {
                total = total.zip(messages[edge as usize], |total, llr| total + llr);
            }
            for &edge in edges {
                let own = &mut messages[edge as usize];
                *own = total.zip(*own, |total, own| total - own);
            }
            return total.frames_where(|llr| llr < 0.0);
        }
        for &edge in edges {
            let own = &mut messages[edge as usize];
            *own = own.zip(*own, |tanh, _| (1.0 - tanh) / (1.0 + tanh));
            total = total.zip(*own, |a, b| (a * b).clamp(1.0 / LARGEST_ODDS, LARGEST_ODDS));
        }
        for &edge in edges {
            let own = &mut messages[edge as usize];
            *own = own.zip(total, |own, odds| (own - odds) / (own + odds));
        }
        total.frames_where(|odds| odds > 1.0)
    }
}
