//! The passes that a core runs for one graph, with the idle cycles that keep them free of hazards.

use itertools::{Itertools, izip};

use super::graph::{Graph, Layer};
use super::steps::{self, Pipeline, Steps};

/// The sequencer takes this many cycles to fetch a layer.
const FETCH_CYCLES: usize = 3;
/// With the control's decision, it takes this many to fetch a list's first layer.
pub(super) const RESTART_CYCLES: usize = 6;

pub(super) struct Schedule {
    pub graph: Graph,
    pub layers: Vec<Layer>,
    /// The steps of each layer.
    pub steps: Vec<Steps>,
    /// One pass for each of the graph's row counts.
    pub passes: Vec<Pass>,
}

pub(super) struct Pass {
    pub layers: Vec<usize>,
    /// The idle cycles before each of them: for one frame, and for two if they can take turns.
    pub idles: Vec<Vec<usize>>,
}

impl Schedule {
    /// Schedules a graph whose codes cut their rows into any of `part_counts`.
    pub(super) fn new(graph: Graph, part_counts: &[usize], pipeline: Pipeline) -> Self {
        let is_cut = part_counts.iter().any(|&parts| parts > 1);
        let layers = graph.layers(is_cut);
        let among = |rows| layers.iter().positions(|layer| layer.is_among(rows)).collect_vec();
        let lists = graph.row_counts.clone().map(among).collect_vec();
        let steps = steps::plan(&layers, &lists, pipeline, is_cut);
        let mut schedule = Self { graph, layers, steps, passes: Vec::new() };
        // Once a layer's parts fill the buffer, more of them change nothing.
        let part_counts = part_counts.iter().map(|&parts| parts.min(pipeline.entries)).unique();
        for layers in lists {
            let idles = |frames| {
                let mut idles = vec![0; layers.len()];
                for parts in part_counts.clone() {
                    schedule.add_idles(&layers, &mut idles, Rows { parts, frames }, pipeline);
                }
                idles
            };
            let idles = (1..=pipeline.frames).map(idles).collect();
            schedule.passes.push(Pass { layers, idles });
        }
        schedule
    }

    /// Repeats a pass until no layer starts too soon. Waiting longer is never a hazard.
    fn add_idles(&self, layers: &[usize], idles: &mut [usize], rows: Rows, pipeline: Pipeline) {
        let mut ready = Readiness {
            pipeline,
            rows,
            columns: vec![vec![0; self.graph.columns]; rows.frames],
            layers: vec![0; self.layers.len()],
            entries: vec![0; pipeline.entries],
            minima: 0,
        };
        let mut time = 0;
        for lap in 0.. {
            let before = idles.to_vec();
            for (&index, idle) in layers.iter().zip(&mut *idles) {
                let (layer, steps) = (&self.layers[index], &self.steps[index]);
                let length = rows.count() * steps.steps.len();
                let needed = ready.earliest(index, layer, steps).saturating_sub(time);
                *idle = needed.max(*idle).max(FETCH_CYCLES.saturating_sub(length));
                ready.run(index, layer, steps, time + *idle);
                time += *idle + length;
            }
            if lap > 0 && idles == before {
                return;
            }
        }
    }

    /// Returns the cycles from the start of a pass to the start of the next.
    pub(super) fn cycles(&self, pass: &Pass, rows: Rows) -> usize {
        let length =
            |(&layer, idle): (&usize, _)| idle + rows.count() * self.steps[layer].steps.len();
        let lengths = pass.layers.iter().zip(&pass.idles[rows.frames - 1]).map(length);
        let last = lengths.clone().next_back().unwrap_or(0);
        lengths.sum::<usize>() + RESTART_CYCLES.saturating_sub(last)
    }

    /// Returns the idle cycles after which no layer can meet a hazard, whatever ran before it.
    pub(super) fn drain_cycles(&self, pipeline: Pipeline) -> usize {
        let writing = self.steps.iter().map(|steps| steps.last_write() + 1 - steps.writes[0]);
        writing.max().unwrap_or(0) + pipeline.latency.max(pipeline.c2v_latency)
    }
}

/// The rows that a layer runs: each of its parts, for each frame in turn.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub parts: usize,
    pub frames: usize,
}

impl Rows {
    fn count(self) -> usize {
        self.parts * self.frames
    }
}

/// The first step at which each of the core's resources can be used again.
struct Readiness {
    pipeline: Pipeline,
    rows: Rows,
    /// The step for the words of each block column, in each frame.
    columns: Vec<Vec<usize>>,
    /// The step at which each layer can start, as far as its stored c2v messages go.
    layers: Vec<usize>,
    /// The step for each entry of the v2c buffer, from the next row's first on.
    entries: Vec<usize>,
    /// The step for a row's last visit, after which its minima replace the last row's.
    minima: usize,
}

impl Readiness {
    fn earliest(&self, index: usize, layer: &Layer, steps: &Steps) -> usize {
        let (degree, period) = (layer.columns.len(), steps.steps.len());
        let mut start = self.layers[index].max(self.minima.saturating_sub(steps.writes[0]));
        for (&column, &rank, &read) in izip!(&layer.columns, &steps.ranks, &steps.reads) {
            let words = self.columns.iter().map(|columns| &columns[column]).zip(0..);
            let entries = self.entries[rank..].iter().step_by(degree).zip(0..self.rows.count());
            for (ready, row) in words.chain(entries) {
                start = start.max(ready.saturating_sub(row * period + read));
            }
        }
        start
    }

    fn run(&mut self, index: usize, layer: &Layer, steps: &Steps, start: usize) {
        let Self { pipeline, rows, .. } = *self;
        let row_start = |row: usize| start + row * steps.steps.len();
        for (&column, &rank, &read) in izip!(&layer.columns, &steps.ranks, &steps.reads) {
            let write = steps.writes[rank];
            for (columns, row) in self.columns.iter_mut().zip(rows.count() - rows.frames..) {
                columns[column] = columns[column].max(row_start(row) + write + pipeline.latency);
            }
            self.layers[index] =
                self.layers[index].max(start + write + pipeline.c2v_latency - read);
        }
        let writes = (0..rows.count()).cartesian_product(&steps.writes);
        let free = |(row, write)| row_start(row) + write + pipeline.entry_turnaround;
        self.entries.extend(writes.map(free));
        self.entries.drain(..self.entries.len() - pipeline.entries);
        self.minima = row_start(rows.count() - 1) + steps.last_write() + 1;
    }
}
