//! Belief propagation on a polar code, one frame at a time.
//!
//! An iteration sweeps from the channel to u, decides there, and sweeps back. A frame has converged
//! when its decisions, encoded again, equal those on x.

use super::BpDesign;
use super::graph::{At, FactorGraph, Sweep};
use super::odds::{self, Odds};
use super::tables::{BlockTables, BpNodes, SharedNodes};
use crate::decoder::shared::polar::reference::{Arithmetic, Quantized, checked};
use crate::engine::{Decoded, FloatDomain, Frame, FrameDecoder, FrameOptions, float};
use crate::quantize::{FloatRule, Method, SIGN, Update};

pub(super) struct Reference<'a> {
    design: &'a BpDesign,
    graph: FactorGraph,
    method: Method,
}

trait Updates {
    type Message: Copy;

    /// Returns the message of an unknown bit, and that of a frozen one.
    fn constants(&self) -> [Self::Message; 2];
    fn of_channel(&self, _iteration: usize, message: Self::Message) -> Self::Message {
        message
    }
    fn update(&self, at: At, update: Update, inputs: [Self::Message; 3]) -> Self::Message;
    fn decide(&self, message: Self::Message) -> u8;
}

impl FrameDecoder for Reference<'_> {
    fn decode(&self, frame: &Frame, options: FrameOptions) -> Decoded {
        let limit = options.iterations(self.design.max_iterations);
        match (frame, &self.design.nodes, self.method) {
            (Frame::Llrs(llrs), _, Method::Float { rule }) => {
                match FloatDomain::of_frame(rule, llrs) {
                    FloatDomain::Odds => {
                        let odds = llrs.iter().copied().map(float::odds);
                        self.propagate(&Odds, odds.collect(), limit)
                    }
                    FloatDomain::Llrs(rule) => self.propagate(&rule, llrs.clone(), limit),
                }
            }
            (Frame::Messages(messages), BpNodes::Shared(nodes), _) => {
                self.propagate(nodes, messages.clone(), limit)
            }
            (Frame::Messages(messages), BpNodes::PerBlock(tables), _) => {
                self.propagate(tables, messages.clone(), limit)
            }
            _ => unreachable!("a frame is made for its design"),
        }
    }
}

impl<'a> Reference<'a> {
    pub(super) fn new(design: &'a BpDesign, method: Method) -> Self {
        Self { design, graph: FactorGraph::new(&design.code), method }
    }

    fn propagate<U: Updates>(&self, nodes: &U, channel: Vec<U::Message>, limit: u8) -> Decoded {
        let BpDesign { code, early_stop, .. } = self.design;
        let (graph, top, n) = (&self.graph, self.graph.top(), code.n);
        let [unknown, frozen] = nodes.constants();
        // The L messages move toward u and the R messages toward x. Both go by level and position.
        let mut left = vec![unknown; (top + 1) * n];
        let mut right = vec![unknown; (top + 1) * n];
        graph.frozen.iter().for_each(|&span| right[graph.cells(span)].fill(frozen));
        let mut iteration = 0;
        loop {
            for (cell, &message) in left[top * n..].iter_mut().zip(&channel) {
                *cell = nodes.of_channel(iteration, message);
            }
            for stage in (0..top).rev() {
                self.stage(nodes, (iteration, Sweep::Left, stage), &mut left, &right);
            }
            let mut codeword = vec![0; n];
            for &span in &graph.leaves {
                for (position, cell) in span.range().zip(graph.cells(span)) {
                    codeword[position] = nodes.decide(left[cell]);
                }
            }
            for stage in 0..top {
                self.stage(nodes, (iteration, Sweep::Right, stage), &mut right, &left);
                for [first, second] in graph.stages[stage].iter().flat_map(|fork| fork.blocks()) {
                    codeword[first] ^= codeword[second];
                }
            }
            let has_converged = (0..n).all(|position| {
                // A check with a frozen bit passes its other input, which leaves the plain sum.
                let inputs = [left[top * n + position], right[top * n + position], frozen];
                let at = (iteration, graph.decision_slot(position));
                nodes.decide(nodes.update(at, Update::SumOfCheck, inputs)) == codeword[position]
            });
            iteration += 1;
            let decoded = Decoded { iterations: iteration as u8, ..checked(code, codeword) };
            if decoded.iterations == limit || (*early_stop && has_converged && decoded.checks_hold)
            {
                return decoded;
            }
        }
    }

    fn stage<U: Updates>(
        &self,
        nodes: &U,
        (iteration, sweep, stage): (usize, Sweep, usize),
        moving: &mut [U::Message],
        opposing: &[U::Message],
    ) {
        let [from, to] = sweep.levels(stage).map(|level| level * self.graph.n);
        for fork in &self.graph.stages[stage] {
            let is_needed = fork.is_frozen.map(|is_frozen| sweep == Sweep::Right || !is_frozen);
            for block @ [first, second] in fork.blocks() {
                let [a, b] = block.map(|position| moving[from + position]);
                let updates = [
                    (Update::CheckOfSum, [a, b, opposing[to + second]]),
                    (Update::SumOfCheck, [b, a, opposing[to + first]]),
                ];
                for half in (0..2).filter(|&half| is_needed[half]) {
                    let at = (iteration, self.graph.slot(sweep, stage, block[half]));
                    moving[to + block[half]] = nodes.update(at, updates[half].0, updates[half].1);
                }
            }
        }
    }
}

/// Computes an update with a check node and a variable node, whose second input wins a tie.
fn in_two_steps<M>(
    update: Update,
    [a, b, c]: [M; 3],
    check: impl Fn(M, M) -> M,
    variable: impl Fn(M, M) -> M,
) -> M {
    match update {
        Update::CheckOfSum => check(a, variable(c, b)),
        Update::SumOfCheck => variable(check(b, c), a),
    }
}

impl Updates for Odds {
    type Message = f64;

    fn constants(&self) -> [f64; 2] {
        odds::CONSTANTS
    }

    fn update(&self, _: At, update: Update, inputs: [f64; 3]) -> f64 {
        in_two_steps(update, inputs, odds::check, odds::variable)
    }

    fn decide(&self, odds: f64) -> u8 {
        (odds > 1.0).into()
    }
}

impl Updates for FloatRule {
    type Message = f64;

    fn constants(&self) -> [f64; 2] {
        [0.0, float::CERTAIN_LLR]
    }

    fn update(&self, _: At, update: Update, inputs: [f64; 3]) -> f64 {
        in_two_steps(update, inputs, |a, b| float::check(*self, a, b), |a, b| a + b)
    }

    fn decide(&self, llr: f64) -> u8 {
        llr.is_sign_negative().into()
    }
}

impl Updates for SharedNodes {
    type Message = u8;

    fn constants(&self) -> [u8; 2] {
        [0, self.max_magnitude()]
    }

    fn of_channel(&self, iteration: usize, message: u8) -> u8 {
        message & SIGN | self.labels_at(iteration)[usize::from(message & !SIGN)]
    }

    fn update(&self, _: At, update: Update, inputs: [u8; 3]) -> u8 {
        let nodes = Quantized { max_magnitude: self.max_magnitude() };
        let check = |a, b| nodes.f(Some(&self.check), a, b);
        let variable = |a, b| nodes.g(Some(&self.variable), a, b, 0);
        in_two_steps(update, inputs, check, variable)
    }

    fn decide(&self, message: u8) -> u8 {
        message >> 7
    }
}

impl Updates for BlockTables {
    type Message = u8;

    fn constants(&self) -> [u8; 2] {
        [0, 0]
    }

    fn update(&self, (iteration, slot): At, update: Update, inputs: [u8; 3]) -> u8 {
        self.table(iteration, slot).output(update, inputs)
    }

    fn decide(&self, message: u8) -> u8 {
        message >> 7
    }
}
