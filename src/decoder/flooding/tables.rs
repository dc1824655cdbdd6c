//! The nodes of a flooding LDPC decoder, one pair for each iteration.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::channel::{Channel, Role};
use crate::code::LdpcCode;
use crate::decoder::shared::ldpc::{Densities, Protograph};
use crate::decoder::shared::{Validity, require};
use crate::quantize::{CheckNode, FixedTables, Method, VariableNode, VariableOutput};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename = "flooding", deny_unknown_fields)]
pub(crate) struct FloodingDesign {
    pub code: LdpcCode,
    pub max_iterations: u8,
    pub early_stop: bool,
    /// The node that makes the first messages, from inputs that are all 0. Floating point has none.
    pub start: Option<VariableNode>,
    /// Each iteration's nodes. If there are fewer than `max_iterations`, the last serves the rest.
    pub nodes: Vec<Iteration>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Iteration {
    pub check: CheckNode,
    pub variable: VariableNode,
}

impl FloodingDesign {
    /// Returns the nodes of `iteration`, which counts from 0.
    pub(crate) fn iteration(&self, iteration: usize) -> &Iteration {
        &self.nodes[iteration.min(self.nodes.len() - 1)]
    }

    pub(super) fn degrees(&self, role: Role) -> Vec<(usize, usize)> {
        let matrix = &self.code.matrix;
        if role == Role::Check { matrix.check_degrees() } else { matrix.variable_degrees() }
    }

    /// Lists the variable node of the start, and then that of each iteration.
    pub(crate) fn variable_nodes(&self) -> impl Iterator<Item = &VariableNode> {
        self.start.iter().chain(self.nodes.iter().map(|nodes| &nodes.variable))
    }

    /// Returns the nodes as one set of fixed tables, if they are of the kind that a punctured code
    /// gets.
    fn fixed_tables(&self, magnitudes: usize) -> Option<FixedTables> {
        let [Iteration { check: CheckNode::Min { offset }, variable }] = &self.nodes[..] else {
            return None;
        };
        let VariableNode::Sum { channel_values, values, quantizer } = variable else { return None };
        let Some(VariableNode::Sum { .. }) = self.start else { return None };
        let max_magnitude = (magnitudes - 1) as u8;
        let least = |level| {
            (0..=u8::MAX).find(|&size| quantizer.level(size.into(), max_magnitude) >= level)
        };
        let value = |magnitude: u8| values[usize::from(magnitude.saturating_sub(*offset))];
        let thresholds = (1..=max_magnitude).map(least).collect::<Option<_>>()?;
        let values = (0..=max_magnitude).map(value).collect();
        Some(FixedTables::plain(channel_values.clone(), thresholds, values))
    }

    /// Returns each iteration's densities, where messages have `magnitudes` magnitudes.
    pub(crate) fn densities(&self, channel: &Channel, magnitudes: usize) -> Vec<Densities> {
        if !self.code.punctured.is_empty() {
            let tables = self.fixed_tables(magnitudes).expect("the design is valid");
            let graph = Protograph::all_at_once(&self.code);
            return graph.densities(channel, &tables, self.max_iterations.into());
        }
        let degrees = (self.code.matrix.check_degrees(), self.code.matrix.variable_degrees());
        let start = self.start.as_ref().expect("the design is quantized");
        let mut messages =
            start.evolve(channel, &Channel::useless(magnitudes), &degrees.1).messages;
        let step = |iteration| {
            let nodes = self.iteration(iteration);
            let check = nodes.check.evolve(&messages, &degrees.0);
            let VariableOutput { messages: variable, error_probability } =
                nodes.variable.evolve(channel, &check, &degrees.1);
            messages = variable.clone();
            Densities { check, variable, error_probability }
        };
        (0..self.max_iterations.into()).map(step).collect()
    }
}

pub(super) fn validate(flooding: &FloodingDesign, method: Method) -> Validity {
    let iterations = 1..=flooding.max_iterations.into();
    require(iterations.contains(&flooding.nodes.len()), "decoder.max_iterations")?;
    let widths = method.widths().ok_or("quantization")?;

    let (checks, variables) =
        (flooding.code.matrix.check_degrees(), flooding.code.matrix.variable_degrees());
    let is_variable =
        |node: &VariableNode| node.fits(method.kind(Role::Variable), widths, &variables);
    require(flooding.start.as_ref().is_some_and(is_variable), "decoder.start")?;
    for (index, nodes) in flooding.nodes.iter().enumerate() {
        let is_check = nodes.check.fits(method.kind(Role::Check), widths, &checks);
        require(is_check && is_variable(&nodes.variable), &format!("decoder.nodes[{index}]"))?;
    }
    if !flooding.code.punctured.is_empty() {
        let tables = flooding.fixed_tables(widths.magnitudes());
        require(tables.is_some_and(|tables| tables.fits(method)), "decoder.nodes")?;
    }
    // Each kind of node has one shift, wired in.
    let mut check_shifts = flooding.nodes.iter().map(|nodes| nodes.check.shift());
    let mut variable_shifts = flooding.variable_nodes().map(VariableNode::shift);
    require(check_shifts.all_equal() && variable_shifts.all_equal(), "shift")
}
