//! List decoding on a block of frames at once.
//!
//! Paths never copy messages. Each level of the tree keeps pointers to the paths that wrote it.

mod kernel;
mod pointers;

use std::marker::PhantomData;

use super::ListDesign;
use crate::channel::Role;
use crate::code::{PolarCode, Span};
use crate::decoder::shared::polar::LeafKind;
use crate::decoder::shared::polar::fast::{Step, checked_block, plan};
use crate::engine::{Block, BlockDecoder, DecodedBlock, Quantized, Reals, Rule};
use crate::quantize::Method;
use crate::simd::{Bytes, Lanes, Table};
use kernel::ListKernel;
use pointers::{PathNumber, PathPointers, path_number};

pub(super) struct ListEngine<'a> {
    design: &'a ListDesign,
    method: Method,
    steps: Vec<Step>,
    /// The working memory. A design uses either `messages` or `llrs`.
    messages: Vec<Bytes>,
    llrs: Vec<Reals>,
}

impl<'a> ListEngine<'a> {
    pub(super) fn new(design: &'a ListDesign, method: Method) -> Self {
        let steps = plan(&design.tree, &design.pruned(), &design.list.increments, method);
        Self { design, method, steps, messages: Vec::new(), llrs: Vec::new() }
    }
}

impl BlockDecoder for ListEngine<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, _: u32) -> (DecodedBlock, u64) {
        let Self { design, method, steps, messages, llrs } = self;
        let (code, size) = (&design.tree.code, design.list.size);
        let decoded = match (block, method) {
            (Block::Messages(channel), _) => {
                follow(&Quantized::<L>(PhantomData), code, size, steps, channel, messages)
            }
            (Block::Llrs(channel), Method::Float { rule }) => {
                follow(rule, code, size, steps, channel, llrs)
            }
            _ => unreachable!("a block is made for its design"),
        };
        (decoded, 0)
    }
}

/// Runs the schedule with any kernel.
#[inline(always)]
fn follow<K: ListKernel>(
    kernel: &K,
    code: &PolarCode,
    size: usize,
    steps: &[Step],
    channel: &[K::Messages],
    memory: &mut Vec<K::Messages>,
) -> DecodedBlock {
    let length = code.layout().length;
    memory.resize(size * code.window.map_or(code.n, |window| 3 * window), K::ZERO);
    if code.window.is_some() {
        memory[2 * length * size..].chunks_mut(size).zip(channel).for_each(|(row, &y)| row.fill(y));
    }
    let mut metrics = vec![K::WORST; size];
    metrics[0] = K::ZERO;
    let unchanged = PathPointers::unchanged(size);
    let mut paths = Paths {
        kernel,
        size,
        channel,
        memory,
        codewords: vec![0; code.n * size],
        pointers: vec![unchanged.clone(); length.ilog2() as usize + 1],
        metrics,
        network: sorting_network(2 * size),
    };
    let (top, mut windows) = (length.ilog2() as usize, Vec::new());
    for step in steps {
        match *step {
            Step::Join { window, role, ref labels, ref rule } => {
                paths.join(window, role, labels, rule);
                if role == Role::Variable {
                    windows.push(std::mem::replace(&mut paths.pointers[top], unchanged.clone()));
                }
            }
            Step::TakeBuffer => paths.memory.copy_within(2 * length * size.., length * size),
            Step::Descend(span, ref rule) => {
                paths.descend(span, rule);
                paths.pointers[level(span)].clone_from(&unchanged);
            }
            Step::Decide(span) => paths.decide(span),
            Step::UpdateMetrics(span, kind, ref increments) => {
                paths.update_metrics(span, kind, increments)
            }
            Step::Combine(span) => {
                let (first, second) =
                    paths.codewords[rows(span, size)].split_at_mut(span.length / 2 * size);
                paths.pointers[level(span) - 1].inherit(first);
                first.iter_mut().zip(second).for_each(|(a, b)| *a ^= *b);
            }
        }
    }
    windows.push(paths.pointers[top].clone());
    PathPointers::trace_back(&windows, &mut paths.codewords);
    paths.best(code)
}

fn level(span: Span) -> usize {
    span.length.ilog2() as usize
}

fn rows(span: Span, size: usize) -> std::ops::Range<usize> {
    span.offset * size..span.range().end * size
}

/// The state of all paths. Messages and bits are stored by position, and then by path.
struct Paths<'a, K: ListKernel> {
    kernel: &'a K,
    size: usize,
    channel: &'a [K::Messages],
    /// A span of length s has the positions `s..2 * s`. A window's are followed by the buffer's.
    memory: &'a mut [K::Messages],
    codewords: Vec<u64>,
    /// The ancestors of the present paths at the time that each level's messages were written.
    pointers: Vec<PathPointers>,
    metrics: Vec<K::Messages>,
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

/// Returns what `path` sees of `row`, which has a message for each of its possible ancestors.
#[inline(always)]
fn inherited<K: ListKernel>(
    row: &[K::Messages],
    pointers: &PathPointers,
    path: usize,
) -> K::Messages {
    let mut messages = K::ZERO;
    for (ancestor, frames) in pointers.ancestors(path) {
        messages = K::choose(frames, &row[ancestor], &messages);
    }
    messages
}

impl<K: ListKernel> Paths<'_, K> {
    #[inline(always)]
    fn join(&mut self, window: Span, role: Role, labels: &[Table; 2], rule: &Rule) {
        let (kernel, size) = (self.kernel, self.size);
        let (root, buffer) = self.memory[window.length * size..].split_at_mut(window.length * size);
        let mut row = vec![K::ZERO; size];
        for (i, position) in window.range().enumerate() {
            let b = kernel.relabel(&labels[1], &self.channel[position + window.length]);
            row.copy_from_slice(&buffer[i * size..][..size]);
            for path in 0..size {
                let a = inherited::<K>(&row, &self.pointers[level(window)], path);
                let a = kernel.relabel(&labels[0], &a);
                let (at, sums) = (i * size + path, self.codewords[position * size + path]);
                match role {
                    Role::Check => root[at] = kernel.check(rule, &a, &b),
                    Role::Variable => buffer[at] = kernel.variable(rule, &a, &b, sums),
                }
            }
        }
    }

    #[inline(always)]
    fn descend(&mut self, span: Span, rule: &Rule) {
        let (kernel, size, length) = (self.kernel, self.size, span.length);
        let (below, parent) = self.memory.split_at_mut(2 * length * size);
        let (is_first, pointers) =
            (2 * length == self.channel.len(), &self.pointers[level(span) + 1]);
        for (i, outputs) in below[length * size..].chunks_mut(size).enumerate() {
            let (first, second) = (i * size, (i + length) * size);
            for (path, output) in outputs.iter_mut().enumerate() {
                let (a, b) = if is_first {
                    (self.channel[i], self.channel[i + length])
                } else if span.role() == Role::Check {
                    // No path has split since the parent was written.
                    (parent[first + path], parent[second + path])
                } else {
                    let a = inherited::<K>(&parent[first..], pointers, path);
                    (a, inherited::<K>(&parent[second..], pointers, path))
                };
                *output = match span.role() {
                    Role::Check => kernel.check(rule, &a, &b),
                    Role::Variable => {
                        let sums = self.codewords[(span.offset - length) * size + first + path];
                        kernel.variable(rule, &a, &b, sums)
                    }
                };
            }
        }
    }

    #[inline(always)]
    fn decide(&mut self, span: Span) {
        for (at, bits) in self.codewords[rows(span, self.size)].iter_mut().enumerate() {
            *bits = self.kernel.decide(match span.length == self.channel.len() {
                true => &self.channel[at / self.size],
                false => &self.memory[span.length * self.size + at],
            });
        }
    }

    #[inline(always)]
    fn update_metrics(&mut self, span: Span, kind: LeafKind, increments: &[Table; 2]) {
        let size = self.size;
        let (mut since, mut history) = (PathPointers::unchanged(size), Vec::new());
        let (mut costs, mut signs) = (vec![[K::ZERO; 2]; size], vec![0; size]);
        for (i, position) in span.range().enumerate() {
            let row = &self.memory[(span.length + i) * size..];
            for (path, [first, second]) in costs.iter_mut().enumerate() {
                let messages =
                    if history.is_empty() { row[path] } else { inherited::<K>(row, &since, path) };
                let [agree, disagree] = self.kernel.costs(increments, &messages);
                signs[path] = self.kernel.decide(&messages);
                (*first, *second) = match kind {
                    LeafKind::Rate1WithSplits => (agree, disagree),
                    _ => (
                        K::add(first, &K::choose(signs[path], &disagree, &agree)),
                        K::add(second, &K::choose(signs[path], &agree, &disagree)),
                    ),
                };
            }
            let is_last = i + 1 == span.length;
            if kind == LeafKind::Rate1WithSplits || (kind == LeafKind::Repetition && is_last) {
                let (change, seconds) = self.split(&costs);
                change.inherit(&mut signs);
                let decided = if kind == LeafKind::Rate1WithSplits { position } else { span.offset }
                    ..position + 1;
                for row in self.codewords[decided.start * size..decided.end * size].chunks_mut(size)
                {
                    for path in 0..size {
                        row[path] = seconds[path]
                            ^ if kind == LeafKind::Rate1WithSplits { signs[path] } else { 0 };
                    }
                }
                since = change.through(&since);
                history.push(change);
            }
        }
        if kind == LeafKind::Rate0WithMetrics {
            self.normalize();
            for (metric, costs) in self.metrics.iter_mut().zip(&costs) {
                *metric = K::add(metric, &costs[0]);
            }
            return;
        }
        PathPointers::trace_back(&history, &mut self.codewords[rows(span, size)]);
        for pointers in &mut self.pointers[level(span)..] {
            *pointers = since.through(pointers);
        }
    }

    #[inline(always)]
    fn normalize(&mut self) {
        let mut least = self.metrics[0];
        for metric in &self.metrics[1..] {
            least = K::choose(K::less(metric, &least), metric, &least);
        }
        for metric in &mut self.metrics {
            *metric = K::subtract(metric, &least);
        }
    }

    /// Splits each path in two, and keeps the better half of the candidates.
    ///
    /// It returns where each survivor comes from, and the frames in which it is a second candidate.
    #[inline(always)]
    fn split(&mut self, costs: &[[K::Messages; 2]]) -> (PathPointers, Vec<u64>) {
        self.normalize();
        let mut candidates = Vec::with_capacity(2 * self.size);
        for (side, is_second) in [0, u64::MAX].into_iter().enumerate() {
            for (path, (metric, costs)) in self.metrics.iter().zip(costs).enumerate() {
                let metric = K::add(metric, &costs[side]);
                candidates.push(Candidate { metric, path: path_number(path), is_second });
            }
        }
        for &(low, high) in &self.network {
            let [a, b] =
                candidates.get_disjoint_mut([low, high]).expect("a comparator has two ends");
            order::<K>(a, b);
        }
        candidates.truncate(self.size);
        self.metrics.iter_mut().zip(&candidates).for_each(|(metric, kept)| *metric = kept.metric);
        let seconds = candidates.iter().map(|kept| kept.is_second).collect();
        (PathPointers::of(candidates.iter().map(|kept| kept.path)), seconds)
    }

    /// Returns the first path of least metric, among those that pass the CRC if any does.
    #[inline(always)]
    fn best(&self, code: &PolarCode) -> DecodedBlock {
        let result = |path: usize| {
            checked_block(code, self.codewords[path..].iter().step_by(self.size).copied().collect())
        };
        let (mut best, mut least) = (result(0), self.metrics[0]);
        for (path, metric) in self.metrics.iter().enumerate().skip(1) {
            let rival = result(path);
            let differs = rival.checks_hold ^ best.checks_hold;
            let wins = differs & rival.checks_hold | !differs & K::less(metric, &least);
            for (kept, bits) in best.message.iter_mut().zip(rival.message) {
                *kept ^= (*kept ^ bits) & wins;
            }
            best.checks_hold |= rival.checks_hold;
            least = K::choose(wins, metric, &least);
        }
        best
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
