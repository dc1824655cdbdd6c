//! The path metrics of a block of frames, and the sorting of their candidates.

use super::kernel::ListKernel;
use super::pointers::{PathNumber, PathPointers, path_number};

pub(super) struct Metrics<K: ListKernel> {
    pub by_path: Vec<K::Messages>,
    /// The metric at which sums saturate.
    worst: K::Messages,
    network: Vec<(usize, usize)>,
}

/// One of the two ways in which a path may continue.
#[derive(Clone, Copy)]
struct Candidate<M> {
    metric: M,
    path: PathNumber,
    /// The frames in which it is the second of its path's two.
    is_second: u64,
}

impl<K: ListKernel> Metrics<K> {
    /// Starts a frame with one path, whose copies fill the list at the `worst` metric.
    pub(super) fn new(size: usize, worst: K::Messages) -> Self {
        let mut by_path = vec![worst; size];
        by_path[0] = K::ZERO;
        Self { by_path, worst, network: sorting_network(2 * size) }
    }

    #[inline(always)]
    fn normalize(&mut self) {
        let mut least = self.by_path[0];
        for metric in &self.by_path[1..] {
            least = K::min(metric, &least);
        }
        for metric in &mut self.by_path {
            *metric = K::subtract(metric, &least);
        }
    }

    /// Adds a cost to each path, without a split.
    #[inline(always)]
    pub(super) fn add<'a>(&'a mut self, costs: impl Iterator<Item = &'a K::Messages>) {
        self.normalize();
        for (metric, cost) in self.by_path.iter_mut().zip(costs) {
            *metric = K::min(&K::add(metric, cost), &self.worst);
        }
    }

    /// Splits each path in two, and keeps the better half of the candidates.
    ///
    /// It returns where each survivor comes from, and the frames in which it is a second candidate.
    #[inline(always)]
    pub(super) fn split(&mut self, costs: &[[K::Messages; 2]]) -> (PathPointers, Vec<u64>) {
        self.normalize();
        let mut candidates = Vec::with_capacity(2 * costs.len());
        for (side, is_second) in [0, u64::MAX].into_iter().enumerate() {
            for (path, (metric, costs)) in self.by_path.iter().zip(costs).enumerate() {
                let metric = K::min(&K::add(metric, &costs[side]), &self.worst);
                candidates.push(Candidate { metric, path: path_number(path), is_second });
            }
        }
        for &(low, high) in &self.network {
            let [a, b] =
                candidates.get_disjoint_mut([low, high]).expect("a comparator has two ends");
            order::<K>(a, b);
        }
        candidates.truncate(costs.len());
        self.by_path.iter_mut().zip(&candidates).for_each(|(metric, kept)| *metric = kept.metric);
        let seconds = candidates.iter().map(|kept| kept.is_second).collect();
        (PathPointers::of(candidates.iter().map(|kept| kept.path)), seconds)
    }
}

/// Leaves each frame's better candidate in `a`. Ties go to first candidates, and then to lower
/// paths.
#[inline(always)]
fn order<K: ListKernel>(a: &mut Candidate<K::Messages>, b: &mut Candidate<K::Messages>) {
    let mut is_later = 0;
    for (a, b) in a.path.into_iter().zip(b.path) {
        is_later = a & !b | !(a ^ b) & is_later;
    }
    is_later = a.is_second & !b.is_second | !(a.is_second ^ b.is_second) & is_later;
    let swaps = K::less(&b.metric, &a.metric) | is_later & !K::less(&a.metric, &b.metric);
    (a.metric, b.metric) =
        (K::choose(swaps, &b.metric, &a.metric), K::choose(swaps, &a.metric, &b.metric));
    let swap = |a: &mut u64, b: &mut u64| {
        let change = (*a ^ *b) & swaps;
        (*a, *b) = (*a ^ change, *b ^ change);
    };
    swap(&mut a.is_second, &mut b.is_second);
    a.path.iter_mut().zip(&mut b.path).for_each(|(a, b)| swap(a, b));
}

/// Lists the comparators of Batcher's odd-even merge sort.
fn sorting_network(items: usize) -> Vec<(usize, usize)> {
    let mut comparators = Vec::new();
    for run in (0..items.next_power_of_two().ilog2()).map(|level| 1 << level) {
        for gap in (0..=usize::ilog2(run)).rev().map(|level| 1 << level) {
            let is_compared = |&low: &usize| {
                (low / gap % 2 == 1) == (gap < run) && low / (2 * run) == (low + gap) / (2 * run)
            };
            comparators.extend((0..items - gap).filter(is_compared).map(|low| (low, low + gap)));
        }
    }
    comparators
}
