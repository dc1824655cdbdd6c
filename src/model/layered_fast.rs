//! The layered schedule on many frames at once.

use std::marker::PhantomData;

use itertools::Itertools;

use super::lanes::{Bytes, InstructionSet, Job, Lanes, Words};
use super::layered_kernel::{LayerKernel, QuantizedLayers, Rules, Sums};
use super::wide_float::{FloatNodes, GROUP_FRAMES, Group};
use super::{BLOCK_FRAMES, Block, DecodedBlock};
use crate::config::Method;
use crate::design::LayeredDesign;

/// One thread's decoder, with its working memory.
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
    Float(FloatNodes, Memory<Group, Group>),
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
            (Method::Float { rule }, _) => Engine::Float(FloatNodes::new(rule), Memory::default()),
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

    /// Gives up once at most `spared` frames are still running, and returns those too.
    pub(super) fn decode_most(
        &mut self,
        block: &Block,
        spared: u32,
        instructions: InstructionSet,
    ) -> (DecodedBlock, u64) {
        instructions.run(Decode { decoder: self, block, spared })
    }
}

struct Decode<'a, 'b> {
    decoder: &'b mut Layered<'a>,
    block: &'b Block,
    spared: u32,
}

impl Job for Decode<'_, '_> {
    type Output = (DecodedBlock, u64);

    #[inline(always)]
    fn run<L: Lanes>(self) -> (DecodedBlock, u64) {
        let Layered { design, runs, engine } = self.decoder;
        let decoded = DecodedBlock::empty(design.code.k());
        let mut schedule = Schedule { design, runs, decoded, spared: self.spared };
        let unfinished = match (engine, self.block) {
            (Engine::Narrow(rules, memory), Block::Messages(channel)) => {
                schedule.quantized::<L, _>(rules, channel, memory)
            }
            (Engine::Wide(rules, memory), Block::Messages(channel)) => {
                schedule.quantized::<L, _>(rules, channel, memory)
            }
            (Engine::Float(nodes, memory), Block::Llrs(llrs)) => {
                // A group is too small to gain from sparing frames.
                schedule.spared = 0;
                for first in (0..BLOCK_FRAMES).step_by(GROUP_FRAMES) {
                    memory.posteriors = nodes.channel(llrs, first, design.code.matrix.n);
                    schedule.follow(nodes, first, memory);
                }
                0
            }
            _ => unreachable!("a block is made for its design"),
        };
        (schedule.decoded, unfinished)
    }
}

struct Schedule<'a> {
    design: &'a LayeredDesign,
    runs: &'a [Run],
    decoded: DecodedBlock,
    spared: u32,
}

impl Schedule<'_> {
    #[inline(always)]
    fn quantized<L: Lanes, S: Sums>(
        &mut self,
        rules: &mut Rules,
        channel: &[Bytes],
        memory: &mut Memory<S, Bytes>,
    ) -> u64 {
        memory.posteriors.clear();
        for messages in channel {
            memory.posteriors.push(rules.posteriors::<L, S>(messages));
        }
        memory.posteriors.resize(self.design.code.matrix.n, S::ZERO);
        self.follow(&mut QuantizedLayers::<L, S>(rules, PhantomData), 0, memory)
    }

    /// The schedule, for any kernel. It decodes the block's frames from `first_frame` on, whose
    /// posteriors `memory` holds, and returns those that it spares.
    #[inline(always)]
    fn follow<K: LayerKernel>(
        &mut self,
        kernel: &mut K,
        first_frame: usize,
        memory: &mut Memory<K::Posteriors, K::Answers>,
    ) -> u64 {
        let LayeredDesign { code, max_iterations, early_stop, .. } = self.design;
        let (arranged, Memory { posteriors, snapshot, answers }) = (code.arranged(), memory);
        answers.clear();
        answers.resize(code.matrix.edges(), kernel.silence());
        let mut decisions = vec![0; posteriors.len()];
        let mut running = u64::MAX >> (64 - K::FRAMES) << first_frame;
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
            let is_last = iteration == *max_iterations;
            if is_last || *early_stop {
                for (decision, posterior) in decisions.iter_mut().zip(posteriors.iter()) {
                    *decision = kernel.decisions(posterior) << first_frame;
                }
                let holding = arranged.matrix.codewords_among(running, &decisions);
                let stopping = if is_last { running } else { holding };
                let message = arranged.message.iter().map(|&column| decisions[column]);
                self.decoded.keep(stopping, message, holding, iteration);
                running &= !stopping;
            }
            if running.count_ones() <= self.spared {
                break;
            }
        }
        running
    }
}
