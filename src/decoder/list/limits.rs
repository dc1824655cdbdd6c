//! What a list core can take.

use super::ListSpec;
use crate::code::{PolarCode, PolarShape};
use crate::decoder::shared::polar::{LIST_SIZES, check_units};
use crate::decoder::shared::{Limits, require_folded, usual_units};
use crate::hdl::{Admission, Hardware, refuse};

impl Limits<PolarCode> for ListSpec {
    fn default_units(&self, shape: PolarShape) -> usize {
        usual_units(shape.most_units())
    }

    fn can_interleave(&self) -> bool {
        true
    }

    fn check_limits(&self, shape: PolarShape, hardware: &Hardware) -> Admission {
        require_folded(hardware, "a list decoder")?;
        if shape.window.is_some() {
            let message = "a list decoder for a sliding-window code is a model only";
            return refuse("code.window", message, "choose algorithm = \"sc\", or remove `window`");
        }
        let size = self.size;
        if !LIST_SIZES.contains(&size) {
            let nearest = LIST_SIZES.into_iter().rev().min_by_key(|offered| offered.abs_diff(size));
            let other = if size == 1 { ", or algorithm = \"sc\"" } else { "" };
            let help = format!("choose list_size = {}{other}", nearest.unwrap_or_default());
            return refuse("decoder.list_size", "a core has a list of 2, 4 or 8", help);
        }
        check_units(hardware, shape.format.n, size)?;
        let units = hardware.parallelism.min(shape.most_units());
        if self.leaf_length.is_some_and(|length| length > units) {
            let message = format!("a leaf has to fit the {units} units of a path");
            return refuse("decoder.leaf_length", message, format!("choose {units}"));
        }
        Ok(())
    }

    fn lut_count(&self, shape: PolarShape, hardware: &Hardware) -> usize {
        let stored = if self.is_wired { 0 } else { shape.format.n / 2 };
        stored + self.size * hardware.parallelism
    }
}
