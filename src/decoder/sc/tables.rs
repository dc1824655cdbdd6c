//! The tables of an SC decoder, as `design.json` stores them.

use serde::{Deserialize, Serialize};

use crate::decoder::shared::polar::{Leaves, MAX_LEAF_LENGTH, PrunedTree, TreeTables};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename = "sc", deny_unknown_fields)]
pub(crate) struct ScDesign {
    #[serde(flatten)]
    pub tree: TreeTables,
    /// The longest repetition node that is summed. Only a tree with wired nodes has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leaf_length: Option<usize>,
    /// What narrower nodes were allowed to cost. It changes no bit, and a twin gets as much.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub narrowing_db: Option<f64>,
}

impl ScDesign {
    pub(super) fn pruned(&self) -> PrunedTree<'static> {
        let leaves = Leaves::SinglePath { longest_repetition: self.leaf_length.unwrap_or(1) };
        PrunedTree { tree: self.tree.code.tree(), leaves }
    }

    pub(super) fn has_valid_leaves(&self) -> bool {
        self.leaf_length.is_some() == self.tree.wired.is_some()
            && self.leaf_length.is_none_or(|most| most.is_power_of_two() && most <= MAX_LEAF_LENGTH)
    }
}
