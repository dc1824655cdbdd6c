//! Decides when the folded decoder visits each edge, and which memory bank holds it.
//!
//! Each unit takes one node at a time, an edge a cycle. So an edge has one step in the variable
//! pass and one in the check pass. Edges join those steps into a bipartite graph of degree at most
//! the number of units, and a colouring of its edges gives banks that no step uses twice.
//!
//! The colouring goes a digit at a time, as in a Clos network. Then every step's edges find their
//! banks through a few stages of small switches.

use itertools::Itertools;

use crate::code::Matrix;

/// One cycle of a pass.
pub(super) struct Step {
    /// The edge that each unit visits, if any.
    pub edges: Vec<Option<usize>>,
    /// Whether this is the last edge of the units' nodes.
    pub is_last: bool,
    /// The word of the frame that has the units' variable nodes.
    pub word: usize,
}

pub(super) struct Schedule {
    /// The steps of the variable pass, and then those of the check pass.
    pub steps: Vec<Step>,
    pub variable_steps: usize,
    /// The number of ports of each stage's switches, from the units' side. Their product is the
    /// number of units.
    pub radices: Vec<usize>,
    /// The bank of each edge.
    pub banks: Vec<usize>,
    /// The address of each edge in its bank, which is the number of its step in the variable pass.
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
        let mut steps = pass(&variables.collect_vec(), units);
        let variable_steps = steps.len();
        steps.extend(pass(&checks.sorted_by_key(Vec::len).collect_vec(), units));

        // An edge's two ends are each step * units + lane. They start at units, and meet at a bank.
        let mut ends = vec![[0; 2]; matrix.edges()];
        for (number, step) in steps.iter().enumerate() {
            for (unit, edge) in step.used() {
                ends[edge][usize::from(number >= variable_steps)] = number * units + unit;
            }
        }
        let (radices, mut weight) = (radices(units), 1);
        for &radix in &radices {
            let switch = |lane: usize| lane / (weight * radix) * weight + lane % weight;
            let switches = ends.iter().map(|ends| ends.map(switch)).collect_vec();
            for (ends, digit) in
                ends.iter_mut().zip(colour(&switches, steps.len() * units / radix, radix))
            {
                *ends = ends.map(|lane| lane - lane / weight % radix * weight + digit * weight);
            }
            weight *= radix;
        }
        let (addresses, banks) =
            ends.iter().map(|ends| (ends[0] / units, ends[0] % units)).collect();
        Self { steps, variable_steps, radices, banks, addresses }
    }

    /// Returns the `routes_i` of `flooding_network` for one step.
    pub(super) fn routes(&self, step: &Step, to_units: bool) -> Vec<usize> {
        let units = step.edges.len();
        let (mut digits, mut weight) = (vec![0; self.radices.len() * units], 1);
        for (stage, &radix) in digits.chunks_mut(units).zip(&self.radices) {
            for (unit, edge) in step.used() {
                // Between stages, the low digits are the bank's and the high ones the unit's.
                let lane = |weight| unit - unit % weight + self.banks[edge] % weight;
                let (near, far) = (lane(weight), lane(weight * radix));
                let (from, to) = if to_units { (far, near) } else { (near, far) };
                stage[to] = from / weight % radix;
            }
            weight *= radix;
        }
        digits
    }
}

impl Step {
    /// Returns each unit that has an edge, and that edge.
    pub(super) fn used(&self) -> impl Iterator<Item = (usize, usize)> {
        self.edges.iter().enumerate().filter_map(|(unit, edge)| Some((unit, (*edge)?)))
    }
}

/// Factors `units` into the radices of the network. It takes fours where possible, since a switch
/// of four ports takes one six-input LUT for each bit.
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

/// Returns the steps of one pass, in groups of `units` nodes with the shortest group first. A unit
/// gives one group's outputs while it takes the next in, so none may be shorter than the one
/// before.
fn pass(nodes: &[Vec<usize>], units: usize) -> Vec<Step> {
    let length = |group: &[Vec<usize>]| group.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let groups = nodes.chunks(units).enumerate().sorted_by_key(|(_, group)| length(group));
    let steps = groups.flat_map(|(word, group)| {
        (0..length(group)).map(move |nth| Step {
            edges: (0..units).map(|unit| group.get(unit)?.get(nth).copied()).collect(),
            is_last: nth + 1 == length(group),
            word,
        })
    });
    steps.collect()
}

/// Colours a bipartite graph's edges by König's method.
///
/// Where an edge's ends have no free colour in common, two colours are swapped along a path.
fn colour(ends: &[[usize; 2]], vertices: usize, colours: usize) -> Vec<usize> {
    let mut edge_of: Vec<Vec<Option<usize>>> = vec![vec![None; colours]; vertices];
    let mut result = vec![0; ends.len()];
    for (edge, &[first, second]) in ends.iter().enumerate() {
        let free = |vertex: usize| {
            edge_of[vertex]
                .iter()
                .position(Option::is_none)
                .expect("a vertex has an edge for each colour at most")
        };
        let common = (0..colours)
            .find(|&colour| edge_of[first][colour].is_none() && edge_of[second][colour].is_none());
        let (chosen, other) = (common.unwrap_or_else(|| free(first)), free(second));
        let (mut vertex, mut colour) = (second, chosen);
        while common.is_none() {
            let next = edge_of[vertex][colour];
            edge_of[vertex].swap(chosen, other);
            let Some(next) = next else { break };
            colour = chosen + other - colour;
            result[next] = colour;
            vertex = ends[next][0] + ends[next][1] - vertex;
        }
        result[edge] = chosen;
        (edge_of[first][chosen], edge_of[second][chosen]) = (Some(edge), Some(edge));
    }
    result
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn every_edge_has_a_step_in_each_pass_and_a_path_to_its_own_bank() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(16);
        for _ in 0..300 {
            let (matrix, units) =
                (crate::testing::irregular_matrix(&mut rng), rng.random_range(1..33));
            let schedule = Schedule::new(&matrix, units);
            let (variables, checks) = schedule.steps.split_at(schedule.variable_steps);
            for pass in [variables, checks] {
                let edges = pass.iter().flat_map(Step::used).map(|(_, edge)| edge);
                assert!(edges.sorted().eq(0..matrix.edges()));
            }
            for step in &schedule.steps {
                let (mut lanes, mut weight) = (step.edges.clone(), 1);
                for (digits, radix) in
                    schedule.routes(step, false).chunks(units).zip(&schedule.radices)
                {
                    let source =
                        |lane: usize| lane - lane / weight % radix * weight + digits[lane] * weight;
                    lanes = (0..units).map(|lane| lanes[source(lane)]).collect();
                    weight *= radix;
                }
                assert!(step.used().all(|(_, edge)| lanes[schedule.banks[edge]] == Some(edge)));
            }
        }
    }
}
