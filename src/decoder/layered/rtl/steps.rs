//! The order in which a layer reads its edges, and the order in which it writes them.
//!
//! A row is written once all of it is read, and a word cannot be read again before that. So each
//! layer first writes the words that are needed soonest, and first reads those that are ready.

use std::cmp::Reverse;

use itertools::Itertools;

use super::graph::{Layer, Overlap};

/// Each order depends on the neighbouring layers' orders, so they are improved this often.
const ROUNDS: usize = 4;

/// The sizes of a core's pipeline that its steps have to respect.
#[derive(Clone, Copy)]
pub(super) struct Pipeline {
    /// The steps from a row's last read to the first read that sees its first write.
    pub latency: usize,
    /// The same for its c2v messages.
    pub c2v_latency: usize,
    /// An entry of the v2c buffer can be filled this many steps after the step that empties it.
    pub entry_turnaround: usize,
    /// The number of entries in the v2c buffer, which is more than any row has edges.
    pub entries: usize,
    /// The number of frames that can take turns.
    pub frames: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    Wait,
    /// Reads this edge of the layer, for the minima.
    Visit(usize),
    /// Reads a deferred edge again, once its predecessor has been written.
    Revisit(usize),
}

/// The steps of one part of a layer. Times count from its first step.
pub(super) struct Steps {
    pub steps: Vec<Step>,
    /// Each edge's place in the order of writing.
    pub ranks: Vec<usize>,
    /// The time at which each edge is first read.
    pub reads: Vec<usize>,
    /// The time at which each rank leaves the buffer. The first is that of the last visit.
    pub writes: Vec<usize>,
}

/// Orders the edges of all `layers`. Each of `passes` lists the layers that some frames run.
pub(super) fn plan(
    layers: &[Layer],
    passes: &[Vec<usize>],
    pipeline: Pipeline,
    is_cut: bool,
) -> Vec<Steps> {
    let no_preference = || layers.iter().map(|layer| vec![0.0; layer.columns.len()]).collect_vec();
    let ordered = |lateness: &[Vec<f64>], urgency: &[Vec<f64>]| {
        let steps = |index: usize| {
            Steps::new(&layers[index], &lateness[index], &urgency[index], pipeline, is_cut)
        };
        (0..layers.len()).map(steps).collect_vec()
    };
    let mut all = ordered(&no_preference(), &no_preference());
    for round in 0..ROUNDS {
        let (mut lateness, mut urgency) = (no_preference(), no_preference());
        for pass in passes {
            // An idle cycle costs a short pass more, and few frames run any one long pass.
            let weight = (pass.len() as f64).powi(-2);
            for (writer, reader, distance) in successions(layers, pass) {
                let (early, late) = (&all[writer.0], &all[reader.0]);
                // At first only the layers count, since no order of edges has a reason yet.
                let [rank, read] = match round {
                    0 => [early.ranks.len(), 0],
                    _ => [early.ranks[writer.1], late.reads[reader.1]],
                };
                let horizon = early.ranks.len() + pipeline.latency;
                lateness[reader.0][reader.1] +=
                    weight * (rank + pipeline.latency).saturating_sub(distance) as f64;
                urgency[writer.0][writer.1] +=
                    weight * (2 * horizon).saturating_sub(2 * distance + read) as f64;
            }
        }
        all = ordered(&lateness, &urgency);
    }
    all
}

/// A layer's index, and the index of one of its edges.
type Edge = (usize, usize);

/// Lists each edge of a repeated pass after the last edge before it in its column, with the number
/// of edges in the layers between the two.
fn successions(layers: &[Layer], pass: &[usize]) -> Vec<(Edge, Edge, usize)> {
    let (mut newest, mut time) = (std::collections::HashMap::new(), 0);
    let mut found = Vec::new();
    for (lap, &index) in (0..2).cartesian_product(pass) {
        let columns = layers[index].columns.iter().enumerate();
        for (edge, column) in columns.clone().filter(|_| lap == 1) {
            let (writer, end): (Edge, usize) = newest[column];
            found.push((writer, (index, edge), time - end));
        }
        time += columns.len();
        newest.extend(columns.map(|(edge, &column)| (column, ((index, edge), time))));
    }
    found
}

impl Steps {
    /// Reads the edges of least `lateness` first, and writes those of most `urgency` first.
    fn new(
        layer: &Layer,
        lateness: &[f64],
        urgency: &[f64],
        pipeline: Pipeline,
        is_cut: bool,
    ) -> Self {
        let degree = layer.columns.len();
        let parts_since_writing = |edge| {
            let own =
                layer.overlaps.iter().filter(|own| own.reader == edge && !own.is_in_one_part());
            own.map(|own| Reverse(own.distance)).max()
        };
        // Among a word's edges, the one that is written first has to be read last.
        let visits = (0..degree).rev().sorted_by(|&a, &b| {
            let by_parts = parts_since_writing(a).cmp(&parts_since_writing(b));
            by_parts.then(lateness[a].total_cmp(&lateness[b]))
        });
        let visits = visits.collect_vec();
        let mut reads = vec![0; degree];
        visits.iter().zip(0..).for_each(|(&edge, time)| reads[edge] = time);

        let parts_until_reading = |edge| {
            let own = layer.overlaps.iter().filter(|own| own.writer == edge);
            own.map(|own| Reverse(own.distance)).max()
        };
        let mut waiting =
            (0..degree).filter(|&edge| layer.predecessor(edge).is_none()).collect_vec();
        waiting.sort_by(|&a, &b| {
            parts_until_reading(b)
                .cmp(&parts_until_reading(a))
                .then(urgency[b].total_cmp(&urgency[a]))
                .then(reads[a].cmp(&reads[b]))
        });
        // An edge that is read early and written late would find its entry still taken.
        let slack = (pipeline.entries - degree + 1).saturating_sub(pipeline.entry_turnaround);
        let (mut ranks, mut writes) = (vec![0; degree], Vec::new());
        while !waiting.is_empty() {
            let due = waiting.iter().position(|&edge| reads[edge] + slack <= writes.len());
            ranks[waiting.remove(due.unwrap_or(0))] = writes.len();
            writes.push(degree - 1 + writes.len());
        }

        let mut steps = visits.into_iter().map(Step::Visit).collect_vec();
        for edge in 0..degree {
            let Some(predecessor) = layer.predecessor(edge) else { continue };
            let time = steps.len().max(writes[ranks[predecessor]] + pipeline.latency);
            steps.resize(time, Step::Wait);
            steps.push(Step::Revisit(edge));
            ranks[edge] = writes.len();
            writes.push(time.max(writes[writes.len() - 1] + 1));
        }
        let mut this = Self { steps, ranks, reads, writes };
        if is_cut || pipeline.frames > 1 {
            this.steps.resize(this.least_period(layer, pipeline), Step::Wait);
        }
        this
    }

    pub(super) fn last_write(&self) -> usize {
        self.writes[self.writes.len() - 1]
    }

    /// Returns the fewest steps after which the layer's next part, or the other frame, can follow.
    fn least_period(&self, layer: &Layer, pipeline: Pipeline) -> usize {
        let degree = self.ranks.len();
        let for_its_entry = |edge: usize| {
            let behind = pipeline.entries - self.ranks[edge];
            let parts = behind.div_ceil(degree);
            let free = self.writes[parts * degree - behind] + pipeline.entry_turnaround;
            free.saturating_sub(self.reads[edge]).div_ceil(parts)
        };
        let for_its_word = |&Overlap { writer, reader, distance }: &Overlap| {
            (self.writes[self.ranks[writer]] + pipeline.latency - self.reads[reader])
                .div_ceil(distance)
        };
        let words = layer.overlaps.iter().filter(|own| !own.is_in_one_part()).map(for_its_word);
        let minima = self.last_write() + 1 - self.writes[0];
        (0..degree).map(for_its_entry).chain(words).fold(self.steps.len().max(minima), usize::max)
    }
}
