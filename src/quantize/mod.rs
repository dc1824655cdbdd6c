//! The optimal quantizer, the channel quantizer, and every kind of node.

mod input;
mod method;
mod node;
mod objective;
mod optimal;
pub(crate) mod search;
mod thresholds;

pub(crate) use input::{ChannelQuantizer, Input, InputKind, Received, Rounding};
pub(crate) use method::{FloatRule, Method, NodeKind, NodeSettings, Widths};
pub(crate) use node::{
    CheckNode, Circuit, Degrees, FLIP, FixedTables, LutTree, Node, NodeSpec, Phase, Requantizer,
    SIGN, SumDensity, TreeShape, TripleTable, Update, VariableNode, VariableOutput, design_node,
    identity, improvements, saturating_node, signed_value, thresholds_reached, translated,
};
pub(crate) use objective::Objective;
pub(crate) use optimal::Alphabet;
