//! Fixed tables by the information bottleneck method.
//!
//! The channel's quantizer keeps the most information, and each magnitude starts with its LLR as
//! its value. One table has to serve many edges and iterations, so the whole evolution then tunes
//! them.

use std::ops::RangeInclusive;

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::change::{Change, TableId};
use super::search::{Candidate, Evaluator, STRIDE_DB};
use crate::channel::{Awgn, Channel};
use crate::quantize::{
    ChannelQuantizer, FixedTables, NodeKind, NodeSettings, Phase, Widths, translated,
};

/// The LLRs that the largest value may stand for.
const RANGES: [f64; 7] = [10.0, 5.0, 6.5, 8.0, 12.5, 16.0, 20.0];
/// The spacings of the thresholds to try.
const SPACINGS: [Spacing; 6] = [
    Spacing { bend: 0.55, squeeze: 1.0 },
    Spacing { bend: 0.3, squeeze: 1.0 },
    Spacing { bend: 0.75, squeeze: 1.0 },
    Spacing { bend: 0.55, squeeze: 0.75 },
    Spacing { bend: 0.3, squeeze: 0.7 },
    Spacing { bend: 0.3, squeeze: 0.55 },
];
/// The spacing of the thresholds that a core's sets of tables share. It is fine enough for the weak
/// messages of low rates, and still reaches the strong ones of high rates.
const SHARED_SPACING: Spacing = SPACINGS[2];
/// The ranges between which the channel values of a set for short frames stay. Such frames fail mostly
/// by a near codeword, which evolution does not see. That takes nearly the channel's true LLRs, over
/// a wider range than evolution would choose. Within these, tuning can still move a value to the
/// better side of a check's threshold.
const SHORT_RANGES: RangeInclusive<f64> = 7.3..=8.6;
/// The least range of a set with fine values. Its channel values also serve frames of a higher rate,
/// whose unsent bits come as erasures.
const LEAST_SHARED_RANGE: f64 = 8.0;
const FINE_VALUE_BITS: usize = 6;
/// The least range of a code with an accumulator. With less, the checks around one of its trapping
/// sets cannot outweigh those inside.
const LEAST_ACCUMULATOR_RANGE: f64 = 11.0;
/// Checks share their values unless their degrees differ by this factor.
const CLASS_SPREAD: f64 = 1.4;
/// The error rate below which evolution's messages are more reliable than a real graph's can be.
const FEW_ERRORS: f64 = 1e-2;
/// The share of the iterations that the phases divide. The last one has the rest too.
const PHASES_SPAN: f64 = 0.9;
/// How many of the safest shapes get a trial tuning. Each trial costs a whole round of tuning.
const SAFEST_FEW: usize = 3;
/// The least gain that counts, in iterations. Smaller ones would be lost in a real graph.
const LEAST_GAIN: f64 = 0.003;

#[derive(Clone, Copy)]
struct Spacing {
    /// The share of the thresholds' rise that is cubic. The rest is linear.
    bend: f64,
    /// The factor on all thresholds but the last. Below 1, it saves the top magnitude for sure
    /// bits.
    squeeze: f64,
}

/// Tables that a change has improved.
struct Step {
    score: f64,
    cost: f64,
    tables: FixedTables,
    is_up: bool,
}

#[derive(Clone, Copy)]
pub(super) struct IbDesigner<'a> {
    pub evaluator: Evaluator<'a>,
    pub widths: Widths,
    pub nodes: NodeSettings,
    /// The channel's thresholds on the input bytes, once they no longer follow the SNR.
    pub byte_thresholds: Option<&'a [u8]>,
}

impl IbDesigner<'_> {
    pub(super) fn design(&self, guess_db: f64) -> Candidate {
        let evaluator = &self.evaluator;
        let range = if evaluator.is_short_set() { *SHORT_RANGES.start() } else { self.ranges()[0] };
        let usual = |noise_db| self.shaped(noise_db, self.quantizer(noise_db), range, SPACINGS[0]);
        let first = evaluator.settle(guess_db, usual);
        if evaluator.is_short_set() {
            return self.tuned(first);
        }
        // Each gain lowers the SNR, and with it changes what is best.
        let second = self.settled(least(self.shapes(first.noise_db), |shape| shape.cost));
        let strided = self.strided(second.noise_db);
        IbDesigner { byte_thresholds: strided.as_deref(), ..*self }.finished(second.noise_db)
    }

    /// Returns byte thresholds in the longest stride that keeps nearly all of the information.
    fn strided(&self, noise_db: f64) -> Option<Vec<u8>> {
        let Evaluator { rate, input, .. } = self.evaluator;
        let noises @ [_, mean] = self.evaluator.noises(noise_db);
        let alphabet = self.nodes.objective.with(self.widths.channel_magnitudes());
        let noisier = [Awgn::at(noise_db - STRIDE_DB, rate), mean];
        let enough = self.quantizer(noise_db).mismatched(noisier, input).channel().information();
        let strides = self.evaluator.strides().iter();
        strides
            .filter_map(|&stride| {
                ChannelQuantizer::best_in_strides(noises, alphabet, stride, input)
            })
            .find(|strided| self.evaluator.channel(noise_db, strided).information() >= enough)
            .map(|strided| strided.byte_thresholds)
    }

    fn finished(&self, noise_db: f64) -> Candidate {
        let evaluator = &self.evaluator;
        // Tuning may cure the floor of the shape that converges soonest, or speed up a safer one.
        let shapes = self.shortlist(self.shapes(noise_db));
        let quickest = least(shapes.clone(), |shape| shape.cost);
        let safest = least(shapes, |shape| evaluator.score(shape));
        if quickest.tables == safest.tables {
            return self.tuned(quickest);
        }
        let (quickest, safest) = rayon::join(|| self.tuned(quickest), || self.tuned(safest));
        let noise_db = quickest.noise_db.max(safest.noise_db);
        least(vec![quickest, safest], |tuned| evaluator.score(&self.moved(&tuned.tables, noise_db)))
    }

    /// Tunes the quickest and the safest few shapes once, if the code is punctured. Its untuned
    /// shapes often stall, and so hide which of them is best.
    fn shortlist(&self, shapes: Vec<Candidate>) -> Vec<Candidate> {
        if !(self.evaluator.graph.is_punctured && self.has_free_thresholds()) {
            return shapes;
        }
        let quickest = least(shapes.clone(), |shape| shape.cost);
        let scored = shapes.into_iter().map(|shape| (self.evaluator.score(&shape), shape));
        let safest = scored.k_smallest_by(SAFEST_FEW, |a, b| a.0.total_cmp(&b.0));
        let mut list = safest.map(|(_, shape)| shape).collect_vec();
        if list.iter().all(|shape| shape.tables != quickest.tables) {
            list.push(quickest);
        }
        list.par_iter_mut().for_each(|shape| self.tune(shape));
        list
    }

    fn tuned(&self, mut best: Candidate) -> Candidate {
        for round in 0..3 {
            if round == 1 {
                self.divide_into_phases(&mut best.tables);
            }
            self.tune(&mut best);
            best = self.settled(best);
        }
        best
    }

    /// Returns the largest number of phases, and of classes of checks.
    fn most_kinds(&self) -> usize {
        self.evaluator.graph.most_tables.min(FixedTables::MOST)
    }

    /// Gives the iterations separate tables, since the minimum rule overrates early messages the
    /// most.
    fn divide_into_phases(&self, tables: &mut FixedTables) {
        let count = self.most_kinds().min(self.evaluator.graph.most_tables / tables.classes());
        let length = PHASES_SPAN * self.evaluator.iterations as f64 / count as f64;
        let starts = (0..count).map(|index| (index as f64 * length).round() as u8).dedup();
        let starts = starts.filter(|&start| usize::from(start) < self.evaluator.iterations);
        let values = &tables.phases[0].values;
        tables.phases = starts
            .map(|first_iteration| Phase { first_iteration, values: values.clone() })
            .collect();
    }

    fn moved(&self, tables: &FixedTables, noise_db: f64) -> Candidate {
        self.evaluator.candidate(noise_db, self.quantizer(noise_db), tables.clone())
    }

    fn settled(&self, Candidate { noise_db, tables, .. }: Candidate) -> Candidate {
        self.evaluator.settle(noise_db, |noise_db| self.moved(&tables, noise_db))
    }

    /// Tries every range with every spacing.
    fn shapes(&self, noise_db: f64) -> Vec<Candidate> {
        let spacings = &SPACINGS[..if self.has_free_thresholds() { SPACINGS.len() } else { 1 }];
        let shapes = iproduct!(self.ranges(), spacings).collect_vec().into_par_iter();
        let quantizer = self.quantizer(noise_db);
        let shaped = |(range, &spacing)| self.shaped(noise_db, quantizer.clone(), range, spacing);
        shapes.map(shaped).collect()
    }

    /// Lists the ranges to try, the usual one first.
    fn ranges(&self) -> Vec<f64> {
        let least = *self.allowed_ranges().start();
        RANGES
            .into_iter()
            .map(|range| range.max(least))
            .unique_by(|range| range.to_bits())
            .collect()
    }

    /// Returns the ranges between which the channel values stay.
    fn allowed_ranges(&self) -> RangeInclusive<f64> {
        if self.evaluator.is_short_set() {
            return SHORT_RANGES;
        }
        if self.guards_an_accumulator() {
            return LEAST_ACCUMULATOR_RANGE..=f64::INFINITY;
        }
        let is_bounded =
            self.evaluator.shared_quantizer.is_some() && self.value_bits() >= FINE_VALUE_BITS;
        (if is_bounded { LEAST_SHARED_RANGE } else { 0.0 })..=f64::INFINITY
    }

    /// Narrower values would be too coarse over its range.
    fn guards_an_accumulator(&self) -> bool {
        self.evaluator.graph.guards_its_accumulator(self.widths) && self.value_bits() >= 5
    }

    fn is_uniform(&self) -> bool {
        self.nodes.variable_node == NodeKind::Uniform
    }

    fn has_free_thresholds(&self) -> bool {
        !self.is_uniform() && self.evaluator.shared_quantizer.is_none()
    }

    /// Returns a value's width without its sign. More than eight values to a magnitude gain
    /// nothing.
    fn value_bits(&self) -> usize {
        let useful = self.widths.bits.max(self.widths.channel_bits) + 3;
        self.nodes.internal_bits.min(useful).min(8) - 1
    }

    fn largest_value(&self) -> u8 {
        (1 << self.value_bits()) - 1
    }

    fn quantizer(&self, noise_db: f64) -> ChannelQuantizer {
        if let Some(shared) = self.evaluator.shared_quantizer {
            return shared.clone();
        }
        let [own, mean] = self.evaluator.noises(noise_db);
        if let Some(bytes) = self.byte_thresholds {
            return ChannelQuantizer::of_bytes(bytes.to_vec(), mean, self.evaluator.input);
        }
        let thresholds =
            own.best_thresholds(self.nodes.objective.with(self.widths.channel_magnitudes()));
        ChannelQuantizer::reachable(thresholds, mean, self.evaluator.input)
    }

    fn thresholds(&self, spacing: Spacing) -> Vec<u8> {
        let Spacing { bend, squeeze } =
            if self.has_free_thresholds() { spacing } else { SHARED_SPACING };
        let max_magnitude = self.widths.magnitudes() - 1;
        let threshold = |magnitude: usize| {
            if self.is_uniform() {
                return (magnitude << (self.value_bits() + 1 - self.widths.bits)) as u8;
            }
            let x = magnitude as f64 / (max_magnitude as f64 + 0.6);
            let share = (1.0 - bend) * x + bend * x * x * x;
            let share = if magnitude < max_magnitude { squeeze * share } else { share };
            (share * f64::from(self.largest_value())).round().max(magnitude as f64) as u8
        };
        (1..=max_magnitude).map(threshold).collect()
    }

    fn shaped(
        &self,
        noise_db: f64,
        quantizer: ChannelQuantizer,
        range: f64,
        spacing: Spacing,
    ) -> Candidate {
        let (evaluator, largest) = (&self.evaluator, f64::from(self.largest_value()));
        let values = |channel: &Channel| {
            translated(&channel.llrs(), range, largest).map(|value| value as u8).collect()
        };
        let (channel, thresholds) =
            (evaluator.channel(noise_db, &quantizer), self.thresholds(spacing));
        let least_sizes = [&[0], &thresholds[..]].concat();
        let class_degrees = self.class_degrees();
        let classes = vec![least_sizes.clone(); class_degrees.len() + 1];
        let first = Phase { first_iteration: 0, values: classes };
        let (channel_values, phases) = (values(&channel), vec![first]);
        let mut tables = FixedTables { channel_values, thresholds, class_degrees, phases };
        let history = evaluator.graph.evolve(&channel, &tables, evaluator.iterations, FEW_ERRORS);
        for (index, class) in tables.phases[0].values.iter_mut().enumerate() {
            let check_to_variable = history
                .iter()
                .flat_map(|round| (0..).zip(round.check_to_variable[index].iter().copied()));
            *class = values(&Channel::collect(least_sizes.len(), check_to_variable));
        }
        self.constrain(&mut tables);
        evaluator.candidate(noise_db, quantizer, tables)
    }

    /// Applies the rules that evolution does not see the need for.
    fn constrain(&self, tables: &mut FixedTables) {
        tables.match_the_channel();
        if self.guards_an_accumulator() {
            tables.end_with(self.largest_value());
        }
        // A check with an erased bit knows nothing of its other bits, and must not add noise.
        if self.evaluator.input.erasures {
            let phases = tables.phases.iter_mut();
            phases.flat_map(|phase| &mut phase.values).for_each(|values| values[0] = 0);
        }
    }

    fn class_degrees(&self) -> Vec<usize> {
        let degrees = self.evaluator.graph.rows().map(Vec::len).sorted().dedup();
        let mut classes = degrees.map(|degree| [degree; 2]).collect_vec();
        loop {
            let spread = |at: usize| classes[at + 1][1] as f64 / classes[at][0] as f64;
            match (0..classes.len() - 1).min_by(|&a, &b| spread(a).total_cmp(&spread(b))) {
                Some(at) if classes.len() > self.most_kinds() || spread(at) < CLASS_SPREAD => {
                    classes[at][1] = classes.remove(at + 1)[1];
                }
                _ => return classes[1..].iter().map(|class| class[0]).collect(),
            }
        }
    }

    /// Returns the least and the most that each channel value may be tuned to.
    fn channel_bounds(&self, channel: &Channel) -> Vec<(u8, u8)> {
        let (largest, ranges) = (f64::from(self.largest_value()), self.allowed_ranges());
        // Only short frames need exact proportions. Elsewhere, a shape of the least range gets one
        // step of room to be tuned upwards.
        let room = f64::from(u8::from(!self.evaluator.is_short_set()));
        let bounds = |llr: &f64| {
            let value = |range: &f64| llr.abs() * largest / range;
            let rounded = |value: f64| value.round().min(largest) as u8;
            (rounded(value(ranges.end())), rounded(value(ranges.start()) + room))
        };
        channel.llrs().iter().map(bounds).collect()
    }

    /// Tries each change up and down, and repeats it for as long as it gains.
    fn tune(&self, best: &mut Candidate) {
        let channel = self.evaluator.channel(best.noise_db, &best.quantizer);
        let mut score = self.evaluator.score(best);
        let bounds = self.channel_bounds(&channel);
        for change in self.changes(&best.tables) {
            let trial = |best: &Candidate, to_beat: f64, is_up| {
                let mut tables = change.apply(&best.tables, is_up, self.largest_value())?;
                let values = tables.channel_values.iter_mut().zip(&bounds);
                values.for_each(|(value, &(least, most))| *value = (*value).clamp(least, most));
                self.constrain(&mut tables);
                let gains = |score: &f64| *score < to_beat - LEAST_GAIN;
                // No penalty is negative, so most trials end here, after one evolution.
                let cost = Some(self.evaluator.cost(&channel, &tables)).filter(gains)?;
                let penalty = self.evaluator.floor_penalty(best, &tables);
                Some(Step { score: Some(cost + penalty).filter(gains)?, cost, tables, is_up })
            };
            let (up, down) = rayon::join(|| trial(best, score, true), || trial(best, score, false));
            let mut gain = up.into_iter().chain(down).min_by(|a, b| a.score.total_cmp(&b.score));
            while let Some(step) = gain {
                (score, best.cost, best.tables) = (step.score, step.cost, step.tables);
                gain = trial(best, score, step.is_up);
            }
        }
    }

    /// Lists the changes to try, the broadest first.
    fn changes(&self, tables: &FixedTables) -> Vec<Change> {
        let magnitudes = self.widths.magnitudes();
        let values = |phase| (0..tables.classes()).map(move |class| TableId::Values(phase, class));
        let phases = || (0..tables.phases.len()).map(values);
        let mut scalings = vec![vec![TableId::Channel]];
        scalings.extend(phases().map(Vec::from_iter));
        let mut lists = vec![(TableId::Channel, tables.channel_values.len())];
        lists.extend(phases().flatten().map(|list| (list, magnitudes)));
        if self.has_free_thresholds() {
            scalings.push(phases().flatten().chain([TableId::Thresholds]).collect());
            lists.insert(0, (TableId::Thresholds, magnitudes - 1));
        }
        let shifts = lists.into_iter().flat_map(|(list, length)| {
            let run = length.div_ceil(8);
            let spans =
                (0..length).step_by(run).flat_map(move |at| [at..length, at..length.min(at + run)]);
            spans.dedup().map(move |span| Change::Shift(list, span))
        });
        scalings.into_iter().map(Change::Scale).chain(shifts).collect()
    }
}

/// Returns the first of the candidates with the least `measure`.
fn least(candidates: Vec<Candidate>, measure: impl Fn(&Candidate) -> f64 + Sync) -> Candidate {
    let measures: Vec<f64> = candidates.par_iter().map(&measure).collect();
    let measured = measures.into_iter().zip(candidates);
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are candidates").1
}
