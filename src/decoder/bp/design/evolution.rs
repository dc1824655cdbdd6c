//! Density evolution over a polar code's factor graph, as if that had no cycles.

use rayon::prelude::*;

use crate::channel::Channel;
use crate::decoder::bp::graph::{FactorGraph, Sweep};
use crate::decoder::bp::tables::IterationFigures;
use crate::quantize::Update;

pub(super) struct Evolution<'a> {
    graph: &'a FactorGraph,
    /// The densities by level and position. Each sweep replaces those of the other.
    cells: Vec<Channel>,
    channel: Channel,
    unknown: Channel,
}

impl<'a> Evolution<'a> {
    pub(super) fn new(graph: &'a FactorGraph, channel: Channel, frozen: Channel) -> Self {
        let unknown = Channel::useless(frozen.magnitudes());
        let mut cells = vec![unknown.clone(); (graph.top() + 1) * graph.n];
        graph.frozen.iter().for_each(|&span| cells[graph.cells(span)].fill(frozen.clone()));
        Self { graph, cells, channel, unknown }
    }

    /// Runs one iteration. `update` gives a message's table and density, and `keep` receives the
    /// table.
    pub(super) fn iterate<T: Send>(
        &mut self,
        update: &(impl Fn(Update, [&Channel; 3]) -> (T, Channel) + Sync),
        keep: &mut impl FnMut(usize, T),
    ) -> IterationFigures {
        let (graph, top) = (self.graph, self.graph.top());
        self.cells[top * graph.n..].fill(self.channel.clone());
        (0..top).rev().for_each(|stage| self.stage(Sweep::Left, stage, update, keep));
        let leaves = || graph.leaves.iter().flat_map(|&span| graph.cells(span));
        let mean = |figure: fn(&Channel) -> f64| {
            leaves().map(|cell| figure(&self.cells[cell])).sum::<f64>() / leaves().count() as f64
        };
        let (information, error_probability) =
            (mean(Channel::information), mean(Channel::error_probability));
        leaves().for_each(|cell| self.cells[cell] = self.unknown.clone());
        (0..top).for_each(|stage| self.stage(Sweep::Right, stage, update, keep));
        IterationFigures { information, error_probability }
    }

    /// Returns what the last iteration has sent back to x.
    pub(super) fn toward_channel(&self) -> &[Channel] {
        &self.cells[self.graph.top() * self.graph.n..]
    }

    fn stage<T: Send>(
        &mut self,
        sweep: Sweep,
        stage: usize,
        update: &(impl Fn(Update, [&Channel; 3]) -> (T, Channel) + Sync),
        keep: &mut impl FnMut(usize, T),
    ) {
        let [from, to] = sweep.levels(stage).map(|level| level * self.graph.n);
        let mut jobs = Vec::new();
        for fork in &self.graph.stages[stage] {
            let halves = (0..2).filter(|&half| sweep == Sweep::Right || !fork.is_frozen[half]);
            jobs.extend(halves.flat_map(|half| fork.blocks().map(move |block| (block, half))));
        }
        let output = |&([first, second], half): &([usize; 2], usize)| {
            let (kind, inputs) = match half {
                0 => (Update::CheckOfSum, [from + first, from + second, to + second]),
                _ => (Update::SumOfCheck, [from + second, from + first, to + first]),
            };
            update(kind, inputs.map(|cell| &self.cells[cell]))
        };
        let outputs: Vec<_> = jobs.par_iter().with_min_len(8).map(output).collect();
        for ((block, half), (product, density)) in jobs.into_iter().zip(outputs) {
            keep(self.graph.slot(sweep, stage, block[half]), product);
            self.cells[to + block[half]] = density;
        }
    }
}
