//! The layered schedule on many frames at once.

mod kernel;

use std::marker::PhantomData;

use itertools::Itertools;

use super::LayeredDesign;
use crate::decoder::shared::ldpc::fast::{FloatNodes, Group, Results, passes};
use crate::engine::{Block, BlockDecoder, DecodedBlock};
use crate::quantize::{FloatRule, Method};
use crate::simd::{Bytes, Lanes, Words};
use kernel::{LayerKernel, QuantizedLayers, Rules, Sums};

pub(super) struct LayeredEngine<'a> {
    design: &'a LayeredDesign,
    groups: Vec<RowGroup>,
    kernels: Kernels<'a>,
}

/// Rows that follow one another.
struct RowGroup {
    rows: Vec<usize>,
    /// Whether the rows share columns, yet must all read the posteriors as they were before the
    /// first.
    needs_snapshot: bool,
}

enum Kernels<'a> {
    Narrow(Rules<'a>, Memory<Bytes, Bytes>),
    Wide(Rules<'a>, Memory<Words, Bytes>),
    Float(FloatRule, Memory<Group, Group>),
}

struct Memory<P, A> {
    posteriors: Vec<P>,
    snapshot: Vec<P>,
    /// The check messages, in the order of their use.
    check_to_variable: Vec<A>,
}

impl<P, A> Default for Memory<P, A> {
    fn default() -> Self {
        Self { posteriors: Vec::new(), snapshot: Vec::new(), check_to_variable: Vec::new() }
    }
}

impl<'a> LayeredEngine<'a> {
    pub(super) fn new(design: &'a LayeredDesign, method: Method) -> Self {
        let matrix = &design.code.arranged().matrix;
        let largest = |degrees: Vec<(usize, usize)>| degrees[degrees.len() - 1].0;
        let kernels = match (method, &design.tables) {
            (Method::Float { rule }, _) => Kernels::Float(rule, Memory::default()),
            (_, Some(tables)) => {
                let rules = Rules::new(tables, largest(matrix.check_degrees()));
                if tables.largest_posterior(largest(matrix.variable_degrees())) <= 127 {
                    Kernels::Narrow(rules, Memory::default())
                } else {
                    Kernels::Wide(rules, Memory::default())
                }
            }
            _ => unreachable!("a quantized design has tables"),
        };
        let mut groups: Vec<RowGroup> = Vec::new();
        for rows in design.groups() {
            let needs_snapshot = !rows.clone().flat_map(|row| &matrix.checks[row]).all_unique();
            match groups.last_mut().filter(|group| !group.needs_snapshot && !needs_snapshot) {
                Some(group) => group.rows.extend(rows),
                None => groups.push(RowGroup { rows: rows.collect(), needs_snapshot }),
            }
        }
        Self { design, groups, kernels }
    }
}

impl BlockDecoder for LayeredEngine<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, max_unfinished: u32) -> (DecodedBlock, u64) {
        let Self { design, groups, kernels } = self;
        let results = Results::new(&design.code, design.spec().0, max_unfinished);
        let mut schedule = Schedule { design, groups, results };
        match (kernels, block) {
            (Kernels::Narrow(rules, memory), Block::Messages(channel)) => {
                schedule.quantized::<L, _>(rules, channel, memory)
            }
            (Kernels::Wide(rules, memory), Block::Messages(channel)) => {
                schedule.quantized::<L, _>(rules, channel, memory)
            }
            (Kernels::Float(rule, memory), Block::Llrs(llrs)) => {
                for (domain, first, frames) in passes(*rule, llrs) {
                    let mut nodes = FloatNodes::new(domain);
                    memory.posteriors = nodes.channel(llrs, first, design.code.matrix.n);
                    schedule.follow(&mut nodes, first, frames, memory);
                }
            }
            _ => unreachable!("a block is made for its design"),
        }
        schedule.results.finish()
    }
}

struct Schedule<'a> {
    design: &'a LayeredDesign,
    groups: &'a [RowGroup],
    results: Results<'a>,
}

impl Schedule<'_> {
    #[inline(always)]
    fn quantized<L: Lanes, S: Sums>(
        &mut self,
        rules: &mut Rules,
        channel: &[Bytes],
        memory: &mut Memory<S, Bytes>,
    ) {
        memory.posteriors.clear();
        for messages in channel {
            memory.posteriors.push(rules.posteriors::<L, S>(messages));
        }
        memory.posteriors.resize(self.design.code.matrix.n, S::ZERO);
        self.follow(&mut QuantizedLayers::<L, S>(rules, PhantomData), 0, u64::MAX, memory)
    }

    /// Decodes `frames`, whose posteriors are in `memory`, with any kernel. The kernel's first lane
    /// holds `first_frame`.
    #[inline(always)]
    fn follow<K: LayerKernel>(
        &mut self,
        kernel: &mut K,
        first_frame: usize,
        frames: u64,
        memory: &mut Memory<K::Posteriors, K::C2v>,
    ) {
        let LayeredDesign { code, max_iterations, .. } = self.design;
        let (arranged, Memory { posteriors, snapshot, check_to_variable }) =
            (code.arranged(), memory);
        check_to_variable.clear();
        check_to_variable.resize(code.matrix.edges(), kernel.no_message());
        let mut decisions = vec![0; posteriors.len()];
        self.results.start(frames);
        for iteration in 1..=*max_iterations {
            kernel.begin(usize::from(iteration) - 1);
            let mut later = &mut check_to_variable[..];
            for group in self.groups {
                let rows = || group.rows.iter().map(|&row| &arranged.matrix.checks[row]);
                if group.needs_snapshot {
                    snapshot.resize(posteriors.len(), posteriors[0]);
                    for &column in rows().flatten() {
                        snapshot[column as usize] = posteriors[column as usize];
                    }
                }
                for columns in rows() {
                    let own;
                    (own, later) = later.split_at_mut(columns.len());
                    let snapshot = group.needs_snapshot.then_some(&snapshot[..]);
                    kernel.update(columns, own, posteriors, snapshot);
                }
            }
            if self.results.may_stop(iteration) {
                for (decision, posterior) in decisions.iter_mut().zip(posteriors.iter()) {
                    *decision = kernel.decisions(posterior) << first_frame;
                }
                if self.results.keep(iteration, &decisions) {
                    break;
                }
            }
        }
    }
}
