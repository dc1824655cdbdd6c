//! The limits of the processor that walks a polar tree, and the designs that `explore` tries for it.

use crate::code::{Family, PolarCode};
use crate::decoder::shared::limits::{Admission, MAX_LANES, refuse};
use crate::decoder::shared::search::{AreaModel, Effort, SearchSpace, powers_of_two};
use crate::hdl::Hardware;
use crate::quantize::NodeKind;

/// The numbers of paths, above one, that a processor can follow.
pub(crate) const LIST_SIZES: [usize; 3] = [2, 4, 8];

/// Refuses a folded processor whose units do not fit a tree of length `n` on each of `paths` paths.
pub(crate) fn check_units(hardware: &Hardware, n: usize, paths: usize) -> Admission {
    let most = n.min(MAX_LANES / paths);
    let nearest = 1 << hardware.parallelism.clamp(1, most).ilog2();
    if hardware.parallelism != nearest {
        let message = format!("`parallelism` must be a power of two, from 1 to {most}");
        return refuse("hardware.parallelism", message, format!("choose {nearest}"));
    }
    Ok(())
}

pub(crate) fn require_folded(hardware: &Hardware) -> Admission {
    if hardware.is_folded() {
        return Ok(());
    }
    let message = "lists and sliding windows have a folded core only";
    refuse("hardware.architecture", message, "choose \"folded\"")
}

/// The search varies the number of paths, so it is the same from any number of them.
pub(crate) fn search_space(code: &PolarCode, paths: usize) -> SearchSpace {
    let n = code.n as f64;
    SearchSpace {
        effort: Effort::Paths(paths),
        unit_counts: powers_of_two(code.shape().most_units()).collect(),
        settings: &[],
        is_ranked_by_one_path: false,
        has_wired_tables: false,
        has_tables_by_iteration: false,
        richer_check_node: NodeKind::Lut,
        area: AreaModel {
            folded: |effort| if effort.count() == 1 { [45.0, 13.0] } else { [150.0, 25.0] },
            unfolded: 2.0 * n * n.log2(),
            threshold_ratio: 1.4,
        },
    }
}
