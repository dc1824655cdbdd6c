//! What a quantizer is designed to minimize.

use serde::{Deserialize, Serialize};

use crate::channel::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Objective {
    Information,
    Bhattacharyya,
    /// Starts from the other two, then tunes the nodes against the bound on frame errors.
    FrameErrors,
}

impl Outcome {
    /// Returns this magnitude's share of what a quantizer minimizes.
    pub(crate) fn cost(self, objective: Objective) -> f64 {
        match objective {
            Objective::Information => self.equivocation(),
            Objective::Bhattacharyya | Objective::FrameErrors => self.bhattacharyya(),
        }
    }

    /// Returns the derivatives of `cost` by `right` and by `wrong`.
    pub(super) fn slopes(self, objective: Objective) -> Self {
        let slope = |odds: f64| match objective {
            Objective::Information => libm::log1p(odds),
            Objective::Bhattacharyya | Objective::FrameErrors => odds.sqrt(),
        };
        Self { right: slope(self.wrong / self.right), wrong: slope(self.right / self.wrong) }
    }
}
