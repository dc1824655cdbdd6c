//! When a folded LDPC decoder visits each edge, and which memory bank holds it.
//!
//! Each unit takes one node at a time, an edge a cycle. So an edge has one slot in the variables'
//! phase and one in the checks'. Edges join those slots into a bipartite graph of degree at most the
//! number of units, and a colouring of its edges gives banks that no slot uses twice.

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
    /// By edge. Its address in that bank is its slot in the variables' phase.
    pub banks: Vec<usize>,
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

        let mut ends = vec![[0; 2]; matrix.edges()];
        for (number, slot) in slots.iter().enumerate() {
            slot.edges
                .iter()
                .flatten()
                .for_each(|&edge| ends[edge][usize::from(number >= variable_slots)] = number);
        }
        let banks = colour(&ends, slots.len(), units);
        Self { slots, variable_slots, banks, addresses: ends.iter().map(|ends| ends[0]).collect() }
    }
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
fn colour(ends: &[[usize; 2]], slots: usize, colours: usize) -> Vec<usize> {
    let mut holders: Vec<Vec<Option<usize>>> = vec![vec![None; colours]; slots];
    let mut result = vec![0; ends.len()];
    for (edge, &[first, second]) in ends.iter().enumerate() {
        let free = |slot: usize| {
            holders[slot]
                .iter()
                .position(Option::is_none)
                .expect("a slot has an edge for each unit at most")
        };
        let common = (0..colours)
            .find(|&colour| holders[first][colour].is_none() && holders[second][colour].is_none());
        let (chosen, other) = (common.unwrap_or_else(|| free(first)), free(second));
        let (mut slot, mut colour) = (second, chosen);
        while common.is_none() {
            let next = holders[slot][colour];
            holders[slot].swap(chosen, other);
            let Some(next) = next else { break };
            colour = chosen + other - colour;
            result[next] = colour;
            slot = ends[next][0] + ends[next][1] - slot;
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
    fn every_edge_has_a_slot_in_each_phase_and_no_slot_uses_a_bank_twice() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(16);
        for _ in 0..300 {
            let (matrix, units) =
                (crate::testing::irregular_matrix(&mut rng), rng.random_range(1..12));
            let Schedule { slots, variable_slots, banks, .. } = Schedule::new(&matrix, units);
            for phase in [&slots[..variable_slots], &slots[variable_slots..]] {
                assert!(
                    phase
                        .iter()
                        .flat_map(|slot| slot.edges.iter().flatten().copied())
                        .sorted()
                        .eq(0..matrix.edges())
                );
            }
            assert!(
                slots.iter().all(|slot| slot
                    .edges
                    .iter()
                    .flatten()
                    .map(|&edge| banks[edge])
                    .all_unique())
            );
            assert!(banks.iter().all(|&bank| bank < units));
        }
    }
}
