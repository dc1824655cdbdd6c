//! What names an LDPC code: a matrix file, a standard, or the arguments that grow a matrix.

use std::path::PathBuf;

use super::Standard;
use crate::code::FrameFormat;
use crate::support::Place;

pub(crate) const MAX_LDPC_LENGTH: usize = 131_072;
/// The most edges of a grown matrix. The time to grow one rises with their square.
pub(crate) const MAX_PEG_EDGES: usize = 65_536;

pub(crate) struct LdpcSpec {
    pub source: MatrixSource,
    /// The line that names the source.
    pub place: Option<Place>,
    /// The user's n and k, if stated, which have to agree with the matrix.
    pub n: Option<(usize, Option<Place>)>,
    pub k: Option<(usize, Option<Place>)>,
}

pub(crate) enum MatrixSource {
    File(PathBuf, MatrixKeys),
    Peg { n: usize, checks: usize, variable_degree: usize, seed: u64 },
    Standard(Standard),
}

/// What a matrix file may leave open.
#[derive(Clone, Copy, Default)]
pub(crate) struct MatrixKeys {
    pub first_index: Option<usize>,
    pub lifting_size: Option<usize>,
    pub n: Option<usize>,
}

/// The sizes of an LDPC code that the defaults and limits of a core depend on.
#[derive(Clone, Copy)]
pub(crate) struct LdpcShape {
    pub format: FrameFormat,
    pub edges: usize,
    /// The sum of the distinct check degrees and the distinct variable degrees.
    pub degrees: usize,
    /// The lifting size Z, which is 1 for a matrix that is not quasi-cyclic.
    pub lifting: usize,
    pub is_punctured: bool,
    pub has_accumulator: bool,
}
