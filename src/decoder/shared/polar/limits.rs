//! The limits of the processor that walks a polar tree, and the designs that `explore` tries for
//! it.

use crate::code::{Family, PolarCode};
use crate::decoder::shared::{SearchSpace, powers_of_two};
use crate::hdl::{Admission, Hardware, MAX_LANES, refuse};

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

/// Returns the space that `explore` searches. It varies the paths, whatever the user's number.
pub(crate) fn search_space(code: &PolarCode, paths: usize) -> SearchSpace {
    let n = code.n as f64;
    SearchSpace {
        paths,
        unit_counts: powers_of_two(code.shape().most_units()).collect(),
        folded_luts: [45.0, 13.0],
        path_luts: [150.0, 25.0],
        unfolded_luts: 2.0 * n * n.log2(),
        ..SearchSpace::default()
    }
}
