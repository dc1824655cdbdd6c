//! What the polar decoders share: the tree of f and g nodes, with its design and its processor.

pub(crate) mod bound;
pub(crate) mod design;
pub(crate) mod fast;
pub(crate) mod limits;
pub(crate) mod pruning;
pub(crate) mod reference;
pub(crate) mod rtl;
pub(crate) mod steps;
pub(crate) mod summary;
pub(crate) mod tables;
pub(crate) mod window;
