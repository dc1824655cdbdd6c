//! Check nodes. The output's sign is the parity of the other inputs' signs.

use serde::{Deserialize, Serialize};

use super::many::{largest_degree, nodes_of, sums_fit};
use super::{Degrees, LutTree, NodeSpec, Requantizer, TreeShape};
use crate::channel::{Channel, Outcome, Role, log_tanh};
use crate::quantize::{NodeKind, Widths, search};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum CheckNode {
    /// Outputs the minimum magnitude less min-sum's offset, and no less than 0.
    Min {
        offset: u8,
    },
    /// Adds `offset` and each input's log-tanh value. A larger sum gives a smaller magnitude.
    Sum {
        values: Vec<u8>,
        offset: u8,
        quantizer: Requantizer,
    },
    Lut(LutTree),
}

impl CheckNode {
    pub(crate) fn design(input: &Channel, spec: NodeSpec) -> Self {
        match spec.settings.check_node {
            NodeKind::Min => Self::Min { offset: 0 },
            NodeKind::Lut => Self::Lut(LutTree::design(None, input, spec)),
            NodeKind::Threshold | NodeKind::Uniform => design_sum(input, spec),
        }
    }

    /// Returns the output's density over all edges. It has as many magnitudes as `input`.
    pub(crate) fn evolve(&self, input: &Channel, degrees: &Degrees) -> Channel {
        let magnitudes = input.magnitudes();
        match self {
            Self::Min { offset } => {
                let labels = (0..=u8::MAX).map(|least| least.saturating_sub(*offset));
                Channel::collect(magnitudes, labels.zip(minima(input, degrees)))
            }
            Self::Sum { values, offset, quantizer } => {
                let reach = match quantizer {
                    Requantizer::Shift(shift) => magnitudes << shift,
                    Requantizer::Thresholds(all) => {
                        *all.iter().rfind(|&&last| last != Requantizer::NEVER).unwrap_or(&0)
                            as usize
                    }
                };
                quantized(&sums(input, values, degrees, reach), *offset, quantizer, magnitudes)
            }
            Self::Lut(tree) => tree.evolve(None, input, degrees).messages,
        }
    }

    pub(crate) fn shift(&self) -> Option<u32> {
        if let Self::Sum { quantizer, .. } = self { quantizer.shift() } else { None }
    }

    pub(crate) fn table_bits(&self, bits: usize, value_bits: usize) -> usize {
        match self {
            Self::Min { .. } => 0,
            Self::Sum { values, quantizer, .. } => {
                values.len() * value_bits + quantizer.table_bits(value_bits)
            }
            Self::Lut(tree) => tree.entries() * (bits - 1),
        }
    }

    /// Returns whether a stored node is a valid one of `kind`, which is `None` for min-sum.
    pub(crate) fn fits(&self, kind: Option<NodeKind>, widths: Widths, degrees: &Degrees) -> bool {
        let magnitudes = widths.magnitudes();
        match self {
            Self::Min { offset } => {
                kind.is_none_or(|kind| kind == NodeKind::Min) && usize::from(*offset) < magnitudes
            }
            Self::Sum { values, offset, quantizer } => {
                kind.is_some()
                    && values.len() == magnitudes
                    && quantizer.fits(kind, magnitudes)
                    && sums_fit(values, largest_degree(degrees), usize::from(*offset))
            }
            Self::Lut(tree) => {
                kind == Some(NodeKind::Lut)
                    && tree.fits(&TreeShape::new(Role::Check, degrees), widths)
            }
        }
    }
}

fn design_sum(input: &Channel, spec: NodeSpec) -> CheckNode {
    let weights: Vec<f64> = input.llrs().into_iter().map(log_tanh).collect();
    let shift = spec.shift();
    let is_uniform = spec.settings.check_node == NodeKind::Uniform;
    let reach = if is_uniform { spec.magnitudes << shift } else { 4 << spec.value_bits() };
    let trial = |full_scale| {
        let values = spec.translated(&weights, full_scale / spec.largest_value());
        let sums = sums(input, &values, spec.degrees, reach);
        let quantizer = spec.quantizer(Role::Check, &sums);
        let offsets = 0..if is_uniform { 1 << shift } else { 1 };
        let output = |offset| quantized(&sums, offset, &quantizer, spec.magnitudes);
        let cost = |offset| spec.alphabet().cost(output(offset).outcomes());
        let costs = offsets.map(|offset: u16| (cost(offset as u8), offset as u8));
        let (cost, offset) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is an offset");
        (cost, CheckNode::Sum { values, offset, quantizer })
    };
    search::least(0.02, 20.0, 24, trial).1
}

fn quantized(sums: &[Outcome], offset: u8, quantizer: &Requantizer, magnitudes: usize) -> Channel {
    let max_magnitude = (magnitudes - 1) as u8;
    let labels =
        (u16::from(offset)..).map(|sum| max_magnitude - quantizer.level(sum, max_magnitude));
    Channel::collect(magnitudes, labels.zip(sums.iter().copied()))
}

/// Mixes the densities of all degrees, weighted by their edges. `take_input` adds one input.
fn over_edges(
    degrees: &Degrees,
    start: Vec<Outcome>,
    take_input: impl Fn(&[Outcome]) -> Vec<Outcome>,
) -> Vec<Outcome> {
    let (mut mixture, mut others) = (vec![Outcome::default(); start.len()], start);
    for degree in 1..=largest_degree(degrees) {
        if degree > 1 {
            others = take_input(&others);
        }
        let edges = nodes_of(degrees, degree) * degree as f64;
        mixture.iter_mut().zip(&others).for_each(|(sum, outcome)| *sum += outcome.scaled(edges));
    }
    mixture
}

/// Returns the density of the minimum magnitude among a check's other inputs.
fn minima(input: &Channel, degrees: &Degrees) -> Vec<Outcome> {
    let mut start = vec![Outcome::default(); input.magnitudes()];
    start[input.magnitudes() - 1] = Outcome::SURE;
    over_edges(degrees, start, |least| {
        let mut next = least.to_vec();
        let (mut least_above, mut input_from) = (Outcome::default(), Outcome::default());
        for (magnitude, &outcome) in input.outcomes().iter().enumerate().rev() {
            input_from += outcome;
            next[magnitude] = least[magnitude].parity(input_from) + least_above.parity(outcome);
            least_above += least[magnitude];
        }
        next
    })
}

/// Returns the density of the sum of `values`, where `reach` stands for all sums from there up.
fn sums(input: &Channel, values: &[u8], degrees: &Degrees, reach: usize) -> Vec<Outcome> {
    let mut start = vec![Outcome::default(); reach + 1];
    start[0] = Outcome::SURE;
    over_edges(degrees, start, |sums| {
        let mut next = vec![Outcome::default(); reach + 1];
        for (&value, &outcome) in values.iter().zip(input.outcomes()) {
            for (sum, before) in sums.iter().enumerate() {
                next[reach.min(sum + usize::from(value))] += before.parity(outcome);
            }
        }
        next
    })
}
