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
    pub framing: Framing,
    pub target: Target,
    pub part: String,
    pub clock_mhz: f64,
}

impl Hardware {
    pub(crate) const CLOCK_MHZ: std::ops::RangeInclusive<f64> = 0.001..=10_000.0;

    pub(crate) fn is_folded(&self) -> bool {
        self.architecture == Architecture::Folded
    }

    /// The number of beats in which a frame arrives.
    pub(crate) fn input_beats(&self, format: FrameFormat) -> usize {
        format.n.div_ceil(self.input_bytes)
    }

    /// The number of beats in which a frame's message leaves.
    pub(crate) fn output_beats(&self, format: FrameFormat) -> usize {
        format.k.div_ceil(8 * self.output_bytes)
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
