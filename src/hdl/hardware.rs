//! The settings of a core: its architecture, its ports and its device.

use serde::{Deserialize, Serialize};

use crate::code::FrameFormat;
use crate::quantize::Input;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hardware {
    pub architecture: Architecture,
    pub parallelism: usize,
    /// Whether two frames take turns.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub interleave: bool,
    /// Whether shallow memories ask for block RAM too.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub block_ram: bool,
    pub input: Input,
    pub input_bytes: usize,
    pub output_bytes: usize,
    /// The width of both of the encoder's streams.
    #[serde(default = "default_encoder_bytes", skip_serializing_if = "is_default_encoder_bytes")]
    pub encoder_bytes: usize,
    #[serde(default, skip_serializing_if = "BitOrder::is_lsb_first")]
    pub bit_order: BitOrder,
    pub framing: Framing,
    pub target: Target,
    pub part: String,
    pub clock_mhz: f64,
}

impl Hardware {
    pub(crate) const CLOCK_MHZ: std::ops::RangeInclusive<f64> = 0.001..=10_000.0;
    /// The default of `encoder_bytes`. Users' ports depend on it, so it must never change.
    pub(crate) const ENCODER_BYTES: usize = 4;

    pub(crate) fn is_folded(&self) -> bool {
        self.architecture == Architecture::Folded
    }

    /// Returns the bytes in an input beat and in an output beat.
    pub(crate) fn beat_bytes(&self, end: End) -> [usize; 2] {
        match end {
            End::Decoder => [self.input_bytes, self.output_bytes],
            End::Encoder => [self.encoder_bytes; 2],
        }
    }

    /// Returns the numbers of beats in which a frame arrives, and in which its result leaves.
    pub(crate) fn beats(&self, end: End, format: FrameFormat) -> [usize; 2] {
        let [input_bytes, output_bytes] = self.beat_bytes(end);
        [
            end.input_bytes(format).div_ceil(input_bytes),
            end.output_bits(format).div_ceil(8 * output_bytes),
        ]
    }
}

fn default_encoder_bytes() -> usize {
    Hardware::ENCODER_BYTES
}

fn is_default_encoder_bytes(bytes: &usize) -> bool {
    *bytes == Hardware::ENCODER_BYTES
}

/// One end of a link. Each has a core of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum End {
    #[default]
    Decoder,
    Encoder,
}

impl End {
    /// Returns the name of this end's top module, for a design of this name.
    pub(crate) fn core_name(self, design: &str) -> String {
        match self {
            Self::Decoder => design.to_owned(),
            Self::Encoder => format!("{design}_encoder"),
        }
    }

    /// Returns the option by which a command takes this end, with a space before it.
    pub(crate) fn option(self) -> &'static str {
        if self == Self::Decoder { "" } else { " --encoder" }
    }

    /// Returns the number of bytes that a core takes for a frame.
    pub(crate) fn input_bytes(self, FrameFormat { n, k }: FrameFormat) -> usize {
        if self == Self::Decoder { n } else { k.div_ceil(8) }
    }

    /// Returns the number of bits that it gives.
    pub(crate) fn output_bits(self, FrameFormat { n, k }: FrameFormat) -> usize {
        if self == Self::Decoder { k } else { n }
    }
}

/// Where the first of a byte's packed bits lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum BitOrder {
    #[default]
    LsbFirst,
    MsbFirst,
}

impl BitOrder {
    pub(crate) fn is_lsb_first(&self) -> bool {
        *self == Self::LsbFirst
    }

    /// Returns the bit of `tdata` that carries this bit of a beat, or the other way round.
    pub(crate) fn place(self, bit: usize) -> usize {
        if self.is_lsb_first() { bit } else { bit ^ 7 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Architecture {
    Folded,
    Parallel,
    Unrolled,
}

impl Architecture {
    pub(crate) fn suits(self, iterates: bool) -> bool {
        self != if iterates { Self::Unrolled } else { Self::Parallel }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Framing {
    Tlast,
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Target {
    Xc7,
    Xcup,
    Ecp5,
    Ice40,
}
