//! Designs a switched decoder: which rates get a set of tables, and which frames each set serves.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use crate::channel::Awgn;
use crate::code::{CodeList, FrameChoice, ListedCode, Standard};
use crate::decoder::layered::design::{LayeredSpec, among_first, frozen_from, most_tables, order};
use crate::decoder::layered::table_sets::{MOST_SETS, RATE_STEPS, SwitchedDesign, TableSet};
use crate::decoder::shared::ldpc::Protograph;
use crate::decoder::shared::ldpc::protograph::{self, SHORT_MESSAGE};
use crate::decoder::shared::{Designed, Iterations, Request, Spec, Switched};
use crate::quantize::FixedTables;
use crate::support::Result;

impl Spec<CodeList> for LayeredSpec {
    fn design(&self, codes: CodeList, request: &Request) -> Result<Designed> {
        let Iterations { most: max_iterations, early_stop } = self.0;
        let layers = codes.iter().map(|code| order(&code.blocks, code.whole.n)).collect_vec();
        let kinds = codes.iter().map(kind).unique().collect_vec();
        let alone = kinds.iter().filter(|kind| kind.only_code.is_some()).count();
        let sets = SETS_OF_A_KIND.min((MOST_SETS - alone) / (kinds.len() - alone).max(1));
        let choices =
            kinds.iter().flat_map(|kind| representatives(kind, sets, &codes)).collect_vec();
        let with_graph = |&choice: &FrameChoice| {
            let code = codes.code(choice);
            let blocks = code.blocks();
            let order = among_first(&layers[choice.code], blocks.rows.len());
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
            decoders: Box::default(),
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

/// The message lengths from which a code is in the next band. A shorter frame's noise varies more,
/// so its tables need a wider range.
const BANDS: [usize; 2] = [SHORT_MESSAGE, 2000];
const SETS_OF_A_KIND: usize = 5;

/// Codes of one kind share their sets of tables.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kind {
    band: usize,
    /// This tells 5G's base graphs, whose checks differ in degree, from each other and the rest.
    parity_rows: Option<RangeInclusive<usize>>,
    /// Each code of DVB-S2 has degrees of its own, and decodes far worse with another's tables.
    only_code: Option<String>,
}

fn kind(code: &ListedCode) -> Kind {
    let band = BANDS.partition_point(|&least| least <= code.whole.k);
    let only_code = matches!(code.standard, Standard::DvbS2 { .. }).then(|| code.standard.name());
    Kind { band, parity_rows: code.standard.parity_rows(), only_code }
}

/// Chooses up to `count` frames that a kind's sets are designed for, by rising rate. They are evenly
/// spaced in the SNR that they need, from the lowest to the highest.
///
/// Each has a middling length. Short codes differ more, and take the shortest.
fn representatives(wanted: &Kind, count: usize, codes: &CodeList) -> Vec<FrameChoice> {
    let own = codes.iter().enumerate().filter(|code| kind(code.1) == *wanted);
    let frames = own.flat_map(|(code, listed)| {
        listed.row_counts().map(move |rows| FrameChoice { code, format: listed.format_with(rows) })
    });
    let db = |frame: &FrameChoice| capacity_db(frame.format.rate());
    let frames = frames.sorted_by_key(|frame| frame.format.n);
    let frames = frames.sorted_by(|a, b| db(a).total_cmp(&db(b))).collect_vec();
    let typical = |alike: &[FrameChoice]| alike[if wanted.band == 0 { 0 } else { alike.len() / 2 }];
    let frames = frames.chunk_by(|a, b| db(a) == db(b)).map(typical).collect_vec();
    if frames.len() <= count {
        return frames;
    }
    let (lowest, highest) = (db(&frames[0]), db(&frames[frames.len() - 1]));
    let nearest = |set: usize| {
        let wanted = lowest + (highest - lowest) * set as f64 / (count - 1) as f64;
        let distance = |frame: &&FrameChoice| (db(frame) - wanted).abs();
        frames.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).copied()
    };
    (0..count).filter_map(nearest).dedup().collect()
}

/// Returns the least rate at which `code` takes each set. A frame gets the set of its kind that is
/// designed for the nearest SNR.
fn set_rates(codes: &CodeList, code: &ListedCode, sets: &[FrameChoice]) -> Vec<usize> {
    let is_own = |set: &FrameChoice| kind(&codes[set.code]) == kind(code);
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
