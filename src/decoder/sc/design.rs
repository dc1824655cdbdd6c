//! Designs an SC decoder, which loses a frame to any wrong sign at an information bit.

use super::ScDesign;
use crate::code::PolarCode;
use crate::decoder::shared::polar::{Risk, design};
use crate::decoder::shared::{Designed, Request, Spec};
use crate::support::Result;

pub(crate) struct ScSpec;

impl Spec<PolarCode> for ScSpec {
    fn design(&self, code: PolarCode, request: &Request) -> Result<Designed> {
        Ok(design(code, request, 1.0, Risk::WrongSign).map(|tree| ScDesign { tree }))
    }
}
