//! The channel quantizer, on the grid of the core's input bytes.

use serde::{Deserialize, Serialize};

use super::Alphabet;
use crate::channel::{Awgn, Channel, Outcome};

/// A threshold that no byte reaches.
const NEVER: u8 = 128;

/// What an input byte stands for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Input {
    pub kind: InputKind,
    pub fraction_bits: usize,
    pub rounding: Rounding,
    /// Whether the bytes nearest to zero are exact erasures: 0, and with `Floor` also -1.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub erasures: bool,
}

impl Input {
    pub(crate) const MAX_FRACTION_BITS: usize = 12;
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum InputKind {
    Llr,
    Sample,
    Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rounding {
    Nearest,
    Floor,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ChannelQuantizer {
    /// The positive thresholds on y, as designed.
    pub thresholds: Vec<f64>,
    /// The thresholds on the input grid: the least byte of each magnitude above 0.
    ///
    /// Empty where the input is already a message.
    pub byte_thresholds: Vec<u8>,
}

/// What the decoder receives over a channel.
pub(crate) struct Received {
    /// The probability of a byte that favours neither bit.
    pub neutral: f64,
    /// The outcomes of all other bytes, by the magnitude that they get.
    pub outcomes: Vec<Outcome>,
}

impl Received {
    /// A neutral byte gets the least magnitude, and is right for half of all sent bits.
    pub(crate) fn channel(mut self) -> Channel {
        self.outcomes[0] += Outcome { right: 0.5, wrong: 0.5 }.scaled(self.neutral);
        Channel::new(self.outcomes)
    }
}

impl ChannelQuantizer {
    /// Designs the best quantizer for `awgn`.
    pub(crate) fn optimal(awgn: Awgn, alphabet: Alphabet, input: Input) -> Self {
        Self::reachable(awgn.best_thresholds(alphabet), awgn, input)
    }

    /// Rounds `thresholds` to the input grid, and leaves at least one byte for every magnitude.
    pub(crate) fn reachable(thresholds: Vec<f64>, awgn: Awgn, input: Input) -> Self {
        let mut quantizer = Self::rounded(thresholds, awgn, input);
        // Thresholds beyond the largest byte would waste their labels.
        for (threshold, most) in quantizer.byte_thresholds.iter_mut().rev().zip((0..NEVER).rev()) {
            *threshold = most.min(*threshold);
        }
        quantizer
    }

    /// Makes min-sum's quantizer, which rounds y to multiples of `step`.
    pub(crate) fn uniform(awgn: Awgn, magnitudes: usize, step: f64, input: Input) -> Self {
        Self::rounded((1..magnitudes).map(|m| (m as f64 - 0.5) * step).collect(), awgn, input)
    }

    /// Rounds `thresholds` on y to the input grid.
    pub(crate) fn rounded(thresholds: Vec<f64>, awgn: Awgn, input: Input) -> Self {
        let bytes = Grid::new(awgn, input).map(|grid| grid.bytes(&thresholds, 1));
        Self { thresholds, byte_thresholds: bytes.unwrap_or_default() }
    }

    /// Moves `thresholds` on y to the bytes that are multiples of `stride`, a power of two.
    pub(crate) fn in_strides(thresholds: Vec<f64>, stride: u8, awgn: Awgn, input: Input) -> Self {
        let Some(grid) = Grid::new(awgn, input).filter(|_| stride > 1) else {
            return Self::rounded(thresholds, awgn, input);
        };
        Self::of_bytes(grid.bytes(&thresholds, stride), awgn, input)
    }

    /// Designs the best quantizer whose byte thresholds are multiples of `stride`, if there are
    /// enough of those. The user scales the bytes for the channel `expected`.
    pub(crate) fn best_in_strides(
        [awgn, expected]: [Awgn; 2],
        alphabet: Alphabet,
        stride: u8,
        input: Input,
    ) -> Option<Self> {
        let all = Self::of_bytes((stride..NEVER).step_by(stride.into()).collect(), expected, input);
        let labels = alphabet.labels(&awgn.cells(0.0, &all.thresholds));
        let cuts =
            labels.windows(2).zip(all.byte_thresholds).filter(|(pair, _)| pair[0] != pair[1]);
        let best = Self::of_bytes(cuts.map(|cut| cut.1).collect(), expected, input);
        best.fits(alphabet.magnitudes, input).then_some(best)
    }

    /// Makes the quantizer with these thresholds, for an input that is not a message already.
    pub(crate) fn of_bytes(byte_thresholds: Vec<u8>, awgn: Awgn, input: Input) -> Self {
        let grid = Grid::new(awgn, input).expect("the input is bytes");
        let thresholds = byte_thresholds.iter().map(|&byte| grid.edge(byte)).collect();
        Self { thresholds, byte_thresholds }
    }

    /// Returns the exact density of the messages, for bytes that the user makes from `awgn`.
    pub(crate) fn received(&self, awgn: Awgn, input: Input) -> Received {
        self.mismatched([awgn; 2], input)
    }

    /// Returns the density of the messages, where the user scales bytes for the channel `expected`.
    pub(crate) fn mismatched(&self, [awgn, expected]: [Awgn; 2], input: Input) -> Received {
        let Some(grid) = Grid::new(expected, input) else {
            return Received { neutral: 0.0, outcomes: awgn.cells(0.0, &self.thresholds) };
        };
        let edge = |&byte: &u8| match byte {
            NEVER => f64::INFINITY,
            _ => grid.edge(byte),
        };
        let edges: Vec<f64> = self.byte_thresholds.iter().map(edge).collect();
        let neutral_edge = if input.erasures { grid.edge(1) } else { grid.lower_edge * grid.step };
        Received {
            neutral: awgn.between(0.0, neutral_edge).probability(),
            outcomes: awgn.cells(neutral_edge, &edges),
        }
    }

    /// Returns the same quantizer of bytes, where the user scales them for the channel `to` and not
    /// for `from`. That moves the thresholds on y if the bytes are LLRs.
    pub(crate) fn rescaled(&self, from: Awgn, to: Awgn, input: Input) -> Self {
        let scale = if input.kind == InputKind::Llr { from.llr(1.0) / to.llr(1.0) } else { 1.0 };
        Self { thresholds: self.thresholds.iter().map(|y| scale * y).collect(), ..self.clone() }
    }

    pub(crate) fn fits(&self, magnitudes: usize, input: Input) -> bool {
        let bytes = if input.kind == InputKind::Message { 0 } else { magnitudes - 1 };
        self.thresholds.len() == magnitudes - 1
            && self.thresholds.is_sorted()
            && self.thresholds.iter().all(|&threshold| threshold > 0.0)
            && self.byte_thresholds.len() == bytes
            && self.byte_thresholds.is_sorted()
            && self.byte_thresholds.iter().all(|byte| (1..=NEVER).contains(byte))
    }
}

/// Where the input bytes lie on the received value y.
struct Grid {
    step: f64,
    /// Byte v covers y from (v - lower_edge) steps up.
    lower_edge: f64,
}

impl Grid {
    fn new(awgn: Awgn, input: Input) -> Option<Self> {
        let unit = 1.0 / f64::from(1 << input.fraction_bits);
        let step = match input.kind {
            InputKind::Llr => unit / awgn.llr(1.0),
            InputKind::Sample => unit,
            InputKind::Message => return None,
        };
        Some(Self { step, lower_edge: if input.rounding == Rounding::Nearest { 0.5 } else { 0.0 } })
    }

    /// Returns the least y that gives `byte`.
    fn edge(&self, byte: u8) -> f64 {
        (f64::from(byte) - self.lower_edge) * self.step
    }

    /// Returns distinct multiples of `stride`, whose edges are nearest to rising `thresholds`.
    fn bytes(&self, thresholds: &[f64], stride: u8) -> Vec<u8> {
        let distinct = |previous: &mut u8, &y: &f64| {
            let strides = ((y / self.step + self.lower_edge) / f64::from(stride)).round() as u8;
            *previous = strides.saturating_mul(stride).max(*previous + stride).min(NEVER);
            Some(*previous)
        };
        thresholds.iter().scan(0, distinct).collect()
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use proptest::prelude::*;

    use super::*;
    use crate::quantize::Objective;

    proptest! {
        #![proptest_config(crate::testing::seeded(40))]

        #[test]
        fn no_other_thresholds_in_strides_keep_more_information(
            ebn0_db in 0.0..6.0,
            stride in prop::sample::select(&[8_u8, 16][..]),
        ) {
            let awgn = Awgn::at(ebn0_db, 0.5);
            let (kind, rounding) = (InputKind::Llr, Rounding::Floor);
            let input = Input { kind, fraction_bits: 3, rounding, erasures: false };
            let information =
                |quantizer: ChannelQuantizer| quantizer.received(awgn, input).channel().information();
            let choices = (stride..NEVER).step_by(stride.into()).combinations(3);
            let others = choices.map(|bytes| information(ChannelQuantizer::of_bytes(bytes, awgn, input)));
            let alphabet = Objective::Information.with(4);
            let best = ChannelQuantizer::best_in_strides([awgn; 2], alphabet, stride, input).unwrap();
            prop_assert!(best.byte_thresholds.iter().all(|byte| byte % stride == 0));
            prop_assert!(information(best) > others.fold(0.0, f64::max) - 1e-9);
        }
    }
}
