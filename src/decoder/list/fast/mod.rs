//! List decoding on a block of frames at once.
//!
//! Paths never copy messages. Each level of the tree keeps pointers to the paths that wrote it.

mod kernel;
mod leaves;
mod metrics;
mod pointers;

use std::marker::PhantomData;

use super::ListDesign;
use crate::channel::Role;
use crate::code::{PolarCode, Span};
use crate::decoder::shared::polar::fast::{Step, checked_block, plan, relabelled};
use crate::engine::{Block, BlockDecoder, DecodedBlock, Quantized, Reals, Rule};
use crate::quantize::Method;
use crate::simd::{Bytes, Lanes, Table};
use kernel::ListKernel;
use metrics::Metrics;
use pointers::PathPointers;

pub(super) struct ListEngine<'a> {
    design: &'a ListDesign,
    method: Method,
    steps: Vec<Step<'a>>,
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
        let decoded = match (block, method) {
            (Block::Messages(channel), _) => {
                follow(&Quantized::<L>(PhantomData), design, steps, channel, messages)
            }
            (Block::Llrs(channel), Method::Float { rule }) => {
                follow(rule, design, steps, channel, llrs)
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
    design: &ListDesign,
    steps: &[Step],
    channel: &[K::Messages],
    memory: &mut Vec<K::Messages>,
) -> DecodedBlock {
    let (code, size) = (&design.tree.code, design.list.size);
    let length = code.layout().length;
    memory.resize(size * code.window.map_or(code.n, |window| 3 * window), K::ZERO);
    if code.window.is_some() {
        memory[2 * length * size..].chunks_mut(size).zip(channel).for_each(|(row, &y)| row.fill(y));
    }
    let unchanged = PathPointers::unchanged(size);
    let mut paths = Paths {
        kernel,
        size,
        channel,
        memory,
        codewords: vec![0; code.n * size],
        pointers: vec![unchanged.clone(); length.ilog2() as usize + 1],
        metrics: Metrics::new(size, K::worst_metric(design.list.worst_metric())),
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
            Step::DecideSum(span, ref values) => {
                // Only a list of one has such a leaf.
                let messages = &paths.memory[span.length..2 * span.length];
                paths.codewords[span.range()].fill(kernel.decide_sum(values, messages));
            }
            Step::UpdateMetrics(leaf, ref increments) => paths.update_metrics(leaf, increments),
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
    metrics: Metrics<K>,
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
    fn join(&mut self, window: Span, role: Role, labels: &Option<Box<[Table; 2]>>, rule: &Rule) {
        let (kernel, size) = (self.kernel, self.size);
        let (root, buffer) = self.memory[window.length * size..].split_at_mut(window.length * size);
        let mut row = vec![K::ZERO; size];
        for (i, position) in window.range().enumerate() {
            let b = relabelled(kernel, labels, 1, &self.channel[position + window.length]);
            row.copy_from_slice(&buffer[i * size..][..size]);
            for path in 0..size {
                let a = inherited::<K>(&row, &self.pointers[level(window)], path);
                let a = relabelled(kernel, labels, 0, &a);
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

    /// Returns the first path of least metric, among those that pass the CRC if any does.
    #[inline(always)]
    fn best(&self, code: &PolarCode) -> DecodedBlock {
        let result = |path: usize| {
            checked_block(code, self.codewords[path..].iter().step_by(self.size).copied().collect())
        };
        let (mut best, mut least) = (result(0), self.metrics.by_path[0]);
        for (path, metric) in self.metrics.by_path.iter().enumerate().skip(1) {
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
