//! The densities on every edge of a base graph, given the bit 0.

use itertools::Itertools;

use super::{Column, Protograph};
use crate::channel::{Channel, Outcome};
use crate::quantize::{FixedTables, SumDensity};
use crate::simd::{InstructionSet, Job, Lanes};

/// Smaller probabilities are dropped, since they would turn into subnormal numbers, which are slow.
const NEGLIGIBLE: f64 = 1e-30;

/// The messages of one iteration, on a graph without cycles.
pub(crate) struct Densities {
    pub check: Channel,
    pub variable: Channel,
    pub error_probability: f64,
}

/// Sums are clipped at this multiple of the largest value. Later terms hardly ever bring one back.
const REACH: usize = 3;

/// The densities of one iteration's messages, by magnitude and added up over edges.
pub(super) struct IterationDensities {
    /// One density for each class of checks.
    pub check_to_variable: Vec<Vec<Outcome>>,
    pub variable_to_check: Vec<Outcome>,
    /// The error probability of the message bits.
    pub error_probability: f64,
}

impl Protograph {
    /// Runs density evolution, and stops early once the error probability is down to `enough`.
    pub(super) fn evolve(
        &self,
        channel: &Channel,
        tables: &FixedTables,
        iterations: usize,
        enough: f64,
    ) -> Vec<IterationDensities> {
        InstructionSet::best().run(Evolution { graph: self, channel, tables, iterations, enough })
    }

    pub(crate) fn densities(
        &self,
        channel: &Channel,
        tables: &FixedTables,
        iterations: usize,
    ) -> Vec<Densities> {
        let densities = |iteration: IterationDensities| {
            let IterationDensities { check_to_variable, variable_to_check, error_probability } =
                iteration;
            let labelled = check_to_variable.into_iter().flat_map(|class| (0..=u8::MAX).zip(class));
            let check = Channel::collect(variable_to_check.len(), labelled);
            Densities { check, variable: Channel::new(variable_to_check), error_probability }
        };
        let history = self.evolve(channel, tables, iterations, f64::NEG_INFINITY);
        history.into_iter().map(densities).collect()
    }
}

/// Evolution as a `Job`, to be compiled for wide vectors. Sums keep one order on every processor.
struct Evolution<'a> {
    graph: &'a Protograph,
    channel: &'a Channel,
    tables: &'a FixedTables,
    iterations: usize,
    enough: f64,
}

struct Edge<'a> {
    column: usize,
    class: usize,
    /// The values of the table that added the check's last message to the posterior.
    values: &'a [u8],
    c2v: Vec<Outcome>,
}

impl Job for Evolution<'_> {
    type Output = Vec<IterationDensities>;

    #[inline(always)]
    fn run<L: Lanes>(self) -> Vec<IterationDensities> {
        let Self { graph, channel, tables, iterations, enough } = self;
        let magnitudes = tables.thresholds.len() + 1;
        let edges = graph.rows().flat_map(|row| {
            let class = tables.class(row.len());
            row.iter().map(move |&column| Edge { column, class, values: &[], c2v: Vec::new() })
        });
        let mut edges = edges.collect_vec();
        let zero = SumDensity::zero(REACH * usize::from(tables.largest_entry().max(1)));
        let received = zero.with(channel.outcomes(), &tables.channel_values);
        let starts = graph.columns.iter().map(|column| column.start(&received)).collect_vec();
        let mut history: Vec<IterationDensities> = Vec::new();
        while history.len() < iterations
            && history.last().is_none_or(|last| last.error_probability > enough)
        {
            let phase = &tables.phases[tables.phase(history.len())];
            // A posterior less one edge's message is the sum of the edges before, and of those
            // after.
            let mut after = Vec::new();
            let mut sums = vec![zero.clone(); graph.columns.len()];
            for edge in edges.iter().rev() {
                let next = sums[edge.column].with(&edge.c2v, edge.values);
                after.push(std::mem::replace(&mut sums[edge.column], next));
            }
            sums.clone_from(&starts);
            let mut round = IterationDensities {
                check_to_variable: vec![vec![Outcome::default(); magnitudes]; tables.classes()],
                variable_to_check: vec![Outcome::default(); magnitudes],
                error_probability: 0.0,
            };
            let mut rest = &mut edges[..];
            for layer in &graph.layers {
                let own;
                (own, rest) = rest.split_at_mut(layer.iter().map(Vec::len).sum());
                let mut tails = Vec::new();
                let mut passed: Vec<Option<SumDensity>> = vec![None; sums.len()];
                for (index, edge) in own.iter().enumerate() {
                    let before = passed[edge.column].as_ref().unwrap_or(&sums[edge.column]);
                    let after = after.pop().expect("each edge has one");
                    tails.push(before.tails_with(&after, &tables.thresholds));
                    // The layer's later edges still see this one's old message.
                    if own[index + 1..].iter().any(|later| later.column == edge.column) {
                        passed[edge.column] = Some(before.with(&edge.c2v, edge.values));
                    }
                }
                let mut first = 0;
                for row in layer {
                    let span = first..first + row.len();
                    first = span.end;
                    for (edge, c2v) in own[span.clone()].iter_mut().zip(minima(&tails[span])) {
                        edge.values = &phase.values[edge.class];
                        sums[edge.column] = sums[edge.column].with(&c2v, edge.values);
                        add(&mut round.check_to_variable[edge.class], &c2v);
                        edge.c2v = c2v;
                    }
                }
                tails
                    .iter()
                    .for_each(|tails| add(&mut round.variable_to_check, &differences(tails)));
            }
            let weights = graph.columns.iter().map(|column| column.weight);
            let errors = sums.iter().map(SumDensity::error_probability);
            let errors = errors.zip(weights.clone()).map(|(errors, share)| share * errors);
            round.error_probability = errors.sum::<f64>() / weights.sum::<f64>();
            history.push(round);
        }
        history
    }
}

impl Column {
    /// Returns the density of the column's first posteriors, from that of a bit that was sent.
    fn start(&self, received: &SumDensity) -> SumDensity {
        let (mut shares, reach) = (received.0.clone(), received.reach());
        shares.iter_mut().for_each(|share| *share *= self.sent);
        shares[reach] += (1.0 - self.sent - self.known).max(0.0);
        shares[2 * reach] += self.known;
        SumDensity(shares)
    }
}

fn add(totals: &mut [Outcome], terms: &[Outcome]) {
    totals.iter_mut().zip(terms).for_each(|(total, &term)| *total += term);
}

/// Turns the probabilities of each magnitude or more into those of each magnitude.
fn differences(tails: &[Outcome]) -> Vec<Outcome> {
    let above = tails[1..].iter().copied().chain([Outcome::default()]);
    let difference = |(tail, above): (&Outcome, Outcome)| Outcome {
        right: (tail.right - above.right).max(0.0),
        wrong: (tail.wrong - above.wrong).max(0.0),
    };
    tails.iter().zip(above).map(difference).collect()
}

/// Returns, for each of a check's inputs, the density of the minimum of the others.
fn minima(tails: &[Vec<Outcome>]) -> Vec<Vec<Outcome>> {
    let mut others = vec![vec![Outcome::SURE; tails[0].len()]; tails.len()];
    for magnitude in 0..tails[0].len() {
        let (mut before, mut after) = (Outcome::SURE, Outcome::SURE);
        for (up, down) in (0..tails.len()).zip((0..tails.len()).rev()) {
            others[up][magnitude] = others[up][magnitude].parity(before);
            others[down][magnitude] = others[down][magnitude].parity(after);
            before = before.parity(tails[up][magnitude]);
            after = after.parity(tails[down][magnitude]);
        }
    }
    others.iter().map(|tails| differences(tails)).collect()
}

impl SumDensity {
    /// Adds a message, and flushes what is negligible to zero. An empty `message` is the integer 0.
    #[inline(always)]
    fn with(&self, message: &[Outcome], values: &[u8]) -> Self {
        if message.is_empty() {
            return self.clone();
        }
        let mut sum = self.plus(message, values, NEGLIGIBLE);
        sum.0.iter_mut().for_each(|share| *share = if *share > NEGLIGIBLE { *share } else { 0.0 });
        sum
    }

    /// Returns the probabilities that this sum plus `other` has each magnitude or more.
    #[inline(always)]
    fn tails_with(&self, other: &Self, thresholds: &[u8]) -> Vec<Outcome> {
        let (length, margin) = (self.0.len(), self.reach() / REACH);
        // Entry i is the probability that `other` is at most reach + margin - i.
        let mut at_most = vec![0.0; length + 2 * margin];
        let mut total = 0.0;
        for (entry, share) in at_most[margin..margin + length].iter_mut().rev().zip(&other.0) {
            total += share;
            *entry = total;
        }
        at_most[..margin].fill(total);
        // Dividing by the whole keeps rounding errors from doubling at each check.
        let whole = total * self.0.iter().sum::<f64>();
        let mut tails = Vec::with_capacity(thresholds.len() + 1);
        let wrong = (dot(&self.0, &at_most[margin..]) + dot(&self.0, &at_most[margin + 1..])) / 2.0;
        tails.push(Outcome { right: 1.0 - wrong / whole, wrong: wrong / whole });
        for &threshold in thresholds {
            let threshold = usize::from(threshold);
            tails.push(Outcome {
                right: (1.0 - dot(&self.0, &at_most[margin + 1 - threshold..]) / whole).max(0.0),
                wrong: dot(&self.0, &at_most[margin + threshold..]) / whole,
            });
        }
        tails
    }
}

/// Returns the dot product over the length of `first`, from eight running sums.
#[inline(always)]
fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) =
        (first.as_chunks::<8>(), second[..first.len()].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
