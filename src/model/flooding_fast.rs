//! The flooding schedule on many frames at once.

use std::marker::PhantomData;

use super::flooding_graph::Graph;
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
    Quantized { rules: Rules, messages: Vec<Bytes> },
    Float { nodes: FloatNodes, messages: Vec<Group> },
}

impl<'a> Flooding<'a> {
    pub(super) fn new(design: &'a FloodingDesign, method: Method) -> Self {
        let engine = match method {
            Method::Float { rule } => {
                Engine::Float { nodes: FloatNodes::new(rule), messages: Vec::new() }
            }
            Method::Ib { widths, .. } | Method::MinSum { widths } => {
                let rules = Rules::new(design, (widths.magnitudes() - 1) as u8);
                Engine::Quantized { rules, messages: Vec::new() }
            }
        };
        Self { design, graph: Graph::new(design), engine }
    }

    pub(super) fn decode(&mut self, block: &Block, instructions: InstructionSet) -> DecodedBlock {
        instructions.run(Decode { decoder: self, block })
    }
}

struct Decode<'a, 'b> {
    decoder: &'b mut Flooding<'a>,
    block: &'b Block,
}

impl Job for Decode<'_, '_> {
    type Output = DecodedBlock;

    #[inline(always)]
    fn run<L: Lanes>(self) -> DecodedBlock {
        let Flooding { design, graph, engine } = self.decoder;
        let decoded = DecodedBlock::empty(design.code.information_set.len());
        let mut flood = Flood { design, graph, decoded };
        match (engine, self.block) {
            (Engine::Quantized { rules, messages }, Block::Messages(channel)) => {
                flood.follow(&mut QuantizedNodes::<L>(rules, PhantomData), 0, channel, messages);
            }
            (Engine::Float { nodes, messages }, Block::Llrs(llrs)) => {
                for first in (0..super::BLOCK_FRAMES).step_by(GROUP_FRAMES) {
                    let channel = nodes.channel(llrs, first, design.code.matrix.n);
                    flood.follow(nodes, first, &channel, messages);
                }
            }
            _ => unreachable!("a block is made for its design"),
        }
        flood.decoded
    }
}

struct Flood<'a> {
    design: &'a FloodingDesign,
    graph: &'a Graph,
    decoded: DecodedBlock,
}

impl Flood<'_> {
    /// The schedule, for any kernel. It decodes the block's frames from `first_frame` on.
    #[inline(always)]
    fn follow<K: WideKernel>(
        &mut self,
        kernel: &mut K,
        first_frame: usize,
        channel: &[K::Messages],
        messages: &mut Vec<K::Messages>,
    ) {
        let FloodingDesign { code, max_iterations, early_stop, .. } = self.design;
        messages.clear();
        messages.resize(code.matrix.edges(), K::SILENCE);
        let mut decisions = vec![0; code.matrix.n];
        let mut running = u64::MAX >> (64 - K::FRAMES) << first_frame;
        for iteration in 0..=*max_iterations {
            if iteration > 0 {
                for edges in &self.graph.checks {
                    kernel.check(self.graph, iteration.into(), &mut messages[edges.clone()]);
                }
            }
            for (position, decision) in decisions.iter_mut().enumerate() {
                let channel = channel.get(position);
                *decision =
                    kernel.variable(self.graph, iteration.into(), position, channel, messages)
                        << first_frame;
            }
            let is_last = iteration == *max_iterations;
            if is_last || (iteration > 0 && *early_stop) {
                let holding =
                    !code.arranged().matrix.syndrome(&decisions).fold(0, |any, odd| any | odd);
                let stopping = if is_last { running } else { running & holding };
                let message = code.arranged().message.iter().map(|&position| decisions[position]);
                self.decoded.keep(stopping, message, holding, iteration);
                running &= !stopping;
            }
            if running == 0 {
                break;
            }
        }
    }
}
