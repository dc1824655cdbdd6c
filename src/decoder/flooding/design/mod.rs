//! Designs the nodes of a flooding decoder, iteration by iteration.

mod punctured;

use std::sync::Arc;

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::FloodingDesign;
use super::tables::Iteration;
use crate::channel::{Awgn, Channel};
use crate::code::LdpcCode;
use crate::decoder::shared::ldpc::protograph;
use crate::decoder::shared::{Designed, Iterations, Request, Spec};
use crate::quantize::{
    ChannelQuantizer, CheckNode, Degrees, Input, Method, NodeKind, NodeSettings, NodeSpec,
    Objective, VariableNode, Widths, search,
};
use crate::support::{Result, progress};

/// Evolution has converged once decisions are wrong this seldom.
const CONVERGED: f64 = 2e-5;

pub(crate) struct FloodingSpec(pub Iterations);

impl Spec<LdpcCode> for FloodingSpec {
    fn design(&self, code: LdpcCode, request: &Request) -> Result<Designed> {
        let design = if code.punctured.is_empty() { by_degrees } else { punctured::design };
        design(code, self.0, request)
    }
}

/// Designs from the degree distributions alone, which serves a code that has no punctured column.
fn by_degrees(code: LdpcCode, iterations: Iterations, request: &Request) -> Result<Designed> {
    let is_float = request.method.widths().is_none();
    let designer = Designer {
        checks: &code.matrix.check_degrees(),
        variables: &code.matrix.variable_degrees(),
        rate: code.format().rate(),
        iterations: iterations.most.into(),
        method: if is_float { FLOAT_STAND_IN } else { request.method },
        input: request.hardware.input,
    };
    let spinner = progress::spinner("designing tables");
    let trial = |ebn0_db| {
        spinner.set_message(format!("at {ebn0_db} dB"));
        let tables = designer.tables(ebn0_db);
        (libm::log(tables.error_probability / CONVERGED), tables)
    };
    let (ebn0_db, tables) = match request.design_ebn0_db {
        Some(ebn0_db) => (ebn0_db, trial(ebn0_db).1),
        None => search::lowest_db(2.5, trial),
    };
    if !is_float && tables.error_probability > CONVERGED {
        protograph::diverges(ebn0_db, designer.iterations, request)?;
    }
    let (max_iterations, early_stop) = (iterations.most, iterations.early_stop);
    let mut design =
        FloodingDesign { code, max_iterations, early_stop, start: None, nodes: Vec::new() };
    if !is_float {
        (design.start, design.nodes) = (Some(tables.start), tables.nodes);
    }
    let quantizer = (!is_float).then_some(tables.quantizer);
    Ok(Designed { ebn0_db, quantizer, decoder: Arc::new(design) })
}

/// Floating point has no tables, but needs an SNR by which to scale samples.
const FLOAT_STAND_IN: Method = Method::Ib {
    widths: Widths { bits: 4, channel_bits: 4 },
    nodes: NodeSettings {
        check_node: NodeKind::Min,
        variable_node: NodeKind::Threshold,
        internal_bits: 7,
        objective: Objective::Information,
    },
};

struct Designer<'a> {
    checks: &'a Degrees,
    variables: &'a Degrees,
    rate: f64,
    iterations: usize,
    method: Method,
    input: Input,
}

struct Tables {
    quantizer: ChannelQuantizer,
    start: VariableNode,
    nodes: Vec<Iteration>,
    /// The number of iterations until evolution converged, or all of them if it did not.
    iterations: usize,
    /// The error probability after those iterations.
    error_probability: f64,
}

impl Tables {
    /// Returns a cost that favours the tables that converge soonest, and then the fewest errors.
    fn cost(&self) -> f64 {
        libm::log(self.error_probability.max(1e-30)) + 100.0 * self.iterations as f64
    }
}

fn best(candidates: Vec<Tables>) -> Tables {
    candidates.into_iter().min_by(|a, b| a.cost().total_cmp(&b.cost())).expect("there are some")
}

impl Designer<'_> {
    fn tables(&self, ebn0_db: f64) -> Tables {
        let awgn = Awgn::at(ebn0_db, self.rate);
        match self.method {
            Method::Ib { nodes, .. } => {
                // A shift serves all iterations, so each choice is judged by the whole evolution.
                let choices = |kind, headrooms: &'static [u32]| {
                    if kind == NodeKind::Uniform { headrooms } else { &headrooms[..1] }
                };
                let checks = choices(nodes.check_node, &[0, 1]);
                let headrooms = iproduct!(checks, choices(nodes.variable_node, &[1, 2, 0]));
                let design = |(&check, &variable)| self.bottleneck(awgn, [check, variable]);
                best(headrooms.collect_vec().into_par_iter().map(design).collect())
            }
            Method::MinSum { widths } => self.min_sum(awgn, widths),
            Method::Float { .. } => unreachable!("floating point has a stand-in"),
        }
    }

    /// Designs nodes by the information bottleneck. `headrooms` are the checks' and the variables'.
    fn bottleneck(&self, awgn: Awgn, headrooms: [u32; 2]) -> Tables {
        let Method::Ib { widths, nodes: settings } = self.method else {
            unreachable!("it has tables")
        };
        let magnitudes = widths.magnitudes();
        let spec = |degrees, headroom| NodeSpec { degrees, magnitudes, settings, headroom };
        let (checks, variables) =
            (spec(self.checks, headrooms[0]), spec(self.variables, headrooms[1]));
        let alphabet = settings.objective.with(widths.channel_magnitudes());
        let quantizer = ChannelQuantizer::optimal(awgn, alphabet, self.input);
        let channel = quantizer.received(awgn, self.input).channel();
        let start = VariableNode::start(&channel, variables);
        let mut output =
            start.evolve(&channel, &Channel::useless(widths.magnitudes()), self.variables);
        let mut nodes = Vec::new();
        // Tables designed after convergence would be for errors that no longer occur.
        while nodes.is_empty()
            || (nodes.len() < self.iterations && output.error_probability > CONVERGED)
        {
            let check = CheckNode::design(&output.messages, checks);
            let check_to_variable = check.evolve(&output.messages, self.checks);
            let variable = VariableNode::design(&channel, &check_to_variable, variables);
            output = variable.evolve(&channel, &check_to_variable, self.variables);
            nodes.push(Iteration { check, variable });
        }
        let (iterations, error_probability) = (nodes.len(), output.error_probability);
        Tables { quantizer, start, nodes, iterations, error_probability }
    }

    /// Searches for min-sum's best step and offset.
    fn min_sum(&self, awgn: Awgn, widths: Widths) -> Tables {
        let (channel_magnitudes, magnitudes) = (widths.channel_magnitudes(), widths.magnitudes());
        let variable = VariableNode::saturating(widths);
        let trial = |offset: u8, step: f64| {
            let quantizer = ChannelQuantizer::uniform(awgn, channel_magnitudes, step, self.input);
            let channel = quantizer.received(awgn, self.input).channel();
            let check = CheckNode::Min { offset };
            let mut output =
                variable.evolve(&channel, &Channel::useless(magnitudes), self.variables);
            let mut iterations = 0;
            while iterations == 0
                || (iterations < self.iterations && output.error_probability > CONVERGED)
            {
                let check_to_variable = check.evolve(&output.messages, self.checks);
                output = variable.evolve(&channel, &check_to_variable, self.variables);
                iterations += 1;
            }
            let (start, error_probability) = (variable.clone(), output.error_probability);
            let nodes = vec![Iteration { check, variable: variable.clone() }];
            let tables = Tables { quantizer, start, nodes, iterations, error_probability };
            (tables.cost(), tables)
        };
        let finest = awgn.sigma / channel_magnitudes.max(magnitudes) as f64;
        let coarsest = 8.0 * awgn.sigma / channel_magnitudes.min(magnitudes) as f64;
        let offsets = (0..=(magnitudes / 4).min(3))
            .map(|offset| (offset * magnitudes.div_ceil(32)) as u8)
            .collect::<Vec<_>>();
        let tuned = |offset| search::least(finest, coarsest, 10, |step| trial(offset, step)).1;
        best(offsets.into_par_iter().map(tuned).collect())
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;
    use crate::quantize::{InputKind, Rounding};
    use NodeKind::{Min, Threshold, Uniform};

    /// The information of check and of variable messages by iteration, for the (6,32) ensemble.
    fn evolution(check_node: NodeKind, variable_node: NodeKind) -> Vec<[f64; 2]> {
        let nodes = NodeSettings {
            check_node,
            variable_node,
            internal_bits: 8,
            objective: Objective::Information,
        };
        let designer = Designer {
            checks: &[(32, 384)],
            variables: &[(6, 2048)],
            rate: 1723.0 / 2048.0,
            iterations: 10,
            method: Method::Ib { widths: Widths { bits: 4, channel_bits: 4 }, nodes },
            input: Input {
                kind: InputKind::Message,
                fraction_bits: 3,
                rounding: Rounding::Nearest,
                erasures: false,
            },
        };
        let tables = designer.tables(3.3);
        let mut messages = Awgn::at(3.3, designer.rate).quantized(&tables.quantizer.thresholds);
        assert_abs_diff_eq!(messages.information(), 0.88938, epsilon = 1e-5);
        let channel = messages.clone();
        let step = |nodes: &Iteration| {
            let check_to_variable = nodes.check.evolve(&messages, designer.checks);
            messages =
                nodes.variable.evolve(&channel, &check_to_variable, designer.variables).messages;
            [check_to_variable.information(), messages.information()]
        };
        tables.nodes.iter().map(step).collect()
    }

    /// The first of each pair is Mohr and Bauch's, and the second an independent implementation's.
    #[test]
    fn known_information_of_the_first_iteration() {
        for (check_node, variable_node, side, known) in [
            (Threshold, Uniform, 0, [0.0443, 0.04428]),
            (Uniform, Uniform, 0, [0.0441, 0.04407]),
            (Min, Uniform, 0, [0.0407, 0.04066]),
            (Min, Threshold, 1, [0.9056, 0.90556]),
            (Min, Uniform, 1, [0.9053, 0.90527]),
        ] {
            let information = evolution(check_node, variable_node)[0][side];
            assert_abs_diff_eq!([information; 2][..], known, epsilon = 1e-4);
        }
    }

    #[test]
    fn known_information_over_ten_iterations() {
        let known = [
            0.90527, 0.91496, 0.92237, 0.92954, 0.93712, 0.94615, 0.95789, 0.97369, 0.99155,
            0.99979,
        ];
        let ours = evolution(Min, Uniform).iter().map(|information| information[1]).collect_vec();
        assert_abs_diff_eq!(ours[..], known, epsilon = 2e-4);
    }
}
