//! The decoders, each in a folder of its own. `shared` has the traits that they implement, and all
//! that several of them use.

pub(crate) mod bp;
pub(crate) mod flooding;
pub(crate) mod layered;
pub(crate) mod list;
pub(crate) mod sc;
pub(crate) mod shared;

use std::sync::Arc;

use serde::{Deserialize, Deserializer};

pub(crate) use shared::{
    Context, Decoder, Designed, Effort, Entry, Information, Iterations, Pace, PictureRow, Request,
    Spec, Switched, TablePicture, Validity, listed, require, unit_counts,
};

/// Lists the decoders, by the `algorithm` that `design.json` gives each.
#[derive(Deserialize)]
#[serde(tag = "algorithm", rename_all = "kebab-case")]
enum Stored {
    Sc(sc::ScDesign),
    Scl(list::ListDesign),
    Bp(bp::BpDesign),
    Flooding(flooding::FloodingDesign),
    Layered(layered::LayeredDesign),
    LayeredSwitched(layered::SwitchedDesign),
}

/// Reads the `decoder` of a `design.json`.
pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
    json: D,
) -> Result<Arc<dyn Decoder>, D::Error> {
    Ok(match Stored::deserialize(json)? {
        Stored::Sc(decoder) => Arc::new(decoder),
        Stored::Scl(decoder) => Arc::new(decoder),
        Stored::Bp(decoder) => Arc::new(decoder),
        Stored::Flooding(decoder) => Arc::new(decoder),
        Stored::Layered(decoder) => Arc::new(decoder),
        Stored::LayeredSwitched(decoder) => Arc::new(decoder),
    })
}
