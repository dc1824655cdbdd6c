//! Searches for the decoder that meets a requirement best.
//!
//! Density evolution screens a grid of designs. Only those that might then lead are simulated and
//! synthesized, and each such measurement corrects the estimates of the designs near it.

mod choice;
mod estimate;
mod findings;
mod lab;
mod search;
mod space;
mod standings;
pub(crate) mod winner_file;

use serde::Serialize;

use crate::simulate::crossing_db;
use crate::support::{Error, Result, progress};
use choice::Choice;
pub(crate) use estimate::Figure;
pub(crate) use findings::{Findings, Row};
pub(crate) use lab::Lab;
use lab::{Noise, Trial};
use search::Search;

/// With no limit on SNR or area, a design may need this much more than the user's own. That is the
/// margin by which it has to pass, and the noise of two simulations.
const OWN_SLACK_DB: f64 = 0.1;

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Requirement {
    pub fer: f64,
    /// The limit on Eb/N0. With it the fewest LUTs win, and without it the least Eb/N0.
    pub max_ebn0_db: Option<f64>,
    pub min_throughput_mbps: Option<f64>,
    pub max_luts: Option<u64>,
    /// Whether a winner has to reach `hardware.clock_mhz` after routing.
    pub route: bool,
}

/// Runs the search, and synthesizes no more than `syntheses` designs.
pub(crate) fn run(lab: &Lab, mut requirement: Requirement, syntheses: usize) -> Result<Findings> {
    if requirement.max_ebn0_db.is_none() && requirement.max_luts.is_none() {
        let fer = requirement.fer;
        let trial = Trial { fer, noise: Noise::Second };
        let own_db = crossing_db(fer, lab.own.design_ebn0_db, |db| lab.counts(None, trial, db))?;
        let own_db = own_db.ok_or_else(|| {
            Error::input(format!("this design does not reach a FER of {fer:e}"))
                .help("give a limit to search for: --max-ebn0, or --max-luts")
        })?;
        let limit_db = (100.0 * (own_db + OWN_SLACK_DB)).round() / 100.0;
        progress::note(&format!("this design needs {own_db:.2} dB, so the limit is {limit_db} dB"));
        requirement.max_ebn0_db = Some(limit_db);
    }

    let mut search = Search::start(lab, requirement)?;
    // Each method has a search of its own, so that a saving is against the best of its kind.
    search.settle(Choice::is_min_sum, syntheses / 2)?;
    search.settle(Choice::has_tables, syntheses)?;
    // Each method's measurements move the other's estimates, so both get a second turn.
    search.settle(Choice::is_min_sum, syntheses)?;
    search.settle(Choice::has_tables, syntheses)?;
    search.conclude(syntheses)
}
