//! The flooding schedule, one frame at a time: all checks, then all variables, then the syndrome.

use super::FloodingDesign;
use super::graph::Graph;
use crate::channel::Role;
use crate::decoder::shared::ldpc::reference::{extrinsic, min_sum};
use crate::engine::{Decoded, FloatDomain, Frame, FrameDecoder, FrameOptions};
use crate::quantize::{
    CheckNode, Circuit, FLIP, LutTree, Method, SIGN, VariableNode, signed_value,
};

pub(super) struct Reference<'a> {
    design: &'a FloodingDesign,
    graph: Graph,
    method: Method,
}

/// An iteration, and the position of a variable node.
type At = (usize, usize);

/// Nodes that replace their inputs with their outputs.
trait Nodes<M: Copy + Default> {
    /// Updates a check node in `iteration`, which counts from 1.
    fn check(&self, iteration: usize, messages: &mut [M]);
    /// Updates a variable node, and returns its decision. Iteration 0 makes the first messages. A
    /// punctured bit has no `channel`.
    fn variable(&self, at: At, channel: Option<M>, messages: &mut [M]) -> u8;
}

impl FrameDecoder for Reference<'_> {
    fn decode(&self, frame: &Frame, options: FrameOptions) -> Decoded {
        let limit = options.iterations(self.design.max_iterations);
        match (frame, self.method, self.method.widths()) {
            (Frame::Llrs(llrs), Method::Float { rule }, _) => {
                let domain = FloatDomain::of_frame(rule, llrs);
                let channel: Vec<f64> = llrs.iter().map(|&llr| domain.of_llr(llr)).collect();
                self.flood(&domain, &channel, limit)
            }
            (Frame::Messages(messages), _, Some(widths)) => {
                let Self { design, graph, .. } = self;
                let max_magnitude = widths.max_magnitude();
                self.flood(&Quantized { design, graph, max_magnitude }, messages, limit)
            }
            _ => unreachable!("a frame is made for its design"),
        }
    }
}

impl<'a> Reference<'a> {
    pub(super) fn new(design: &'a FloodingDesign, method: Method) -> Self {
        Self { design, graph: Graph::new(design), method }
    }

    fn flood<M: Copy + Default>(&self, nodes: &impl Nodes<M>, channel: &[M], limit: u8) -> Decoded {
        let FloodingDesign { code, early_stop, .. } = self.design;
        // Before the first iteration, every check-to-variable message is 0.
        let mut messages = vec![M::default(); code.matrix.edges()];
        let (mut decisions, mut gathered) = (vec![0; code.matrix.n], Vec::new());
        let mut iterations = 0;
        loop {
            for (position, edges) in self.graph.variables.iter().enumerate() {
                gathered.clear();
                gathered.extend(edges.iter().map(|&edge| messages[edge as usize]));
                let at = (iterations.into(), position);
                decisions[position] =
                    nodes.variable(at, channel.get(position).copied(), &mut gathered);
                for (&edge, &message) in edges.iter().zip(&gathered) {
                    messages[edge as usize] = message;
                }
            }
            let checks_hold = code.arranged().matrix.syndrome(&decisions).all(|parity| parity == 0);
            if iterations == limit || (iterations > 0 && *early_stop && checks_hold) {
                let message = code.arranged().message_of(&decisions);
                return Decoded { message, checks_hold, iterations };
            }
            iterations += 1;
            for edges in &self.graph.checks {
                nodes.check(iterations.into(), &mut messages[edges.clone()]);
            }
        }
    }
}

/// The messages on the edges are in the form of `to_check_domain`.
impl Nodes<f64> for FloatDomain {
    fn check(&self, _: usize, messages: &mut [f64]) {
        extrinsic(messages, self.certainty(), |a, b| self.parity(a, b));
    }

    fn variable(&self, _: At, channel: Option<f64>, messages: &mut [f64]) -> u8 {
        messages.iter_mut().for_each(|message| *message = self.to_check_domain(*message));
        let channel = channel.unwrap_or_else(|| self.of_llr(0.0));
        let total = messages.iter().fold(channel, |total, &c2v| self.add(total, c2v));
        messages.iter_mut().for_each(|own| *own = self.variable_to_check(total, *own));
        self.is_one(total).into()
    }
}

struct Quantized<'a> {
    design: &'a FloodingDesign,
    graph: &'a Graph,
    max_magnitude: u8,
}

impl Nodes<u8> for Quantized<'_> {
    fn check(&self, iteration: usize, messages: &mut [u8]) {
        match &self.design.iteration(iteration - 1).check {
            CheckNode::Min { offset } => {
                extrinsic(messages, self.max_magnitude, min_sum);
                messages.iter_mut().for_each(|message| {
                    *message = *message & SIGN | (*message & !SIGN).saturating_sub(*offset)
                });
            }
            CheckNode::Sum { values, offset, quantizer } => {
                let log_tanh_value = |message: u8| u16::from(values[usize::from(message & !SIGN)]);
                let total = u16::from(*offset)
                    + messages.iter().map(|&message| log_tanh_value(message)).sum::<u16>();
                let parity = messages.iter().fold(0, |parity, message| parity ^ message);
                for own in messages {
                    *own = (parity ^ *own) & SIGN
                        | (self.max_magnitude
                            - quantizer.level(total - log_tanh_value(*own), self.max_magnitude));
                }
            }
            CheckNode::Lut(tree) => drop(self.through(tree, Role::Check, 0, messages)),
        }
    }

    fn variable(&self, (iteration, position): At, channel: Option<u8>, messages: &mut [u8]) -> u8 {
        let node = match iteration.checked_sub(1) {
            Some(index) => &self.design.iteration(index).variable,
            None => self.design.start.as_ref().expect("the design is quantized"),
        };
        let (channel_values, values, quantizer) = match node {
            VariableNode::Sum { channel_values, values, quantizer } => {
                (channel_values, values, quantizer)
            }
            VariableNode::Lut(tree) => {
                let channel = channel.expect("`lut` nodes take no punctured code");
                return self.through(tree, Role::Variable, channel, messages);
            }
        };
        let is_negative = |sum: i16| sum < 0 || (sum == 0 && position % 2 == 1);
        let total = channel.map_or(0, |channel| signed_value(channel_values, channel))
            + messages.iter().map(|&message| signed_value(values, message)).sum::<i16>();
        for own in messages {
            let sum = total - signed_value(values, *own);
            *own = quantizer.level(sum.unsigned_abs(), self.max_magnitude)
                | if is_negative(sum) { SIGN } else { 0 };
        }
        is_negative(total).into()
    }
}

impl Quantized<'_> {
    /// Runs a node's tree of tables, and returns the decision if it is a variable node.
    fn through(&self, tree: &LutTree, role: Role, channel: u8, messages: &mut [u8]) -> u8 {
        let Circuit { gates, outputs, decision } = self.graph.circuit(role, messages.len());
        let mut wires = [&[0, channel], &*messages].concat();
        for &[table, a, b] in gates {
            let (a, b) = (wires[a], wires[b]);
            let (row, column) =
                (&tree.tables[table][usize::from(a & !SIGN)], usize::from(b & !SIGN));
            wires.push(if role == Role::Check {
                (a ^ b) & SIGN | row[column]
            } else {
                let entry = row[2 * column + usize::from((a ^ b) & SIGN != 0)];
                entry & !FLIP | if entry & FLIP == 0 { a & SIGN } else { !a & SIGN }
            });
        }
        messages.iter_mut().zip(outputs).for_each(|(message, &wire)| *message = wires[wire]);
        (wires[*decision] & SIGN != 0).into()
    }
}
