//! The layered schedule on many frames at once.

mod kernel;

use std::marker::PhantomData;

use itertools::Itertools;

use super::LayeredDesign;
use super::tables::CheckGroup;
use crate::decoder::shared::ldpc::fast::{FloatNodes, Group, Results, passes};
use crate::engine::{Block, BlockDecoder, DecodedBlock};
use crate::quantize::{FloatRule, Method};
use crate::simd::{Bytes, Lanes, Words};
use kernel::{LayerKernel, QuantizedLayers, Rules, Sums};

pub(super) struct LayeredEngine<'a> {
    design: &'a LayeredDesign,
    /// Each group of checks, and whether any two of them share a bit.
    groups: Vec<(CheckGroup, bool)>,
    kernels: Kernels<'a>,
}

enum Kernels<'a> {
    Narrow(Rules<'a>, Memory<Bytes, Bytes>),
    Wide(Rules<'a>, Memory<Words, Bytes>),
    Float(FloatRule, Memory<Group, Group>),
}

struct Memory<P, A> {
    posteriors: Vec<P>,
    /// The check messages, in the order of their use.
    check_to_variable: Vec<A>,
}

impl<P, A> Default for Memory<P, A> {
    fn default() -> Self {
        Self { posteriors: Vec::new(), check_to_variable: Vec::new() }
    }
}

impl<'a> LayeredEngine<'a> {
    pub(super) fn new(design: &'a LayeredDesign, method: Method) -> Self {
        let groups = design.groups();
        let kernels = match (method, &design.tables) {
            (Method::Float { rule }, _) => Kernels::Float(rule, Memory::default()),
            (_, Some(tables)) => {
                let largest_degree = groups.iter().map(|group| group.degree).max();
                let rules = Rules::new(tables, design.frozen_from, largest_degree.unwrap_or(0));
                if design.posterior_bits() <= Some(8) {
                    Kernels::Narrow(rules, Memory::default())
                } else {
                    Kernels::Wide(rules, Memory::default())
                }
            }
            _ => unreachable!("a quantized design has tables"),
        };
        let marked = |group: CheckGroup| {
            let shares_bits = !group.columns.iter().all_unique();
            (group, shares_bits)
        };
        Self { design, groups: groups.into_iter().map(marked).collect(), kernels }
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
                    memory.posteriors = nodes.channel(llrs, first, design.code.arranged());
                    memory.posteriors.push(nodes.certain());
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
    groups: &'a [(CheckGroup, bool)],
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
        let (certain, erased) = (S::splat::<L>(rules.frozen_from.unwrap_or(0)), S::splat::<L>(0));
        self.design.code.arranged().fill(&mut memory.posteriors, certain, erased);
        memory.posteriors.push(certain);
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
        let edges = self.groups.iter().map(|(group, _)| group.columns.len()).sum();
        let Memory { posteriors, check_to_variable } = memory;
        check_to_variable.clear();
        check_to_variable.resize(edges, kernel.no_message());
        let mut decisions = vec![0; posteriors.len()];
        self.results.start(frames);
        for iteration in 1..=self.design.max_iterations {
            kernel.begin(usize::from(iteration) - 1);
            let mut later = &mut check_to_variable[..];
            for (group, shares_bits) in self.groups {
                let c2v;
                (c2v, later) = later.split_at_mut(group.columns.len());
                if *shares_bits {
                    update_together(kernel, group, c2v, posteriors);
                    continue;
                }
                let checks = group.columns.chunks_exact(group.degree);
                for (columns, c2v) in checks.zip(c2v.chunks_exact_mut(group.degree)) {
                    kernel.update(columns, c2v, posteriors);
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

/// Updates checks that share bits. Each works on a copy of its posteriors, so that it does not see
/// the others' results.
#[inline(always)]
fn update_together<K: LayerKernel>(
    kernel: &mut K,
    group: &CheckGroup,
    c2v: &mut [K::C2v],
    posteriors: &mut [K::Posteriors],
) {
    let (old, places) = (c2v.to_vec(), (0..group.degree as u32).collect_vec());
    let mut copies = group.columns.iter().map(|&column| posteriors[column as usize]).collect_vec();
    for (copies, c2v) in copies.chunks_mut(group.degree).zip(c2v.chunks_mut(group.degree)) {
        kernel.update(&places, c2v, copies);
    }
    for edge in group.updates() {
        kernel.exchange(&mut posteriors[group.columns[edge] as usize], &old[edge], &c2v[edge]);
    }
}
