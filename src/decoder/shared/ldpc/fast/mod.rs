//! What the fast LDPC engines share: floating-point nodes, and the rule that stops a frame.

mod float;
mod results;

pub(crate) use float::{FloatNodes, Group, passes};
pub(crate) use results::Results;
