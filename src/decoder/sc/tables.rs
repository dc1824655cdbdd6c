//! The tables of an SC decoder, as `design.json` stores them.

use serde::{Deserialize, Serialize};

use crate::decoder::shared::polar::{PrunedTree, TreeTables};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename = "sc", deny_unknown_fields)]
pub(crate) struct ScDesign {
    #[serde(flatten)]
    pub tree: TreeTables,
}

impl ScDesign {
    /// Returns the tree, pruned at its rate-0 and rate-1 nodes.
    pub(super) fn pruned(&self) -> PrunedTree<'_> {
        PrunedTree { tree: self.tree.code.tree(), leaves: None }
    }
}
