//! Ranks a polar code's bit channels.

mod evolution;
pub(crate) mod gaussian;
mod nr_sequence;

use itertools::Itertools;

pub(crate) use evolution::{BitChannel, Evolution};

use crate::config::{Construction, Objective};
use crate::quantize::awgn::Awgn;
use crate::quantize::merge::Merge;
use crate::quantize::{Role, compress};

/// The `size` best positions of an (`n`, `k`) code.
pub(super) fn most_reliable(
    construction: Construction,
    n: usize,
    k: usize,
    size: usize,
) -> Vec<usize> {
    let Some(channels) = bit_channels(construction, n, k) else {
        let sequence = nr_sequence::SEQUENCE.iter().rev().map(|&index| usize::from(index));
        return sequence.filter(|&index| index < n).take(size).collect();
    };
    // Channels that rounding cannot tell apart are ranked by their polarization weight.
    let weight = |index: usize| {
        let set_bits = (0..usize::BITS).filter(|bit| index >> bit & 1 == 1);
        set_bits.map(|bit| libm::exp2(f64::from(bit) / 4.0)).sum::<f64>()
    };
    let doubt = |index: usize| channels.bit_channels[index].ln_error_odds.min(-1e-12);
    let better = |&a: &usize, &b: &usize| {
        doubt(a).total_cmp(&doubt(b)).then_with(|| weight(b).total_cmp(&weight(a)))
    };
    (0..n).sorted_by(better).take(size).collect()
}

/// What the construction ranks by. `None` where it takes the order as given.
///
/// For Tal and Vardy's, the error probabilities are upper bounds.
pub(crate) fn bit_channels(construction: Construction, n: usize, k: usize) -> Option<Evolution> {
    let awgn = |ebn0_db| Awgn::at(ebn0_db, k as f64 / n as f64);
    let plain = |bit_channels| Evolution { bit_channels, preserved_information: None };
    Some(match construction {
        Construction::Ib { design_ebn0_db, levels } => ib(awgn(design_ebn0_db), n, levels),
        Construction::TalVardy { design_ebn0_db, levels } => {
            tal_vardy(awgn(design_ebn0_db), n, levels, Merge::Degrading)
        }
        Construction::Ga { design_ebn0_db } => {
            plain(gaussian::bit_channels(awgn(design_ebn0_db), n))
        }
        Construction::Bec { erasure_probability } => plain(erasure(erasure_probability, n)),
        Construction::Nr | Construction::File => return None,
    })
}

/// Keeps the most mutual information that `levels` labels can, at every node.
pub(crate) fn ib(awgn: Awgn, n: usize, levels: usize) -> Evolution {
    let (magnitudes, objective) = (levels / 2, Objective::Information);
    let channel = awgn.quantized(&awgn.best_thresholds(magnitudes, objective));
    Evolution::over_tree("ranking bit channels", &channel, n, &|input, span| {
        compress(input, span.role(), magnitudes, objective)
    })
}

pub(crate) fn tal_vardy(awgn: Awgn, n: usize, levels: usize, merge: Merge) -> Evolution {
    let channel = merge.channel(awgn, levels / 2);
    let mut evolution =
        Evolution::over_tree("bounding bit channels", &channel, n, &|input, span| {
            merge.node(input, span.role(), levels / 2)
        });
    if merge == Merge::Upgrading {
        // What continues a converged channel is an upper bound, so zero has to be the lower one.
        for channel in evolution.bit_channels.iter_mut().filter(|channel| channel.extrapolated) {
            channel.ln_error_odds = f64::NEG_INFINITY;
        }
    }
    Evolution { preserved_information: None, ..evolution }
}

/// The binary erasure channel, exactly. An erased bit is guessed, so half of them are errors.
fn erasure(probability: f64, n: usize) -> Vec<BitChannel> {
    // Both logarithms are kept, since either probability can come too near to 1.
    let (erased, known) = (libm::log(probability), libm::log1p(-probability));
    let either = |p: f64, not_p: f64| p + libm::log1p(libm::exp(not_p));
    let split = |(erased, known), role| match role {
        Role::Check => (either(erased, known), 2.0 * known),
        Role::Variable => (2.0 * erased, either(known, erased)),
    };
    let channel = |(erased, known): (f64, f64)| {
        let information = libm::exp(known).min(1.0);
        let ln_error_odds = erased - libm::log1p(information);
        BitChannel { information, ln_error_odds, extrapolated: false }
    };
    polarize((erased, known), n, split).into_iter().map(channel).collect()
}

/// Carries one figure of merit from the channel to each of `n` bit channels.
fn polarize<T: Copy>(channel: T, n: usize, split: impl Fn(T, Role) -> T) -> Vec<T> {
    (0..n.ilog2()).fold(vec![channel], |level, _| {
        level.into_iter().flat_map(|x| [split(x, Role::Check), split(x, Role::Variable)]).collect()
    })
}

#[cfg(test)]
mod tests;
