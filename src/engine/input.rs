//! Turns real values into input bytes, and bytes into messages.

use itertools::Itertools;

use super::Frame;
use crate::channel::Awgn;
use crate::quantize::{
    ChannelQuantizer, Input, InputKind, Rounding, SIGN, Widths, thresholds_reached,
};
use crate::support::{Error, Result};

/// LLRs are clipped here, which changes no decision and keeps their sums finite.
const LARGEST_LLR: f64 = 1e100;

/// Refuses a frame of the wrong length. `items` names what the frame is made of.
pub(crate) fn check_length(length: usize, expected: usize, items: &str) -> Result<()> {
    if length == expected {
        return Ok(());
    }
    Err(Error::input(format!("this frame has {length} {items}, but the code has {expected}"))
        .help(format!("give {expected} {items} for each frame; in a file, one frame a line")))
}

/// Returns the byte that a user makes of `value`, with saturation.
pub(crate) fn byte_of(input: Input, value: f64) -> u8 {
    let scaled = value * f64::from(1 << input.fraction_bits);
    match (input.kind, input.rounding) {
        (InputKind::Message, _) => value as u8,
        (_, Rounding::Nearest) => (scaled.round() as i8).cast_unsigned(),
        (_, Rounding::Floor) => (scaled.floor() as i8).cast_unsigned(),
    }
}

/// The model of a core's input stage, which turns the user's values into a decoder's frame.
#[derive(Clone, Copy)]
pub(crate) struct InputQuantizer<'a> {
    pub input: Input,
    /// The widths of the messages. They and `thresholds` are `None` for floating point.
    pub widths: Option<Widths>,
    pub thresholds: Option<&'a ChannelQuantizer>,
    /// The channel at the design SNR, which gives samples their scale.
    pub design_channel: Awgn,
}

impl InputQuantizer<'_> {
    /// Makes a frame of a quantized core's input bytes.
    pub(crate) fn frame_of_bytes(self, bytes: &[u8]) -> Frame {
        let message = |(position, &byte)| self.message_of(byte, position);
        Frame::Messages(bytes.iter().enumerate().map(message).collect())
    }

    /// Makes a frame of real values, in the unit that `hardware.input` names.
    pub(crate) fn frame_of_values(self, values: &[f64]) -> Frame {
        if self.widths.is_none() {
            return Frame::Llrs(values.iter().map(|&value| self.llr_of(value)).collect());
        }
        self.frame_of_bytes(&values.iter().map(|&value| byte_of(self.input, value)).collect_vec())
    }

    /// Refuses a `value` that is not valid in the unit that `hardware.input` names.
    pub(crate) fn check_value(self, value: f64) -> Result<()> {
        if value.is_nan() {
            return Err(Error::input("this is not a number")
                .help("write a real number; 0 favours neither bit"));
        }
        if self.input.kind != InputKind::Message {
            return Ok(());
        }
        let Some(widths) = self.widths else {
            return Err(Error::input("floating point cannot decode quantized messages")
                .help("give it LLRs, with --set hardware.input=llr"));
        };
        let largest = 2 * widths.channel_magnitudes() - 1;
        if value.fract() == 0.0 && (0.0..=largest as f64).contains(&value) {
            return Ok(());
        }
        Err(Error::input(format!(
            "with input = \"message\", a value is a whole number from 0 to {largest}"
        ))
        .help("its top bit is 1 for the bit 1, and the bits below are the magnitude"))
    }

    /// Returns the message that a quantized design makes of the byte at `position` in a frame.
    pub(crate) fn message_of(self, byte: u8, position: usize) -> u8 {
        let (Some(quantizer), Some(widths)) = (self.thresholds, self.widths) else {
            unreachable!("floating point takes no bytes");
        };
        let input = self.input;
        let value = byte.cast_signed();
        let (negative, size) = match (input.kind, input.rounding) {
            (InputKind::Message, _) => {
                let sign = 1 << (widths.channel_bits - 1);
                return if byte & sign == 0 { 0 } else { SIGN } | byte & (sign - 1);
            }
            (_, Rounding::Nearest) if input.erasures && value == 0 => return widths.erased(),
            (_, Rounding::Floor) if input.erasures && matches!(value, -1 | 0) => {
                return widths.erased();
            }
            (_, Rounding::Nearest) if value == 0 => (position % 2 == 1, 0),
            (_, Rounding::Nearest) => (value < 0, value.saturating_abs()),
            (_, Rounding::Floor) => (value < 0, if value < 0 { -1 - value } else { value }),
        };
        let magnitude = thresholds_reached(&quantizer.byte_thresholds, size.cast_unsigned().into());
        magnitude | if negative { SIGN } else { 0 }
    }

    /// Returns the LLR of a value. Samples are scaled for the design SNR, as a core's tables would
    /// be.
    fn llr_of(self, value: f64) -> f64 {
        let llr = match self.input.kind {
            InputKind::Sample => self.design_channel.llr(value),
            InputKind::Llr | InputKind::Message => value,
        };
        llr.clamp(-LARGEST_LLR, LARGEST_LLR)
    }
}
