//! Takes bits away from the nodes of an unrolled decoder where that saves the most LUTs for the
//! least rise in the bound on frame errors.
//!
//! A price in errors for each LUT starts low, and rises. At each price, every node gives up a bit if
//! that costs less, until the budget is spent.

use super::per_node::{Designer, Tables, Widths};
use crate::channel::{Channel, Role};
use crate::code::{Span, Subtree};
use crate::quantize::Method;

/// The first price is this share of the budget for all LUTs, and each next one is a step higher.
const FIRST_PRICE: f64 = 0.01;
const PRICE_STEP: f64 = 1.6;
const PRICES: i32 = 16;
/// The unrolled core decodes SPC nodes of up to this length at once, if their nodes are alike.
const MAX_SPC_LENGTH: usize = 8;

/// Returns the nodes' widths at which `tables` need about `budget_db` more than they do.
pub(super) fn widths(designer: &Designer, tables: &Tables, ebn0_db: f64, budget_db: f64) -> Widths {
    let [bound, allowed] =
        [ebn0_db, ebn0_db - budget_db].map(|db| designer.frame_error_bound(tables, db));
    let (root, channel) = (designer.bound.tree.root(), designer.channel(&tables.0, ebn0_db));
    let budget = allowed - bound;
    // Any entry lets the nodes below a narrow one follow it.
    let widths = Widths::from([(root, bits_of(&channel))]);
    let mut search = Search { designer, widths, budget, price: 0.0 };
    let all_luts = search.below(root, &channel).luts;
    for step in 0..PRICES {
        search.price = FIRST_PRICE * libm::pow(PRICE_STEP, step.into()) * budget / all_luts;
        search.narrow_below(root, &channel);
    }
    search.widths
}

#[derive(Clone, Copy, Default)]
struct Cost {
    bound: f64,
    luts: f64,
}

struct Search<'a> {
    designer: &'a Designer<'a>,
    widths: Widths,
    /// What the bound may still rise by, in all and for each LUT.
    budget: f64,
    price: f64,
}

impl Search<'_> {
    fn has_nodes(&self, span: Span) -> bool {
        let tree = self.designer.bound.tree;
        let is_spc = span.length <= MAX_SPC_LENGTH && tree.is_parity_check(span);
        tree.subtree(span) == Subtree::Mixed && !is_spc
    }

    fn narrow_below(&mut self, span: Span, input: &Channel) {
        for half in span.halves() {
            if self.designer.bound.tree.subtree(half) != Subtree::Mixed {
                continue;
            }
            self.try_narrowing(half, input);
            if self.has_nodes(half) {
                self.narrow_below(half, &self.designer.node(half, input, &self.widths).1);
            }
        }
    }

    fn try_narrowing(&mut self, span: Span, input: &Channel) {
        let bits = bits_of(&self.designer.node(span, input, &self.widths).1);
        if bits == 2 {
            return;
        }
        let before = self.with_node(span, input);
        self.widths.insert(span, bits - 1);
        let after = self.with_node(span, input);
        let (rise, saving) = (after.bound - before.bound, before.luts - after.luts);
        if saving > 0.0 && rise <= (self.price * saving).min(self.budget) {
            self.budget -= rise;
        } else {
            self.widths.insert(span, bits);
        }
    }

    /// Returns the cost of the node at `span`, and of all that lies below it.
    fn with_node(&self, span: Span, input: &Channel) -> Cost {
        let output = self.designer.node(span, input, &self.widths).1;
        let luts = self.lane_luts(span.role(), bits_of(input), bits_of(&output));
        let below = self.below(span, &output);
        Cost { luts: below.luts + span.length as f64 * luts, ..below }
    }

    fn below(&self, span: Span, input: &Channel) -> Cost {
        let (tree, bits, length) = (self.designer.bound.tree, bits_of(input), span.length as f64);
        let mut total = Cost::default();
        for half in span.halves() {
            let cost = match tree.subtree(half) {
                Subtree::Rate0 => Cost::default(),
                Subtree::Mixed => self.with_node(half, input),
                Subtree::Rate1 => Cost {
                    bound: length / 2.0 * input.pairs(half.role()).map(|p| p.1.wrong).sum::<f64>(),
                    luts: length / 2.0 * self.lane_luts(half.role(), bits, 1),
                },
            };
            total = Cost { bound: total.bound + cost.bound, luts: total.luts + cost.luts };
        }
        // The messages wait for the g in a LUT RAM, unless the left half is decoded at once.
        let waits = self.has_nodes(span.halves()[0]);
        total.luts += if waits { length * bits as f64 * 2.0 / 3.0 } else { 0.0 };
        total
    }

    /// Estimates the six-input LUTs of one lane of a node, from the widths of its messages.
    fn lane_luts(&self, role: Role, input_bits: usize, output_bits: usize) -> f64 {
        let inputs = 2 * (input_bits - 1) + usize::from(role == Role::Variable);
        let lookup = libm::exp2(inputs.saturating_sub(6) as f64);
        let is_arithmetic =
            role == Role::Check || matches!(self.designer.method, Method::MinSum { .. });
        let magnitude_bit = if is_arithmetic { lookup.min(3.0) } else { lookup };
        let sign = if role == Role::Check { 1.0 } else { input_bits.clamp(2, 5) as f64 - 1.0 };
        sign + magnitude_bit * (output_bits - 1) as f64
    }
}

fn bits_of(density: &Channel) -> usize {
    density.magnitudes().ilog2() as usize + 1
}
