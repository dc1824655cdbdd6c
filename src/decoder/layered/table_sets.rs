//! A switched decoder's codes and sets of tables, as `design.json` stores them.

use std::sync::OnceLock;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::design::among_first;
use super::tables::{can_freeze, frozen_bits};
use super::{LayeredDesign, LayeredSpec};
use crate::channel::DESIGN_EBN0_DB;
use crate::code::{CodeList, FrameChoice, LdpcCode};
use crate::decoder::shared::{Iterations, Switched, Validity, require};
use crate::quantize::{FixedTables, Method};

/// A frame's rate is counted in this many steps from 0 to 1, and rounded down.
pub(crate) const RATE_STEPS: usize = 32;
/// A core numbers its tables with one byte, and a designed set has up to eight.
pub(super) const MOST_SETS: usize = 31;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename = "layered-switched", deny_unknown_fields)]
pub(crate) struct SwitchedDesign {
    pub codes: CodeList,
    pub max_iterations: u8,
    pub early_stop: bool,
    /// The most checks that read the same posteriors.
    pub units: usize,
    /// Each code's block rows, in the order of an iteration. A frame skips those that it does not
    /// need.
    pub layers: Vec<Vec<usize>>,
    /// The sets of tables. All have the same thresholds.
    pub sets: Vec<TableSet>,
    /// For each code, the least rate of each set, in `RATE_STEPS`. The last set that a frame reaches
    /// serves it, and the first if it reaches none.
    pub set_rates: Vec<Vec<usize>>,
    /// `LayeredDesign` describes this. Floating point has none.
    pub frozen_from: Option<u16>,
    /// The frame that the model decodes, if it is not the list's usual one.
    #[serde(skip)]
    pub(super) choice: Option<FrameChoice>,
    #[serde(skip)]
    pub(super) code: OnceLock<LdpcCode>,
    /// That frame's decoder with each set.
    #[serde(skip)]
    pub(super) decoders: Box<[OnceLock<LayeredDesign>; MOST_SETS]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TableSet {
    /// The rate and the Eb/N0 that the tables are designed for.
    pub design_rate: f64,
    pub design_ebn0_db: f64,
    /// The tables, which floating point does not have.
    pub tables: Option<FixedTables>,
}

impl SwitchedDesign {
    pub(super) fn spec(&self) -> LayeredSpec {
        LayeredSpec(Iterations { most: self.max_iterations, early_stop: self.early_stop })
    }

    /// Returns the index of the set that serves such frames.
    pub(crate) fn set_for(&self, FrameChoice { code, format }: FrameChoice) -> usize {
        self.set_at(code, RATE_STEPS.min(RATE_STEPS * format.k / format.n))
    }

    /// Returns the index of the set that serves a code at this rate, in `RATE_STEPS`.
    pub(crate) fn set_at(&self, code: usize, rate: usize) -> usize {
        self.set_rates[code].iter().rposition(|&least| least <= rate).unwrap_or(0)
    }

    /// Lists the sets' tables, of which floating point has none.
    pub(crate) fn tables(&self) -> impl Iterator<Item = &FixedTables> {
        self.sets.iter().filter_map(|set| set.tables.as_ref())
    }

    /// Returns the width of a posterior, with its sign. Floating point has none.
    pub(crate) fn posterior_bits(&self) -> Option<usize> {
        Some(frozen_bits(self.frozen_from?, self.tables().map(FixedTables::largest_entry).max()?))
    }

    /// Returns the Eb/N0 at which the chosen frame sees the noise that its tables are designed for.
    pub(super) fn design_ebn0_db(&self) -> f64 {
        let (choice, (lowest, highest)) = (self.chosen(), DESIGN_EBN0_DB.into_inner());
        let set = &self.sets[self.set_for(choice)];
        let db = set.design_ebn0_db + 10.0 * libm::log10(set.design_rate / choice.format.rate());
        ((100.0 * db).round() / 100.0).clamp(lowest, highest)
    }

    pub(super) fn chosen_code(&self) -> &LdpcCode {
        self.code.get_or_init(|| self.codes.code(self.chosen()))
    }

    /// Returns the decoder that gives the chosen frame the same bits, if it lacks no column.
    pub(super) fn chosen_decoder(&self) -> &LayeredDesign {
        self.decoder_with(self.set_for(self.chosen()))
    }

    /// Returns the chosen frame's decoder with the check-to-variable values of this set. A core
    /// has translated the channel's messages before it knows which columns they lack.
    pub(super) fn decoder_with(&self, set: usize) -> &LayeredDesign {
        self.decoders[set].get_or_init(|| {
            let choice = self.chosen();
            let listed = &self.codes[choice.code];
            let rows = listed.rows_for(choice.format);
            let both =
                self.sets[self.set_for(choice)].tables.clone().zip(self.sets[set].tables.clone());
            let tables = both
                .map(|(own, other)| FixedTables { channel_values: own.channel_values, ..other });
            LayeredDesign {
                code: self.chosen_code().clone(),
                max_iterations: self.max_iterations,
                early_stop: self.early_stop,
                lifting: listed.blocks.lifting,
                layers: among_first(&self.layers[choice.code], rows),
                rows_at_once: if tables.is_some() { listed.part_size(self.units) } else { 1 },
                tables,
                frozen_from: self.frozen_from,
            }
        })
    }

    pub(super) fn validate_tables(&self, method: Method) -> Validity {
        let Self { codes, layers, sets, set_rates, .. } = self;
        require(self.max_iterations > 0, "decoder.max_iterations")?;
        let sorted = layers.iter().map(|layers| layers.iter().copied().sorted().collect_vec());
        let rows = codes.iter().map(|code| (0..code.blocks.rows.len()).collect_vec());
        require(sorted.eq(rows), "decoder.layers")?;
        let is_set = |set: &TableSet| {
            (1e-3..=1.0).contains(&set.design_rate)
                && DESIGN_EBN0_DB.contains(&set.design_ebn0_db)
                && set.tables.as_ref().is_some_and(|tables| tables.fits(method))
        };
        let table_count =
            || self.tables().map(|set| set.phases.len() * set.classes()).sum::<usize>();
        let are_sets = (1..=MOST_SETS).contains(&sets.len())
            && sets.iter().all(is_set)
            && table_count() <= u8::MAX.into();
        require(are_sets && self.tables().map(|set| &set.thresholds).all_equal(), "decoder.sets")?;
        let are_rates = |rates: &Vec<usize>| {
            rates.len() == sets.len() && rates.iter().all(|&rate| rate <= RATE_STEPS + 1)
        };
        let are_rates = set_rates.len() == codes.len() && set_rates.iter().all(are_rates);
        require(are_rates, "decoder.set_rates")?;
        let suits = |limit| self.tables().all(|tables| can_freeze(limit, tables));
        require(self.frozen_from.is_some_and(suits), "decoder.frozen_from")
    }
}
