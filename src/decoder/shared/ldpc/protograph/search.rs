//! Finds the design SNR, and the tables that converge soonest there.
//!
//! The frames that fail are those with more noise than the channel's mean, yet their LLRs are
//! scaled for that mean. Evolution runs on such a frame. On a usual one, it would choose too narrow
//! a range.

use itertools::Itertools;

use super::Protograph;
use super::bottleneck::IbDesigner;
use super::min_sum::MinSum;
use crate::channel::{Awgn, Channel, DESIGN_EBN0_DB};
use crate::code::LdpcCode;
use crate::decoder::shared::{Context, Designed, Request};
use crate::hdl::{Admission, refuse};
use crate::quantize::{
    ChannelQuantizer, FixedTables, Input, InputKind, Method, NodeKind, Widths, search,
};
use crate::support::{Error, Result, progress, word};

/// Tables are designed for at most this many iterations. Those for more would hardly differ.
const MOST_ITERATIONS: usize = 25;
/// Evolution has converged once message bits are wrong this seldom.
const CONVERGED: f64 = 5e-5;
pub(super) const USUAL_DB: f64 = 2.5;
/// The worst frame in a thousand is noisier than usual by this, divided by the root of the length.
const MARGIN_DB: f64 = 31.0;
const LARGEST_MARGIN_DB: f64 = 3.0;
/// A frame with fewer message bits is short.
pub(crate) const SHORT_MESSAGE: usize = 160;
/// The strides of byte thresholds that save logic, the best first, and the most that one may cost.
const STRIDES: [u8; 3] = [16, 8, 4];
pub(super) const STRIDE_DB: f64 = 0.01;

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
    Evaluator::new(graph, code, iterations, request).design(request)
}

/// Returns the Eb/N0 at which finished tables reach a FER near 1e-3, going by evolution.
pub(crate) fn working_db(
    graph: &Protograph,
    code: &LdpcCode,
    iterations: u8,
    tables: &FixedTables,
    context: &Context,
) -> f64 {
    let Context { method, hardware, .. } = *context;
    let request = Request { method, design_ebn0_db: None, hardware };
    let evaluator = Evaluator::new(graph, code, iterations, &request);
    let quantizer = context.quantizer.expect("tables come with a quantizer");
    let trial = |noise_db| evaluator.candidate(noise_db, quantizer.clone(), tables.clone());
    evaluator.design_db(evaluator.settle(USUAL_DB, trial).noise_db)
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
    /// The channel quantizer, if these tables are one of a core's sets, which share it.
    pub shared_quantizer: Option<&'a ChannelQuantizer>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        graph: &'a Protograph,
        code: &LdpcCode,
        iterations: u8,
        request: &Request,
    ) -> Self {
        Self {
            graph,
            rate: code.format().rate(),
            message_bits: code.k() as f64,
            iterations: usize::from(iterations).min(MOST_ITERATIONS),
            input: request.hardware.input,
            margin_db: (MARGIN_DB / (code.n() as f64).sqrt()).min(LARGEST_MARGIN_DB),
            chosen_db: request.design_ebn0_db,
            shared_quantizer: None,
        }
    }

    pub(super) fn design(self, request: &Request) -> Result<Designed<Option<FixedTables>>> {
        let best = match request.method {
            Method::Float { .. } => {
                return Ok(Designed { ebn0_db: self.rough_db(), quantizer: None, decoder: None });
            }
            Method::MinSum { widths } => MinSum { evaluator: self, widths, stride: 1 }.design(),
            Method::Ib { widths, nodes } => {
                IbDesigner { evaluator: self, widths, nodes, byte_thresholds: None }
                    .design(USUAL_DB)
            }
        };
        let ebn0_db = self.design_db(best.noise_db);
        if best.cost > self.iterations as f64 {
            diverges(ebn0_db, self.iterations, request)?;
        }
        Ok(Designed { ebn0_db, quantizer: Some(best.quantizer), decoder: Some(best.tables) })
    }

    /// Returns the design SNR of untuned 5-bit min-sum, which is near that of any good decoder.
    pub(super) fn rough_db(self) -> f64 {
        let widths = Widths { bits: 5, channel_bits: 5 };
        let stand_in = MinSum { evaluator: self, widths, stride: 1 };
        let trial = |noise_db| stand_in.candidate(noise_db, 1, 0.5);
        self.design_db(self.settle(USUAL_DB, trial).noise_db)
    }

    /// Returns whether these tables are a core's set for its short frames.
    pub(super) fn is_short_set(&self) -> bool {
        self.shared_quantizer.is_some() && self.message_bits < SHORT_MESSAGE as f64
    }

    /// Lists the strides to try for the channel's byte thresholds.
    pub(super) fn strides(&self) -> &'static [u8] {
        let is_own = self.shared_quantizer.is_none() && self.input.kind != InputKind::Message;
        if is_own && self.graph.takes_strides { &STRIDES } else { &[] }
    }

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
