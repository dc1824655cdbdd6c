//! When a folded LDPC decoder visits each edge, and which memory bank holds it.
//!
//! Each unit takes one node at a time, an edge a cycle. So an edge has one slot in the variables'
//! phase and one in the checks'. Edges join those slots into a bipartite graph of degree at most the
//! number of units, and a colouring of its edges gives banks that no slot uses twice.
//!
//! The colouring goes a digit at a time, as in a Clos network. Then every slot's edges find their
//! banks through a few stages of small switches.

use itertools::Itertools;

use crate::code::Matrix;

/// One cycle of a phase.
pub(super) struct Slot {
    /// Each unit's edge.
    pub edges: Vec<Option<usize>>,
    /// The units' nodes end here.
    pub is_last: bool,
    /// Which of the frame's words the units' variables are.
    pub word: usize,
}

pub(super) struct Schedule {
    /// The variables' phase, then the checks'.
    pub slots: Vec<Slot>,
    pub variable_slots: usize,
    /// Of each stage's switches, from the units' side. Their product is the number of units.
    pub radices: Vec<usize>,
    /// By edge.
    pub banks: Vec<usize>,
    /// By edge: its slot in the variables' phase.
    pub addresses: Vec<usize>,
}

impl Schedule {
    pub(super) fn new(matrix: &Matrix, units: usize) -> Self {
        // Variables stay in the order of the frame, so that they need no sorting on the way in.
        let variables = matrix
            .variable_edges()
            .into_iter()
            .map(|edges| edges.into_iter().map(|e| e as usize).collect_vec());
        let mut numbers = 0..;
        let checks = matrix.checks.iter().map(|row| numbers.by_ref().take(row.len()).collect_vec());
        let mut slots = phase(&variables.collect_vec(), units);
        let variable_slots = slots.len();
        slots.extend(phase(&checks.sorted_by_key(Vec::len).collect_vec(), units));

        // Each edge's two ends, as slot * units + lane. They start at their units, and meet at a bank.
        let mut ends = vec![[0; 2]; matrix.edges()];
        for (number, slot) in slots.iter().enumerate() {
            for (unit, edge) in slot.used() {
                ends[edge][usize::from(number >= variable_slots)] = number * units + unit;
            }
        }
        let (radices, mut weight) = (radices(units), 1);
        for &radix in &radices {
            let switch = |lane: usize| lane / (weight * radix) * weight + lane % weight;
            let switches = ends.iter().map(|ends| ends.map(switch)).collect_vec();
            for (ends, digit) in
                ends.iter_mut().zip(colour(&switches, slots.len() * units / radix, radix))
            {
                *ends = ends.map(|lane| lane - lane / weight % radix * weight + digit * weight);
            }
            weight *= radix;
        }
        let (addresses, banks) =
            ends.iter().map(|ends| (ends[0] / units, ends[0] % units)).collect();
        Self { slots, variable_slots, radices, banks, addresses }
    }

    /// The `digits_i` of `ldpc_network` for one slot.
    pub(super) fn routes(&self, slot: &Slot, is_inward: bool) -> Vec<usize> {
        let units = slot.edges.len();
        let (mut digits, mut weight) = (vec![0; self.radices.len() * units], 1);
        for (stage, &radix) in digits.chunks_mut(units).zip(&self.radices) {
            for (unit, edge) in slot.used() {
                // Between stages, the low digits are the bank's and the high ones the unit's.
                let lane = |weight| unit - unit % weight + self.banks[edge] % weight;
                let (near, far) = (lane(weight), lane(weight * radix));
                let (from, to) = if is_inward { (far, near) } else { (near, far) };
                stage[to] = from / weight % radix;
            }
            weight *= radix;
        }
        digits
    }
}

impl Slot {
    /// Each unit that has an edge, and that edge.
    pub(super) fn used(&self) -> impl Iterator<Item = (usize, usize)> {
        self.edges.iter().enumerate().filter_map(|(unit, edge)| Some((unit, (*edge)?)))
    }
}

/// Fours where possible, since a switch of four takes one six-input LUT for each bit.
fn radices(mut units: usize) -> Vec<usize> {
    let mut radices = Vec::new();
    while let Some(radix) =
        [4].into_iter().chain(2..=units).find(|&radix| units.is_multiple_of(radix))
    {
        radices.push(radix);
        units /= radix;
    }
    if radices.is_empty() { vec![1] } else { radices }
}

/// Groups of `units` nodes, shortest first: a unit answers one group while it gathers the next, so
/// none may be shorter than the one before.
fn phase(nodes: &[Vec<usize>], units: usize) -> Vec<Slot> {
    let length = |group: &[Vec<usize>]| group.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let groups = nodes.chunks(units).enumerate().sorted_by_key(|(_, group)| length(group));
    let slots = groups.flat_map(|(word, group)| {
        (0..length(group)).map(move |port| Slot {
            edges: (0..units).map(|unit| group.get(unit)?.get(port).copied()).collect(),
            is_last: port + 1 == length(group),
            word,
        })
    });
    slots.collect()
}

/// König's method: where an edge's ends have no free colour in common, swap two along a path.
fn colour(ends: &[[usize; 2]], vertices: usize, colours: usize) -> Vec<usize> {
    let mut holders: Vec<Vec<Option<usize>>> = vec![vec![None; colours]; vertices];
    let mut result = vec![0; ends.len()];
    for (edge, &[first, second]) in ends.iter().enumerate() {
        let free = |vertex: usize| {
            holders[vertex]
                .iter()
                .position(Option::is_none)
                .expect("a vertex has an edge for each colour at most")
        };
        let common = (0..colours)
            .find(|&colour| holders[first][colour].is_none() && holders[second][colour].is_none());
        let (chosen, other) = (common.unwrap_or_else(|| free(first)), free(second));
        let (mut vertex, mut colour) = (second, chosen);
        while common.is_none() {
            let next = holders[vertex][colour];
            holders[vertex].swap(chosen, other);
            let Some(next) = next else { break };
            colour = chosen + other - colour;
            result[next] = colour;
            vertex = ends[next][0] + ends[next][1] - vertex;
        }
        result[edge] = chosen;
        (holders[first][chosen], holders[second][chosen]) = (Some(edge), Some(edge));
    }
    result
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn every_edge_has_a_slot_in_each_phase_and_a_path_to_its_own_bank() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(16);
        for _ in 0..300 {
            let (matrix, units) =
                (crate::testing::irregular_matrix(&mut rng), rng.random_range(1..33));
            let schedule = Schedule::new(&matrix, units);
            let (variables, checks) = schedule.slots.split_at(schedule.variable_slots);
            for phase in [variables, checks] {
                let edges = phase.iter().flat_map(Slot::used).map(|(_, edge)| edge);
                assert!(edges.sorted().eq(0..matrix.edges()));
            }
            for slot in &schedule.slots {
                let (mut lanes, mut weight) = (slot.edges.clone(), 1);
                for (digits, radix) in
                    schedule.routes(slot, false).chunks(units).zip(&schedule.radices)
                {
                    let source =
                        |lane: usize| lane - lane / weight % radix * weight + digits[lane] * weight;
                    lanes = (0..units).map(|lane| lanes[source(lane)]).collect();
                    weight *= radix;
                }
                assert!(slot.used().all(|(_, edge)| lanes[schedule.banks[edge]] == Some(edge)));
            }
        }
    }
}
