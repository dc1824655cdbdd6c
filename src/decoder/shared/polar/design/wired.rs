//! Searches the one table that serves all g nodes of a tree, with the channel's thresholds.
//!
//! The search descends from several starts, of which min-sum is one. The bound's gradient proposes
//! changes, and a change stays only if the bound, evolved again in full, falls.

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::wired_bound::{Gradient, WiredBound};
use super::{Risk, best_step};
use crate::channel::{Awgn, Channel, Outcome, Pair, Role};
use crate::decoder::shared::polar::{PrunedTree, WiredNodes};
use crate::quantize::{ChannelQuantizer, Input, Method, Node, Widths, identity, saturating_node};

/// What the least magnitude of a start stands for, in steps. Min-sum's is 0.
const OFFSETS: [f64; 2] = [0.5, 0.25];
/// By how much the largest magnitude of a start lies beyond an even spacing.
const STRETCHES: [f64; 3] = [0.15, 0.4, 0.8];
/// A start's g scales its sum by one of these. Below 1, a label stands for more after each g, as
/// the messages grow.
const GAINS: [f64; 3] = [1.0, 0.87, 0.75];
/// The search descends from this many of the best starts, and from min-sum.
const DESCENTS: usize = 5;
/// A threshold moves by these shares of the gap to its neighbour.
const THRESHOLD_STEPS: [f64; 3] = [0.45, 0.18, 0.06];
/// A change has to lower the bound by this share, which is about 0.0001 dB.
const LEAST_GAIN: f64 = 3e-4;
/// The search gives up after so many single changes in a row have failed.
const PATIENCE: usize = 24;

#[derive(Clone)]
pub(super) struct Candidate {
    pub quantizer: ChannelQuantizer,
    pub nodes: WiredNodes,
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    /// An entry of the g's table moves by one label.
    Entry(Pair, i8),
    /// A threshold of the channel takes a new value.
    Threshold(usize, f64),
}

pub(super) struct Search<'a> {
    pub pruned: &'a PrunedTree<'a>,
    pub risk: Risk,
    pub may_rescale: bool,
    pub method: Method,
    pub widths: Widths,
    pub awgn: Awgn,
    pub input: Input,
}

impl Search<'_> {
    pub(super) fn best(&self) -> Candidate {
        let min_sum = self.min_sum();
        if matches!(self.method, Method::MinSum { .. }) {
            return min_sum;
        }
        let as_table = Node::lut(Role::Variable, self.widths.widest_magnitudes(), |pair| {
            min_sum.nodes.variable.magnitude(Role::Variable, pair, self.widths.max_magnitude())
        });
        let min_sum = Candidate { nodes: self.nodes(as_table, min_sum.nodes.values), ..min_sum };
        let gains = match (self.may_rescale, self.risk) {
            (false, _) => &GAINS[..1],
            (true, Risk::WrongSign) => &GAINS[..],
            // A list's bound overlooks what a finer channel gains, and would not choose these.
            (true, _) => &GAINS[1..],
        };
        let shapes = iproduct!(OFFSETS, STRETCHES, gains.iter().copied()).collect_vec();
        let mut starts: Vec<_> =
            shapes.into_par_iter().map(|shape| self.companded(shape)).collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let starts = starts.into_iter().take(DESCENTS).map(|start| start.1).chain([min_sum]);
        let ends: Vec<_> =
            starts.collect_vec().into_par_iter().map(|at| self.descend(at)).collect();
        ends.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are starts").1
    }

    /// Rounds a candidate's thresholds on y to the input grid of this search's SNR.
    pub(super) fn rounded_anew(&self, candidate: &Candidate) -> Candidate {
        self.changed(candidate, &[])
    }

    fn channel(&self, quantizer: &ChannelQuantizer) -> Channel {
        quantizer.received(self.awgn, self.input).channel()
    }

    pub(super) fn bound(&self, Candidate { quantizer, nodes }: &Candidate) -> f64 {
        WiredBound::of(self.pruned, self.risk, nodes, &self.channel(quantizer))
    }

    fn gradient(&self, Candidate { quantizer, nodes }: &Candidate) -> Gradient {
        WiredBound::gradient(self.pruned, self.risk, nodes, &self.channel(quantizer))
    }

    fn nodes(&self, variable: Node, values: Vec<u8>) -> WiredNodes {
        let (inputs, outputs) = (self.widths.widest_magnitudes(), self.widths.magnitudes());
        WiredNodes { check: saturating_node(Role::Check, inputs, outputs), variable, values }
    }

    /// Returns `nodes` with the channel quantizer of the best step, and their bound.
    fn scaled(
        &self,
        nodes: WiredNodes,
        quantizer: impl Fn(f64) -> ChannelQuantizer,
    ) -> (f64, Candidate) {
        best_step(self.awgn, self.widths, |step| {
            let candidate = Candidate { quantizer: quantizer(step), nodes: nodes.clone() };
            (self.bound(&candidate), candidate)
        })
    }

    fn min_sum(&self) -> Candidate {
        let channel_magnitudes = self.widths.channel_magnitudes();
        self.scaled(self.nodes(Node::Sum, identity(self.widths.magnitudes())), |step| {
            ChannelQuantizer::uniform(self.awgn, channel_magnitudes, step, self.input)
        })
        .1
    }

    /// Makes a start whose magnitudes are evenly spaced at first, and further apart towards the
    /// largest. Its g gives the label that is nearest to the sum.
    fn companded(&self, (offset, stretch, gain): (f64, f64, f64)) -> (f64, Candidate) {
        let (outputs, top) = (self.widths.magnitudes(), f64::from(self.widths.max_magnitude()));
        let level = |magnitude: usize| {
            let share = (magnitude as f64 / top).min(1.0);
            (magnitude as f64 + offset) * (1.0 + stretch * share * share)
        };
        let edge = |magnitude: usize| level(magnitude - 1).midpoint(level(magnitude));
        let table = Node::lut(
            Role::Variable,
            self.widths.widest_magnitudes(),
            |Pair { larger, smaller, differ }| {
                let sum = Role::Variable.llr(level(larger.into()), level(smaller.into()), differ);
                (1..outputs).filter(|&magnitude| edge(magnitude) < gain * sum).count() as u8
            },
        );
        let scale = f64::from(self.largest_value()) / level(outputs - 1);
        let values = (0..outputs).map(|magnitude| (level(magnitude) * scale).round() as u8);
        self.scaled(self.nodes(table, values.collect()), |step| {
            let edges = (1..self.widths.channel_magnitudes()).map(|at| edge(at) * step);
            ChannelQuantizer::reachable(edges.collect(), self.awgn, self.input)
        })
    }

    fn largest_value(&self) -> u8 {
        ((1 << self.method.value_bits()) - 1).min(usize::from(WiredNodes::MAX_VALUE)) as u8
    }

    /// Returns the local minimum below `start`, with its bound.
    fn descend(&self, start: Candidate) -> (f64, Candidate) {
        let mut best = (self.gradient(&start), start);
        loop {
            let before = best.0.bound;
            self.follow_gradient(&mut best);
            self.tune_values(&mut best);
            if best.0.bound == before {
                return (before, best.1);
            }
        }
    }

    /// Replaces `best` if `trial` is better, and says whether it was.
    fn try_candidate(&self, best: &mut (Gradient, Candidate), trial: Candidate) -> bool {
        let is_better = self.bound(&trial) < best.0.bound * (1.0 - LEAST_GAIN);
        if is_better {
            *best = (self.gradient(&trial), trial);
        }
        is_better
    }

    /// Makes the most promising changes, more at once while that works, and fewer when it fails.
    fn follow_gradient(&self, best: &mut (Gradient, Candidate)) {
        let (mut count, mut failed, mut failures_in_a_row) = (1, Vec::new(), 0);
        while failures_in_a_row < PATIENCE {
            let mut changes = self.changes(best);
            changes.retain(|change| !failed.contains(change));
            changes.truncate(count);
            if changes.is_empty() {
                return;
            }
            if self.try_candidate(best, self.changed(&best.1, &changes)) {
                (count, failures_in_a_row) = (2 * changes.len(), 0);
            } else if let [change] = changes[..] {
                failed.push(change);
                failures_in_a_row += 1;
            } else {
                count = changes.len() / 2;
            }
        }
    }

    /// Lists the changes that should lower the bound, the most promising first.
    fn changes(&self, (gradient, candidate): &(Gradient, Candidate)) -> Vec<Change> {
        let entries = gradient.entries.iter().flat_map(|&(pair, [lowered, raised])| {
            [(lowered, Change::Entry(pair, -1)), (raised, Change::Entry(pair, 1))]
        });
        let linear_bound = |quantizer: &ChannelQuantizer| {
            let channel = self.channel(quantizer);
            let term = |(outcome, &slopes): (&Outcome, _)| outcome.dot(slopes);
            channel.outcomes().iter().zip(&gradient.channel).map(term).sum::<f64>()
        };
        let (now, ys) = (linear_bound(&candidate.quantizer), &candidate.quantizer.thresholds);
        let thresholds = iproduct!(0..ys.len(), THRESHOLD_STEPS).flat_map(|(at, share)| {
            let below = at.checked_sub(1).map_or(0.0, |below| ys[below]);
            let above = ys.get(at + 1).map_or(2.0 * ys[at] - below, |&above| above);
            [below, above].map(|towards| {
                let change = Change::Threshold(at, ys[at] + share * (towards - ys[at]));
                (linear_bound(&self.moved(&candidate.quantizer, &[change])) - now, change)
            })
        });
        // Many small gains can add up to one that is worth having.
        let gains = entries.chain(thresholds).filter(|(by, _)| *by < -1e-5 * gradient.bound);
        gains.sorted_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, change)| change).collect()
    }

    fn moved(&self, quantizer: &ChannelQuantizer, changes: &[Change]) -> ChannelQuantizer {
        let mut thresholds = quantizer.thresholds.clone();
        // Of two changes to one threshold, the more promising comes last, and so counts.
        for change in changes.iter().rev() {
            if let Change::Threshold(at, y) = *change {
                thresholds[at] = y;
            }
        }
        ChannelQuantizer::rounded(thresholds, self.awgn, self.input)
    }

    fn changed(&self, candidate: &Candidate, changes: &[Change]) -> Candidate {
        let mut nodes = candidate.nodes.clone();
        for change in changes {
            if let (&Change::Entry(pair, step), Node::Lut { agree, differ }) =
                (change, &mut nodes.variable)
            {
                let rows = if pair.differ { differ } else { agree };
                let entry = &mut rows[usize::from(pair.larger)][usize::from(pair.smaller)];
                *entry = entry.saturating_add_signed(step);
            }
        }
        Candidate { quantizer: self.moved(&candidate.quantizer, changes), nodes }
    }

    /// Moves one value of the repetition leaves at a time, while that helps.
    fn tune_values(&self, best: &mut (Gradient, Candidate)) {
        for (at, step) in iproduct!(0..self.widths.magnitudes(), [-1, 1]) {
            let mut trial = best.1.clone();
            let values = &mut trial.nodes.values;
            values[at] = values[at].saturating_add_signed(step);
            if values.is_sorted() && values[at] <= self.largest_value() {
                self.try_candidate(best, trial);
            }
        }
    }
}
