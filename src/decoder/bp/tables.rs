//! The tables of belief propagation on a polar code, as `design.json` stores them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::channel::{Pair, Role};
use crate::code::PolarCode;
use crate::decoder::shared::{Validity, require};
use crate::quantize::{Method, Node, TripleTable, Widths};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename = "bp", deny_unknown_fields)]
pub(crate) struct BpDesign {
    pub code: PolarCode,
    pub max_iterations: u8,
    pub early_stop: bool,
    pub nodes: BpNodes,
}

/// The nodes of a decoder. Only shared ones make hardware, so only they are ever stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "tables", rename_all = "kebab-case")]
pub(crate) enum BpNodes {
    Shared(SharedNodes),
    #[serde(skip_deserializing)]
    PerBlock(BlockTables),
    #[serde(skip_deserializing)]
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tables {
    /// One check node and one variable node serve all blocks and iterations.
    Shared,
    /// Each message of each iteration has a table of three inputs, after Yamada and Ohtsuki.
    PerBlock,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SharedNodes {
    /// What each magnitude stands for at the design SNR. No decoded bit depends on it.
    pub llrs: Vec<f64>,
    /// Each phase's magnitude for each of the channel's. The phases repeat in turn.
    pub channel_labels: Vec<Vec<u8>>,
    pub check: Node,
    pub variable: Node,
}

impl SharedNodes {
    pub(crate) const PHASE_ITERATIONS: usize = 8;
    pub(crate) const MOST_PHASES: usize = 8;

    /// Returns the channel's labels in `iteration`, which counts from 0.
    pub(crate) fn labels_at(&self, iteration: usize) -> &[u8] {
        &self.channel_labels[iteration / Self::PHASE_ITERATIONS % self.channel_labels.len()]
    }

    pub(crate) fn max_magnitude(&self) -> u8 {
        (self.llrs.len() - 1) as u8
    }

    pub(super) fn node(&self, role: Role) -> &Node {
        if role == Role::Check { &self.check } else { &self.variable }
    }

    /// Returns whether "unknown" and "frozen" pass the nodes as they should. Only then does pruning
    /// the graph leave every decoded bit as it is.
    pub(crate) fn keeps_constants(&self) -> bool {
        let max_magnitude = self.max_magnitude();
        let output = |role, larger, smaller, differ| {
            self.node(role).magnitude(role, Pair { larger, smaller, differ }, max_magnitude)
        };
        (0..=max_magnitude).all(|magnitude| {
            output(Role::Check, magnitude, 0, false) == 0
                && output(Role::Check, max_magnitude, magnitude, false) == magnitude
                && [false, true].map(|differ| output(Role::Variable, magnitude, 0, differ))
                    == [magnitude; 2]
        })
    }
}

/// Per-block tables. "Unknown" and "frozen" are each an alphabet of one magnitude.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub(crate) struct BlockTables {
    /// The distinct tables.
    pub tables: Vec<Arc<TripleTable>>,
    /// Each slot's table, unless it is pruned, by iteration. The last iteration serves all later
    /// ones.
    pub slots: Vec<Vec<Option<u32>>>,
    #[serde(skip)]
    pub progress: Vec<IterationFigures>,
}

impl BlockTables {
    /// Returns the table of a slot in `iteration`, which counts from 0.
    #[inline(always)]
    pub(crate) fn table(&self, iteration: usize, slot: usize) -> &TripleTable {
        let number = self.slots[iteration.min(self.slots.len() - 1)][slot];
        &self.tables[number.expect("pruned messages are never computed") as usize]
    }
}

/// The figures, after one iteration, of the messages that the information bits are decided from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct IterationFigures {
    /// The mutual information, in bits.
    pub information: f64,
    pub error_probability: f64,
}

/// Counts the messages that `iterations` iterations compute on the unpruned graph.
pub(crate) fn messages(n: usize, iterations: usize) -> u64 {
    2 * n as u64 * u64::from(n.ilog2()) * iterations as u64
}

/// Returns the size of per-block tables, unpruned and with an entry for every three labels.
pub(crate) fn per_block_bits(n: usize, iterations: usize, widths: Widths) -> u64 {
    (messages(n, iterations) << (3 * widths.bits)) * widths.bits as u64
}

pub(super) fn validate(bp: &BpDesign, method: Method) -> Validity {
    require(bp.code.window.is_none(), "decoder.code")?;
    require(bp.max_iterations > 0, "decoder.max_iterations")?;
    let (BpNodes::Shared(nodes), Some(widths)) = (&bp.nodes, method.widths()) else {
        return Err("decoder.nodes".to_owned());
    };
    let magnitudes = widths.magnitudes();
    let is_node = |role| nodes.node(role).fits(role, magnitudes, method);
    let is_phase = |labels: &Vec<u8>| {
        labels.len() == widths.channel_magnitudes()
            && labels.iter().all(|&label| label <= nodes.max_magnitude())
    };
    let is_valid = nodes.llrs.len() == magnitudes
        && [1, SharedNodes::MOST_PHASES].contains(&nodes.channel_labels.len())
        && nodes.channel_labels.iter().all(is_phase)
        && is_node(Role::Check)
        && is_node(Role::Variable)
        && nodes.keeps_constants();
    require(is_valid, "decoder.nodes")
}
