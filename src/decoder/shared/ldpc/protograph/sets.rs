//! Several sets of tables for one core, each for a range of rates.
//!
//! The sets share what every lane or input byte has logic for: the channel quantizer and the
//! checks' thresholds. Each has its own values, and with them its own scale.

use itertools::Itertools;
use rayon::prelude::*;

use super::Protograph;
use super::search::Evaluator;
use crate::channel::Awgn;
use crate::code::LdpcCode;
use crate::decoder::shared::{Designed, Request};
use crate::quantize::{ChannelQuantizer, FixedTables, Input, Objective};
use crate::support::{Result, progress};

/// Designs a set for each of `codes`. Floating point gets only design SNRs.
pub(crate) fn design_sets(
    codes: &[(Protograph, LdpcCode)],
    iterations: u8,
    request: &Request,
) -> Result<Vec<Designed<Option<FixedTables>>>> {
    let _spinner = progress::spinner("designing tables");
    let evaluator = |set: usize| Evaluator::new(&codes[set].0, &codes[set].1, iterations, request);
    let sets = (0..codes.len()).into_par_iter();
    let Some(widths) = request.method.widths() else {
        return sets.map(|set| evaluator(set).design(request)).collect();
    };
    let rough = |set| Awgn::at(evaluator(set).rough_db(), evaluator(set).rate);
    let mut noises: Vec<Awgn> = sets.clone().map(rough).collect();
    noises.sort_by(|a, b| b.sigma.total_cmp(&a.sigma));
    let (noise, input) = (noises[0], request.hardware.input);
    let quantizer = spanning(noise, noises[noises.len() - 1], widths.channel_magnitudes(), input);
    let design = |set: usize| {
        let mut evaluator = evaluator(set);
        evaluator.shared_quantizer = Some(&quantizer);
        let designed = evaluator.design(request)?;
        let own_noise = Awgn::at(designed.ebn0_db, evaluator.rate);
        Ok(Designed { quantizer: Some(quantizer.rescaled(noise, own_noise, input)), ..designed })
    };
    sets.map(design).collect()
}

/// Designs a quantizer whose lowest thresholds suit the `noisiest` channel, and whose highest suit
/// the `cleanest`. Its thresholds on y are for the first of the two.
fn spanning(noisiest: Awgn, cleanest: Awgn, magnitudes: usize, input: Input) -> ChannelQuantizer {
    let best =
        |awgn| ChannelQuantizer::optimal(awgn, Objective::Information.with(magnitudes), input);
    let (low, high) = (best(noisiest), best(cleanest).rescaled(cleanest, noisiest, input));
    let between = |(index, (low, high)): (usize, (&f64, &f64))| {
        low * libm::pow(high / low, (index + 1) as f64 / (magnitudes - 1) as f64)
    };
    let thresholds = low.thresholds.iter().zip(&high.thresholds).enumerate().map(between);
    ChannelQuantizer::reachable(thresholds.sorted_by(f64::total_cmp).collect(), noisiest, input)
}
