//! Codes: their constructions, CRCs and encoders.

mod butterflies;
pub(crate) mod construction;
mod crc;
mod ldpc;
pub(crate) mod order_file;
mod polar;
mod tree;

pub(crate) use butterflies::{Butterflies, Sweep};
pub(crate) use crc::Crc;
#[cfg(any(test, fuzzing))]
pub(crate) use ldpc::matrix_file;
pub(crate) use ldpc::{Blocks, Circulant, LdpcCode, MAX_EDGES, Matrix, Standard};
pub(crate) use polar::PolarCode;
pub(crate) use tree::{Site, Span, Subtree, Tree};

/// One bit of one frame (`u8`), or of 64 frames at once (`u64`).
pub(crate) trait Bit: Copy + Default + std::ops::BitXorAssign {}

impl Bit for u8 {}
impl Bit for u64 {}
