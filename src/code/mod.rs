//! Codes: their constructions, CRCs and encoders.

mod crc;
pub(crate) mod ldpc;
pub(crate) mod polar;

use serde::Serialize;

use crate::support::Result;
pub(crate) use crc::Crc;
pub(crate) use ldpc::{
    Blocks, Circulant, CodeList, FAMILIES, FrameChoice, LdpcCode, LdpcShape, LdpcSpec, ListShape,
    ListedCode, MAX_EDGES, MAX_LDPC_LENGTH, MAX_PEG_EDGES, Matrix, MatrixKeys, MatrixSource,
    Placement, Standard, Triangle,
};
pub(crate) use polar::{
    Construction, MAX_5G_LENGTH, MAX_POLAR_LENGTH, Mask, Order, OrderFile, PolarCode, PolarShape,
    PolarSpec, Site, Span, Subtree, Tree,
};

/// One bit of one frame (`u8`), or of 64 frames at once (`u64`).
pub(crate) trait Bit: Copy + Default + std::ops::BitXorAssign {}

impl Bit for u8 {}
impl Bit for u64 {}

/// The lengths of one frame. The stream shell and the bench know a code by these alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FrameFormat {
    /// The number of transmitted bits, without punctured ones.
    pub n: usize,
    /// The number of message bits, without the CRC.
    pub k: usize,
}

impl FrameFormat {
    pub(crate) fn rate(self) -> f64 {
        self.k as f64 / self.n as f64
    }
}

/// A kind of code: polar, LDPC, or a switched design's list of codes.
pub(crate) trait Family: Clone {
    /// What names one code of the family.
    type Spec;
    /// The sizes that are known before the slow part of a construction.
    type Shape: Copy;

    /// Makes the code, unless `admit` refuses its shape first. That shape may have k = 1.
    fn construct(spec: &Self::Spec, admit: impl Fn(Self::Shape) -> Result<()>) -> Result<Self>;
    fn shape(&self) -> Self::Shape;
    fn format_of(shape: Self::Shape) -> FrameFormat;
}

/// A code of either family.
#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub(crate) enum Code<'a> {
    Polar(&'a PolarCode),
    Ldpc(&'a LdpcCode),
}

impl<'a> Code<'a> {
    pub(crate) fn polar(self) -> Option<&'a PolarCode> {
        if let Self::Polar(code) = self { Some(code) } else { None }
    }

    pub(crate) fn ldpc(self) -> Option<&'a LdpcCode> {
        if let Self::Ldpc(code) = self { Some(code) } else { None }
    }

    pub(crate) fn format(self) -> FrameFormat {
        match self {
            Self::Polar(code) => code.format(),
            Self::Ldpc(code) => code.format(),
        }
    }

    /// Returns the transmitted bits for one message, or for 64 of them.
    pub(crate) fn encode<B: Bit>(self, message: &[B]) -> Vec<B> {
        match self {
            Self::Polar(code) => code.encode(message),
            Self::Ldpc(code) => code.encode(message),
        }
    }
}
