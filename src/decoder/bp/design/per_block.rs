//! Yamada and Ohtsuki's decoder: a table of three inputs for each message of each iteration.

use std::collections::HashMap;
use std::sync::Arc;

use super::evolution::Evolution;
use crate::channel::{Channel, Outcome};
use crate::decoder::bp::BpDesign;
use crate::decoder::bp::graph::FactorGraph;
use crate::decoder::bp::tables::BlockTables;
use crate::quantize::{Alphabet, TripleTable, Update};
use crate::support::progress;

/// Tables designed once decisions are wrong this seldom would be for errors that no longer occur.
const CONVERGED: f64 = 1e-6;

impl BlockTables {
    pub(super) fn design(design: &BpDesign, channel: &Channel, alphabet: Alphabet) -> Self {
        let graph = FactorGraph::new(&design.code);
        let frozen = Channel::new(vec![Outcome::SURE]);
        let mut evolution = Evolution::new(&graph, channel.clone(), frozen.clone());
        let update = |update, inputs: [&Channel; 3]| TripleTable::design(update, inputs, alphabet);
        let mut all = Self { tables: Vec::new(), slots: Vec::new(), progress: Vec::new() };
        let mut numbers = HashMap::new();
        let bar = progress::bar("designing tables", design.max_iterations.into());
        for iteration in 0..design.max_iterations {
            // The first iteration's tables take only "unknown" from u's side, so they cannot serve
            // again.
            if iteration >= 2 && all.progress.iter().any(|row| row.error_probability < CONVERGED) {
                break;
            }
            let mut slots = vec![None; graph.decision_slot(graph.n)];
            let mut keep = |slot: usize, table| {
                slots[slot] = Some(*numbers.entry(Arc::new(table)).or_insert_with_key(|table| {
                    all.tables.push(Arc::clone(table));
                    all.tables.len() as u32 - 1
                }));
            };
            let progress = evolution.iterate(&update, &mut keep);
            for (position, returned) in evolution.toward_channel().iter().enumerate() {
                // Only the sign of this sum is used.
                let inputs = [channel, returned, &frozen];
                let sum =
                    TripleTable::design(Update::SumOfCheck, inputs, alphabet.objective.with(1)).0;
                keep(graph.decision_slot(position), sum);
            }
            all.slots.push(slots);
            all.progress.push(progress);
            bar.inc(1);
        }
        all
    }
}
