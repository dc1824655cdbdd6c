//! Designs an SC decoder.

use super::ScDesign;
use crate::code::PolarCode;
use crate::decoder::shared::polar::{Aim, MAX_LEAF_LENGTH, TreeSpec};
use crate::decoder::shared::{Designed, Request, Spec};
use crate::quantize::Method;
use crate::support::Result;

#[derive(Clone, Copy)]
pub(crate) struct ScSpec(pub TreeSpec);

impl ScSpec {
    /// Makes the spec for floating point or min-sum, which have no tables to choose. Min-sum is
    /// narrowed if it has a `narrowing_db` and no `leaf_length`.
    pub(crate) fn plain(
        method: Method,
        leaf_length: Option<usize>,
        narrowing_db: Option<f64>,
    ) -> Self {
        Self(match (method, leaf_length, narrowing_db) {
            (Method::Float { .. }, ..) => TreeSpec::PerNode,
            (_, None, Some(narrowing_db)) => TreeSpec::Unrolled { narrowing_db },
            _ => TreeSpec::Wired { longest_repetition: leaf_length.unwrap_or(MAX_LEAF_LENGTH) },
        })
    }
}

impl Spec<PolarCode> for ScSpec {
    fn design(&self, code: PolarCode, request: &Request) -> Result<Designed> {
        let (leaf_length, narrowing_db) = match self.0 {
            TreeSpec::Wired { longest_repetition } => (Some(longest_repetition), None),
            TreeSpec::PerNode => (None, None),
            TreeSpec::Unrolled { narrowing_db } => (None, Some(narrowing_db)),
        };
        let designed = self.0.design(code, request, Aim::SINGLE_PATH);
        Ok(designed.map(|tree| ScDesign { tree, leaf_length, narrowing_db }))
    }
}
