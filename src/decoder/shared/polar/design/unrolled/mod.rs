//! Designs an unrolled decoder, in which each node has its own logic and so its own width.
//!
//! The channel's thresholds and the nodes are tuned together. A budget of Eb/N0 is then spent where
//! it saves the most LUTs: on coarser thresholds for the channel, and on narrower nodes.

mod lut_estimate;
mod nodes;
mod vertex;

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::{Risk, UnionBound};
use crate::channel::{Awgn, Channel};
use crate::decoder::shared::polar::PlacedNode;
use crate::quantize::{ChannelQuantizer, Input, InputKind};
use nodes::Allowance;
pub(super) use vertex::Builder;
pub(crate) use vertex::MAX_SPC_LENGTH;
use vertex::{Cost, Vertex};

/// The channel's byte thresholds are multiples of one of these. Larger ones take fewer LUTs.
const STRIDES: [u8; 3] = [1, 4, 8];
/// Evenly spaced thresholds are tried as starts. The first is at one of these shares of a step, and
/// the last lies this far out from where it was.
const FIRST_THRESHOLDS: [f64; 2] = [0.5, 1.0];
const RANGES: [f64; 4] = [0.7, 1.0, 1.2, 1.45];
/// A threshold of the channel, or all of them, may be multiplied or divided by these.
const CHANNEL_MOVES: [f64; 3] = [1.2, 1.08, 1.03];
/// With more thresholds than this, they move only together.
const MOST_SINGLE_MOVES: usize = 7;
const PASSES: usize = 3;
/// The first price is this share of the budget for all LUTs, and each next one is a step higher.
const FIRST_PRICE: f64 = 0.3;
const PRICE_STEP: f64 = 1.6;
const PRICES: i32 = 14;

#[derive(Clone)]
struct Candidate {
    quantizer: ChannelQuantizer,
    stride: u8,
    halves: Vec<Vertex>,
}

pub(super) struct Search<'a> {
    pub builder: Builder<'a>,
    pub input: Input,
    pub awgn: Awgn,
}

impl Search<'_> {
    /// Returns the smallest design whose bound is no higher than the best design's over `noisier`.
    pub(super) fn best(
        &self,
        start: &ChannelQuantizer,
        noisier: Awgn,
    ) -> (ChannelQuantizer, Vec<PlacedNode>) {
        let narrows = noisier.sigma > self.awgn.sigma;
        let has_strides = narrows && self.input.kind != InputKind::Message;
        let strides = if has_strides { &STRIDES[..] } else { &STRIDES[..1] };
        let tuned: Vec<_> = strides.par_iter().map(|&stride| self.tuned(start, stride)).collect();
        let mut best = self.least(tuned.clone(), |cost| cost.bound);
        if narrows {
            // At a very low SNR, more noise need not raise the bound.
            let allowed = self.bound_over(noisier, &best).max(self.cost(&best).bound);
            let within = tuned.into_par_iter().filter(|tuned| self.cost(tuned).bound <= allowed);
            let narrowed = within.map(|tuned| self.narrowed(tuned, allowed)).collect();
            best = self.least(narrowed, |cost| cost.luts);
        }
        let nodes = self.nodes(&best);
        (best.quantizer, nodes)
    }

    fn least(&self, candidates: Vec<Candidate>, figure: impl Fn(Cost) -> f64) -> Candidate {
        let rated = candidates.into_iter().map(|one| (figure(self.cost(&one)), one));
        rated.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are candidates").1
    }

    fn channel(&self, candidate: &Candidate) -> Channel {
        candidate.quantizer.received(self.awgn, self.input).channel()
    }

    fn nodes(&self, candidate: &Candidate) -> Vec<PlacedNode> {
        self.builder.nodes(&candidate.halves, &self.channel(candidate))
    }

    fn cost(&self, candidate: &Candidate) -> Cost {
        let Builder { tree, widths, .. } = self.builder;
        let below =
            self.builder.cost_below(tree.root(), &candidate.halves, &self.channel(candidate));
        let lane = lut_estimate::quantizer(widths.channel_bits, self.input, candidate.stride);
        Cost { luts: below.luts + tree.n() as f64 * lane, ..below }
    }

    /// Returns the bound over another channel, for which the tables stay as they are.
    fn bound_over(&self, awgn: Awgn, candidate: &Candidate) -> f64 {
        let (tree, magnitudes) = (self.builder.tree, self.builder.widths.magnitudes());
        let channel = candidate.quantizer.received(awgn, self.input).channel();
        UnionBound { tree, magnitudes, value_bits: 0, risk: Risk::WrongSign }
            .of(&[channel], &self.nodes(candidate))
    }

    fn tuned(&self, start: &ChannelQuantizer, stride: u8) -> Candidate {
        let (count, last) = (start.thresholds.len(), start.thresholds[start.thresholds.len() - 1]);
        let even = iproduct!(FIRST_THRESHOLDS, RANGES).map(|(first, range)| {
            let step = range * last / (first + (count - 1) as f64);
            (0..count).map(|at| (first + at as f64) * step).collect_vec()
        });
        let candidate = |thresholds| {
            let quantizer = ChannelQuantizer::in_strides(thresholds, stride, self.awgn, self.input);
            let halves = self.builder.vertices_below(self.builder.tree.root());
            Candidate { quantizer, stride, halves }
        };
        let starts = even.chain([start.thresholds.clone()]).map(candidate).collect();
        let mut best = self.least(starts, |cost| cost.bound);
        (0..PASSES).for_each(|_| self.tune(&mut best));
        best
    }

    fn tune(&self, candidate: &mut Candidate) {
        let channel = self.channel(candidate);
        self.builder.tune(&mut candidate.halves, &channel);
        // Min-sum's thresholds stay evenly spaced.
        let count = candidate.quantizer.thresholds.len();
        let has_singles = self.builder.tunes_tables() && count <= MOST_SINGLE_MOVES;
        let singles = (0..count).filter(|_| has_singles).map(|at| at..at + 1);
        let factors = CHANNEL_MOVES.into_iter().flat_map(|factor| [factor, factor.recip()]);
        let mut bound = self.cost(candidate).bound;
        for (moved, factor) in iproduct!(std::iter::once(0..count).chain(singles), factors) {
            let mut thresholds = candidate.quantizer.thresholds.clone();
            thresholds[moved].iter_mut().for_each(|y| *y *= factor);
            thresholds.sort_by(f64::total_cmp);
            let trial =
                ChannelQuantizer::in_strides(thresholds, candidate.stride, self.awgn, self.input);
            let before = std::mem::replace(&mut candidate.quantizer, trial);
            match self.cost(candidate).bound {
                lower if lower < bound => bound = lower,
                _ => candidate.quantizer = before,
            }
        }
    }

    /// Lets a price in errors for each LUT rise, and narrows nodes until the bound is `allowed`.
    fn narrowed(&self, mut candidate: Candidate, allowed: f64) -> Candidate {
        let Cost { bound, luts } = self.cost(&candidate);
        let first_price = FIRST_PRICE * (allowed - bound) / luts;
        let (mut allowance, channel) =
            (Allowance { budget: allowed - bound, price: 0.0 }, self.channel(&candidate));
        for step in 0..PRICES {
            allowance.price = first_price * libm::pow(PRICE_STEP, step.into());
            self.builder.narrow(&mut candidate.halves, &channel, &mut allowance);
        }
        self.tune(&mut candidate);
        candidate
    }
}
