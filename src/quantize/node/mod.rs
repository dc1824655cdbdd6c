//! The node library: the integers of every kind of check and variable node, and their design.

mod check;
mod fixed;
mod lut_tree;
mod many;
mod pair;
mod pair_design;
mod pair_tuning;
mod requantizer;
mod sum;
mod triple;
mod variable;

pub(crate) use check::CheckNode;
pub(crate) use fixed::{FixedTables, Phase};
pub(crate) use lut_tree::{Circuit, FLIP, LutTree, TreeShape};
pub(crate) use many::{Degrees, NodeSpec};
pub(crate) use pair::Node;
pub(crate) use pair_design::{design_node, saturating_node};
pub(crate) use pair_tuning::improvements;
pub(crate) use requantizer::{Requantizer, identity, thresholds_reached, translated};
pub(crate) use sum::SumDensity;
pub(crate) use triple::{TripleTable, Update};
pub(crate) use variable::{VariableNode, VariableOutput};

/// The bit of a model's message that says "the bit is 1". The magnitude is in the bits below.
pub(crate) const SIGN: u8 = 0x80;

/// Translates a message's magnitude by `values`, and gives the result the message's sign.
pub(crate) fn signed_value(values: &[u8], message: u8) -> i16 {
    let value = i16::from(values[usize::from(message & !SIGN)]);
    if message & SIGN == 0 { value } else { -value }
}
