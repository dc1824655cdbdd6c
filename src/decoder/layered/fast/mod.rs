//! The layered schedule on many frames at once.

mod kernel;

use std::marker::PhantomData;

use itertools::Itertools;

use super::tables::LayeredDesign;
use crate::decoder::shared::ldpc::float::{FloatNodes, Group, passes};
use crate::decoder::shared::ldpc::results::Results;
use crate::engine::{Block, BlockDecoder, DecodedBlock};
use crate::quantize::{FloatRule, Method};
use crate::simd::{Bytes, Lanes, Words};
use kernel::{LayerKernel, QuantizedLayers, Rules, Sums};

pub(super) struct Layered<'a> {
    design: &'a LayeredDesign,
    runs: Vec<Run>,
    engine: Engine<'a>,
}

/// Rows that follow one another.
struct Run {
    rows: Vec<usize>,
    /// They share columns, yet must all read the posteriors as they were before the first.
    needs_snapshot: bool,
}

enum Engine<'a> {
    Narrow(Rules<'a>, Memory<Bytes, Bytes>),
    Wide(Rules<'a>, Memory<Words, Bytes>),
    Float(FloatRule, Memory<Group, Group>),
}

struct Memory<P, A> {
    posteriors: Vec<P>,
    snapshot: Vec<P>,
    /// In the order of their use.
    answers: Vec<A>,
}

impl<P, A> Default for Memory<P, A> {
    fn default() -> Self {
        Self { posteriors: Vec::new(), snapshot: Vec::new(), answers: Vec::new() }
    }
}

impl<'a> Layered<'a> {
    pub(super) fn new(design: &'a LayeredDesign, method: Method) -> Self {
        let matrix = &design.code.arranged().matrix;
        let largest = |degrees: Vec<(usize, usize)>| degrees[degrees.len() - 1].0;
        let engine = match (method, &design.tables) {
            (Method::Float { rule }, _) => Engine::Float(rule, Memory::default()),
            (_, Some(tables)) => {
                let rules = Rules::new(tables, largest(matrix.check_degrees()));
                if tables.largest_posterior(largest(matrix.variable_degrees())) <= 127 {
                    Engine::Narrow(rules, Memory::default())
                } else {
                    Engine::Wide(rules, Memory::default())
                }
            }
            _ => unreachable!("a quantized design has tables"),
        };
        let mut runs: Vec<Run> = Vec::new();
        for rows in design.groups() {
            let needs_snapshot = !rows.clone().flat_map(|row| &matrix.checks[row]).all_unique();
            match runs.last_mut().filter(|run| !run.needs_snapshot && !needs_snapshot) {
                Some(run) => run.rows.extend(rows),
                None => runs.push(Run { rows: rows.collect(), needs_snapshot }),
            }
        }
        Self { design, runs, engine }
    }
}

impl BlockDecoder for Layered<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, spared: u32) -> (DecodedBlock, u64) {
        let Self { design, runs, engine } = self;
        let results = Results::new(&design.code, design.max_iterations, design.early_stop, spared);
        let mut schedule = Schedule { design, runs, results };
        match (engine, block) {
            (Engine::Narrow(rules, memory), Block::Messages(channel)) => {
                schedule.quantized::<L, _>(rules, channel, memory)
            }
            (Engine::Wide(rules, memory), Block::Messages(channel)) => {
                schedule.quantized::<L, _>(rules, channel, memory)
            }
            (Engine::Float(rule, memory), Block::Llrs(llrs)) => {
                for (beliefs, first, frames) in passes(*rule, llrs) {
                    let mut nodes = FloatNodes::new(beliefs);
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
    runs: &'a [Run],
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

    /// The schedule, for any kernel. It decodes `frames`, whose posteriors `memory` holds. Its first
    /// lane holds `first_frame`.
    #[inline(always)]
    fn follow<K: LayerKernel>(
        &mut self,
        kernel: &mut K,
        first_frame: usize,
        frames: u64,
        memory: &mut Memory<K::Posteriors, K::Answers>,
    ) {
        let LayeredDesign { code, max_iterations, .. } = self.design;
        let (arranged, Memory { posteriors, snapshot, answers }) = (code.arranged(), memory);
        answers.clear();
        answers.resize(code.matrix.edges(), kernel.silence());
        let mut decisions = vec![0; posteriors.len()];
        self.results.start(frames);
        for iteration in 1..=*max_iterations {
            kernel.begin(usize::from(iteration) - 1);
            let mut later = &mut answers[..];
            for run in self.runs {
                let rows = || run.rows.iter().map(|&row| &arranged.matrix.checks[row]);
                if run.needs_snapshot {
                    snapshot.resize(posteriors.len(), posteriors[0]);
                    for &column in rows().flatten() {
                        snapshot[column as usize] = posteriors[column as usize];
                    }
                }
                for columns in rows() {
                    let own;
                    (own, later) = later.split_at_mut(columns.len());
                    let snapshot = run.needs_snapshot.then_some(&snapshot[..]);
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
