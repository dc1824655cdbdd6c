//! Designs what each magnitude at a leaf adds to a path metric.

use itertools::Itertools;

use super::{Alignment, ListSpec};
use crate::channel::{Channel, Outcome};
use crate::decoder::list::IncrementRule;
use crate::decoder::list::tables::{INCREMENT_BITS, LARGEST_INCREMENT, MAX_METRIC_BITS};
use crate::decoder::shared::polar::Leaf;
use crate::quantize::{Alphabet, Method, Widths};

/// The number of steps of a path metric in each unit of LLR, unless the leaves are fast ones.
const STEPS_PER_LLR: f64 = 4.0;

/// The number of tables among which leaves may choose. More gain nothing.
const CLASSES: usize = 4;
const LEAST_METRIC_BITS: usize = 4;
/// Wired increments reach at least this LLR.
const LEAST_RANGE_LLR: f64 = 10.0;

/// Each leaf's labels, and each label's increments.
type Translation = (Vec<Vec<u8>>, Vec<[u8; 2]>);

/// Designs the increments of the `leaves` that update path metrics, which have these `densities`.
pub(super) fn design(
    spec: ListSpec,
    method: Method,
    has_classes: bool,
    leaves: &[&Leaf],
    densities: &[Channel],
) -> Translation {
    match (method, spec.alignment) {
        (Method::MinSum { widths }, _) => min_sum(widths.magnitudes(), densities.len()),
        _ if densities.is_empty() => (Vec::new(), Vec::new()),
        (Method::Ib { nodes, .. }, Alignment::Labels(labels)) => {
            aligned(leaves, densities, nodes.objective.with(labels / 2), spec.rule)
        }
        (Method::Ib { widths, .. }, Alignment::Wired) => match spec.rule {
            IncrementRule::Exact => Wired { leaves, densities }.exact(),
            _ => {
                Wired { leaves, densities }.approximate(flip_bits(widths, has_classes), has_classes)
            }
        },
        _ => separate(densities, spec.rule),
    }
}

/// Returns the width of what a flip costs with wired tables. Classes differ by less than the unit
/// of a single table, so they need a finer one.
fn flip_bits(widths: Widths, has_classes: bool) -> usize {
    (widths.bits + usize::from(has_classes)).min(INCREMENT_BITS)
}

/// Returns the width of a path metric for fast leaves. Any narrower one loses frames to saturation.
pub(super) fn metric_bits(method: Method, has_classes: bool) -> Option<usize> {
    let widths = method.widths()?;
    let term_bits = if has_classes { widths.bits } else { widths.bits - 1 };
    Some((term_bits + 2).clamp(LEAST_METRIC_BITS, MAX_METRIC_BITS))
}

fn increments(llr: f64, rule: IncrementRule) -> [u8; 2] {
    let steps = |llr: f64| (llr * STEPS_PER_LLR).round() as u8;
    let agree = if rule == IncrementRule::Exact { steps(libm::log1p(libm::exp(-llr))) } else { 0 };
    [agree, agree.saturating_add(steps(llr)).min(LARGEST_INCREMENT)]
}

/// Makes min-sum's increments, in which a bit that disagrees costs its magnitude.
fn min_sum(magnitudes: usize, leaves: usize) -> Translation {
    let shift = magnitudes.ilog2().saturating_sub(INCREMENT_BITS as u32);
    let labels = (0..=u8::MAX).take(magnitudes).map(|magnitude| magnitude >> shift).collect_vec();
    (vec![labels; leaves], (0..=u8::MAX).take(magnitudes >> shift).map(|cost| [0, cost]).collect())
}

/// The leaves of a tree with wired nodes, whose increments are wired in as well.
struct Wired<'a> {
    leaves: &'a [&'a Leaf],
    densities: &'a [Channel],
}

impl Wired<'_> {
    /// Returns the density of the messages at some leaves together.
    fn pooled(&self, members: &[usize]) -> Channel {
        let outcomes = |&at: &usize| (0..).zip(weighted(self.leaves[at], &self.densities[at]));
        Channel::collect(self.densities[0].magnitudes(), members.iter().flat_map(outcomes))
    }

    /// Gives each class of leaves the table that `increments` makes for it.
    fn tables(
        &self,
        classes: &[&[usize]],
        increments: impl Fn(&[usize]) -> Vec<[u8; 2]>,
    ) -> Translation {
        let (mut labels, mut pairs) = (vec![Vec::new(); self.leaves.len()], Vec::new());
        for members in classes.iter().filter(|members| !members.is_empty()) {
            let table = increments(members);
            let own =
                (pairs.len()..pairs.len() + table.len()).map(|label| label as u8).collect_vec();
            members.iter().for_each(|&at| labels[at].clone_from(&own));
            pairs.extend(table);
        }
        (labels, pairs)
    }

    fn exact(&self) -> Translation {
        let exact = |llr| increments(llr, IncrementRule::Exact);
        let all = (0..self.leaves.len()).collect_vec();
        self.tables(&[&all], |all| self.pooled(all).llrs().into_iter().map(exact).collect())
    }

    /// Gives the fast leaves one table. Those that add up their increments get the same, or else
    /// one of a few, by how reliable they are. A flip costs less than 2^`bits`.
    fn approximate(&self, bits: usize, has_classes: bool) -> Translation {
        let (fast, mut summed): (Vec<_>, Vec<_>) =
            (0..self.leaves.len()).partition(|&at| self.leaves[at].kind.is_fast());
        let reliability =
            |at: usize| self.densities[at].llrs()[self.densities[at].magnitudes() / 2];
        summed.sort_by(|&a, &b| reliability(a).total_cmp(&reliability(b)));
        let class_size = summed.len().div_ceil(if has_classes { CLASSES } else { 1 });
        let classes = summed.chunks(class_size.max(1)).chain([&fast[..]]).collect_vec();

        // Frozen bits come after many f nodes, whose minimum rule would bias the unit.
        let typical = if fast.is_empty() { &summed } else { &fast };
        let largest = (1 << bits) - 1;
        let unit = best_unit(&self.pooled(typical), largest);
        self.tables(&classes, |members| {
            // Sums take an adder in every lane, so their terms have a bit less.
            let most = if self.leaves[members[0]].kind.is_fast() { largest } else { largest / 2 };
            let llrs = self.pooled(if has_classes { members } else { typical }).llrs();
            llrs.into_iter().map(|llr| [0, ((llr / unit).round() as u8).min(most)]).collect()
        })
    }
}

/// Lists the outcomes of a leaf's messages, counted once for each of its bits.
fn weighted(leaf: &Leaf, density: &Channel) -> impl Iterator<Item = Outcome> {
    density.outcomes().iter().map(|outcome| outcome.scaled(leaf.length as f64))
}

/// Returns the unit in which integers up to `largest` fit the LLRs best. An LLR counts as much as
/// its magnitude is in doubt.
fn best_unit(channel: &Channel, largest: u8) -> f64 {
    let llrs = channel.llrs();
    let rounded = |unit: f64| llrs.iter().map(move |llr| ((llr / unit).round() as u8).min(largest));
    let misfit = |unit: f64| {
        let errors = rounded(unit).zip(&llrs).map(|(value, llr)| f64::from(value) * unit - llr);
        let weights = channel.outcomes().iter().map(|outcome| outcome.bhattacharyya());
        errors.zip(weights).map(|(error, weight)| weight * error * error).sum::<f64>()
    };
    let finest = llrs[llrs.len() - 1].min(LEAST_RANGE_LLR) / f64::from(largest);
    let units = (0..64).map(|notch| finest * (1.0 + f64::from(notch) / 48.0));
    units.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).expect("there are units")
}

/// Gives each leaf the increments of its own LLRs. Those that round alike are stored once.
fn separate(densities: &[Channel], rule: IncrementRule) -> Translation {
    let rounded = |density: &Channel| {
        density.llrs().into_iter().map(|llr| increments(llr, rule)).collect_vec()
    };
    let tables = densities.iter().map(rounded).collect_vec();
    let distinct = tables.iter().flatten().copied().sorted().dedup().collect_vec();
    let label = |pair: &[u8; 2]| distinct.partition_point(|other| other < pair) as u8;
    (tables.iter().map(|table| table.iter().map(label).collect()).collect(), distinct)
}

/// Applies Shah's message alignment, which is one quantizer over the messages of all leaves.
fn aligned(
    leaves: &[&Leaf],
    densities: &[Channel],
    alphabet: Alphabet,
    rule: IncrementRule,
) -> Translation {
    let keyed = leaves.iter().zip(densities);
    let keyed =
        keyed.flat_map(|(leaf, density)| density.llrs().into_iter().zip(weighted(leaf, density)));
    let keyed: Vec<(f64, Outcome)> = keyed.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect();
    let labels = alphabet.labels_by_key(&keyed);
    let label = |llr: f64| labels[keyed.partition_point(|key| key.0 < llr)];
    let tables = densities.iter().map(|density| density.llrs().into_iter().map(label).collect());
    let pooled = labels.iter().copied().zip(keyed.iter().map(|key| key.1));
    let llrs = Channel::collect(alphabet.magnitudes, pooled).llrs();
    (tables.collect(), llrs.into_iter().map(|llr| increments(llr, rule)).collect())
}
