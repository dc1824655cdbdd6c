//! The flooding schedule on many frames at once.

mod float;
mod kernel;
mod minima;

use std::marker::PhantomData;

use super::FloodingDesign;
use super::graph::Graph;
use crate::decoder::shared::ldpc::fast::{FloatNodes, Group, Results, passes};
use crate::engine::{Block, BlockDecoder, DecodedBlock};
use crate::quantize::{FloatRule, Method};
use crate::simd::{Bytes, Lanes};
use kernel::{FloodingKernel, QuantizedNodes, Rules, Variable};
use minima::{MinimaNodes, MinimaRules};

pub(super) struct FloodingEngine<'a> {
    design: &'a FloodingDesign,
    graph: Graph,
    kernels: Kernels,
}

enum Kernels {
    Minima { rules: MinimaRules, messages: Vec<Bytes> },
    Quantized { rules: Rules, messages: Vec<Bytes> },
    Float { rule: FloatRule, messages: Vec<Group> },
}

impl<'a> FloodingEngine<'a> {
    pub(super) fn new(design: &'a FloodingDesign, method: Method) -> Self {
        let graph = Graph::new(design);
        let kernels = match method {
            Method::Float { rule } => Kernels::Float { rule, messages: Vec::new() },
            Method::Ib { widths, .. } | Method::MinSum { widths } => {
                let (max_magnitude, messages) = (widths.max_magnitude(), Vec::new());
                match MinimaRules::new(design, &graph, max_magnitude) {
                    Some(rules) => Kernels::Minima { rules, messages },
                    None => {
                        Kernels::Quantized { rules: Rules::new(design, max_magnitude), messages }
                    }
                }
            }
        };
        Self { design, graph, kernels }
    }
}

impl BlockDecoder for FloodingEngine<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, max_unfinished: u32) -> (DecodedBlock, u64) {
        let Self { design, graph, kernels } = self;
        let results = Results::new(&design.code, design.spec().0, max_unfinished);
        let mut schedule = Schedule { design, graph, results };
        match (kernels, block) {
            (Kernels::Minima { rules, messages }, Block::Messages(channel)) => {
                let nodes = &mut MinimaNodes::<L>(rules, PhantomData);
                schedule.follow(nodes, 0, u64::MAX, channel, messages);
            }
            (Kernels::Quantized { rules, messages }, Block::Messages(channel)) => {
                let nodes = &mut QuantizedNodes::<L>(rules, PhantomData);
                schedule.follow(nodes, 0, u64::MAX, channel, messages);
            }
            (Kernels::Float { rule, messages }, Block::Llrs(llrs)) => {
                for (domain, first, frames) in passes(*rule, llrs) {
                    let mut nodes = FloatNodes::new(domain);
                    let channel = nodes.channel(llrs, first, design.code.arranged());
                    schedule.follow(&mut nodes, first, frames, &channel, messages);
                }
            }
            _ => unreachable!("a block is made for its design"),
        }
        schedule.results.finish()
    }
}

struct Schedule<'a> {
    design: &'a FloodingDesign,
    graph: &'a Graph,
    results: Results<'a>,
}

impl Schedule<'_> {
    /// Decodes `frames` with any kernel. The kernel's first lane holds `first_frame`.
    #[inline(always)]
    fn follow<K: FloodingKernel>(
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
                let (iteration, channel) = (iteration.into(), channel.get(position));
                let node = Variable { graph: self.graph, iteration, position, channel };
                *decision = kernel.variable(node, messages) << first_frame;
            }
            if self.results.may_stop(iteration) && self.results.keep(iteration, &decisions) {
                break;
            }
        }
    }
}
