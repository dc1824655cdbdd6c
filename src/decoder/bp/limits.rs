//! What a belief-propagation core can take, and the designs that `explore` tries for it.

use super::{BpDesign, BpSpec};
use crate::code::{Family, PolarCode, PolarShape};
use crate::decoder::shared::{Limits, SearchSpace, powers_of_two, usual_units};
use crate::hdl::{Admission, Hardware, MAX_LANES, refuse};

/// A folded core has a word of program for each cycle of an iteration.
const MAX_BP_STEPS: usize = 1 << 16;

impl Limits<PolarCode> for BpSpec {
    fn default_units(&self, shape: PolarShape) -> usize {
        usual_units(shape.most_units())
    }

    fn check_limits(&self, shape: PolarShape, hardware: &Hardware) -> Admission {
        let n = shape.format.n;
        if let Some(bits) = self.per_block_bits {
            let size = match bits as f64 {
                bits @ 1e9.. => format!("{:.2} Gbit", bits / 1e9),
                bits @ 1e6.. => format!("{:.1} Mbit", bits / 1e6),
                bits => format!("{:.1} kbit", bits / 1e3),
            };
            let message = format!("per-block tables are a model only: these would take {size}");
            let help = "choose tables = \"shared\", whose few hundred bits fit any FPGA";
            return refuse("quantization.tables", message, help);
        }
        if !hardware.is_folded() {
            if n <= MAX_LANES {
                return Ok(());
            }
            let message = format!("a parallel core is limited to n = {MAX_LANES}");
            let help = "choose architecture = \"folded\", or a shorter code";
            return refuse("hardware.architecture", message, help);
        }
        let fewest = (n * n.ilog2() as usize).div_ceil(MAX_BP_STEPS).next_power_of_two();
        let most = n.min(MAX_LANES / 2);
        let nearest = 1 << hardware.parallelism.clamp(fewest, most).ilog2();
        if hardware.parallelism != nearest {
            let message = format!("`parallelism` must be a power of two, from {fewest} to {most}");
            return refuse("hardware.parallelism", message, format!("choose {nearest}"));
        }
        Ok(())
    }

    fn lut_count(&self, shape: PolarShape, hardware: &Hardware) -> usize {
        4 * hardware.parallelism.min(shape.format.n / 2)
    }
}

pub(super) fn search_space(bp: &BpDesign) -> SearchSpace {
    SearchSpace {
        unit_counts: powers_of_two(bp.code.shape().most_units()).collect(),
        settings: &[("quantization.tables", "shared")],
        // The graph has too many cycles for its own density evolution to give a threshold.
        is_ranked_by_one_path: true,
        has_shared_tables: true,
        folded_luts: [150.0, 35.0],
        unfolded_luts: 11.0 * bp.code.n as f64,
        ..SearchSpace::default()
    }
}
