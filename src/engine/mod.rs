//! What every decoder's model is built from: frames, blocks of frames, the input quantizer, and the
//! vector kernels. No RTL may use any of it.

mod domain;
mod fast;
pub(crate) mod float;
mod frame;
mod input;
mod kernel;
mod stragglers;

pub(crate) use domain::FloatDomain;
pub(crate) use fast::{BlockDecoder, FastDecoder};
pub(crate) use float::{Reals, lanewise};
pub(crate) use frame::{Block, Decoded, DecodedBlock, Frame, FrameDecoder, FrameOptions};
pub(crate) use input::{InputQuantizer, byte_of, check_length};
pub(crate) use kernel::{Kernel, Pages, Quantized, Rule};

#[cfg(test)]
mod tests;
