//! The figures of an LDPC code and its decoder.

use serde::Serialize;
use serde_json::{Value, json};

use crate::code::LdpcCode;
use crate::config::{Method, NodeKind, Role};
use crate::design::flooding::Densities;
use crate::design::{Design, FixedTables, FloodingDesign, LayeredDesign};
use crate::quantize::many::{Degrees, TreeShape};

/// Both lists are empty for floating point.
#[derive(Default, Serialize)]
pub(crate) struct LdpcFigures {
    pub iterations: Vec<IterationFigures>,
    /// Of a flooding decoder only.
    pub nodes: Vec<NodeCost>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layered: Option<LayerFigures>,
}

#[derive(Serialize)]
pub(crate) struct LayerFigures {
    pub order: Vec<usize>,
    /// Both are `None` for floating point.
    pub posterior_bits: Option<usize>,
    pub tables: Option<FixedTables>,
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
    let iterations = flooding.densities(&channel, widths.magnitudes()).into_iter().map(Into::into);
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
    LdpcFigures { iterations: iterations.collect(), nodes, layered: None }
}

pub(super) fn layered_figures(design: &Design, layered: &LayeredDesign) -> LdpcFigures {
    let densities = design.received().map(|channel| layered.densities(&channel));
    LdpcFigures {
        iterations: densities.into_iter().flatten().map(Into::into).collect(),
        nodes: Vec::new(),
        layered: Some(LayerFigures {
            order: layered.layers.clone(),
            posterior_bits: layered.posterior_bits(),
            tables: layered.tables.clone(),
        }),
    }
}

impl From<Densities> for IterationFigures {
    fn from(densities: Densities) -> Self {
        Self {
            check_information: densities.check.information(),
            variable_information: densities.variable.information(),
            error_probability: densities.error_probability,
        }
    }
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
        "standard": code.standard,
        "n": code.n(),
        "k": k,
        "checks": matrix.checks.len(),
        "rank": matrix.n - k,
        "edges": matrix.edges(),
        "lifting_size": code.blocks().lifting,
        "punctured": code.punctured,
        "information_set": code.information_set,
    })
}
