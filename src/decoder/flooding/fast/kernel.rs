//! Nodes with many inputs, on a block of frames at once. The schedule runs on any `FloodingKernel`.

use std::marker::PhantomData;

use crate::channel::Role;
use crate::decoder::flooding::FloodingDesign;
use crate::decoder::flooding::graph::Graph;
use crate::engine::Pages;
use crate::quantize::{CheckNode, Circuit, LutTree, Requantizer, SIGN, VariableNode};
use crate::simd::{Bytes, Lanes, Table, WideLanes, Words};

/// Nodes that replace their inputs with their outputs, among the messages of all edges.
///
/// Iteration 0 makes the first variable-to-check messages.
pub(super) trait FloodingKernel {
    /// One message of each frame.
    type Messages: Copy;

    /// Sets `messages` to the check-to-variable messages before the first iteration.
    fn begin(&mut self, edges: usize, messages: &mut Vec<Self::Messages>);
    fn checks(&mut self, graph: &Graph, iteration: usize, messages: &mut [Self::Messages]);
    /// Updates one variable node, and returns its decisions.
    fn variable(&mut self, node: Variable<Self::Messages>, all: &mut [Self::Messages]) -> u64;
}

/// One variable node in one iteration.
pub(super) struct Variable<'a, M> {
    pub graph: &'a Graph,
    pub iteration: usize,
    pub position: usize,
    /// The channel's message, which a punctured bit does not have.
    pub channel: Option<&'a M>,
}

/// A quantized design's nodes, in the form that vectors evaluate fastest.
pub(super) struct Rules {
    checks: Vec<CheckRule>,
    /// The rule of the start, and then that of each iteration.
    variables: Vec<VariableRule>,
    scratch: Scratch,
}

impl Rules {
    pub(super) fn new(design: &FloodingDesign, max_magnitude: u8) -> Self {
        Self {
            checks: design.nodes.iter().map(|nodes| CheckRule::new(&nodes.check)).collect(),
            variables: design.variable_nodes().map(VariableRule::new).collect(),
            scratch: Scratch { max_magnitude, ..Scratch::default() },
        }
    }
}

/// Evaluates `Rules` on the vector type `L`.
pub(super) struct QuantizedNodes<'a, L>(pub &'a mut Rules, pub PhantomData<L>);

impl<L: Lanes> FloodingKernel for QuantizedNodes<'_, L> {
    type Messages = Bytes;

    #[inline(always)]
    fn begin(&mut self, edges: usize, messages: &mut Vec<Bytes>) {
        messages.clear();
        messages.resize(edges, Bytes([0; _]));
    }

    #[inline(always)]
    fn checks(&mut self, graph: &Graph, iteration: usize, messages: &mut [Bytes]) {
        let Rules { checks, scratch, .. } = self.0;
        let rule = &checks[iteration.min(checks.len()) - 1];
        for edges in &graph.checks {
            rule.apply::<L>(&mut messages[edges.clone()], graph, scratch);
        }
    }

    #[inline(always)]
    fn variable(&mut self, node: Variable<Bytes>, messages: &mut [Bytes]) -> u64 {
        let Rules { variables, scratch, .. } = self.0;
        variables[node.iteration.min(variables.len() - 1)].apply::<L>(node, messages, scratch)
    }
}

#[derive(Default)]
struct Scratch {
    max_magnitude: u8,
    terms: Vec<Words>,
    wires: Vec<Bytes>,
}

enum CheckRule {
    Min { offset: u8 },
    Sum { values: Box<Table>, offset: u8, quantizer: Requantizer },
    Lut(Vec<Pages>),
}

enum VariableRule {
    Sum { channel_values: Box<Table>, values: Box<Table>, quantizer: Requantizer },
    Lut(Vec<Pages>),
}

fn pages(tree: &LutTree) -> Vec<Pages> {
    tree.tables.iter().map(|rows| Pages::new(rows)).collect()
}

impl CheckRule {
    fn new(node: &CheckNode) -> Self {
        match node {
            CheckNode::Min { offset } => Self::Min { offset: *offset },
            CheckNode::Sum { values, offset, quantizer } => Self::Sum {
                values: Box::new(Table::new(values)),
                offset: *offset,
                quantizer: quantizer.clone(),
            },
            CheckNode::Lut(tree) => Self::Lut(pages(tree)),
        }
    }

    /// Replaces one node's inputs with its outputs.
    #[inline(always)]
    fn apply<L: Lanes>(&self, messages: &mut [Bytes], graph: &Graph, scratch: &mut Scratch) {
        let max_magnitude = scratch.max_magnitude;
        let (sign, size) = (L::splat(SIGN), L::splat(!SIGN));
        let mut parity = L::splat(0);
        match self {
            Self::Min { offset } => {
                let (mut min1, mut min2) = (L::splat(max_magnitude), L::splat(max_magnitude));
                for message in messages.iter() {
                    let message = L::load(message);
                    parity = parity.xor(message);
                    min2 = min2.min(min1.max(message.and(size)));
                    min1 = min1.min(message.and(size));
                }
                let offset = L::splat(*offset);
                let (for_others, for_min1) =
                    (min1.max(offset).sub(offset), min2.max(offset).sub(offset));
                for message in messages {
                    let own = L::load(message);
                    let magnitude = own.and(size).equal(min1).select(for_min1, for_others);
                    *message = parity.xor(own).and(sign).xor(magnitude).store();
                }
            }
            Self::Sum { values, offset, quantizer } => {
                let mut total = L::Wide::splat((*offset).into());
                for message in messages.iter() {
                    parity = parity.xor(L::load(message));
                    total = total.add(log_tanh_value(L::load(message), values));
                }
                for message in messages {
                    let own = L::load(message);
                    let level: L =
                        levels(total.sub(log_tanh_value(own, values)), quantizer, max_magnitude);
                    *message =
                        parity.xor(own).and(sign).xor(L::splat(max_magnitude).sub(level)).store();
                }
            }
            Self::Lut(tables) => {
                scratch.wires.resize(Circuit::FIRST_INPUT, Bytes([0; _]));
                scratch.wires.extend_from_slice(messages);
                let circuit = graph.circuit(Role::Check, messages.len());
                run_gates::<L>(Role::Check, circuit, tables, &mut scratch.wires);
                for (message, &wire) in messages.iter_mut().zip(&circuit.outputs) {
                    *message = scratch.wires[wire];
                }
            }
        }
    }
}

impl VariableRule {
    fn new(node: &VariableNode) -> Self {
        match node {
            VariableNode::Sum { channel_values, values, quantizer } => Self::Sum {
                channel_values: Box::new(Table::new(channel_values)),
                values: Box::new(Table::new(values)),
                quantizer: quantizer.clone(),
            },
            VariableNode::Lut(tree) => Self::Lut(pages(tree)),
        }
    }

    /// Replaces the inputs of the node at `position` with its outputs. Returns its decisions.
    #[inline(always)]
    fn apply<L: Lanes>(
        &self,
        node: Variable<Bytes>,
        messages: &mut [Bytes],
        scratch: &mut Scratch,
    ) -> u64 {
        let Variable { graph, position, channel, .. } = node;
        let (edges, max_magnitude) = (&graph.variables[position], scratch.max_magnitude);
        match self {
            Self::Sum { channel_values, values, quantizer } => {
                let mut total = L::Wide::splat(0);
                if let Some(channel) = channel {
                    total = term(L::load(channel), channel_values);
                }
                scratch.terms.resize(scratch.terms.len().max(edges.len()), Words::ZERO);
                for (kept, &edge) in scratch.terms.iter_mut().zip(edges) {
                    let term = term(L::load(&messages[edge as usize]), values);
                    (*kept, total) = (term.store(), total.add(term));
                }
                let odd = L::splat((position % 2) as u8);
                for (own, &edge) in scratch.terms.iter().zip(edges) {
                    let sum = total.sub(L::Wide::load(own));
                    let signs = odd.greater(sum.clipped()).and(L::splat(SIGN));
                    messages[edge as usize] =
                        signs.xor(levels(sum.abs(), quantizer, max_magnitude)).store();
                }
                odd.greater(total.clipped()).top_bits()
            }
            Self::Lut(tables) => {
                let channel = *channel.expect("`lut` nodes take no punctured code");
                scratch.wires.clear();
                scratch.wires.extend([Bytes([0; _]), channel]);
                scratch.wires.extend(edges.iter().map(|&edge| messages[edge as usize]));
                let circuit = graph.circuit(Role::Variable, edges.len());
                run_gates::<L>(Role::Variable, circuit, tables, &mut scratch.wires);
                for (&edge, &wire) in edges.iter().zip(&circuit.outputs) {
                    messages[edge as usize] = scratch.wires[wire];
                }
                L::load(&scratch.wires[circuit.decision]).top_bits()
            }
        }
    }
}

#[inline(always)]
fn run_gates<L: Lanes>(role: Role, circuit: &Circuit, tables: &[Pages], wires: &mut Vec<Bytes>) {
    let (sign, size) = (L::splat(SIGN), L::splat(!SIGN));
    for &[table, a, b] in &circuit.gates {
        let (a, b) = (L::load(&wires[a]), L::load(&wires[b]));
        let (base, differ) =
            if role == Role::Check { (a.xor(b), None) } else { (a, Some(a.xor(b))) };
        // An entry's flip is in the sign's place.
        let entry = tables[table].lookup(a.and(size), b.and(size), differ);
        wires.push(base.and(sign).xor(entry).store());
    }
}

/// Translates each message's magnitude to its log-tanh value.
#[inline(always)]
fn log_tanh_value<L: Lanes>(messages: L, values: &Table) -> L::Wide {
    L::Wide::join(messages.and(L::splat(!SIGN)).lookup(values), L::splat(0))
}

/// Translates each message to its signed value.
#[inline(always)]
fn term<L: Lanes>(messages: L, values: &Table) -> L::Wide {
    let (sizes, zero) = (messages.and(L::splat(!SIGN)).lookup(values), L::splat(0));
    let borrows = sizes.equal(zero).select(zero, zero.greater(messages));
    L::Wide::join(messages.select(zero.sub(sizes), sizes), borrows)
}

#[inline(always)]
fn levels<L: Lanes>(sizes: L::Wide, quantizer: &Requantizer, max_magnitude: u8) -> L {
    match quantizer {
        Requantizer::Shift(shift) => {
            sizes.shift_right(*shift).clipped().min(L::splat(max_magnitude))
        }
        Requantizer::Thresholds(thresholds) => {
            let mut levels = L::splat(max_magnitude);
            for threshold in thresholds {
                let beyond = sizes.sub(L::Wide::splat(threshold.cast_signed())).clipped();
                levels = levels.add(L::splat(0).greater(beyond));
            }
            levels
        }
    }
}
