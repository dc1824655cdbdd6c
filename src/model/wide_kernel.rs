//! Nodes with many inputs, on a block of frames at once. A schedule is written once, over `WideKernel`.
//!
//! Lookups are byte shuffles. Sums need 16 bits, and are plain loops that compile to vector code.

use std::marker::PhantomData;

use super::flooding_graph::Graph;
use super::kernel::Pages;
use super::lanes::{Bytes, Lanes, Table};
use super::{BLOCK_FRAMES, SIGN};
use crate::config::Role;
use crate::design::FloodingDesign;
use crate::quantize::many::{CheckNode, Circuit, LutTree, Requantizer, VariableNode};

type Words = [i16; BLOCK_FRAMES];

/// Nodes that replace their inputs with their outputs. Iteration 0 makes the first messages.
pub(super) trait WideKernel {
    /// One message of each frame.
    type Messages: Copy;
    const FRAMES: usize;
    /// What checks have said before the first iteration.
    const SILENCE: Self::Messages;

    /// Takes the edges of one node.
    fn check(&mut self, graph: &Graph, iteration: usize, messages: &mut [Self::Messages]);
    /// Takes all edges of the graph. Returns the node's decisions. A punctured bit has no `channel`.
    fn variable(
        &mut self,
        graph: &Graph,
        iteration: usize,
        position: usize,
        channel: Option<&Self::Messages>,
        messages: &mut [Self::Messages],
    ) -> u64;
}

/// A quantized design's nodes, in the form that vectors evaluate fastest.
pub(super) struct Rules {
    top: u8,
    checks: Vec<CheckRule>,
    /// The start's, then each iteration's.
    variables: Vec<VariableRule>,
    scratch: Scratch,
}

impl Rules {
    /// For messages whose largest magnitude is `top`.
    pub(super) fn new(design: &FloodingDesign, top: u8) -> Self {
        Self {
            top,
            checks: design.nodes.iter().map(|nodes| CheckRule::new(&nodes.check)).collect(),
            variables: design.variable_nodes().map(VariableRule::new).collect(),
            scratch: Scratch::default(),
        }
    }
}

/// Those rules on the vector type `L`.
pub(super) struct QuantizedNodes<'a, L>(pub &'a mut Rules, pub PhantomData<L>);

impl<L: Lanes> WideKernel for QuantizedNodes<'_, L> {
    type Messages = Bytes;
    const FRAMES: usize = BLOCK_FRAMES;
    const SILENCE: Bytes = Bytes([0; _]);

    #[inline(always)]
    fn check(&mut self, graph: &Graph, iteration: usize, messages: &mut [Bytes]) {
        let Rules { top, checks, scratch, .. } = self.0;
        checks[iteration.min(checks.len()) - 1].apply::<L>(messages, *top, graph, scratch);
    }

    #[inline(always)]
    fn variable(
        &mut self,
        graph: &Graph,
        iteration: usize,
        position: usize,
        channel: Option<&Bytes>,
        messages: &mut [Bytes],
    ) -> u64 {
        let Rules { top, variables, scratch, .. } = self.0;
        variables[iteration.min(variables.len() - 1)]
            .apply::<L>(position, channel, messages, *top, graph, scratch)
    }
}

#[derive(Default)]
struct Scratch {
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
    fn apply<L: Lanes>(
        &self,
        messages: &mut [Bytes],
        top: u8,
        graph: &Graph,
        scratch: &mut Scratch,
    ) {
        let (sign, size) = (L::splat(SIGN), L::splat(!SIGN));
        let mut parity = L::splat(0);
        match self {
            Self::Min { offset } => {
                let (mut least, mut second) = (L::splat(top), L::splat(top));
                for message in messages.iter() {
                    let message = L::load(message);
                    parity = parity.xor(message);
                    second = second.min(least.max(message.and(size)));
                    least = least.min(message.and(size));
                }
                let offset = L::splat(*offset);
                let (for_others, for_least) =
                    (least.max(offset).sub(offset), second.max(offset).sub(offset));
                for message in messages {
                    let own = L::load(message);
                    let magnitude = own.and(size).equal(least).select(for_least, for_others);
                    *message = parity.xor(own).and(sign).xor(magnitude).store();
                }
            }
            Self::Sum { values, offset, quantizer } => {
                let mut total = [i16::from(*offset); BLOCK_FRAMES];
                scratch.terms.clear();
                for message in messages.iter() {
                    parity = parity.xor(L::load(message));
                    scratch.terms.push(add_term(&mut total, L::load(message).and(size), values));
                }
                for (message, own) in messages.iter_mut().zip(&scratch.terms) {
                    let level = L::load(&levels(&difference(&total, own), quantizer, top));
                    *message = parity
                        .xor(L::load(message))
                        .and(sign)
                        .xor(L::splat(top).sub(level))
                        .store();
                }
            }
            Self::Lut(tables) => {
                scratch.wires.resize(Circuit::FIRST_INPUT, Bytes([0; _]));
                scratch.wires.extend_from_slice(messages);
                let circuit = graph.circuit(Role::Check, messages.len());
                run_gates::<L>(Role::Check, circuit, tables, &mut scratch.wires);
                messages
                    .iter_mut()
                    .zip(&circuit.outputs)
                    .for_each(|(message, &wire)| *message = scratch.wires[wire]);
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
        position: usize,
        channel: Option<&Bytes>,
        messages: &mut [Bytes],
        top: u8,
        graph: &Graph,
        scratch: &mut Scratch,
    ) -> u64 {
        let edges = &graph.variables[position];
        match self {
            Self::Sum { channel_values, values, quantizer } => {
                let mut total = [0; BLOCK_FRAMES];
                if let Some(channel) = channel {
                    add_term(&mut total, L::load(channel), channel_values);
                }
                scratch.terms.resize(scratch.terms.len().max(edges.len()), total);
                for (term, &edge) in scratch.terms.iter_mut().zip(edges) {
                    *term = add_term(&mut total, L::load(&messages[edge as usize]), values);
                }
                let odd = (position % 2) as i16;
                for (own, &edge) in scratch.terms.iter().zip(edges) {
                    let sum = difference(&total, own);
                    let level = L::load(&levels(&sum, quantizer, top));
                    messages[edge as usize] =
                        L::load(&below(&sum, odd)).and(L::splat(SIGN)).xor(level).store();
                }
                L::load(&below(&total, odd)).top_bits()
            }
            Self::Lut(tables) => {
                scratch.wires.clear();
                scratch
                    .wires
                    .extend([Bytes([0; _]), *channel.expect("`lut` nodes take no punctured code")]);
                scratch.wires.extend(edges.iter().map(|&edge| messages[edge as usize]));
                let circuit = graph.circuit(Role::Variable, edges.len());
                run_gates::<L>(Role::Variable, circuit, tables, &mut scratch.wires);
                edges
                    .iter()
                    .zip(&circuit.outputs)
                    .for_each(|(&edge, &wire)| messages[edge as usize] = scratch.wires[wire]);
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
        wires.push(
            base.and(sign).xor(tables[table].lookup(a.and(size), b.and(size), differ)).store(),
        );
    }
}

/// Adds the messages' signed values to `total`, and returns them.
#[inline(always)]
fn add_term<L: Lanes>(total: &mut Words, messages: L, values: &Table) -> Words {
    let (sizes, signs) = (messages.and(L::splat(!SIGN)).lookup(values).store(), messages.store());
    let mut term = [0; BLOCK_FRAMES];
    for lane in 0..BLOCK_FRAMES {
        let negative = i16::from(signs.0[lane].cast_signed()) >> 15;
        term[lane] = (i16::from(sizes.0[lane]) ^ negative).wrapping_sub(negative);
        total[lane] = total[lane].wrapping_add(term[lane]);
    }
    term
}

#[inline(always)]
fn difference(total: &Words, own: &Words) -> Words {
    let mut sum = *total;
    sum.iter_mut().zip(own).for_each(|(sum, own)| *sum = sum.wrapping_sub(*own));
    sum
}

/// 0xff where a sum is below `limit`.
#[inline(always)]
fn below(sums: &Words, limit: i16) -> Bytes {
    let mut mask = Bytes([0; _]);
    mask.0.iter_mut().zip(sums).for_each(|(mask, &sum)| *mask = if sum < limit { 0xff } else { 0 });
    mask
}

#[inline(always)]
fn levels(sums: &Words, quantizer: &Requantizer, top: u8) -> Bytes {
    let mut levels = [0; BLOCK_FRAMES];
    match quantizer {
        Requantizer::Shift(shift) => {
            levels
                .iter_mut()
                .zip(sums)
                .for_each(|(level, sum)| *level = sum.wrapping_abs().wrapping_shr(*shift));
        }
        Requantizer::Thresholds(thresholds) => {
            for threshold in thresholds {
                let reaches = |sum: &i16| i16::from(sum.wrapping_abs() >= threshold.cast_signed());
                levels
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(level, sum)| *level = level.wrapping_add(reaches(sum)));
            }
        }
    }
    let mut bytes = Bytes([0; _]);
    bytes.0.iter_mut().zip(levels).for_each(|(byte, level)| *byte = level.clamp(0, 255) as u8);
    bytes.0.iter_mut().for_each(|byte| *byte = top.min(*byte));
    bytes
}
