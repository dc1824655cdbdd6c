//! A code's Tanner graph, as both engines walk it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::FloodingDesign;
use crate::channel::Role;
use crate::code::Matrix;
use crate::quantize::{CheckNode, Circuit, Degrees, TreeShape, VariableNode};
use crate::support::starts;

pub(super) struct Graph {
    /// Each node's edges.
    pub checks: Vec<Range<usize>>,
    pub variables: Vec<Vec<u32>>,
    /// The circuits of `lut` nodes, by degree.
    check_circuits: BTreeMap<usize, Circuit>,
    variable_circuits: BTreeMap<usize, Circuit>,
}

impl Graph {
    pub(super) fn new(design: &FloodingDesign) -> Self {
        let matrix = &design.code.arranged().matrix;
        let circuits = |is_lut: bool, role, degrees: &Degrees| {
            let shape = TreeShape::new(role, degrees);
            let used = degrees.iter().filter(|_| is_lut);
            used.map(|&(degree, _)| (degree, shape.circuit(degree))).collect()
        };
        let has_lut_checks =
            design.nodes.iter().any(|nodes| matches!(nodes.check, CheckNode::Lut(_)));
        let has_lut_variables = matches!(design.start, Some(VariableNode::Lut(_)));
        let check_circuits = circuits(has_lut_checks, Role::Check, &matrix.check_degrees());
        let variable_circuits =
            circuits(has_lut_variables, Role::Variable, &matrix.variable_degrees());
        let (checks, variables) = (check_edges(matrix), matrix.variable_edges());
        Self { checks, variables, check_circuits, variable_circuits }
    }

    pub(super) fn circuit(&self, role: Role, degree: usize) -> &Circuit {
        &(if role == Role::Check { &self.check_circuits } else { &self.variable_circuits })[&degree]
    }
}

/// Returns the numbers of each row's edges.
fn check_edges(matrix: &Matrix) -> Vec<Range<usize>> {
    starts(matrix.checks.iter().map(Vec::len)).windows(2).map(|ends| ends[0]..ends[1]).collect()
}
