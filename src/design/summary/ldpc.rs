//! The figures of an LDPC code and its flooding decoder.

use serde::Serialize;
use serde_json::{Value, json};

use crate::code::LdpcCode;
use crate::config::{Method, NodeKind, Role};
use crate::design::{Design, FloodingDesign};
use crate::quantize::many::{Degrees, TreeShape};

/// Both lists are empty for floating point.
#[derive(Default, Serialize)]
pub(crate) struct LdpcFigures {
    pub iterations: Vec<IterationFigures>,
    pub nodes: Vec<NodeCost>,
}

/// At the design SNR. Information is in bits, over all edges.
#[derive(Serialize)]
pub(crate) struct IterationFigures {
    pub check_information: f64,
    pub variable_information: f64,
    pub error_probability: f64,
}

/// One update of a node, counted as in Table I of Mohr and Bauch.
#[derive(Serialize)]
pub(crate) struct NodeCost {
    pub node: &'static str,
    pub degree: usize,
    /// Additions and comparisons.
    pub operations: usize,
    pub lookups: usize,
    /// Of one iteration. All nodes of a side share them.
    pub table_bits: usize,
}

pub(super) fn figures(design: &Design, flooding: &FloodingDesign) -> LdpcFigures {
    let (Some(channel), Some(widths)) = (design.received(), design.quantization.widths()) else {
        return LdpcFigures::default();
    };
    let iterations =
        flooding.densities(&channel, widths.magnitudes()).into_iter().map(|densities| {
            IterationFigures {
                check_information: densities.check.information(),
                variable_information: densities.variable.information(),
                error_probability: densities.error_probability,
            }
        });
    let (matrix, first, value_bits) =
        (&flooding.code.matrix, flooding.iteration(0), design.quantization.value_bits());
    let costs = |role, degrees: &Degrees, table_bits| {
        let cost = |&(degree, _): &(usize, usize)| {
            let (operations, lookups) = work(design.quantization, role, degree, degrees);
            NodeCost {
                node: if role == Role::Check { "check" } else { "variable" },
                degree,
                operations,
                lookups,
                table_bits,
            }
        };
        degrees.iter().filter(|entry| entry.0 > 0).map(cost).collect::<Vec<_>>()
    };
    let mut nodes = costs(
        Role::Check,
        &matrix.check_degrees(),
        first.check.table_bits(widths.bits, value_bits),
    );
    nodes.extend(costs(
        Role::Variable,
        &matrix.variable_degrees(),
        first.variable.table_bits(widths.bits, value_bits),
    ));
    LdpcFigures { iterations: iterations.collect(), nodes }
}

/// Operations and lookups.
fn work(method: Method, role: Role, degree: usize, degrees: &Degrees) -> (usize, usize) {
    let two_minima = (degree + degree.next_power_of_two().ilog2() as usize).saturating_sub(2);
    let (additions, translations) =
        if role == Role::Check { (2 * degree - 2, degree) } else { (2 * degree - 1, degree + 1) };
    let Method::Ib { widths, nodes } = method else {
        return (if role == Role::Check { two_minima + 2 } else { additions }, 0);
    };
    match nodes.kind(role) {
        NodeKind::Min => (two_minima, 0),
        NodeKind::Uniform => (additions, translations),
        NodeKind::Threshold => (additions + (widths.bits - 1) * degree, translations),
        NodeKind::Lut => (0, TreeShape::new(role, degrees).circuit(degree).gates.len()),
    }
}

pub(super) fn code_settings(code: &LdpcCode) -> Value {
    let (matrix, k) = (&code.matrix, code.information_set.len());
    json!({
        "family": "ldpc",
        "n": matrix.n,
        "k": k,
        "checks": matrix.checks.len(),
        "rank": matrix.n - k,
        "edges": matrix.edges(),
        "information_set": code.information_set,
    })
}
