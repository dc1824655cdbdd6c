//! Belief propagation on a polar code, on a block of frames at once.

use std::marker::PhantomData;

use super::BpDesign;
use super::graph::{At, FactorGraph, Sweep};
use super::odds::{self, Odds};
use super::tables::{BlockTables, BpNodes, SharedNodes};
use crate::channel::Role;
use crate::decoder::shared::polar::fast::checked_block;
use crate::engine::{
    Block, BlockDecoder, DecodedBlock, FloatDomain, Kernel, Quantized, Reals, Rule, float,
};
use crate::quantize::{Method, Update};
use crate::simd::{BLOCK_FRAMES, Bytes, Lanes, Table};

pub(crate) struct BpEngine<'a> {
    design: &'a BpDesign,
    method: Method,
    graph: FactorGraph,
    /// The rules of the check node and of the variable node.
    rules: [Rule; 2],
    /// The messages by level and position, where each sweep replaces those of the other. A design
    /// uses either `messages` or `floats`.
    messages: Vec<Bytes>,
    floats: Vec<Reals>,
}

impl<'a> BpEngine<'a> {
    pub(crate) fn new(design: &'a BpDesign, method: Method) -> Self {
        let rules = match &design.nodes {
            BpNodes::Shared(nodes) => {
                let (inputs, most) = (nodes.llrs.len(), nodes.max_magnitude());
                [Role::Check, Role::Variable]
                    .map(|role| Rule::new(Some(nodes.node(role)), role, inputs, most))
            }
            _ => [Rule::Smaller, Rule::Smaller],
        };
        let graph = FactorGraph::new(&design.code);
        Self { design, method, graph, rules, messages: Vec::new(), floats: Vec::new() }
    }
}

impl BlockDecoder for BpEngine<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, max_unfinished: u32) -> (DecodedBlock, u64) {
        let Self { design, method, graph, rules, messages, floats } = self;
        let mut schedule =
            Schedule { design, graph, max_unfinished, decoded: DecodedBlock::empty(design.code.k) };
        let top = graph.top() * graph.n;
        let unfinished = match (block, &design.nodes, *method) {
            (Block::Messages(channel), BpNodes::Shared(nodes), _) => {
                messages.resize(top + graph.n, channel[0]);
                let constants = [0, nodes.max_magnitude()].map(|magnitude| Bytes([magnitude; _]));
                let pairwise = Pairwise(Quantized::<L>(PhantomData), rules);
                schedule.follow(&Phased { pairwise, nodes, channel }, constants, messages, u64::MAX)
            }
            (Block::Messages(channel), BpNodes::PerBlock(tables), _) => {
                messages.resize(top + graph.n, channel[0]);
                messages[top..].copy_from_slice(channel);
                let lookups = Lookups::<L>(tables, PhantomData);
                schedule.follow(&lookups, [Bytes([0; _]); 2], messages, u64::MAX)
            }
            (Block::Llrs(channel), _, Method::Float { rule }) => {
                floats.resize(top + graph.n, channel[0]);
                let mut unfinished = 0;
                for (domain, frames) in FloatDomain::of_block(rule, channel) {
                    floats[top..].copy_from_slice(channel);
                    unfinished |= if domain == FloatDomain::Odds {
                        for value in floats[top..].as_flattened_mut() {
                            *value = float::odds(*value);
                        }
                        let constants = odds::CONSTANTS.map(|odds| [odds; _]);
                        schedule.follow(&Pairwise(Odds, rules), constants, floats, frames)
                    } else {
                        let constants = [0.0, float::CERTAIN_LLR].map(|llr| [llr; _]);
                        schedule.follow(&Pairwise(rule, rules), constants, floats, frames)
                    };
                }
                unfinished
            }
            _ => unreachable!("a block is made for its design"),
        };
        (schedule.decoded, unfinished)
    }
}

/// The two updates of a block of the graph, on one kind of message.
trait Updates {
    type Messages: Copy;

    fn update(&self, at: At, update: Update, inputs: [&Self::Messages; 3]) -> Self::Messages;
    fn decide(&self, messages: &Self::Messages) -> u64;
    /// Lets an iteration change the channel's messages.
    #[inline(always)]
    fn begin(&self, _iteration: usize, _channel: &mut [Self::Messages]) {}
}

/// Each update is a check node and a variable node.
struct Pairwise<'a, K>(K, &'a [Rule; 2]);

impl<K: Kernel> Updates for Pairwise<'_, K> {
    type Messages = K::Messages;

    #[inline(always)]
    fn update(&self, _: At, update: Update, [a, b, c]: [&K::Messages; 3]) -> K::Messages {
        let Self(kernel, [check, variable]) = self;
        match update {
            Update::CheckOfSum => kernel.check(check, a, &kernel.variable(variable, c, b, 0)),
            Update::SumOfCheck => kernel.variable(variable, &kernel.check(check, b, c), a, 0),
        }
    }

    #[inline(always)]
    fn decide(&self, messages: &K::Messages) -> u64 {
        self.0.decide(messages)
    }
}

/// Shared nodes, which relabel the channel's messages in each phase.
struct Phased<'a, L> {
    pairwise: Pairwise<'a, Quantized<L>>,
    nodes: &'a SharedNodes,
    channel: &'a [Bytes],
}

impl<L: Lanes> Updates for Phased<'_, L> {
    type Messages = Bytes;

    #[inline(always)]
    fn update(&self, at: At, update: Update, inputs: [&Bytes; 3]) -> Bytes {
        self.pairwise.update(at, update, inputs)
    }

    #[inline(always)]
    fn decide(&self, messages: &Bytes) -> u64 {
        self.pairwise.decide(messages)
    }

    #[inline(always)]
    fn begin(&self, iteration: usize, cells: &mut [Bytes]) {
        if iteration.is_multiple_of(SharedNodes::PHASE_ITERATIONS) {
            let labels = Table::new(self.nodes.labels_at(iteration));
            for (cell, row) in cells.iter_mut().zip(self.channel) {
                *cell = self.pairwise.0.relabel(&labels, row);
            }
        }
    }
}

/// These tables are too long for vector shuffles, but a block's frames share each visit to memory.
struct Lookups<'a, L>(&'a BlockTables, PhantomData<L>);

impl<L: Lanes> Updates for Lookups<'_, L> {
    type Messages = Bytes;

    #[inline(always)]
    fn update(&self, (iteration, slot): At, update: Update, [a, b, c]: [&Bytes; 3]) -> Bytes {
        let (table, mut output) = (self.0.table(iteration, slot), Bytes([0; _]));
        for lane in 0..BLOCK_FRAMES {
            output.0[lane] = table.output(update, [a.0[lane], b.0[lane], c.0[lane]]);
        }
        output
    }

    #[inline(always)]
    fn decide(&self, messages: &Bytes) -> u64 {
        L::load(messages).top_bits()
    }
}

struct Schedule<'a> {
    design: &'a BpDesign,
    graph: &'a FactorGraph,
    max_unfinished: u32,
    decoded: DecodedBlock,
}

impl Schedule<'_> {
    /// Decodes the frames of `running`, and returns those that it gives up. The top level of
    /// `cells` holds the channel's messages.
    #[inline(always)]
    fn follow<U: Updates>(
        &mut self,
        nodes: &U,
        [unknown, frozen]: [U::Messages; 2],
        cells: &mut [U::Messages],
        mut running: u64,
    ) -> u64 {
        let BpDesign { code, max_iterations, early_stop, .. } = self.design;
        let (graph, top) = (self.graph, self.graph.top());
        cells[..top * graph.n].fill(unknown);
        graph.frozen.iter().for_each(|&span| cells[graph.cells(span)].fill(frozen));
        for iteration in 0..usize::from(*max_iterations) {
            nodes.begin(iteration, &mut cells[top * graph.n..]);
            for stage in (0..top).rev() {
                self.stage(nodes, (iteration, Sweep::Left, stage), cells);
            }
            let mut codeword = vec![0; graph.n];
            for &span in &graph.leaves {
                let leaf = &mut cells[graph.cells(span)];
                for (bits, cell) in codeword[span.range()].iter_mut().zip(leaf) {
                    (*bits, *cell) = (nodes.decide(cell), unknown);
                }
            }
            for (stage, forks) in graph.stages.iter().enumerate() {
                if stage + 1 < top {
                    self.stage(nodes, (iteration, Sweep::Right, stage), cells);
                }
                for fork in forks {
                    let (first, second) = codeword[fork.span.range()].split_at_mut(1 << stage);
                    first.iter_mut().zip(second).for_each(|(a, b)| *a ^= *b);
                }
            }
            let is_last = iteration + 1 == usize::from(*max_iterations);
            let stopping = match (is_last, early_stop) {
                (true, _) => running,
                (_, true) => self.converged(nodes, iteration, &frozen, cells, &codeword, running),
                _ => 0,
            };
            if stopping != 0 {
                let DecodedBlock { message, checks_hold, .. } = checked_block(code, codeword);
                let stopping = if is_last { stopping } else { stopping & checks_hold };
                self.decoded.keep(stopping, message, checks_hold, iteration as u8 + 1);
                running &= !stopping;
            }
            if running.count_ones() <= self.max_unfinished {
                break;
            }
        }
        running
    }

    #[inline(always)]
    fn stage<U: Updates>(
        &self,
        nodes: &U,
        (iteration, sweep, stage): (usize, Sweep, usize),
        cells: &mut [U::Messages],
    ) {
        let (lower, upper) = cells[stage * self.graph.n..].split_at_mut(self.graph.n);
        let (from, to) = if sweep == Sweep::Left { (upper, lower) } else { (lower, upper) };
        for fork in &self.graph.stages[stage] {
            let is_needed = fork.is_frozen.map(|is_frozen| sweep == Sweep::Right || !is_frozen);
            let at = |position| (iteration, self.graph.slot(sweep, stage, position));
            for [first, second] in fork.blocks() {
                let (a, b, opposing) = (&from[first], &from[second], to[first]);
                if is_needed[0] {
                    to[first] = nodes.update(at(first), Update::CheckOfSum, [a, b, &to[second]]);
                }
                if is_needed[1] {
                    to[second] = nodes.update(at(second), Update::SumOfCheck, [b, a, &opposing]);
                }
            }
        }
    }

    /// Narrows `frames` to those whose decisions on x are `codeword`. Only this needs the last
    /// stage.
    #[inline(always)]
    fn converged<U: Updates>(
        &self,
        nodes: &U,
        iteration: usize,
        frozen: &U::Messages,
        cells: &[U::Messages],
        codeword: &[u64],
        mut frames: u64,
    ) -> u64 {
        let (graph, stage) = (self.graph, self.graph.top() - 1);
        let (inner, channel) = cells[stage * graph.n..].split_at(graph.n);
        for [first, second] in graph.stages[stage][0].blocks() {
            let (a, b) = (&inner[first], &inner[second]);
            let at = |position| (iteration, graph.slot(Sweep::Right, stage, position));
            let toward_channel = [
                (first, nodes.update(at(first), Update::CheckOfSum, [a, b, &channel[second]])),
                (second, nodes.update(at(second), Update::SumOfCheck, [b, a, &channel[first]])),
            ];
            for (position, returned) in &toward_channel {
                let at = (iteration, graph.decision_slot(*position));
                let sum =
                    nodes.update(at, Update::SumOfCheck, [&channel[*position], returned, frozen]);
                frames &= !(nodes.decide(&sum) ^ codeword[*position]);
            }
            if frames == 0 {
                break;
            }
        }
        frames
    }
}
