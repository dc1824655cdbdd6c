//! Channels: BPSK over AWGN, and the discrete channels that density evolution works on.

mod awgn;
mod discrete;
mod merge;
mod outcome;

pub(crate) use awgn::{Awgn, DESIGN_EBN0_DB, tail};
pub(crate) use discrete::{Channel, Pair, Role, log_tanh};
pub(crate) use merge::Merge;
pub(crate) use outcome::Outcome;
