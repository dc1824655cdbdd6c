//! Tunes and narrows the nodes of an unrolled decoder, from the root down.

use itertools::{Itertools, iproduct};

use super::vertex::{Builder, Vertex, bits_of};
use crate::channel::{Channel, Pair};
use crate::quantize::{Method, Objective};

/// A threshold may move past this many entries of its table, up or down.
const MOVES: [isize; 4] = [1, -1, 3, -3];
/// A node with more magnitudes loses too little for tuning to be worth its time.
const MOST_TUNED_MAGNITUDES: usize = 8;

/// What the bound may still rise by, in all and for each LUT that is saved.
pub(super) struct Allowance {
    pub budget: f64,
    pub price: f64,
}

impl Builder<'_> {
    pub(super) fn tunes_tables(&self) -> bool {
        matches!(self.method, Method::Ib { nodes, .. } if nodes.objective == Objective::FrameErrors)
    }

    /// Moves the thresholds of `vertices`, and of all below them, wherever that lowers the bound.
    pub(super) fn tune(&self, vertices: &mut [Vertex], input: &Channel) {
        for vertex in vertices.iter_mut().filter(|_| self.tunes_tables()) {
            if self.has_table(vertex, input) {
                self.tune_thresholds(vertex, input);
            }
            let output = self.node(vertex, input).1;
            self.tune(&mut vertex.halves, &output);
        }
    }

    fn tune_thresholds(&self, vertex: &mut Vertex, input: &Channel) {
        let (role, outputs) = (vertex.span.role(), vertex.outputs(input));
        let (llr, node) = (self.entry_llrs(role, input), self.node(vertex, input).0.node);
        let entry = |pair| (llr(pair), node.magnitude(role, pair, outputs as u8 - 1));
        let entries = Pair::all(role, input.magnitudes()).map(entry);
        let entries = entries.sorted_by(|a, b| a.0.total_cmp(&b.0)).dedup().collect_vec();
        // Midway between two entries, a change of the input is least likely to move one across.
        let threshold_before = |place: usize| match place {
            0 => -1.0,
            _ if place == entries.len() => entries[place - 1].0 + 1.0,
            _ => entries[place - 1].0.midpoint(entries[place].0),
        };
        let first_with = |label| entries.partition_point(|entry| usize::from(entry.1) < label);
        let mut places = (1..outputs).map(first_with).collect_vec();
        vertex.thresholds = places.iter().map(|&place| threshold_before(place)).collect();
        if outputs > MOST_TUNED_MAGNITUDES {
            return;
        }
        let mut bound = self.cost(vertex, input).bound;
        for (at, step) in iproduct!(0..places.len(), MOVES) {
            let place = places[at].saturating_add_signed(step).min(entries.len());
            vertex.thresholds[at] = threshold_before(place);
            match self.cost(vertex, input).bound {
                lower if lower < bound => (bound, places[at]) = (lower, place),
                _ => vertex.thresholds[at] = threshold_before(places[at]),
            }
        }
    }

    /// Takes a bit from each of `vertices`, and of those below them, if `allowance` pays for it.
    pub(super) fn narrow(
        &self,
        vertices: &mut [Vertex],
        input: &Channel,
        allowance: &mut Allowance,
    ) {
        for vertex in vertices {
            let bits = bits_of(vertex.outputs(input));
            if bits > 2 && vertex.narrowing_price <= allowance.price {
                let mut narrower = [Vertex { bits: bits - 1, ..vertex.clone() }];
                self.tune(&mut narrower, input);
                let [narrower] = narrower;
                let (before, after) = (self.cost(vertex, input), self.cost(&narrower, input));
                let (rise, saving) = (after.bound - before.bound, before.luts - after.luts);
                if saving > 0.0 && rise <= (allowance.price * saving).min(allowance.budget) {
                    allowance.budget -= rise;
                    *vertex = narrower;
                } else if rise > allowance.budget {
                    vertex.narrowing_price = f64::INFINITY;
                } else {
                    vertex.narrowing_price = rise / saving;
                }
            }
            if self.has_stages(vertex.span) {
                let output = self.node(vertex, input).1;
                self.narrow(&mut vertex.halves, &output, allowance);
            }
        }
    }
}
