//! One magnitude of a symmetric channel, and the information that it carries.

use std::f64::consts::LN_2;
use std::ops::{Add, AddAssign};

/// The probabilities of receiving one magnitude with the sent bit's sign, and with the other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Outcome {
    pub right: f64,
    pub wrong: f64,
}

impl Outcome {
    pub(crate) const SURE: Self = Self { right: 1.0, wrong: 0.0 };

    /// Returns the outcome for the parity of two bits.
    pub(crate) fn parity(self, other: Self) -> Self {
        Self {
            right: self.both(other).probability(),
            wrong: self.both(other.swapped()).probability(),
        }
    }

    /// Returns the outcome for two messages about one bit that have the same sign.
    pub(crate) fn both(self, other: Self) -> Self {
        Self { right: self.right * other.right, wrong: self.wrong * other.wrong }
    }

    pub(crate) fn probability(self) -> f64 {
        self.right + self.wrong
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { right: self.right * factor, wrong: self.wrong * factor }
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.right * other.right + self.wrong * other.wrong
    }

    pub(crate) fn swapped(self) -> Self {
        Self { right: self.wrong, wrong: self.right }
    }

    /// Returns this magnitude's share of H(X|T), in nats.
    ///
    /// It is exact down to the smallest `wrong`, where `1 - information` would round to zero.
    pub(crate) fn equivocation(self) -> f64 {
        let (more, less) = (self.right.max(self.wrong), self.right.min(self.wrong));
        let odds = less / more;
        if odds > 0.0 { (more + less) * libm::log1p(odds) - less * libm::log(odds) } else { 0.0 }
    }

    /// Returns this magnitude's share of I(X;T), in nats. It is exact even where the sign is a coin
    /// toss.
    pub(super) fn information(self) -> f64 {
        let bias = (self.right - self.wrong) / self.probability();
        if bias.abs() < 1e-3 {
            self.probability() * bias * bias * (0.5 + bias * bias / 12.0)
        } else {
            self.probability() * LN_2 - self.equivocation()
        }
    }

    pub(crate) fn bhattacharyya(self) -> f64 {
        2.0 * (self.right * self.wrong).sqrt()
    }
}

impl Add for Outcome {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { right: self.right + other.right, wrong: self.wrong + other.wrong }
    }
}

impl AddAssign for Outcome {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
