//! Ranks a polar code's bit channels.

mod evolution;
pub(crate) mod gaussian;

use itertools::Itertools;

use super::Construction;
use crate::channel::{Awgn, Channel, Merge, Role};
use crate::quantize::Objective;
pub(crate) use evolution::{BitChannel, Evolution};
pub(crate) use gaussian::unquantized_ebn0_db;

/// A code as `windows` polar codes of `length` bits. A plain polar code has one.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub windows: usize,
    pub length: usize,
}

impl Layout {
    pub(crate) fn new(n: usize, window: Option<usize>) -> Self {
        let length = window.unwrap_or(n);
        Self { windows: n / length, length }
    }

    fn n(self) -> usize {
        self.windows * self.length
    }

    /// Returns what each window's tree receives.
    ///
    /// `join` takes a window's number and the buffer that ends with it. It joins that buffer with
    /// the next window, as a check node and as a variable node.
    pub(crate) fn roots<T>(self, channel: T, mut join: impl FnMut(usize, &T) -> [T; 2]) -> Vec<T> {
        let (mut roots, mut buffer) = (Vec::new(), channel);
        for window in 0..self.windows - 1 {
            let [check, variable] = join(window, &buffer);
            roots.push(check);
            buffer = variable;
        }
        roots.push(buffer);
        roots
    }

    /// Carries one figure of merit from the channel to each bit channel.
    fn polarize<T: Copy>(self, channel: T, node: impl Fn(T, T, Role) -> T) -> Vec<T> {
        let both = |a, b| [node(a, b, Role::Check), node(a, b, Role::Variable)];
        let roots = self.roots(channel, |_, &buffer| both(buffer, channel));
        (0..self.length.ilog2())
            .fold(roots, |level, _| level.into_iter().flat_map(|x| both(x, x)).collect())
    }

    /// Carries a whole density from the channel to each bit channel.
    fn evolve(
        self,
        task: &str,
        channel: Channel,
        node: impl Fn(&Channel, Role) -> Channel + Sync,
    ) -> Evolution {
        let roots = self.roots(channel.clone(), |_, buffer| {
            let inputs =
                Channel::joined([buffer, &channel], &Channel::interleave([buffer, &channel]));
            [Role::Check, Role::Variable].map(|role| node(&inputs, role))
        });
        Evolution::over_trees(task, &roots, self.length, &|input, span| node(input, span.role()))
    }
}

fn nr_sequence() -> impl DoubleEndedIterator<Item = usize> {
    let lines = include_str!("nr_sequence.txt").lines().filter(|line| !line.starts_with('#'));
    lines.flat_map(str::split_whitespace).map(|index| index.parse().expect("it is a number"))
}

/// Returns the `size` best positions of a code with `k` message bits.
pub(crate) fn most_reliable(
    construction: Construction,
    layout: Layout,
    k: usize,
    size: usize,
) -> Vec<usize> {
    let n = layout.n();
    let Some(channels) = bit_channels(construction, layout, k) else {
        return nr_sequence().rev().filter(|&index| index < n).take(size).collect();
    };
    // Channels that rounding cannot tell apart are ranked by their polarization weight.
    let weight = |index: usize| {
        let set_bits = (0..usize::BITS).filter(|bit| (index % layout.length) >> bit & 1 == 1);
        set_bits.map(|bit| libm::exp2(f64::from(bit) / 4.0)).sum::<f64>()
            + libm::log2((index / layout.length + 1) as f64)
    };
    let error_odds = |index: usize| channels.bit_channels[index].ln_error_odds.min(-1e-12);
    let better = |&a: &usize, &b: &usize| {
        error_odds(a).total_cmp(&error_odds(b)).then_with(|| weight(b).total_cmp(&weight(a)))
    };
    // The last bit is the best, whatever rounding says. A sliding-window core relies on it.
    [n - 1].into_iter().chain((0..n - 1).sorted_by(better)).take(size).collect()
}

/// Returns the bit channels that the construction ranks, or `None` if it has a fixed order.
///
/// In Tal and Vardy's construction, the error probabilities are upper bounds.
pub(crate) fn bit_channels(
    construction: Construction,
    layout: Layout,
    k: usize,
) -> Option<Evolution> {
    let awgn = |ebn0_db| Awgn::at(ebn0_db, k as f64 / layout.n() as f64);
    let plain = |bit_channels| Evolution { bit_channels, preserved_information: None };
    Some(match construction {
        Construction::Ib { design_ebn0_db, levels } => ib(awgn(design_ebn0_db), layout, levels),
        Construction::TalVardy { design_ebn0_db, levels } => {
            tal_vardy(awgn(design_ebn0_db), layout, levels, Merge::Degrading)
        }
        Construction::Ga { design_ebn0_db } => {
            plain(gaussian::bit_channels(awgn(design_ebn0_db), layout))
        }
        Construction::Bec { erasure_probability } => plain(erasure(erasure_probability, layout)),
        Construction::Nr | Construction::File => return None,
    })
}

/// Keeps the most mutual information that `levels` labels can, at every node.
pub(crate) fn ib(awgn: Awgn, layout: Layout, levels: usize) -> Evolution {
    let alphabet = Objective::Information.with(levels / 2);
    let channel = awgn.quantized(&awgn.best_thresholds(alphabet));
    layout.evolve("ranking bit channels", channel, |input, role| alphabet.compress(input, role))
}

pub(crate) fn tal_vardy(awgn: Awgn, layout: Layout, levels: usize, merge: Merge) -> Evolution {
    let channel = merge.channel(awgn, levels / 2);
    let mut evolution = layout.evolve("bounding bit channels", channel, |input, role| {
        merge.node(input, role, levels / 2)
    });
    if merge == Merge::Upgrading {
        // Extrapolation gives only an upper bound, so the lower one has to be zero.
        for channel in evolution.bit_channels.iter_mut().filter(|channel| channel.extrapolated) {
            channel.ln_error_odds = f64::NEG_INFINITY;
        }
    }
    Evolution { preserved_information: None, ..evolution }
}

/// Evolves the binary erasure channel exactly. An erased bit is guessed, so half are errors.
fn erasure(probability: f64, layout: Layout) -> Vec<BitChannel> {
    // Both logarithms are kept, since either probability can come too near to 1.
    let (erased, known) = (libm::log(probability), libm::log1p(-probability));
    // This computes ln(p + (1 - p)·q) from ln p, ln(1 - p) and ln q.
    let either = |p: f64, not_p: f64, q: f64| {
        let (larger, smaller) = (p.max(not_p + q), p.min(not_p + q));
        larger + libm::log1p(libm::exp(smaller - larger))
    };
    let node = |(erased, known): (f64, f64), other: (f64, f64), role| match role {
        Role::Check => (either(erased, known, other.0), known + other.1),
        Role::Variable => (erased + other.0, either(known, erased, other.1)),
    };
    let channel = |(erased, known): (f64, f64)| {
        let information = libm::exp(known).min(1.0);
        let ln_error_odds = erased - libm::log1p(information);
        BitChannel { information, ln_error_odds, extrapolated: false }
    };
    layout.polarize((erased, known), node).into_iter().map(channel).collect()
}

#[cfg(test)]
mod tests;
