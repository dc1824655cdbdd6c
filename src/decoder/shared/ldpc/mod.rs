//! What the LDPC decoders share: density evolution on a base graph, floating-point nodes, and the
//! rule that stops a frame.

pub(crate) mod float;
pub(crate) mod protograph;
pub(crate) mod reference;
pub(crate) mod results;
pub(crate) mod summary;
