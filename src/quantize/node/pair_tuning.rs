//! Small changes to a node that lower a cost which is known only by its gradient.

use itertools::Itertools;

use super::Node;
use crate::channel::{Channel, Outcome, Pair, Role};

/// An entry of a table, and the step to move it by.
type Move = (usize, i16);

/// Returns changed copies of `node`, most promising first.
///
/// `slopes` are the cost's derivatives by the probabilities of each output magnitude.
pub(crate) fn improvements(
    node: &Node,
    role: Role,
    input: &Channel,
    slopes: &[Outcome],
    value_bits: usize,
) -> Vec<Node> {
    let pairs = input.pairs(role).collect_vec();
    let max_magnitude = (slopes.len() - 1) as u8;
    let price = |outcome: Outcome, label: u8| outcome.dot(slopes[usize::from(label)]);
    let total = |node: &Node| {
        let label = |pair| node.magnitude(role, pair, max_magnitude);
        pairs.iter().map(|&(pair, p)| price(p, label(pair))).sum::<f64>()
    };
    let candidates = if let Node::Lut { .. } = node {
        let relabelling = |&(pair, outcome): &(Pair, Outcome)| {
            let best = (0..=max_magnitude)
                .min_by(|&a, &b| price(outcome, a).total_cmp(&price(outcome, b)))?;
            let change =
                price(outcome, best) - price(outcome, node.magnitude(role, pair, max_magnitude));
            (change < 0.0).then_some((change, pair, best))
        };
        let mut changes = pairs.iter().filter_map(relabelling).collect_vec();
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Making all changes at once can overshoot, since the cost is not linear.
        let sets = [&changes[..]].into_iter().chain(changes.chunks(1).take(4));
        sets.map(|changes| relabelled(node, changes)).collect_vec()
    } else {
        let moves = |count| (0..count).cartesian_product([1, -1, 2, -2, 4, -4]);
        let values =
            moves(input.magnitudes()).map(|by| with_value_moved(node, role, by, value_bits));
        let thresholds =
            moves(max_magnitude.into()).map(|by| with_threshold_moved(node, by, value_bits));
        values.chain(thresholds).flatten().collect_vec()
    };
    let now = total(node);
    let cheaper =
        candidates.into_iter().map(|node| (total(&node), node)).filter(|(then, _)| *then < now);
    cheaper.sorted_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node).dedup().collect()
}

fn relabelled(node: &Node, changes: &[(f64, Pair, u8)]) -> Node {
    let mut node = node.clone();
    if let Node::Lut { agree, differ } = &mut node {
        for &(_, pair, label) in changes {
            let rows = if pair.differ { &mut *differ } else { &mut *agree };
            rows[usize::from(pair.larger)][usize::from(pair.smaller)] = label;
        }
    }
    node
}

/// Returns `node` with one translated value moved, if the values stay within `bits` and in order.
pub(super) fn with_value_moved(
    node: &Node,
    role: Role,
    (at, step): Move,
    bits: usize,
) -> Option<Node> {
    let mut node = node.clone();
    let (Node::Uniform { values, .. } | Node::Threshold { values, .. }) = &mut node else {
        return None;
    };
    values[at] = values[at].checked_add_signed(step).filter(|value| value >> bits == 0)?;
    let is_ordered = match role {
        Role::Check => values.iter().rev().is_sorted(),
        Role::Variable => values.is_sorted(),
    };
    is_ordered.then_some(node)
}

fn with_threshold_moved(node: &Node, (at, step): Move, value_bits: usize) -> Option<Node> {
    let mut node = node.clone();
    let Node::Threshold { thresholds, .. } = &mut node else { return None };
    thresholds[at] =
        thresholds[at].checked_add_signed(step).filter(|sum| sum >> (value_bits + 1) == 0)?;
    thresholds.is_sorted().then_some(node)
}
