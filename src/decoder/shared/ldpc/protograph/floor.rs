//! The guard against error floors.
//!
//! Tables that converge soonest spend their range on weak messages. A bit of low degree whose
//! channel value is large and wrong then stays wrong, because no check can say enough to outweigh
//! it.

use super::search::{Candidate, Evaluator};
use crate::channel::Awgn;
use crate::quantize::FixedTables;

/// The floor is judged this far above the design SNR.
const ABOVE_DESIGN_DB: f64 = 1.0;
/// The wrong message bits that evolution may leave in a frame at that SNR, which bounds the FER.
const HARMLESS_BITS: f64 = 3e-6;
/// The iterations that a decoder of up to `USUAL_ITERATIONS` may lose to make a higher floor e
/// times lower. With more, one iteration is worth less SNR, by the square of their number.
const EXCHANGE_RATE: f64 = 0.3;
const USUAL_ITERATIONS: f64 = 10.0;

impl Evaluator<'_> {
    /// Returns what the floor of `tables` adds to their cost, in iterations, at the SNR of `like`.
    ///
    /// It is a penalty rather than a limit, since some codes have a floor that no decoder removes.
    pub(super) fn floor_penalty(&self, like: &Candidate, tables: &FixedTables) -> f64 {
        let Candidate { noise_db, quantizer, .. } = like;
        let awgn = Awgn::at(self.design_db(*noise_db) + ABOVE_DESIGN_DB, self.rate);
        let channel = quantizer.received(awgn, self.input).channel();
        let history = self.graph.evolve(&channel, tables, self.iterations, f64::NEG_INFINITY);
        let wrong_bits = self.message_bits * history[history.len() - 1].error_probability;
        let length = (self.iterations as f64 / USUAL_ITERATIONS).max(1.0);
        EXCHANGE_RATE * length * length * libm::log((wrong_bits / HARMLESS_BITS).max(1.0))
    }
}

impl FixedTables {
    /// Raises every check's largest value to the channel's, if it is less.
    ///
    /// Density evolution cannot see the trapping sets of a real graph. Only strong messages from
    /// outside break those, in early iterations too.
    pub(super) fn match_the_channel(&mut self) {
        let channel = self.channel_values[self.channel_values.len() - 1];
        let tables = self.phases.iter_mut().flat_map(|phase| &mut phase.values);
        for largest in tables.filter_map(|values| values.last_mut()) {
            *largest = channel.max(*largest);
        }
    }

    /// Makes `value` every check's largest in the last phase, which a trapped frame reaches.
    pub(super) fn end_with(&mut self, value: u8) {
        let tables = self.phases.last_mut().into_iter().flat_map(|phase| &mut phase.values);
        tables.filter_map(|values| values.last_mut()).for_each(|largest| *largest = value);
    }
}
