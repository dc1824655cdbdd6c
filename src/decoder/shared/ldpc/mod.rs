//! What the LDPC decoders share: density evolution on a base graph, and parts of their models.

pub(crate) mod fast;
pub(crate) mod protograph;
pub(crate) mod reference;
pub(crate) mod summary;

pub(crate) use protograph::{Densities, Protograph};
pub(crate) use summary::{IterationFigures, information, iteration_table};
