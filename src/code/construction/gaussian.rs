//! The Gaussian approximation: every LLR is taken as normal, with a variance of twice its mean.

use std::f64::consts::{LN_2, PI};
use std::sync::LazyLock;

use super::{BitChannel, polarize};
use crate::quantize::Role;
use crate::quantize::awgn::{Awgn, tail};

pub(crate) fn bit_channels(awgn: Awgn, n: usize) -> Vec<BitChannel> {
    let split = |ln_mean, role| match role {
        Role::Check => check_node(ln_mean),
        Role::Variable => ln_mean + LN_2,
    };
    let channel = |ln_mean: f64| {
        let x = (libm::exp(ln_mean) / 2.0).sqrt();
        let ln_error_odds = match x {
            ..30.0 => libm::log(tail(x) / tail(-x)),
            _ => -x * x / 2.0 - libm::log(x * (2.0 * PI).sqrt()),
        };
        let information = libm::exp(interpolate(&TABLE.ln_mean, &TABLE.ln_information, ln_mean));
        BitChannel { information: information.min(1.0), ln_error_odds, extrapolated: false }
    };
    polarize(libm::log(awgn.llr(1.0)), n, split).into_iter().map(channel).collect()
}

/// A check node squares E[tanh(LLR / 2)].
fn check_node(ln_mean: f64) -> f64 {
    let mean = libm::exp(ln_mean);
    if mean > Table::LARGEST_MEAN / 2.0 {
        // Here 1 - E[tanh] is proportional to exp(-mean / 4) / √mean, and the node doubles it.
        return libm::log(mean - 4.0 * LN_2 * (1.0 - 2.0 / mean));
    }
    let logit = interpolate(&TABLE.ln_mean, &TABLE.tanh_logit, ln_mean);
    // t² / (1 - t²) is r² / (1 + 2r), where r is t / (1 - t).
    let squared = 2.0 * logit - libm::log1p(2.0 * libm::exp(logit));
    interpolate(&TABLE.tanh_logit, &TABLE.ln_mean, squared)
}

/// Integrals over the normal density. The usual curve fits misrank the bit channels of long codes.
struct Table {
    ln_mean: Vec<f64>,
    /// ln(t / (1 - t)) for t = E[tanh(LLR / 2)]: nearly linear at both ends.
    tanh_logit: Vec<f64>,
    ln_information: Vec<f64>,
}

static TABLE: LazyLock<Table> = LazyLock::new(Table::new);

impl Table {
    const SMALLEST_MEAN: f64 = 1e-4;
    const LARGEST_MEAN: f64 = 400.0;
    const ROWS: u32 = 1200;

    fn new() -> Self {
        let (low, high) = (libm::log(Self::SMALLEST_MEAN), libm::log(Self::LARGEST_MEAN));
        let row = |row| low + (high - low) * f64::from(row) / f64::from(Self::ROWS);
        let ln_mean: Vec<f64> = (0..=Self::ROWS).map(row).collect();
        let column = |value: fn(f64) -> f64| ln_mean.iter().map(|&x| value(libm::exp(x))).collect();
        Self {
            tanh_logit: column(|mean| {
                let doubt = expectation(mean, |llr| 2.0 / (1.0 + libm::exp(llr)));
                libm::log((1.0 - doubt) / doubt)
            }),
            ln_information: column(|mean| {
                libm::log1p(-expectation(mean, |llr| libm::log1p(libm::exp(-llr))) / LN_2)
            }),
            ln_mean,
        }
    }
}

/// Of a function that falls off like exp(-llr), so that its mass lies around zero.
fn expectation(mean: f64, function: fn(f64) -> f64) -> f64 {
    let deviation = (2.0 * mean).sqrt();
    let step = (deviation / 2.0).min(1.0);
    let reach = ((10.0 * deviation).min(60.0) / step) as i32;
    let term = |index| {
        let llr = f64::from(index) * step;
        let z = (llr - mean) / deviation;
        libm::exp(-z * z / 2.0) * function(llr)
    };
    (-reach..=reach).map(term).sum::<f64>() * step / (deviation * (2.0 * PI).sqrt())
}

/// Linear, and beyond the ends too. `xs` rise.
fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let at = xs.partition_point(|&knot| knot < x).clamp(1, xs.len() - 1);
    ys[at - 1] + (ys[at] - ys[at - 1]) * (x - xs[at - 1]) / (xs[at] - xs[at - 1])
}
