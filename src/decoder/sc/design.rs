//! Designs an SC decoder.

use super::ScDesign;
use crate::code::PolarCode;
use crate::decoder::shared::polar::{Aim, MAX_LEAF_LENGTH, TreeSpec};
use crate::decoder::shared::{Designed, Request, Spec};
use crate::hdl::Architecture;
use crate::quantize::Method;
use crate::support::Result;

#[derive(Clone, Copy)]
pub(crate) struct ScSpec(pub TreeSpec);

impl ScSpec {
    /// The default of what narrower nodes may cost an unrolled decoder, in dB.
    pub(crate) const NARROWING_DB: f64 = 0.02;

    /// Makes the default spec for floating point or min-sum, which have no tables to choose.
    pub(crate) fn usual(
        architecture: Architecture,
        method: Method,
        leaf_length: Option<usize>,
    ) -> Self {
        Self(match (method, architecture, leaf_length) {
            (Method::Float { .. }, ..) => TreeSpec::PerNode,
            (_, Architecture::Unrolled, None) => {
                TreeSpec::Unrolled { narrowing_db: Self::NARROWING_DB }
            }
            _ => TreeSpec::Wired { longest_repetition: leaf_length.unwrap_or(MAX_LEAF_LENGTH) },
        })
    }
}

impl Spec<PolarCode> for ScSpec {
    fn design(&self, code: PolarCode, request: &Request) -> Result<Designed> {
        let leaf_length = match self.0 {
            TreeSpec::Wired { longest_repetition } => Some(longest_repetition),
            _ => None,
        };
        let designed = self.0.design(code, request, Aim::SINGLE_PATH);
        Ok(designed.map(|tree| ScDesign { tree, leaf_length }))
    }
}
