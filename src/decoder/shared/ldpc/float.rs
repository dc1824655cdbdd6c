//! Floating-point nodes with many inputs, on a group of frames at once.
//!
//! Operations come in the reference's order, so both round alike.

use crate::engine::Beliefs;
use crate::quantize::FloatRule;
use crate::simd::BLOCK_FRAMES;

/// A whole block's messages would not stay in the cache.
const GROUP_FRAMES: usize = 8;

/// One message of each frame: a belief, or what `Beliefs::for_check` makes of one.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Group(pub [f64; GROUP_FRAMES]);

impl Group {
    #[inline(always)]
    pub(crate) fn zip(mut self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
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
    pub(crate) fn frames_where(self, holds: impl Fn(f64) -> bool) -> u64 {
        (0..GROUP_FRAMES).fold(0, |bits, lane| bits | u64::from(holds(self.0[lane])) << lane)
    }
}

pub(crate) struct FloatNodes {
    pub beliefs: Beliefs,
    earlier: Vec<Group>,
}

/// The passes that decode a block: each has its nodes' beliefs, its group's first frame, and a bit for
/// each frame that it decodes.
#[inline(always)]
pub(crate) fn passes(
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
    pub(crate) fn new(beliefs: Beliefs) -> Self {
        Self { beliefs, earlier: Vec::new() }
    }

    /// What `columns` variables take from the group of frames at `first`. The last are punctured.
    #[inline(always)]
    pub(crate) fn channel(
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
    pub(crate) fn answer(&mut self, messages: &mut [Group]) {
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
