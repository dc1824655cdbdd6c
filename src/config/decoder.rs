//! The keys of `[decoder]` that both families have.

use serde::Deserialize;

use super::Family;
use super::entries::{Entries, Value};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Algorithm {
    Sc,
    Scl,
    Bp,
    Flooding,
    Layered,
}

impl Algorithm {
    pub(super) fn read(entries: &Entries, family: Family) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(rename_all = "kebab-case")]
        enum Polar {
            Sc,
            Scl,
            Bp,
        }
        #[derive(Deserialize)]
        #[serde(rename_all = "kebab-case")]
        enum Ldpc {
            Flooding,
            Layered,
        }
        const KEY: &str = "decoder.algorithm";
        Ok(match family {
            Family::Polar => match entries.choice(KEY)? {
                None | Some(Polar::Sc) => Self::Sc,
                Some(Polar::Scl) => Self::Scl,
                Some(Polar::Bp) => Self::Bp,
            },
            Family::Ldpc => match entries.choice(KEY)? {
                None | Some(Ldpc::Flooding) => Self::Flooding,
                Some(Ldpc::Layered) => Self::Layered,
            },
        })
    }

    pub(super) fn iterates(self) -> bool {
        !matches!(self, Self::Sc | Self::Scl)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Iterations {
    pub most: u8,
    pub early_stop: bool,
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
