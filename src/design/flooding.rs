//! The nodes of a flooding LDPC decoder, one pair for each iteration.

use serde::{Deserialize, Serialize};

use super::punctured;
use crate::code::LdpcCode;
use crate::quantize::Channel;
use crate::quantize::many::{CheckNode, VariableNode};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FloodingDesign {
    pub code: LdpcCode,
    pub max_iterations: u8,
    pub early_stop: bool,
    /// Makes the first messages, from inputs that are all 0. `None` for floating point.
    pub start: Option<VariableNode>,
    /// Where there are fewer than `max_iterations`, the last serves the rest.
    pub nodes: Vec<Iteration>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Iteration {
    pub check: CheckNode,
    pub variable: VariableNode,
}

/// The messages of one iteration, on a graph without cycles.
pub(crate) struct Densities {
    pub check: Channel,
    pub variable: Channel,
    pub error_probability: f64,
}

impl FloodingDesign {
    /// The nodes of `iteration`, which counts from 0.
    pub(crate) fn iteration(&self, iteration: usize) -> &Iteration {
        &self.nodes[iteration.min(self.nodes.len() - 1)]
    }

    /// The start's, then each iteration's.
    pub(crate) fn variable_nodes(&self) -> impl Iterator<Item = &VariableNode> {
        self.start.iter().chain(self.nodes.iter().map(|nodes| &nodes.variable))
    }

    /// Of each iteration, for a quantized design whose messages have `magnitudes` magnitudes.
    pub(crate) fn densities(&self, channel: &Channel, magnitudes: usize) -> Vec<Densities> {
        if !self.code.punctured.is_empty() {
            return punctured::densities(self, channel, magnitudes);
        }
        let degrees = (self.code.matrix.check_degrees(), self.code.matrix.variable_degrees());
        let start = self.start.as_ref().expect("the design is quantized");
        let mut messages =
            start.evolve(channel, &Channel::useless(magnitudes), &degrees.1).messages;
        let step = |iteration| {
            let nodes = self.iteration(iteration);
            let check = nodes.check.evolve(&messages, &degrees.0);
            let output = nodes.variable.evolve(channel, &check, &degrees.1);
            messages = output.messages.clone();
            Densities {
                check,
                variable: output.messages,
                error_probability: output.error_probability,
            }
        };
        (0..self.max_iterations.into()).map(step).collect()
    }
}
