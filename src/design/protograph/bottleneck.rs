//! Fixed tables by the information bottleneck method.
//!
//! The channel's quantizer keeps the most information, and each magnitude starts with its LLR as its
//! value. One table has to serve every edge and iteration, so the whole evolution then tunes them.

use std::ops::Range;

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::search::{Candidate, Judge};
use super::{CheckValues, FixedTables};
use crate::config::{NodeKind, NodeSettings, Widths};
use crate::design::ChannelQuantizer;
use crate::quantize::Channel;

/// The LLRs that the largest value may stand for.
const RANGES: [f64; 7] = [10.0, 5.0, 6.5, 8.0, 12.5, 16.0, 20.0];
/// How much of the thresholds' rise may be cubic, and not even.
const BENDS: [f64; 3] = [0.55, 0.3, 0.75];
/// Checks share their values unless their degrees differ by this factor.
const CLASS_SPREAD: f64 = 1.4;
/// With fewer left, evolution is surer of its messages than a real graph can be.
const FEW_ERRORS: f64 = 1e-2;
/// In iterations. Smaller gains would be lost in a real graph.
const LEAST_GAIN: f64 = 0.003;

pub(super) struct Bottleneck<'a> {
    pub judge: Judge<'a>,
    pub widths: Widths,
    pub nodes: NodeSettings,
}

impl Bottleneck<'_> {
    pub(super) fn design(&self, guess_db: f64) -> Candidate {
        let judge = &self.judge;
        let usual = |noise_db| self.shaped(noise_db, self.quantizer(noise_db), RANGES[0], BENDS[0]);
        let mut best = judge.settle(guess_db, usual);
        // Each gain lowers the SNR, and with it changes what is best.
        for round in 0..3 {
            if round < 2 {
                let bends = &BENDS[..if self.is_uniform() { 1 } else { BENDS.len() }];
                let shapes = iproduct!(RANGES, bends).collect_vec().into_par_iter();
                let shaped = |(range, &bend)| {
                    self.shaped(best.noise_db, best.quantizer.clone(), range, bend)
                };
                let shaped = shapes.map(shaped).collect::<Vec<_>>().into_iter();
                best = shaped.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("there are shapes");
            }
            if round > 0 {
                self.tune(&mut best);
            }
            let moved =
                |noise_db| judge.candidate(noise_db, self.quantizer(noise_db), best.tables.clone());
            best = judge.settle(best.noise_db, moved);
        }
        best
    }

    fn is_uniform(&self) -> bool {
        self.nodes.variable_node == NodeKind::Uniform
    }

    /// Without the sign. More than eight values to a magnitude would gain nothing.
    fn value_bits(&self) -> usize {
        let useful = self.widths.bits.max(self.widths.channel_bits) + 3;
        self.nodes.internal_bits.min(useful).min(8) - 1
    }

    fn largest_value(&self) -> u8 {
        (1 << self.value_bits()) - 1
    }

    fn quantizer(&self, noise_db: f64) -> ChannelQuantizer {
        let [own, mean] = self.judge.noises(noise_db);
        let thresholds =
            own.best_thresholds(self.widths.channel_magnitudes(), self.nodes.objective);
        ChannelQuantizer::reachable(thresholds, mean, self.judge.input)
    }

    fn thresholds(&self, bend: f64) -> Vec<u8> {
        let top = self.widths.magnitudes() - 1;
        let threshold = |magnitude: usize| {
            if self.is_uniform() {
                return (magnitude << (self.value_bits() + 1 - self.widths.bits)) as u8;
            }
            let x = magnitude as f64 / (top as f64 + 0.6);
            let share = (1.0 - bend) * x + bend * x * x * x;
            (share * f64::from(self.largest_value())).round().max(magnitude as f64) as u8
        };
        (1..=top).map(threshold).collect()
    }

    fn shaped(
        &self,
        noise_db: f64,
        quantizer: ChannelQuantizer,
        range: f64,
        bend: f64,
    ) -> Candidate {
        let (judge, largest) = (&self.judge, f64::from(self.largest_value()));
        let values = |channel: &Channel| {
            let value = |llr: f64| (llr / range * largest).round().min(largest) as u8;
            channel.llrs().into_iter().map(value).collect()
        };
        let (channel, thresholds) = (judge.channel(noise_db, &quantizer), self.thresholds(bend));
        let least_sizes = [&[0], &thresholds[..]].concat();
        let class = |largest_degree| CheckValues { largest_degree, values: least_sizes.clone() };
        let checks = self.classes().into_iter().map(class).collect();
        let mut tables = FixedTables { channel_values: values(&channel), thresholds, checks };
        let rounds = judge.graph.evolve(&channel, &tables, judge.iterations, FEW_ERRORS);
        for (index, class) in tables.checks.iter_mut().enumerate() {
            let answers =
                rounds.iter().flat_map(|round| (0..).zip(round.answers[index].iter().copied()));
            class.values = values(&Channel::collect(least_sizes.len(), answers));
        }
        judge.candidate(noise_db, quantizer, tables)
    }

    /// The largest degree of each class of checks.
    fn classes(&self) -> Vec<usize> {
        let graph = self.judge.graph;
        // Flooding nodes have one table for all edges.
        let most = if graph.layers.len() == 1 { 1 } else { FixedTables::MOST_CLASSES };
        let degrees = graph.rows().map(Vec::len).sorted().dedup();
        let mut classes = degrees.map(|degree| [degree; 2]).collect_vec();
        loop {
            let spread = |at: usize| classes[at + 1][1] as f64 / classes[at][0] as f64;
            match (0..classes.len() - 1).min_by(|&a, &b| spread(a).total_cmp(&spread(b))) {
                Some(at) if classes.len() > most || spread(at) < CLASS_SPREAD => {
                    classes[at][1] = classes.remove(at + 1)[1];
                }
                _ => return classes.into_iter().map(|class| class[1]).collect(),
            }
        }
    }

    /// Moves runs of entries up or down, for as long as that gains.
    fn tune(&self, best: &mut Candidate) {
        let channel = self.judge.channel(best.noise_db, &best.quantizer);
        let stride = self.largest_value().div_ceil(64).cast_signed();
        for list in usize::from(self.is_uniform())..2 + best.tables.checks.len() {
            let length = entries(&mut best.tables, list).len();
            let run = length.div_ceil(8);
            let spans =
                (0..length).step_by(run).flat_map(|at| [at..length, at..length.min(at + run)]);
            for span in spans.dedup() {
                let trial = |best: &Candidate, by| {
                    let tables = self.moved(&best.tables, list, span.clone(), by)?;
                    let cost = self.judge.cost(&channel, &tables);
                    (cost < best.cost - LEAST_GAIN).then_some((cost, tables, by))
                };
                let (up, down) = rayon::join(|| trial(best, stride), || trial(best, -stride));
                let mut gain = up.into_iter().chain(down).min_by(|a, b| a.0.total_cmp(&b.0));
                while let Some((cost, tables, by)) = gain {
                    (best.cost, best.tables) = (cost, tables);
                    gain = trial(best, by);
                }
            }
        }
    }

    /// `None` if nothing moves, or the list would not rise.
    fn moved(
        &self,
        tables: &FixedTables,
        list: usize,
        span: Range<usize>,
        by: i8,
    ) -> Option<FixedTables> {
        let mut moved = tables.clone();
        let entries = entries(&mut moved, list);
        for entry in &mut entries[span] {
            *entry = entry.saturating_add_signed(by).min(self.largest_value());
        }
        (entries.is_sorted() && moved.thresholds[0] > 0 && moved != *tables).then_some(moved)
    }
}

fn entries(tables: &mut FixedTables, list: usize) -> &mut [u8] {
    match list {
        0 => &mut tables.thresholds,
        1 => &mut tables.channel_values,
        _ => &mut tables.checks[list - 2].values,
    }
}
