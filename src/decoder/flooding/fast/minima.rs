//! Flooding with `min` checks, in one pass an iteration and mostly in bytes.
//!
//! Each variable reads its check-to-variable messages, and updates its checks' next min1 and min2.
//! Edges then lie in the variables' order. A long code's would not stay in the cache for two
//! passes.

use std::marker::PhantomData;

use super::kernel::{FloodingKernel, Variable};
use crate::decoder::flooding::FloodingDesign;
use crate::decoder::flooding::graph::Graph;
use crate::quantize::{CheckNode, SIGN, VariableNode};
use crate::simd::{Bytes, Lanes, Table, WideLanes};
use crate::support::starts;

const LARGEST: u8 = 127;
const ZERO: Bytes = Bytes([0; _]);

pub(super) struct MinimaRules {
    max_magnitude: u8,
    /// The rule of the start, and then that of each iteration.
    rules: Vec<Rule>,
    /// The check of each edge. `starts` has the first edge of each variable.
    checks: Vec<u32>,
    starts: Vec<usize>,
    /// Each check's min1, below the parity of its signs, and its min2.
    minima: Vec<[Bytes; 2]>,
    check_to_variable: Vec<CheckOutput>,
    negated_c2v: Vec<Bytes>,
}

/// A check's values, negated, for an edge whose own sign is positive.
#[derive(Clone, Copy)]
struct CheckOutput {
    min1: Bytes,
    for_min1: Bytes,
    for_others: Bytes,
}

struct Rule {
    channel_values: Table,
    /// The value of each check magnitude, after the check's offset.
    values: Table,
    /// The magnitude of each absolute value up to `saturation`, unless a shift gives it.
    magnitudes: Table,
    saturation: u8,
    shift: Option<u32>,
}

impl Rule {
    fn new(check: &CheckNode, variable: &VariableNode, max_magnitude: u8) -> Option<Self> {
        let (CheckNode::Min { offset }, VariableNode::Sum { channel_values, values, quantizer }) =
            (check, variable)
        else {
            return None;
        };
        let magnitude = |size: u8| quantizer.level(size.into(), max_magnitude);
        let saturation = (0..=LARGEST).find(|&size| magnitude(size) == max_magnitude)?;
        let value = |magnitude: u8| values[usize::from(magnitude.saturating_sub(*offset))];
        channel_values.iter().chain(values).all(|&value| value <= LARGEST).then(|| Self {
            channel_values: Table::new(channel_values),
            values: Table::new(&(0..=max_magnitude).map(value).collect::<Vec<_>>()),
            magnitudes: Table::new(&(0..=saturation).map(magnitude).collect::<Vec<_>>()),
            saturation,
            shift: quantizer.shift(),
        })
    }
}

impl MinimaRules {
    /// Returns `None` unless all checks take the minimum, and all values fit signed bytes.
    pub(super) fn new(design: &FloodingDesign, graph: &Graph, max_magnitude: u8) -> Option<Self> {
        let checks = design.nodes.iter().map(|nodes| &nodes.check);
        let nodes =
            [&CheckNode::Min { offset: 0 }].into_iter().chain(checks).zip(design.variable_nodes());
        let check =
            |&edge: &u32| graph.checks.partition_point(|edges| edges.end <= edge as usize) as u32;
        let degrees = graph.variables.iter().map(Vec::len);
        let rules = nodes.map(|(check, variable)| Rule::new(check, variable, max_magnitude));
        let no_message = CheckOutput { min1: ZERO, for_min1: ZERO, for_others: ZERO };
        Some(Self {
            max_magnitude,
            rules: rules.collect::<Option<_>>()?,
            checks: graph.variables.iter().flatten().map(check).collect(),
            starts: starts(degrees.clone()),
            minima: vec![[ZERO; 2]; graph.checks.len()],
            check_to_variable: vec![no_message; graph.checks.len()],
            negated_c2v: vec![ZERO; degrees.max().unwrap_or(0)],
        })
    }
}

/// Evaluates `MinimaRules` on the vector type `L`.
pub(super) struct MinimaNodes<'a, L>(pub &'a mut MinimaRules, pub PhantomData<L>);

impl<L: Lanes> FloodingKernel for MinimaNodes<'_, L> {
    /// Each edge keeps its last variable-to-check message.
    type Messages = Bytes;

    #[inline(always)]
    fn begin(&mut self, edges: usize, messages: &mut Vec<Bytes>) {
        messages.resize(edges, ZERO);
        self.0.minima.fill([Bytes([self.0.max_magnitude; _]); 2]);
    }

    #[inline(always)]
    fn checks(&mut self, _: &Graph, iteration: usize, _: &mut [Bytes]) {
        let MinimaRules { max_magnitude, rules, minima, check_to_variable, .. } = self.0;
        let values = &rules[iteration.min(rules.len() - 1)].values;
        for (c2v, minima) in check_to_variable.iter_mut().zip(minima) {
            let (parities, min2) = (L::load(&minima[0]), L::load(&minima[1]));
            let min1 = parities.and(L::splat(!SIGN));
            let (for_min1, for_others) = (min2.lookup(values), min1.lookup(values));
            *c2v = CheckOutput {
                min1: min1.store(),
                for_min1: parities.select(for_min1, for_min1.negated()).store(),
                for_others: parities.select(for_others, for_others.negated()).store(),
            };
            *minima = [L::splat(*max_magnitude).store(); 2];
        }
    }

    #[inline(always)]
    fn variable(&mut self, node: Variable<Bytes>, messages: &mut [Bytes]) -> u64 {
        let Variable { iteration, position, channel, .. } = node;
        let rules = &mut *self.0;
        let rule = &rules.rules[iteration.min(rules.rules.len() - 1)];
        let edges = rules.starts[position]..rules.starts[position + 1];
        let (checks, negated_c2v) =
            (&rules.checks[edges.clone()], &mut rules.negated_c2v[..edges.len()]);
        let (messages, check_to_variable, minima) =
            (&mut messages[edges], &rules.check_to_variable[..], &mut rules.minima[..]);
        let (sign, size, zero) = (L::splat(SIGN), L::splat(!SIGN), L::splat(0));

        let mut received = zero;
        if let Some(channel) = channel {
            let value = L::load(channel).and(size).lookup(&rule.channel_values);
            received = L::load(channel).select(value.negated(), value);
        }
        // Terms are offset by 128, so that they need no sign extension.
        let offsets = (128 * checks.len()) as i16;
        let mut total = L::Wide::signed(received).add(L::Wide::splat(offsets));
        for ((kept, &check), own) in negated_c2v.iter_mut().zip(checks).zip(&*messages) {
            let negated = if iteration == 0 {
                zero.lookup(&rule.values).negated()
            } else {
                let (own, c2v) = (L::load(own), &check_to_variable[check as usize]);
                let is_min1 = own.and(size).equal(L::load(&c2v.min1));
                let negated = is_min1.select(L::load(&c2v.for_min1), L::load(&c2v.for_others));
                own.select(negated.negated(), negated)
            };
            (*kept, total) = (negated.store(), total.sub(L::Wide::join(negated.xor(sign), zero)));
        }
        // Where the first byte saturates, the second has its sign. So adding both in turn is exact
        // for every sum that fits a byte.
        let near = total.clipped();
        let far = total.sub(L::Wide::signed(near)).clipped();
        let (odd, saturation, shift) =
            (L::splat((position % 2) as u8), L::splat(rule.saturation), rule.shift);
        for ((negated, &check), own) in negated_c2v.iter().zip(checks).zip(messages) {
            let sum = near.add_saturating(L::load(negated)).add_saturating(far);
            let sizes = sum.abs().min(saturation);
            let magnitudes = match shift {
                Some(shift) => sizes.shift_right(shift),
                None => sizes.lookup(&rule.magnitudes),
            };
            let signs = sum.add_saturating(odd.negated()).and(sign);
            *own = signs.xor(magnitudes).store();
            let [min1, min2] = &mut minima[check as usize];
            let (parities, old_min1) = (L::load(min1).and(sign), L::load(min1).and(size));
            *min2 = L::load(min2).min(old_min1.max(magnitudes)).store();
            *min1 = parities.xor(signs).xor(old_min1.min(magnitudes)).store();
        }
        odd.greater(near).top_bits()
    }
}
