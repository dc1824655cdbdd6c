//! What names a polar code: its sizes, and how its information set is chosen.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::code::FrameFormat;
use crate::support::Place;

pub(crate) const MAX_POLAR_LENGTH: usize = 65_536;
pub(crate) const MAX_5G_LENGTH: usize = 1024;

pub(crate) struct PolarSpec {
    pub n: usize,
    pub k: usize,
    /// The window length, which is `None` for a plain polar code.
    pub window: Option<usize>,

    /// The CRC's generator polynomial, with its top term.
    pub crc_polynomial: Option<u64>,
    pub systematic: bool,
    pub construction: Construction,
    /// The file that `Construction::File` reads.
    pub file: Option<OrderFile>,
}

/// A reliability order or a mask, with what such a file leaves open.
#[derive(Default)]
pub(crate) struct OrderFile {
    pub path: PathBuf,
    /// The line of the design file that names the path.
    pub place: Option<Place>,
    pub first_index: Option<usize>,
    pub order: Option<Order>,
    pub mask: Option<Mask>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Order {
    MostReliableFirst,
    LeastReliableFirst,
}

/// The bits that a 1 marks.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Mask {
    Frozen,
    Information,
}

/// How the information set is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Construction {
    Ib {
        design_ebn0_db: f64,
        levels: usize,
    },
    TalVardy {
        design_ebn0_db: f64,
        levels: usize,
    },
    Ga {
        design_ebn0_db: f64,
    },
    Bec {
        erasure_probability: f64,
    },
    #[serde(rename = "5g")]
    Nr,
    File,
}

impl Construction {
    /// The range of `levels`. The time for one node grows with their square.
    pub(crate) const LEVELS: std::ops::RangeInclusive<usize> = 2..=512;
}

/// The sizes of a polar code that the defaults and limits of a core depend on.
#[derive(Clone, Copy)]
pub(crate) struct PolarShape {
    pub format: FrameFormat,
    pub window: Option<usize>,
}

impl PolarShape {
    /// Returns the most processing units that a folded core can keep busy.
    pub(crate) fn most_units(self) -> usize {
        self.window.unwrap_or((self.format.n / 2).max(1))
    }
}

impl PolarSpec {
    pub(crate) fn shape(&self) -> PolarShape {
        PolarShape { format: FrameFormat { n: self.n, k: self.k }, window: self.window }
    }
}
