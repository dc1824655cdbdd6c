//! Floating-point nodes with many inputs, on a group of frames at once.
//!
//! Operations come in the reference's order, so both round alike.

use crate::code::ldpc::Arranged;
use crate::engine::float::CERTAIN_LLR;
use crate::engine::{FloatDomain, Reals};
use crate::quantize::FloatRule;
use crate::simd::BLOCK_FRAMES;

/// The number of frames that are decoded together. A whole block's messages would not stay in
/// cache.
const GROUP_FRAMES: usize = 8;

/// One message of each frame of a group.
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

    /// This does not use `zip`, since the exact rule's closure is too long to inline into vector
    /// code.
    #[inline(always)]
    fn parity(mut self, other: Self, domain: FloatDomain) -> Self {
        for lane in 0..GROUP_FRAMES {
            self.0[lane] = domain.parity(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub(crate) fn frames_where(self, holds: impl Fn(f64) -> bool) -> u64 {
        (0..GROUP_FRAMES).fold(0, |bits, lane| bits | u64::from(holds(self.0[lane])) << lane)
    }
}

pub(crate) struct FloatNodes {
    pub domain: FloatDomain,
    earlier: Vec<Group>,
}

/// Lists the passes that decode a block: a domain, a group's first frame, and a mask of frames.
#[inline(always)]
pub(crate) fn passes(
    rule: FloatRule,
    llrs: &[Reals],
) -> impl Iterator<Item = (FloatDomain, usize, u64)> {
    let groups = |(domain, frames): (FloatDomain, u64)| {
        let pass = move |first| (domain, first, frames & ((1_u64 << GROUP_FRAMES) - 1) << first);
        (0..BLOCK_FRAMES).step_by(GROUP_FRAMES).map(pass)
    };
    FloatDomain::of_block(rule, llrs).flat_map(groups).filter(|pass| pass.2 != 0)
}

impl FloatNodes {
    pub(crate) fn new(domain: FloatDomain) -> Self {
        Self { domain, earlier: Vec::new() }
    }

    /// Returns the channel's messages for the group at `first`, one for each column of `code`.
    #[inline(always)]
    pub(crate) fn channel(&self, llrs: &[Reals], first: usize, code: &Arranged) -> Vec<Group> {
        let domain = self.domain;
        let erased = Group([domain.of_llr(0.0); _]);
        let mut groups = vec![erased; llrs.len()];
        for (group, row) in groups.iter_mut().zip(llrs) {
            for (message, &llr) in group.0.iter_mut().zip(&row[first..first + GROUP_FRAMES]) {
                *message = domain.of_llr(llr);
            }
        }
        code.fill(&mut groups, self.certain(), erased);
        groups
    }

    /// Returns the message of a bit that is known to be 0.
    pub(crate) fn certain(&self) -> Group {
        Group([self.domain.of_llr(CERTAIN_LLR); _])
    }

    /// Replaces a check's inputs with its outputs.
    #[inline(always)]
    pub(crate) fn update_check(&mut self, messages: &mut [Group]) {
        // Each arm is compiled for its own arithmetic.
        match self.domain {
            FloatDomain::Odds => self.extrinsic(FloatDomain::Odds, messages),
            FloatDomain::Llrs(FloatRule::Min) => {
                self.extrinsic(FloatDomain::Llrs(FloatRule::Min), messages)
            }
            FloatDomain::Llrs(FloatRule::Exact) => {
                self.extrinsic(FloatDomain::Llrs(FloatRule::Exact), messages)
            }
        }
    }

    #[inline(always)]
    fn extrinsic(&mut self, domain: FloatDomain, messages: &mut [Group]) {
        let nothing = domain.certainty();
        let (mut before, mut after) = (Group([nothing; _]), Group([nothing; _]));
        self.earlier.resize(self.earlier.len().max(messages.len()), before);
        for (earlier, message) in self.earlier.iter_mut().zip(messages.iter()) {
            (*earlier, before) = (before, before.parity(*message, domain));
        }
        for (message, earlier) in messages.iter_mut().zip(&self.earlier).rev() {
            (*message, after) = (earlier.parity(after, domain), message.parity(after, domain));
        }
    }
}
