//! What the polar decoders share: the tree of f and g nodes, with its design and its processor.

pub(crate) mod design;
pub(crate) mod fast;
pub(crate) mod limits;
pub(crate) mod pruning;
pub(crate) mod reference;
pub(crate) mod rtl;
pub(crate) mod summary;
pub(crate) mod tables;
pub(crate) mod window;

pub(crate) use design::{
    Aim, DEFAULT_NARROWING_DB, MAX_NARROWING_DB, Risk, TreeSpec, best_node, can_narrow, wired_nodes,
};
pub(crate) use limits::{LIST_SIZES, check_units, search_space};
pub(crate) use pruning::{
    Leaf, LeafKind, Leaves, MAX_LEAF_LENGTH, PrunedTree, is_summed, leaf_at, weakest_first,
};
pub(crate) use summary::{PolarFigures, code_figures, information_by_level, pictures, unquantized};
pub(crate) use tables::{PlacedNode, TreeTables, WiredNodes, index_bits};
