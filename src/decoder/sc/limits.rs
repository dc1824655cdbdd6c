//! What an SC core can take.

use super::ScSpec;
use crate::code::{PolarCode, PolarShape};
use crate::decoder::shared::polar::{TreeSpec, check_units};
use crate::decoder::shared::{Limits, require_folded, usual_units};
use crate::hdl::{Admission, Hardware, MAX_LANES, refuse};

impl Limits<PolarCode> for ScSpec {
    fn default_units(&self, shape: PolarShape) -> usize {
        usual_units(shape.most_units())
    }

    fn can_interleave(&self) -> bool {
        true
    }

    fn check_limits(&self, shape: PolarShape, hardware: &Hardware) -> Admission {
        if shape.window.is_some() {
            require_folded(hardware, "a sliding-window decoder")?;
            if hardware.interleave {
                let message = "a sliding-window decoder has one frame at a time";
                return refuse("hardware.interleave", message, "remove it");
            }
        }
        if hardware.is_folded() {
            return check_units(hardware, shape.format.n, 1);
        }
        if shape.format.n > MAX_LANES {
            let message = format!("an unrolled core is limited to n = {MAX_LANES}");
            let help = "choose architecture = \"folded\", or a shorter code";
            return refuse("hardware.architecture", message, help);
        }
        Ok(())
    }

    fn lut_count(&self, shape: PolarShape, hardware: &Hardware) -> usize {
        let n = shape.format.n;
        match shape.window {
            _ if hardware.is_folded() && matches!(self.0, TreeSpec::Wired { .. }) => {
                hardware.parallelism
            }
            // A window's units take inputs that are one bit wider.
            Some(_) => n + 4 * hardware.parallelism,
            None if hardware.is_folded() => n / 4 + hardware.parallelism,
            None => n * n.ilog2() as usize / 2,
        }
    }
}
