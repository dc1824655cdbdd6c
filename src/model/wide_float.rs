//! Floating-point nodes with many inputs, on a group of frames at once.
//!
//! Operations come in the reference's order, so both round alike.

use super::BLOCK_FRAMES;
use super::beliefs::Beliefs;
use super::flooding_graph::Graph;
use super::wide_kernel::WideKernel;
use crate::config::FloatRule;

/// A whole block's messages would not stay in the cache.
const GROUP_FRAMES: usize = 8;

/// One message of each frame: a belief, or what `Beliefs::for_check` makes of one.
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

    /// Through `zip`, the exact rule's closure would be too long to be inlined into vector code.
    #[inline(always)]
    fn parity(mut self, other: Self, beliefs: Beliefs) -> Self {
        for lane in 0..GROUP_FRAMES {
            self.0[lane] = beliefs.parity(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub(super) fn frames_where(self, holds: impl Fn(f64) -> bool) -> u64 {
        (0..GROUP_FRAMES).fold(0, |bits, lane| bits | u64::from(holds(self.0[lane])) << lane)
    }
}

pub(super) struct FloatNodes {
    pub beliefs: Beliefs,
    earlier: Vec<Group>,
}

/// The passes that decode a block: each has its nodes' beliefs, its group's first frame, and a bit for
/// each frame that it decodes.
#[inline(always)]
pub(super) fn passes(
    rule: FloatRule,
    llrs: &[[f64; BLOCK_FRAMES]],
) -> impl Iterator<Item = (Beliefs, usize, u64)> {
    let groups = |(beliefs, frames): (Beliefs, u64)| {
        let pass = move |first| (beliefs, first, frames & ((1_u64 << GROUP_FRAMES) - 1) << first);
        (0..BLOCK_FRAMES).step_by(GROUP_FRAMES).map(pass)
    };
    Beliefs::of_block(rule, llrs).flat_map(groups).filter(|pass| pass.2 != 0)
}

impl FloatNodes {
    pub(super) fn new(beliefs: Beliefs) -> Self {
        Self { beliefs, earlier: Vec::new() }
    }

    /// What `columns` variables take from the group of frames at `first`. The last are punctured.
    #[inline(always)]
    pub(super) fn channel(
        &self,
        llrs: &[[f64; BLOCK_FRAMES]],
        first: usize,
        columns: usize,
    ) -> Vec<Group> {
        let beliefs = self.beliefs;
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
        // Each arm is compiled for its own arithmetic.
        match self.beliefs {
            Beliefs::Odds => self.join_others(Beliefs::Odds, messages),
            Beliefs::Llrs(FloatRule::Min) => {
                self.join_others(Beliefs::Llrs(FloatRule::Min), messages)
            }
            Beliefs::Llrs(FloatRule::Exact) => {
                self.join_others(Beliefs::Llrs(FloatRule::Exact), messages)
            }
        }
    }

    #[inline(always)]
    fn join_others(&mut self, beliefs: Beliefs, messages: &mut [Group]) {
        let nothing = beliefs.certainty();
        let (mut before, mut after) = (Group([nothing; _]), Group([nothing; _]));
        self.earlier.resize(self.earlier.len().max(messages.len()), before);
        for (earlier, message) in self.earlier.iter_mut().zip(messages.iter()) {
            (*earlier, before) = (before, before.parity(*message, beliefs));
        }
        for (message, earlier) in messages.iter_mut().zip(&self.earlier).rev() {
            (*message, after) = (earlier.parity(after, beliefs), message.parity(after, beliefs));
        }
    }
}

impl WideKernel for FloatNodes {
    type Messages = Group;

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
        match self.beliefs {
            Beliefs::Odds => variable(Beliefs::Odds, *channel, edges, messages),
            Beliefs::Llrs(rule) => variable(Beliefs::Llrs(rule), *channel, edges, messages),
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
