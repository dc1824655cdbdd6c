//! Designs a switched decoder: which rates get a set of tables, and which frames each set serves.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::tables::{RATE_STEPS, SwitchedDesign, TableSet};
use crate::channel::Awgn;
use crate::code::{CodeList, FrameChoice, ListedCode};
use crate::decoder::layered::design::{LayeredSpec, frozen_from, most_tables, order};
use crate::decoder::shared::ldpc::Protograph;
use crate::decoder::shared::ldpc::protograph::{self, SHORT_MESSAGE};
use crate::decoder::shared::{Designed, Iterations, Request, Spec, Switched};
use crate::quantize::FixedTables;
use crate::support::Result;

impl Spec<CodeList> for LayeredSpec {
    fn design(&self, codes: CodeList, request: &Request) -> Result<Designed> {
        let Iterations { most: max_iterations, early_stop } = self.0;
        let layers = codes.iter().map(|code| order(&code.blocks, code.whole.n)).collect_vec();
        let choices = BANDS.iter().flat_map(|band| representatives(band, &codes)).collect_vec();
        let with_graph = |&choice: &FrameChoice| {
            let code = codes.code(choice);
            let blocks = code.blocks();
            let mut order = layers[choice.code].clone();
            order.retain(|&row| row < blocks.rows.len());
            let tables = most_tables(request.method, codes[choice.code].is_punctured());
            (Protograph::row_by_row(&code, &blocks, &order).with_tables(tables), code)
        };
        let graphs = choices.iter().map(with_graph).collect_vec();
        let designed = protograph::design_sets(&graphs, max_iterations, request)?;
        let (quantizer, noise) = (
            designed[0].quantizer.clone(),
            Awgn::at(designed[0].ebn0_db, choices[0].format.rate()),
        );
        let set = |(choice, designed): (&FrameChoice, Designed<_>)| TableSet {
            design_rate: choice.format.rate(),
            design_ebn0_db: designed.ebn0_db,
            tables: designed.decoder,
        };
        let mut decoder = SwitchedDesign {
            max_iterations,
            early_stop,
            units: request.hardware.parallelism,
            layers,
            sets: choices.iter().zip(designed).map(set).collect(),
            set_rates: codes.iter().map(|code| set_rates(&codes, code, &choices)).collect(),
            frozen_from: None,
            codes,
            choice: None,
            code: OnceLock::new(),
            decoder: OnceLock::new(),
        };
        decoder.frozen_from =
            decoder.tables().map(FixedTables::largest_entry).max().map(frozen_from);
        let ebn0_db = decoder.design_ebn0_db();
        let own_noise = Awgn::at(ebn0_db, decoder.chosen().format.rate());
        let quantizer = quantizer.map(|set| set.rescaled(noise, own_noise, request.hardware.input));
        Ok(Designed { ebn0_db, quantizer, decoder: Arc::new(decoder) })
    }
}

/// Returns the Es/N0, in dB and but for a constant, at which BPSK's capacity is this rate.
fn capacity_db(rate: f64) -> f64 {
    10.0 * libm::log10(-libm::log1p(-rate))
}

/// The message lengths that are near enough to share their tables. A shorter frame's noise varies
/// more, so its tables need a wider range.
const BANDS: [Range<usize>; 3] = [0..SHORT_MESSAGE, SHORT_MESSAGE..2000, 2000..usize::MAX];
const SETS_IN_A_BAND: usize = 4;

/// Chooses the frames that a band's sets are designed for, by rising rate. They are evenly spaced in
/// the SNR that they need.
///
/// Each is a middling frame of those that it serves. Short frames differ more, and their extremes
/// would lose too much by that. So theirs are of the shortest codes, and include the outermost rates.
fn representatives(band: &Range<usize>, codes: &CodeList) -> Vec<FrameChoice> {
    let middle = if band.end == SHORT_MESSAGE { 0.0 } else { 0.5 };
    let own = codes.iter().enumerate().filter(|code| band.contains(&code.1.whole.k));
    let frames = own.flat_map(|(code, listed)| {
        listed.row_counts().map(move |rows| FrameChoice { code, format: listed.format_with(rows) })
    });
    let db = |frame: &FrameChoice| capacity_db(frame.format.rate());
    let frames = frames.sorted_by_key(|frame| frame.format.n);
    let frames = frames.sorted_by(|a, b| db(a).total_cmp(&db(b))).collect_vec();
    let typical = |alike: &[FrameChoice]| alike[(middle * alike.len() as f64) as usize];
    let frames = frames.chunk_by(|a, b| db(a) == db(b)).map(typical).collect_vec();
    if frames.len() <= SETS_IN_A_BAND {
        return frames;
    }
    let (lowest, highest) = (db(&frames[0]), db(&frames[frames.len() - 1]));
    let step = (highest - lowest) / (SETS_IN_A_BAND as f64 - 1.0 + 2.0 * middle);
    let nearest = |set: usize| {
        let wanted = lowest + step * (set as f64 + middle);
        let distance = |frame: &&FrameChoice| (db(frame) - wanted).abs();
        frames.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).copied()
    };
    (0..SETS_IN_A_BAND).filter_map(nearest).dedup().collect()
}

/// Returns the least rate at which `code` takes each set. A frame gets the set of its band that is
/// designed for the nearest SNR.
fn set_rates(codes: &CodeList, code: &ListedCode, sets: &[FrameChoice]) -> Vec<usize> {
    let band = |code: &ListedCode| BANDS.iter().position(|band| band.contains(&code.whole.k));
    let is_own = |set: &FrameChoice| band(&codes[set.code]) == band(code);
    let least = |(index, set): (usize, &FrameChoice)| {
        let Some(below) = sets[..index].last().filter(|below| is_own(below)) else { return 0 };
        let between = capacity_db(below.format.rate()).midpoint(capacity_db(set.format.rate()));
        let reaches =
            |&step: &usize| capacity_db((step as f64 + 0.5) / RATE_STEPS as f64) >= between;
        (0..RATE_STEPS).find(reaches).unwrap_or(RATE_STEPS)
    };
    let rate = |(index, set)| if is_own(set) { least((index, set)) } else { RATE_STEPS + 1 };
    sets.iter().enumerate().map(rate).collect()
}
