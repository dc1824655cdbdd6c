//! The flooding schedule on many frames at once.

use std::marker::PhantomData;

use super::flooding_graph::Graph;
use super::flooding_minima::{MinimaNodes, MinimaRules};
use super::lanes::{Bytes, InstructionSet, Job, Lanes};
use super::wide_float::{FloatNodes, GROUP_FRAMES, Group};
use super::wide_kernel::{QuantizedNodes, Rules, WideKernel};
use super::{Block, DecodedBlock};
use crate::config::Method;
use crate::design::FloodingDesign;

/// One thread's decoder, with its working memory.
pub(super) struct Flooding<'a> {
    design: &'a FloodingDesign,
    graph: Graph,
    engine: Engine,
}

enum Engine {
    Minima { rules: MinimaRules, messages: Vec<Bytes> },
    Quantized { rules: Rules, messages: Vec<Bytes> },
    Float { nodes: FloatNodes, messages: Vec<Group> },
}

impl<'a> Flooding<'a> {
    pub(super) fn new(design: &'a FloodingDesign, method: Method) -> Self {
        let graph = Graph::new(design);
        let engine = match method {
            Method::Float { rule } => {
                Engine::Float { nodes: FloatNodes::new(rule), messages: Vec::new() }
            }
            Method::Ib { widths, .. } | Method::MinSum { widths } => {
                let (top, messages) = ((widths.magnitudes() - 1) as u8, Vec::new());
                match MinimaRules::new(design, &graph, top) {
                    Some(rules) => Engine::Minima { rules, messages },
                    None => Engine::Quantized { rules: Rules::new(design, top), messages },
                }
            }
        };
        Self { design, graph, engine }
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
    decoder: &'b mut Flooding<'a>,
    block: &'b Block,
    spared: u32,
}

impl Job for Decode<'_, '_> {
    type Output = (DecodedBlock, u64);

    #[inline(always)]
    fn run<L: Lanes>(self) -> (DecodedBlock, u64) {
        let Flooding { design, graph, engine } = self.decoder;
        let decoded = DecodedBlock::empty(design.code.information_set.len());
        let mut flood = Flood { design, graph, decoded, spared: self.spared };
        let unfinished = match (engine, self.block) {
            (Engine::Minima { rules, messages }, Block::Messages(channel)) => {
                flood.follow(&mut MinimaNodes::<L>(rules, PhantomData), 0, channel, messages)
            }
            (Engine::Quantized { rules, messages }, Block::Messages(channel)) => {
                flood.follow(&mut QuantizedNodes::<L>(rules, PhantomData), 0, channel, messages)
            }
            (Engine::Float { nodes, messages }, Block::Llrs(llrs)) => {
                // A group is too small to gain from sparing frames.
                flood.spared = 0;
                for first in (0..super::BLOCK_FRAMES).step_by(GROUP_FRAMES) {
                    let channel = nodes.channel(llrs, first, design.code.matrix.n);
                    flood.follow(nodes, first, &channel, messages);
                }
                0
            }
            _ => unreachable!("a block is made for its design"),
        };
        (flood.decoded, unfinished)
    }
}

struct Flood<'a> {
    design: &'a FloodingDesign,
    graph: &'a Graph,
    decoded: DecodedBlock,
    spared: u32,
}

impl Flood<'_> {
    /// The schedule, for any kernel. It decodes the block's frames from `first_frame` on, and
    /// returns those that it spares.
    #[inline(always)]
    fn follow<K: WideKernel>(
        &mut self,
        kernel: &mut K,
        first_frame: usize,
        channel: &[K::Messages],
        messages: &mut Vec<K::Messages>,
    ) -> u64 {
        let FloodingDesign { code, max_iterations, early_stop, .. } = self.design;
        kernel.begin(code.matrix.edges(), messages);
        let mut decisions = vec![0; code.matrix.n];
        let mut running = u64::MAX >> (64 - K::FRAMES) << first_frame;
        for iteration in 0..=*max_iterations {
            if iteration > 0 {
                kernel.checks(self.graph, iteration.into(), messages);
            }
            for (position, decision) in decisions.iter_mut().enumerate() {
                let channel = channel.get(position);
                *decision =
                    kernel.variable(self.graph, iteration.into(), position, channel, messages)
                        << first_frame;
            }
            let is_last = iteration == *max_iterations;
            if is_last || (iteration > 0 && *early_stop) {
                let holding = code.arranged().matrix.codewords_among(running, &decisions);
                let stopping = if is_last { running } else { running & holding };
                let message = code.arranged().message.iter().map(|&position| decisions[position]);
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
