//! The keys that choose a decoder, and the defaults that go with each choice.

mod bp;
mod list;
mod tree;

use std::path::Path;

use serde::Deserialize;

use super::entries::Value;
use super::hardware::{BLOCK_RAM, INTERLEAVE};
use super::{Entries, FamilyName, Plan, ldpc, polar, switched};
use crate::decoder::bp::Tables;
use crate::decoder::flooding::FloodingSpec;
use crate::decoder::layered::LayeredSpec;
use crate::decoder::shared::polar::wired_nodes;
use crate::decoder::{Effort, Iterations};
use crate::hdl::Architecture;
use crate::quantize::{Method, NodeKind, NodeSettings, Objective, Widths};
use crate::support::Result;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Algorithm {
    Sc,
    Scl,
    Bp,
    Flooding,
    Layered,
}

impl Algorithm {
    pub(super) fn read(entries: &Entries, family: FamilyName) -> Result<Self> {
        const LDPC: [&str; 2] = ["flooding", "layered"];
        let (default, names): (_, &[_]) = match family {
            FamilyName::Polar => (Self::Sc, &["sc", "scl", "bp"]),
            FamilyName::Ldpc if switched::is_asked_for(entries) => (Self::Layered, &LDPC),
            FamilyName::Ldpc => (Self::Flooding, &LDPC),
        };
        Ok(entries.choice_among("decoder.algorithm", Some(names))?.unwrap_or(default))
    }

    pub(super) fn iterates(self) -> bool {
        !matches!(self, Self::Sc | Self::Scl)
    }

    /// Returns the settings that this decoder's nodes have unless the file names others.
    pub(super) fn default_nodes(
        self,
        entries: &Entries,
        widths: Widths,
        architecture: Architecture,
    ) -> Result<NodeSettings> {
        use NodeKind::{Lut, Min, Threshold, Uniform};
        use Objective::{FrameErrors, Information};

        let (check_node, variable_node, objective) = match self {
            Self::Sc | Self::Scl if tree::is_wired(entries, architecture, widths)? => {
                return Ok(wired_nodes(widths));
            }
            // A hard-wired table is small. One that changes every step is a multiplexer in every
            // unit.
            Self::Sc | Self::Scl if architecture == Architecture::Unrolled => {
                (Min, Lut, FrameErrors)
            }
            Self::Sc | Self::Scl => (Min, Uniform, FrameErrors),
            Self::Bp => {
                // The minimum rule's error grows with each iteration. Narrower messages cannot show
                // it.
                let check_node = if widths.bits >= 4 { Lut } else { Min };
                let is_shared = bp::tables(entries)? == Tables::Shared;
                (check_node, Lut, if is_shared { FrameErrors } else { Information })
            }
            Self::Flooding => (Min, Uniform, Information),
            Self::Layered => (Min, Threshold, Information),
        };
        Ok(NodeSettings { check_node, variable_node, internal_bits: 8, objective })
    }

    /// Reads the keys of this decoder and of its code. Paths start from `folder`.
    pub(super) fn plan(
        self,
        entries: &Entries,
        folder: &Path,
        architecture: Architecture,
        method: Method,
    ) -> Result<Plan> {
        let polar = || {
            self.refuse_other_polar_keys(entries)?;
            polar::read(entries, folder)
        };
        if matches!(self, Self::Flooding | Self::Layered) {
            list::refuse_keys(entries, "code.family", "an LDPC code")?;
            let keys = tree::KEYS.into_iter().filter(|&key| key != INTERLEAVE);
            for key in keys.chain(["quantization.tables"]) {
                entries.refuse_unused(key, "code.family", "an LDPC code")?;
            }
        }
        if self == Self::Flooding {
            entries.refuse_unused(INTERLEAVE, "decoder.algorithm", "a flooding decoder")?;
        }
        if self != Self::Layered {
            entries.refuse_unused(BLOCK_RAM, "decoder.algorithm", "any but a layered decoder")?;
        }
        let ldpc = || ldpc::read(entries, folder);
        let iterations = || Iterations::read(entries);
        Ok(match self {
            Self::Sc => {
                Plan::Polar(polar()?, Box::new(tree::read_sc(entries, architecture, method)?))
            }
            Self::Scl => Plan::Polar(polar()?, Box::new(list::read(entries, method)?)),
            Self::Bp => {
                let code = polar()?;
                let decoder = bp::read(entries, code.n, method)?;
                Plan::Polar(code, Box::new(decoder))
            }
            Self::Flooding if switched::is_asked_for(entries) => {
                let message = "several codes cannot share a flooding core";
                return Err(entries
                    .invalid("decoder.algorithm", message)
                    .help("choose \"layered\", or give `standard` the name of one code"));
            }
            Self::Layered if switched::is_asked_for(entries) => {
                Plan::Switched(switched::read(entries)?, Box::new(LayeredSpec(iterations()?)))
            }
            Self::Flooding => Plan::Ldpc(ldpc()?, Box::new(FloodingSpec(iterations()?))),
            Self::Layered => Plan::Ldpc(ldpc()?, Box::new(LayeredSpec(iterations()?))),
        })
    }

    fn refuse_other_polar_keys(self, entries: &Entries) -> Result<()> {
        const SELECTOR: &str = "decoder.algorithm";
        ldpc::refuse_keys(entries)?;
        if self == Self::Bp {
            if entries.value("code.window").is_some() {
                let message = "belief propagation needs the whole frame, so it has no window";
                return Err(entries
                    .invalid("code.window", message)
                    .help("remove `window`, or choose algorithm = \"sc\""));
            }
            for key in tree::KEYS {
                entries.refuse_unused(key, SELECTOR, "belief propagation")?;
            }
            return list::refuse_keys(entries, SELECTOR, "belief propagation, which keeps no list");
        }
        Iterations::refuse_keys(entries)?;
        match self {
            Self::Sc => {
                list::refuse_keys(entries, SELECTOR, "successive cancellation without a list")
            }
            _ => entries.refuse_unused(tree::NARROWING, SELECTOR, "a list decoder"),
        }
    }
}

impl Effort {
    /// Returns the keys that ask for this effort, with their values.
    pub(crate) fn settings(self) -> Vec<(&'static str, serde_json::Value)> {
        match self {
            Self::Paths(1) => vec![("decoder.algorithm", "sc".into())],
            Self::Paths(size) => {
                vec![("decoder.algorithm", "scl".into()), ("decoder.list_size", size.into())]
            }
            Self::Iterations(count) => vec![("decoder.iterations", count.into())],
        }
    }
}

impl Iterations {
    const KEYS: [&str; 2] = ["decoder.iterations", "decoder.early_stop"];

    pub(super) fn read(entries: &Entries) -> Result<Self> {
        let [most, early_stop] = Self::KEYS;
        if entries.value(most) == Some(&Value::Integer(0)) {
            return Err(entries
                .invalid(most, "with zero iterations nothing would be decoded")
                .help(format!("choose a number from 1 to {}", u8::MAX)));
        }
        Ok(Self {
            most: entries.integer(most, 1..=u8::MAX.into())?.unwrap_or(10) as u8,
            early_stop: entries.boolean(early_stop)?.unwrap_or(true),
        })
    }

    pub(super) fn refuse_keys(entries: &Entries) -> Result<()> {
        let refuse =
            |key| entries.refuse_unused(key, "decoder.algorithm", "successive cancellation");
        Self::KEYS.into_iter().try_for_each(refuse)
    }
}
