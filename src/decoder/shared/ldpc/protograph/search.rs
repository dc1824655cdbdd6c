//! Finds the design SNR, and the tables that converge soonest there.
//!
//! The frames that fail are those with more noise than the channel's mean, yet their LLRs are
//! scaled for that mean. Evolution runs on such a frame. On a usual one, it would choose too narrow
//! a range.

use itertools::Itertools;
use rayon::prelude::*;

use super::Protograph;
use super::bottleneck::IbDesigner;
use crate::channel::{Awgn, Channel, DESIGN_EBN0_DB};
use crate::code::LdpcCode;
use crate::decoder::shared::{Admission, Designed, Request, refuse};
use crate::quantize::{ChannelQuantizer, FixedTables, Input, Method, NodeKind, Widths, search};
use crate::support::{Error, Result, progress, word};

/// Tables are designed for at most this many iterations. Those for more would hardly differ.
const MOST_ITERATIONS: usize = 20;
/// Evolution has converged once message bits are wrong this seldom.
const CONVERGED: f64 = 5e-5;
const USUAL_DB: f64 = 2.5;
/// The worst frame in a thousand is noisier than usual by this, divided by the root of the length.
const MARGIN_DB: f64 = 31.0;
const LARGEST_MARGIN_DB: f64 = 3.0;

/// Refuses the kinds of node that fixed tables have no form for. `decoder` says whose they are.
pub(crate) fn check_nodes(method: Method, decoder: &str) -> Admission {
    let Method::Ib { nodes, .. } = method else { return Ok(()) };
    if nodes.check_node != NodeKind::Min {
        let message = format!("{decoder} has no `{}` check nodes", word(nodes.check_node));
        return refuse("quantization.check_node", message, "choose \"min\"");
    }
    if nodes.variable_node == NodeKind::Lut {
        let message = format!("{decoder} has no `lut` variable nodes");
        return refuse(
            "quantization.variable_node",
            message,
            "choose \"threshold\" or \"uniform\"",
        );
    }
    Ok(())
}

/// Designs the tables of `graph`. Floating point gets only a design SNR.
pub(crate) fn design(
    graph: &Protograph,
    code: &LdpcCode,
    iterations: u8,
    request: &Request,
) -> Result<Designed<Option<FixedTables>>> {
    let _spinner = progress::spinner("designing tables");
    let iterations = usize::from(iterations).min(MOST_ITERATIONS);
    let margin_db = (MARGIN_DB / (code.n() as f64).sqrt()).min(LARGEST_MARGIN_DB);
    let evaluator = Evaluator {
        graph,
        rate: code.format().rate(),
        message_bits: code.k() as f64,
        iterations,
        input: request.hardware.input,
        margin_db,
        chosen_db: request.design_ebn0_db,
    };
    let best = match request.method {
        Method::Float { .. } => {
            let stand_in = MinSum { evaluator, widths: Widths { bits: 5, channel_bits: 5 } };
            let found = evaluator.settle(USUAL_DB, |noise_db| stand_in.candidate(noise_db, 1, 0.5));
            let ebn0_db = evaluator.design_db(found.noise_db);
            return Ok(Designed { ebn0_db, quantizer: None, decoder: None });
        }
        Method::MinSum { widths } => MinSum { evaluator, widths }.design(),
        Method::Ib { widths, nodes } => IbDesigner { evaluator, widths, nodes }.design(USUAL_DB),
    };
    let ebn0_db = evaluator.design_db(best.noise_db);
    if best.cost > iterations as f64 {
        diverges(ebn0_db, iterations, request)?;
    }
    Ok(Designed { ebn0_db, quantizer: Some(best.quantizer), decoder: Some(best.tables) })
}

#[derive(Clone)]
pub(super) struct Candidate {
    /// The Eb/N0 of the noisy frame.
    pub noise_db: f64,
    pub quantizer: ChannelQuantizer,
    pub tables: FixedTables,
    pub cost: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Evaluator<'a> {
    pub graph: &'a Protograph,
    pub rate: f64,
    pub message_bits: f64,
    pub iterations: usize,
    pub input: Input,
    margin_db: f64,
    /// The design SNR, if the user chose one.
    chosen_db: Option<f64>,
}

impl Evaluator<'_> {
    pub(super) fn design_db(&self, noise_db: f64) -> f64 {
        let hundredths = (100.0 * (noise_db + self.margin_db)).round();
        self.chosen_db.unwrap_or(DESIGN_EBN0_DB.end().min(hundredths / 100.0))
    }

    /// Returns the frame's own noise, and the channel's mean.
    pub(super) fn noises(&self, noise_db: f64) -> [Awgn; 2] {
        [noise_db, self.design_db(noise_db)].map(|ebn0_db| Awgn::at(ebn0_db, self.rate))
    }

    pub(super) fn channel(&self, noise_db: f64, quantizer: &ChannelQuantizer) -> Channel {
        quantizer.mismatched(self.noises(noise_db), self.input).channel()
    }

    /// Returns the iterations until convergence, with a fraction.
    ///
    /// If evolution does not converge, it adds how far it still is. Errors that are left after
    /// convergence do not count here, but in `floor_penalty`.
    pub(super) fn cost(&self, channel: &Channel, tables: &FixedTables) -> f64 {
        let history = self.graph.evolve(channel, tables, self.iterations, CONVERGED);
        let errors = [0.5].into_iter().chain(history.iter().map(|round| round.error_probability));
        let excess = errors.map(|errors| libm::log(errors.max(1e-30) / CONVERGED));
        let (before, after) = excess.tuple_windows().last().expect("there are iterations");
        history.len() as f64 + if after > 0.0 { after } else { after / (before - after) }
    }

    /// Returns the cost plus the floor's penalty. At one SNR, the least score is the best.
    pub(super) fn score(&self, candidate: &Candidate) -> f64 {
        candidate.cost + self.floor_penalty(candidate, &candidate.tables)
    }

    pub(super) fn candidate(
        &self,
        noise_db: f64,
        quantizer: ChannelQuantizer,
        tables: FixedTables,
    ) -> Candidate {
        let cost = self.cost(&self.channel(noise_db, &quantizer), &tables);
        Candidate { noise_db, quantizer, tables, cost }
    }

    /// Returns the candidate with the most noise at which it converges.
    ///
    /// If the user chose the SNR, the noise stays within the margin below it.
    pub(super) fn settle(&self, guess_db: f64, trial: impl Fn(f64) -> Candidate) -> Candidate {
        let excess = |noise_db| {
            let candidate = trial(noise_db);
            (candidate.cost - self.iterations as f64, candidate)
        };
        if let Some(chosen_db) = self.chosen_db {
            let (noisiest_excess, noisiest) = excess(chosen_db - self.margin_db);
            if noisiest_excess <= 0.0 {
                return noisiest;
            }
            let (usual_excess, usual) = excess(chosen_db);
            if usual_excess > 0.0 {
                return usual;
            }
        }
        search::lowest_db(guess_db, excess).1
    }
}

struct MinSum<'a> {
    evaluator: Evaluator<'a>,
    widths: Widths,
}

impl MinSum<'_> {
    /// Makes the candidate whose channel quantizer has this `step`, which is an LLR.
    fn candidate(&self, noise_db: f64, offset: u8, step: f64) -> Candidate {
        let Self { evaluator, widths } = *self;
        let ([own, mean], magnitudes) = (evaluator.noises(noise_db), widths.channel_magnitudes());
        let quantizer =
            ChannelQuantizer::uniform(mean, magnitudes, step / own.llr(1.0), evaluator.input);
        evaluator.candidate(noise_db, quantizer, FixedTables::min_sum(widths, offset))
    }

    /// Searches for the best step and offset.
    fn design(&self) -> Candidate {
        let sizes = [self.widths.magnitudes(), self.widths.channel_magnitudes()];
        let (narrow, wide) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
        let usual = |noise_db| self.candidate(noise_db, (narrow / 16) as u8, 8.0 / narrow as f64);
        let mut best = self.evaluator.settle(USUAL_DB, usual);
        // The first SNR may be far too high for the tuning to be right.
        for _ in 0..2 {
            let tuned = |offset: usize| {
                let offset = (offset * narrow.div_ceil(32)) as u8;
                search::least(3.0 / wide as f64, 24.0 / narrow as f64, 8, |step| {
                    let candidate = self.candidate(best.noise_db, offset, step);
                    (self.evaluator.score(&candidate), (offset, step))
                })
            };
            let trials = (0..=(sizes[0] / 4).min(3)).into_par_iter().map(tuned);
            let (offset, step) =
                trials.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are some").1;
            best = self
                .evaluator
                .settle(best.noise_db, |noise_db| self.candidate(noise_db, offset, step));
        }
        best
    }
}

/// Refuses a design that does not converge, unless the user chose its SNR. That gets only a note.
pub(crate) fn diverges(ebn0_db: f64, iterations: usize, request: &Request) -> Result<()> {
    if request.design_ebn0_db.is_none() {
        let message = format!(
            "density evolution converges in {iterations} iterations at no SNR up to {ebn0_db} dB"
        );
        let help = "choose more bits or iterations, or an input grid that suits this code's LLRs";
        return Err(Error::input(message).help(help));
    }
    progress::note(&format!(
        "at {ebn0_db} dB, density evolution does not converge in {iterations} iterations; \
         \"auto\" finds where it does"
    ));
    Ok(())
}
