//! Discrete channels, the optimal quantizer, and the design of one node.

pub(crate) mod awgn;
mod channel;
mod improve;
pub(crate) mod many;
pub(crate) mod merge;
mod node;
mod node_design;
mod optimal;
mod outcome;
mod triple;

pub(crate) use crate::config::Role;
pub(crate) use channel::{Channel, Pair, check_weight};
pub(crate) use improve::improvements;
pub(crate) use node::Node;
pub(crate) use node_design::{design_node, saturating_node};
pub(crate) use optimal::{best_labels, best_labels_by_key, compress};
pub(crate) use outcome::Outcome;
pub(crate) use triple::{TripleTable, Update};
