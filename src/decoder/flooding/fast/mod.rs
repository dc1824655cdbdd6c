//! The flooding schedule on many frames at once.

mod float;
mod kernel;
mod minima;

use std::marker::PhantomData;

use super::graph::Graph;
use super::tables::FloodingDesign;
use crate::decoder::shared::ldpc::float::{FloatNodes, Group, passes};
use crate::decoder::shared::ldpc::results::Results;
use crate::engine::{Block, BlockDecoder, DecodedBlock};
use crate::quantize::{FloatRule, Method};
use crate::simd::{Bytes, Lanes};
use kernel::{QuantizedNodes, Rules, WideKernel};
use minima::{MinimaNodes, MinimaRules};

pub(super) struct Flooding<'a> {
    design: &'a FloodingDesign,
    graph: Graph,
    engine: Engine,
}

enum Engine {
    Minima { rules: MinimaRules, messages: Vec<Bytes> },
    Quantized { rules: Rules, messages: Vec<Bytes> },
    Float { rule: FloatRule, messages: Vec<Group> },
}

impl<'a> Flooding<'a> {
    pub(super) fn new(design: &'a FloodingDesign, method: Method) -> Self {
        let graph = Graph::new(design);
        let engine = match method {
            Method::Float { rule } => Engine::Float { rule, messages: Vec::new() },
            Method::Ib { widths, .. } | Method::MinSum { widths } => {
                let (top, messages) = (widths.top(), Vec::new());
                match MinimaRules::new(design, &graph, top) {
                    Some(rules) => Engine::Minima { rules, messages },
                    None => Engine::Quantized { rules: Rules::new(design, top), messages },
                }
            }
        };
        Self { design, graph, engine }
    }
}

impl BlockDecoder for Flooding<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, spared: u32) -> (DecodedBlock, u64) {
        let Self { design, graph, engine } = self;
        let results = Results::new(&design.code, design.max_iterations, design.early_stop, spared);
        let mut flood = Flood { design, graph, results };
        match (engine, block) {
            (Engine::Minima { rules, messages }, Block::Messages(channel)) => flood.follow(
                &mut MinimaNodes::<L>(rules, PhantomData),
                0,
                u64::MAX,
                channel,
                messages,
            ),
            (Engine::Quantized { rules, messages }, Block::Messages(channel)) => flood.follow(
                &mut QuantizedNodes::<L>(rules, PhantomData),
                0,
                u64::MAX,
                channel,
                messages,
            ),
            (Engine::Float { rule, messages }, Block::Llrs(llrs)) => {
                for (beliefs, first, frames) in passes(*rule, llrs) {
                    let mut nodes = FloatNodes::new(beliefs);
                    let channel = nodes.channel(llrs, first, design.code.matrix.n);
                    flood.follow(&mut nodes, first, frames, &channel, messages);
                }
            }
            _ => unreachable!("a block is made for its design"),
        }
        flood.results.finish()
    }
}

struct Flood<'a> {
    design: &'a FloodingDesign,
    graph: &'a Graph,
    results: Results<'a>,
}

impl Flood<'_> {
    /// The schedule, for any kernel. It decodes `frames`, and its first lane holds `first_frame`.
    #[inline(always)]
    fn follow<K: WideKernel>(
        &mut self,
        kernel: &mut K,
        first_frame: usize,
        frames: u64,
        channel: &[K::Messages],
        messages: &mut Vec<K::Messages>,
    ) {
        let FloodingDesign { code, max_iterations, .. } = self.design;
        kernel.begin(code.matrix.edges(), messages);
        let mut decisions = vec![0; code.matrix.n];
        self.results.start(frames);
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
            if self.results.may_stop(iteration) && self.results.keep(iteration, &decisions) {
                break;
            }
        }
    }
}
