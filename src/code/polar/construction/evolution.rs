//! Density evolution over a whole polar tree, with any kind of node.

use std::f64::consts::LN_2;

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::Layout;
use crate::channel::{Channel, Role};
use crate::code::polar::Span;
use crate::support::progress;

/// One bit of u, given all earlier bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitChannel {
    /// The mutual information, in bits.
    pub information: f64,
    /// The value ln(wrong / right), which ranks channels long after their probabilities underflow.
    pub ln_error_odds: f64,
    /// Whether the figures continue a converged channel by its Bhattacharyya bound.
    pub extrapolated: bool,
}

impl BitChannel {
    pub(crate) fn error_probability(&self) -> f64 {
        let odds = libm::exp(self.ln_error_odds);
        odds / (1.0 + odds)
    }
}

pub(crate) struct Evolution {
    pub bit_channels: Vec<BitChannel>,
    /// Shah's Rcum: the product over levels of the mean share of information that a node keeps.
    pub preserved_information: Option<f64>,
}

/// Computes the density of a span's messages from its parent's.
type Step<'a> = dyn Fn(&Channel, Span) -> Channel + Sync + 'a;

impl Evolution {
    /// Evolves the densities `roots` down trees of `length` bits.
    pub(crate) fn over_trees(task: &str, roots: &[Channel], length: usize, step: &Step) -> Self {
        let bar = progress::bar(task, (roots.len() * length) as u64);
        let tree =
            |(index, root)| descend(root, Span { offset: index * length, length }, step, &bar);
        let (trees, kept): (Vec<_>, Vec<_>) = roots.par_iter().enumerate().map(tree).unzip();
        let mean = |level: usize| {
            kept.iter().map(|kept: &Vec<f64>| kept[level]).sum::<f64>() / roots.len() as f64
        };
        let preserved = (0..length.ilog2() as usize).map(mean).product();
        Self { bit_channels: trees.concat(), preserved_information: Some(preserved) }
    }
}

/// Returns the bit channels below `span`, and the mean share of information that each level keeps.
fn descend(
    channel: &Channel,
    span: Span,
    step: &Step,
    bar: &ProgressBar,
) -> (Vec<BitChannel>, Vec<f64>) {
    if span.length == 1 {
        bar.inc(1);
        let (information, error) = (channel.information(), channel.error_probability());
        let ln_error_odds = libm::log(error / (1.0 - error));
        return (vec![BitChannel { information, ln_error_odds, extrapolated: false }], Vec::new());
    }
    if channel.is_converged() {
        bar.inc(span.length as u64);
        return (extrapolate(channel, span.length), vec![1.0; span.length.ilog2() as usize]);
    }
    let child = |span: Span| {
        let output = step(channel, span);
        let (bit_channels, mut kept) = descend(&output, span, step, bar);
        kept.push(share_kept(channel, span.role(), &output));
        (bit_channels, kept)
    };
    let [left, right] = span.halves();
    let (first, second) = rayon::join(|| child(left), || child(right));
    let kept = first.1.iter().zip(second.1).map(|(a, b)| a.midpoint(b)).collect();
    ([first.0, second.0].concat(), kept)
}

/// Returns the output's I(X;T) as a share of what the node's two inputs held together.
fn share_kept(input: &Channel, role: Role, output: &Channel) -> f64 {
    let before = Channel::new(input.pairs(role).map(|pair| pair.1).collect()).information();
    // Below this much information, rounding decides the quantizer, and the ratio would be noise.
    if before > 1e-12 { (output.information() / before).min(1.0) } else { 1.0 }
}

/// Bounds the bit channels below a converged channel.
///
/// A check node at most doubles the Bhattacharyya parameter, and a variable node squares it.
fn extrapolate(channel: &Channel, length: usize) -> Vec<BitChannel> {
    let ln_z = libm::log(channel.bhattacharyya().max(1e-150));
    let node = |ln_z, _, role| if role == Role::Check { ln_z + LN_2 } else { 2.0 * ln_z };
    let bound =
        |ln_z| BitChannel { information: 1.0, ln_error_odds: ln_z - LN_2, extrapolated: true };
    Layout::new(length, None).polarize(ln_z, node).into_iter().map(bound).collect()
}
