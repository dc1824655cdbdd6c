//! Variable nodes. They also decide their bit, from the channel and all of their inputs.

use serde::{Deserialize, Serialize};

use super::many::{largest_degree, nodes_of, sums_fit};
use super::{Degrees, LutTree, NodeSpec, Requantizer, SumDensity, TreeShape, identity};
use crate::channel::{Channel, Outcome, Role};
use crate::quantize::{NodeKind, Widths};

/// Density evolution clips running sums at this multiple of the largest value. Later terms hardly
/// ever bring a sum back from there.
const REACH_VALUES: usize = 6;

const NEGLIGIBLE: f64 = 1e-40;

/// The optimum is flat: a finer grid gains about 0.001 dB.
const STEPS_PER_OCTAVE: f64 = 16.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum VariableNode {
    /// Adds up signed values. A zero sum counts as negative at odd positions, and so favours no
    /// bit.
    Sum {
        channel_values: Vec<u8>,
        values: Vec<u8>,
        quantizer: Requantizer,
    },
    Lut(LutTree),
}

pub(crate) struct VariableOutput {
    /// The density of the outputs, over all edges.
    pub messages: Channel,
    /// The error probability of the decisions, over all nodes that have an edge.
    pub error_probability: f64,
}

impl VariableNode {
    pub(crate) fn design(channel: &Channel, input: &Channel, spec: NodeSpec) -> Self {
        if spec.settings.variable_node == NodeKind::Lut {
            return Self::Lut(LutTree::design(Some(channel), input, spec));
        }
        let (channel_llrs, llrs) = (channel.llrs(), input.llrs());
        let trial = |step| {
            let (channel_values, values) =
                (spec.translated(&channel_llrs, step), spec.translated(&llrs, step));
            let (sums, _) = sums([(channel, &channel_values), (input, &values)], spec.degrees);
            let quantizer = spec.quantizer(Role::Variable, &sums);
            let output = quantized(&sums, &quantizer, spec.magnitudes);
            let cost = spec.alphabet().cost(output.outcomes());
            (cost, Self::Sum { channel_values, values, quantizer })
        };
        let largest = channel_llrs[channel_llrs.len() - 1].max(llrs[llrs.len() - 1]);
        if spec.settings.variable_node == NodeKind::Threshold {
            // Thresholds fit any scale, so take the finest that clips nothing.
            return trial(largest / spec.largest_value()).1;
        }
        // This is Mohr and Bauch's grid search. Its steps put the output's range anywhere from far
        // below the largest LLR to far above it.
        let range = (spec.magnitudes << spec.shift()) as f64;
        let index = |llr: f64| (STEPS_PER_OCTAVE * libm::log2(llr / range)) as i32;
        let steps = (index(0.5 * largest.min(4.0))..=index(4.0 * largest))
            .map(|index| libm::exp2(f64::from(index) / STEPS_PER_OCTAVE));
        steps.map(trial).min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are steps").1
    }

    /// Makes the node that runs before the first iteration, which passes on the channel's message.
    pub(crate) fn start(channel: &Channel, spec: NodeSpec) -> Self {
        let magnitudes = spec.magnitudes;
        let quantizer = match spec.settings.variable_node {
            NodeKind::Lut => return Self::design(channel, &Channel::useless(magnitudes), spec),
            NodeKind::Threshold => {
                Requantizer::Thresholds((1..magnitudes as u16).map(|level| 2 * level).collect())
            }
            _ => Requantizer::Shift(spec.shift()),
        };
        let shift = quantizer.shift().unwrap_or(1);
        let labels = spec.alphabet().labels(channel.outcomes());
        // The lowest bit keeps the weakest message's sign.
        let channel_values =
            labels.into_iter().map(|label| label << shift | u8::from(shift > 0)).collect();
        Self::Sum { channel_values, values: vec![0; magnitudes], quantizer }
    }

    /// Makes min-sum's node, which serves the start and every iteration.
    pub(crate) fn saturating(widths: Widths) -> Self {
        Self::Sum {
            channel_values: identity(widths.channel_magnitudes()),
            values: identity(widths.magnitudes()),
            quantizer: Requantizer::Shift(0),
        }
    }

    /// Returns the output's density, which has as many magnitudes as `input`.
    pub(crate) fn evolve(
        &self,
        channel: &Channel,
        input: &Channel,
        degrees: &Degrees,
    ) -> VariableOutput {
        match self {
            Self::Sum { channel_values, values, quantizer } => {
                let (sums, error_probability) =
                    sums([(channel, channel_values), (input, values)], degrees);
                let messages = quantized(&sums, quantizer, input.magnitudes());
                VariableOutput { messages, error_probability }
            }
            Self::Lut(tree) => tree.evolve(Some(channel), input, degrees),
        }
    }

    pub(crate) fn shift(&self) -> Option<u32> {
        if let Self::Sum { quantizer, .. } = self { quantizer.shift() } else { None }
    }

    pub(crate) fn table_bits(&self, bits: usize, value_bits: usize) -> usize {
        match self {
            Self::Sum { channel_values, values, quantizer } => {
                (channel_values.len() + values.len()) * value_bits
                    + quantizer.table_bits(value_bits)
            }
            Self::Lut(tree) => tree.entries() * bits,
        }
    }

    /// Returns whether a stored node is a valid one of `kind`, which is `None` for min-sum.
    pub(crate) fn fits(&self, kind: Option<NodeKind>, widths: Widths, degrees: &Degrees) -> bool {
        match self {
            _ if kind.is_none() => *self == Self::saturating(widths),
            Self::Sum { channel_values, values, quantizer } => {
                let largest = channel_values.iter().copied().max().unwrap_or(0);
                channel_values.len() == widths.channel_magnitudes()
                    && values.len() == widths.magnitudes()
                    && quantizer.fits(kind, widths.magnitudes())
                    && sums_fit(values, largest_degree(degrees), largest.into())
            }
            Self::Lut(tree) => {
                let shape = TreeShape::new(Role::Variable, degrees);
                kind == Some(NodeKind::Lut) && tree.fits(&shape, widths)
            }
        }
    }
}

fn quantized(sums: &[Outcome], quantizer: &Requantizer, magnitudes: usize) -> Channel {
    let labels = (0..).map(|sum| quantizer.level(sum, (magnitudes - 1) as u8));
    Channel::collect(magnitudes, labels.zip(sums.iter().copied()))
}

/// Returns the density of the sums' absolute values over all edges, and the decisions' error
/// probability.
///
/// It takes the channel's density and that of the other inputs, each with its values.
fn sums(terms: [(&Channel, &[u8]); 2], degrees: &Degrees) -> (Vec<Outcome>, f64) {
    let [(channel, channel_values), (input, values)] = terms;
    let largest = usize::from(channel_values.iter().chain(values).copied().max().unwrap_or(0));
    let reach = largest * REACH_VALUES.min(largest_degree(degrees) + 1);
    let mut sum = SumDensity::zero(reach).plus(channel.outcomes(), channel_values, NEGLIGIBLE);
    let mut sizes = vec![Outcome::default(); reach + 1];
    let (mut errors, mut nodes) = (0.0, 0.0);
    for degree in 1..=largest_degree(degrees) {
        let count = nodes_of(degrees, degree);
        for (size, outcome) in sizes.iter_mut().enumerate() {
            let share = if size == 0 { 0.5 } else { 1.0 } * count * degree as f64;
            *outcome +=
                Outcome { right: sum.0[reach + size], wrong: sum.0[reach - size] }.scaled(share);
        }
        sum = sum.plus(input.outcomes(), values, NEGLIGIBLE);
        errors += count * sum.error_probability();
        nodes += count;
    }
    (sizes, errors / nodes)
}
