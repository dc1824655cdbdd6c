//! What a flooding core can take, and the designs that `explore` tries for it.

use itertools::Itertools;

use super::{FloodingDesign, FloodingSpec};
use crate::code::{LdpcCode, LdpcShape};
use crate::decoder::shared::ldpc::protograph;
use crate::decoder::shared::{Limits, SearchSpace, powers_of_two, usual_units};
use crate::hdl::{Admission, Hardware, MAX_LANES, refuse};
use crate::quantize::Method;

/// The most units of a folded core. Each has a memory bank, and a prime number of them needs
/// crossbars.
const MAX_LDPC_PARALLELISM: usize = 128;
const MAX_FOLDED_EDGES: usize = 1 << 20;
const MAX_PARALLEL_EDGES: usize = 1 << 15;

impl Limits<LdpcCode> for FloodingSpec {
    fn default_units(&self, shape: LdpcShape) -> usize {
        usual_units((shape.format.n / 2).max(1))
    }

    fn check_nodes(&self, shape: LdpcShape, method: Method) -> Admission {
        if shape.is_punctured {
            protograph::check_nodes(method, "the decoder of a punctured code")
        } else {
            Ok(())
        }
    }

    fn check_limits(&self, shape: LdpcShape, hardware: &Hardware) -> Admission {
        let (n, edges) = (shape.format.n, shape.edges);
        let most_edges = if hardware.is_folded() { MAX_FOLDED_EDGES } else { MAX_PARALLEL_EDGES };
        if edges > most_edges {
            let message = format!("this architecture is limited to matrices of {most_edges} ones");
            let help =
                if hardware.is_folded() { "choose a shorter code" } else { "choose \"folded\"" };
            return refuse("hardware.architecture", message, help);
        }
        let most = n.min(MAX_LDPC_PARALLELISM);
        if hardware.is_folded() && !(1..=most).contains(&hardware.parallelism) {
            let message = format!("`parallelism` must be from 1 to {most}");
            return refuse("hardware.parallelism", message, format!("choose {most}"));
        }
        Ok(())
    }

    fn lut_count(&self, shape: LdpcShape, hardware: &Hardware) -> usize {
        8 * if hardware.is_folded() { shape.degrees * hardware.parallelism } else { shape.edges }
    }
}

pub(super) fn search_space(flooding: &FloodingDesign) -> SearchSpace {
    let unit_counts = powers_of_two(MAX_LANES).flat_map(|units| [units, units * 3 / 2]);
    SearchSpace {
        unit_counts: unit_counts.dedup().collect(),
        has_tables_by_iteration: true,
        has_wide_checks: true,
        folded_luts: [40.0, 23.0],
        unfolded_luts: 10.0 * flooding.code.matrix.edges() as f64,
        ..SearchSpace::default()
    }
}
