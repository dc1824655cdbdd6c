//! The Gaussian approximation: every LLR is taken as normal, with a variance of twice its mean.
//!
//! A check node multiplies its inputs' 1 - φ, where φ(mean) = 1 - E[tanh(LLR / 2)]. The customary
//! fit of φ gives the codes that other tools give, and at n = 4096 better ones than the exact
//! integral does.

use std::f64::consts::{LN_2, PI};

use super::{BitChannel, Layout};
use crate::channel::{Awgn, Role, tail};
use crate::code::polar::PolarCode;
use crate::quantize::search;

// Above PIVOT, ln φ = OFFSET - SCALE·mean^POWER (Chung, Richardson and Urbanke, 2001).
const OFFSET: f64 = 0.0218;
const SCALE: f64 = 0.4527;
const POWER: f64 = 0.86;
// Below it, where that fit would exceed 1, ln φ = CURVATURE·mean² - SLOPE·mean (as in AFF3CT).
const PIVOT: f64 = 0.867_861;
const CURVATURE: f64 = 0.0564;
const SLOPE: f64 = 0.485;

pub(super) fn bit_channels(awgn: Awgn, layout: Layout) -> Vec<BitChannel> {
    let channel = |mean: f64| {
        let x = (mean / 2.0).sqrt();
        let ln_error_odds = match x {
            ..30.0 => libm::log(tail(x) / tail(-x)),
            _ => -x * x / 2.0 - libm::log(x * (2.0 * PI).sqrt()),
        };
        BitChannel { information: information(mean), ln_error_odds, extrapolated: false }
    };
    means(awgn, layout).into_iter().map(channel).collect()
}

/// Returns the union bound on the frame errors of successive cancellation.
pub(crate) fn union_bound(awgn: Awgn, layout: Layout, information_set: &[usize]) -> f64 {
    let means = means(awgn, layout);
    information_set.iter().map(|&index| tail((means[index] / 2.0).sqrt())).sum()
}

fn means(awgn: Awgn, layout: Layout) -> Vec<f64> {
    layout.polarize(awgn.llr(1.0), |a, b, role| match role {
        Role::Check => check_node(a.min(b), a.max(b)),
        Role::Variable => a + b,
    })
}

fn ln_phi(mean: f64) -> f64 {
    if mean < PIVOT {
        (CURVATURE * mean - SLOPE) * mean
    } else {
        OFFSET - SCALE * libm::pow(mean, POWER)
    }
}

fn check_node(weaker: f64, stronger: f64) -> f64 {
    let (ln_weaker, ln_stronger) = (ln_phi(weaker), ln_phi(stronger));
    let sureness = -libm::expm1(ln_weaker);
    // These are two forms of ln(1 - (1 - φ)(1 - φ')), each exact at one end of the range.
    let ln_output = if weaker < PIVOT {
        libm::log1p(sureness * libm::expm1(ln_stronger))
    } else {
        ln_weaker + libm::log1p(sureness * libm::exp(ln_stronger - ln_weaker))
    };
    if ln_output > ln_phi(PIVOT) {
        -2.0 * ln_output / (SLOPE + (SLOPE * SLOPE + 4.0 * CURVATURE * ln_output).sqrt())
    } else {
        libm::pow((OFFSET - ln_output) / SCALE, 1.0 / POWER)
    }
}

/// Returns the mutual information in bits, by the trapezoid rule over the normal density.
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

/// Returns the Eb/N0 at which the Gaussian approximation's union bound reaches `target`.
pub(crate) fn unquantized_ebn0_db(code: &PolarCode, target: f64) -> f64 {
    let trial = |ebn0_db| {
        let awgn = Awgn::at(ebn0_db, code.format().rate());
        (libm::log(union_bound(awgn, code.layout(), &code.information_set) / target), ())
    };
    search::crossing_db(3.0, trial).0
}
