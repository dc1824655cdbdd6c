//! The layered schedule, one frame at a time: each check takes its last messages out of the
//! posteriors, and puts new ones in.

use std::ops::Range;

use super::LayeredDesign;
use crate::decoder::shared::ldpc::reference::{check_edges, extrinsic, min_sum};
use crate::engine::{Decoded, FloatDomain, Frame, FrameDecoder, FrameOptions};
use crate::quantize::{FixedTables, FloatRule, Method, SIGN, signed_value};

pub(super) struct Reference<'a> {
    design: &'a LayeredDesign,
    /// The edges of each row.
    edges: Vec<Range<usize>>,
    method: Method,
}

impl FrameDecoder for Reference<'_> {
    fn decode(&self, frame: &Frame, options: FrameOptions) -> Decoded {
        let limit = options.iterations(self.design.max_iterations);
        match (frame, self.method, &self.design.tables) {
            (Frame::Llrs(llrs), Method::Float { rule }, _) => self.float(rule, llrs, limit),
            (Frame::Messages(channel), _, Some(tables)) => self.quantized(tables, channel, limit),
            _ => unreachable!("a frame is made for its design"),
        }
    }
}

impl<'a> Reference<'a> {
    pub(super) fn new(design: &'a LayeredDesign, method: Method) -> Self {
        Self { design, edges: check_edges(&design.code.matrix), method }
    }

    /// Iterates until the frame stops. `iterate` runs one iteration, counted from 0, and returns
    /// decisions.
    fn run(&self, limit: u8, mut iterate: impl FnMut(usize) -> Vec<u8>) -> Decoded {
        let LayeredDesign { code, early_stop, .. } = self.design;
        let mut iterations: u8 = 0;
        loop {
            let decisions = iterate(iterations.into());
            iterations += 1;
            let checks_hold = code.arranged().matrix.syndrome(&decisions).all(|odd| odd == 0);
            if iterations == limit || (*early_stop && checks_hold) {
                let message = code.arranged().message_of(&decisions);
                return Decoded { message, checks_hold, iterations };
            }
        }
    }

    fn quantized(&self, tables: &FixedTables, channel: &[u8], limit: u8) -> Decoded {
        let matrix = &self.design.code.arranged().matrix;
        let signed = |values: &[u8], message| i32::from(signed_value(values, message));
        let mut posteriors: Vec<i32> =
            channel.iter().map(|&message| signed(&tables.channel_values, message)).collect();
        posteriors.resize(matrix.n, 0);
        let mut c2v = vec![0; matrix.edges()];
        let (mut messages, mut changes) = (Vec::new(), Vec::new());
        self.run(limit, |iteration| {
            let phase = &tables.phases[tables.phase(iteration)];
            for group in self.design.groups() {
                for row in group {
                    let (columns, c2v) = (&matrix.checks[row], &mut c2v[self.edges[row].clone()]);
                    messages.clear();
                    for (&column, own) in columns.iter().zip(&*c2v) {
                        let v2c: i32 = posteriors[column as usize] - own;
                        let sign = if v2c < 0 { SIGN } else { 0 };
                        messages.push(sign | tables.magnitude(v2c.unsigned_abs() as u16));
                    }
                    extrinsic(&mut messages, tables.thresholds.len() as u8, min_sum);
                    let values = &phase.values[tables.class(columns.len())];
                    for ((&column, own), &message) in columns.iter().zip(c2v).zip(&messages) {
                        let old = std::mem::replace(own, signed(values, message));
                        changes.push((column as usize, *own - old));
                    }
                }
                changes.drain(..).for_each(|(column, change)| posteriors[column] += change);
            }
            posteriors.iter().map(|&posterior| u8::from(posterior < 0)).collect()
        })
    }

    fn float(&self, rule: FloatRule, llrs: &[f64], limit: u8) -> Decoded {
        let (matrix, domain) =
            (&self.design.code.arranged().matrix, FloatDomain::of_frame(rule, llrs));
        let mut posteriors: Vec<f64> = llrs.iter().map(|&llr| domain.of_llr(llr)).collect();
        posteriors.resize(matrix.n, domain.of_llr(0.0));
        let mut c2v = vec![domain.of_llr(0.0); matrix.edges()];
        self.run(limit, |_| {
            for row in self.design.groups().flatten() {
                let (columns, c2v) = (&matrix.checks[row], &mut c2v[self.edges[row].clone()]);
                for (&column, own) in columns.iter().zip(c2v.iter_mut()) {
                    let posterior = &mut posteriors[column as usize];
                    *posterior = domain.subtract(*posterior, *own);
                    *own = domain.to_check_domain(*posterior);
                }
                extrinsic(c2v, domain.certainty(), |a, b| domain.parity(a, b));
                for (&column, own) in columns.iter().zip(c2v) {
                    let posterior = &mut posteriors[column as usize];
                    *own = domain.to_check_domain(*own);
                    *posterior = domain.add(*posterior, *own);
                }
            }
            posteriors.iter().map(|&posterior| domain.is_one(posterior).into()).collect()
        })
    }
}
