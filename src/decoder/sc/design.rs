//! Designs an SC decoder, which loses a frame to any wrong sign at an information bit.

use super::tables::ScDesign;
use crate::code::PolarCode;
use crate::decoder::shared::polar::bound::Risk;
use crate::decoder::shared::polar::design::design;
use crate::decoder::shared::{Designed, Spec};
use crate::hdl::Hardware;
use crate::quantize::Quantization;
use crate::support::error::Result;

pub(crate) struct ScSpec;

impl Spec<PolarCode> for ScSpec {
    fn design(
        &self,
        code: PolarCode,
        quantization: &Quantization,
        hardware: &Hardware,
    ) -> Result<Designed> {
        Ok(design(code, quantization, hardware.input, 1.0, Risk::WrongSign)
            .map(|tree| ScDesign { tree }))
    }
}
