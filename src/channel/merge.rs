//! Tal and Vardy's merges, which bound a channel from below and from above with fewer outputs.
//!
//! Any choice of merges gives a valid bound. These take the ones that change the Bhattacharyya
//! parameter least, which keeps the bounds tight on good channels too.

use super::{Awgn, Channel, Outcome, Role};

/// The number of cells into which the received value is cut before merging.
const GRID_CELLS: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Merge {
    /// Gives a worse channel, so an upper bound on error probabilities.
    Degrading,
    /// Gives a better channel, so a lower bound.
    Upgrading,
}

impl Merge {
    pub(crate) fn channel(self, awgn: Awgn, magnitudes: usize) -> Channel {
        let step = (1.0 + 6.0 * awgn.sigma) / GRID_CELLS as f64;
        let grid: Vec<f64> = (1..GRID_CELLS).map(|cell| cell as f64 * step).collect();
        let mut cells = awgn.cells(0.0, &grid);
        if self == Self::Upgrading {
            // All of a cell becomes as reliable as its upper edge.
            for (cell, edge) in cells.iter_mut().zip(grid.into_iter().chain([f64::INFINITY])) {
                let odds = libm::exp(-awgn.llr(edge));
                *cell =
                    Outcome { right: 1.0, wrong: odds }.scaled(cell.probability() / (1.0 + odds));
            }
        }
        self.reduce(cells, magnitudes)
    }

    /// Returns a bound on the output of a node whose inputs come from `input`.
    pub(crate) fn node(self, input: &Channel, role: Role, magnitudes: usize) -> Channel {
        self.reduce(input.pairs(role).map(|pair| pair.1).collect(), magnitudes)
    }

    fn reduce(self, outcomes: Vec<Outcome>, magnitudes: usize) -> Channel {
        let mut outputs: Vec<Output> = outcomes.into_iter().filter_map(Output::new).collect();
        outputs
            .sort_unstable_by(|a, b| b.error.total_cmp(&a.error).then(a.mass.total_cmp(&b.mass)));
        while outputs.len() > magnitudes {
            if self == Self::Upgrading && outputs.len() == 2 {
                outputs = vec![Output { mass: 1.0, ..outputs[1] }];
            } else {
                self.merge_cheapest(&mut outputs, magnitudes);
            }
        }
        let outcome = |x: Output| Outcome { right: 1.0 - x.error, wrong: x.error }.scaled(x.mass);
        Channel::new(outputs.into_iter().map(outcome).collect())
    }

    /// Runs one round of merges, which removes up to half of the excess, and never two neighbours.
    fn merge_cheapest(self, outputs: &mut Vec<Output>, magnitudes: usize) {
        // An upgrading merge needs a neighbour on both sides.
        let removable = 1..outputs.len() - usize::from(self == Self::Upgrading);
        let costs: Vec<f64> = removable.clone().map(|at| self.cost(&outputs[at - 1..])).collect();
        let mut quota = (outputs.len() - magnitudes).div_ceil(2);
        let limit = *costs.clone().select_nth_unstable_by(quota - 1, f64::total_cmp).1;
        let mut last_removed = None;
        for (at, cost) in removable.zip(costs) {
            if quota > 0 && cost.total_cmp(&limit).is_le() && last_removed != Some(at - 1) {
                self.remove_second(&mut outputs[at - 1..]);
                (last_removed, quota) = (Some(at), quota - 1);
            }
        }
        outputs.retain(|output| output.mass > 0.0);
    }

    /// Returns how far `remove_second` would move the Bhattacharyya parameter.
    fn cost(self, outputs: &[Output]) -> f64 {
        let (first, second) = (outputs[0], outputs[1]);
        match self {
            Self::Degrading => {
                let merged = first.merged(second);
                merged.mass * merged.spread
                    - first.mass * first.spread
                    - second.mass * second.spread
            }
            Self::Upgrading => {
                let share = second.share_of_worse(first, outputs[2]);
                second.mass
                    * (second.spread - share * first.spread - (1.0 - share) * outputs[2].spread)
            }
        }
    }

    fn remove_second(self, outputs: &mut [Output]) {
        let second = outputs[1];
        match self {
            Self::Degrading => outputs[0] = outputs[0].merged(second),
            Self::Upgrading => {
                let share = second.share_of_worse(outputs[0], outputs[2]);
                outputs[0].mass += share * second.mass;
                outputs[2].mass += (1.0 - share) * second.mass;
            }
        }
        outputs[1].mass = 0.0;
    }
}

/// One magnitude: how often it occurs, and how often its sign is then wrong.
#[derive(Clone, Copy)]
struct Output {
    mass: f64,
    error: f64,
    /// √(error · (1 - error)), which is half the output's Bhattacharyya parameter.
    spread: f64,
}

impl Output {
    fn new(outcome: Outcome) -> Option<Self> {
        let mass = outcome.probability();
        (mass > 0.0).then(|| Self::with(mass, outcome.wrong.min(outcome.right) / mass))
    }

    fn with(mass: f64, error: f64) -> Self {
        Self { mass, error, spread: (error * (1.0 - error)).sqrt() }
    }

    fn merged(self, other: Self) -> Self {
        let mass = self.mass + other.mass;
        Self::with(mass, self.mass / mass * self.error + other.mass / mass * other.error)
    }

    /// Returns the part of this output's mass that goes to `worse`, if its errors are to be kept.
    fn share_of_worse(self, worse: Self, better: Self) -> f64 {
        let gap = worse.error - better.error;
        if gap > 0.0 { ((self.error - better.error) / gap).clamp(0.0, 1.0) } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn merges_bracket_the_exact_node() {
        let input = Awgn { sigma: 0.8 }.quantized(&[0.2, 0.4, 0.7, 1.0, 1.5]);
        for role in [Role::Check, Role::Variable] {
            let exact = Channel::new(input.pairs(role).map(|pair| pair.1).collect());
            for magnitudes in [1, 2, 3, 8] {
                let worse = Merge::Degrading.node(&input, role, magnitudes);
                let better = Merge::Upgrading.node(&input, role, magnitudes);
                assert_eq!((worse.magnitudes(), better.magnitudes()), (magnitudes, magnitudes));
                assert!(worse.information() < exact.information());
                assert!(better.information() > exact.information());
            }
        }
    }
}
