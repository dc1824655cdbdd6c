//! The Gaussian approximation: every LLR is taken as normal, with a variance of twice its mean.
//!
//! A check node squares 1 - φ, where φ(mean) = 1 - E[tanh(LLR / 2)]. The customary fit of φ gives
//! the codes that other tools give, and at n = 4096 better ones than the exact integral does.

use std::f64::consts::{LN_2, PI};

use super::{BitChannel, polarize};
use crate::quantize::Role;
use crate::quantize::awgn::{Awgn, tail};

// Above PIVOT, ln φ = OFFSET - SCALE·mean^POWER (Chung, Richardson and Urbanke, 2001).
const OFFSET: f64 = 0.0218;
const SCALE: f64 = 0.4527;
const POWER: f64 = 0.86;
// Below it, where that fit would exceed 1, ln φ = CURVATURE·mean² - SLOPE·mean (as in AFF3CT).
const PIVOT: f64 = 0.867_861;
const CURVATURE: f64 = 0.0564;
const SLOPE: f64 = 0.485;

pub(super) fn bit_channels(awgn: Awgn, n: usize) -> Vec<BitChannel> {
    let channel = |mean: f64| {
        let x = (mean / 2.0).sqrt();
        let ln_error_odds = match x {
            ..30.0 => libm::log(tail(x) / tail(-x)),
            _ => -x * x / 2.0 - libm::log(x * (2.0 * PI).sqrt()),
        };
        BitChannel { information: information(mean), ln_error_odds, extrapolated: false }
    };
    means(awgn, n).into_iter().map(channel).collect()
}

/// On the frame errors of successive cancellation.
pub(crate) fn union_bound(awgn: Awgn, n: usize, information_set: &[usize]) -> f64 {
    let means = means(awgn, n);
    information_set.iter().map(|&index| tail((means[index] / 2.0).sqrt())).sum()
}

fn means(awgn: Awgn, n: usize) -> Vec<f64> {
    polarize(awgn.llr(1.0), n, |mean, role| match role {
        Role::Check => check_node(mean),
        Role::Variable => 2.0 * mean,
    })
}

fn ln_phi(mean: f64) -> f64 {
    if mean < PIVOT {
        (CURVATURE * mean - SLOPE) * mean
    } else {
        OFFSET - SCALE * libm::pow(mean, POWER)
    }
}

fn check_node(mean: f64) -> f64 {
    let ln_input = ln_phi(mean);
    let sureness = -libm::expm1(ln_input);
    // Two forms of ln(1 - (1 - φ)²), each exact at one end.
    let ln_output = if mean < PIVOT {
        libm::log1p(-sureness * sureness)
    } else {
        ln_input + libm::log1p(sureness)
    };
    if ln_output > ln_phi(PIVOT) {
        -2.0 * ln_output / (SLOPE + (SLOPE * SLOPE + 4.0 * CURVATURE * ln_output).sqrt())
    } else {
        libm::pow((OFFSET - ln_output) / SCALE, 1.0 / POWER)
    }
}

/// In bits, by the trapezoid rule over the normal density.
fn information(mean: f64) -> f64 {
    const STEP: f64 = 0.5;
    let term = |index| {
        let z = f64::from(index) * STEP;
        libm::exp(-z * z / 2.0) * libm::log1p(libm::exp(-mean - z * (2.0 * mean).sqrt()))
    };
    match mean {
        ..1e-4 => mean / (4.0 * LN_2),
        60.0.. => 1.0,
        _ => 1.0 - (-12..=12).map(term).sum::<f64>() * STEP / (2.0 * PI).sqrt() / LN_2,
    }
}
