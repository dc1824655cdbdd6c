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
    // The longest frames of the lowest rate lose the most by thresholds that are not their own.
    let leader = (0..codes.len()).max_by_key(|&set| codes[set].1.n()).expect("there is a set");
    let leader = std::env::var("X_LEADER").map_or(leader, |v| v.parse().unwrap());
    noises.sort_by(|a, b| b.sigma.total_cmp(&a.sigma));
    let (noise, input) = (noises[0], request.hardware.input);
    let quantizer = spanning(noise, noises[noises.len() - 1], widths.channel_magnitudes(), input);
    let design = |set: usize, shared_thresholds| {
        let mut evaluator = evaluator(set);
        (evaluator.shared_quantizer, evaluator.shared_thresholds) =
            (Some(&quantizer), shared_thresholds);
        let designed = evaluator.design(request)?;
        let own_noise = Awgn::at(designed.ebn0_db, evaluator.rate);
        Ok(Designed { quantizer: Some(quantizer.rescaled(noise, own_noise, input)), ..designed })
    };
    let first: Designed<Option<FixedTables>> = design(leader, None)?;
    let thresholds = first.decoder.as_ref().map(|tables| tables.thresholds.clone());
    let others = sets.filter(|&set| set != leader).map(|set| design(set, thresholds.as_deref()));
    let mut designed: Vec<_> = others.collect::<Result<_>>()?;
    designed.insert(leader, first);
    Ok(designed)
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
