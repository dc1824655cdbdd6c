//! The layered schedule, one frame at a time: each check takes its last messages out of the
//! posteriors, and puts new ones in.

use super::LayeredDesign;
use super::tables::CheckGroup;
use crate::decoder::shared::ldpc::reference::{extrinsic, min_sum};
use crate::engine::{Decoded, FloatDomain, Frame, FrameDecoder, FrameOptions, float};
use crate::quantize::{FixedTables, FloatRule, Method, SIGN, signed_value};

pub(super) struct Reference<'a> {
    design: &'a LayeredDesign,
    groups: Vec<CheckGroup>,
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
        Self { design, groups: design.groups(), method }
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

    /// Gives each edge of each group a check-to-variable message of `nothing`.
    fn no_messages<T: Clone>(&self, nothing: T) -> Vec<Vec<T>> {
        self.groups.iter().map(|group| vec![nothing.clone(); group.columns.len()]).collect()
    }

    fn quantized(&self, tables: &FixedTables, channel: &[u8], limit: u8) -> Decoded {
        let frozen_from = self.design.frozen_from.map_or(i32::MAX, i32::from);
        let add = |sum: i32, term: i32| match (-frozen_from..frozen_from).contains(&sum) {
            true => sum + term,
            false => sum,
        };
        let signed = |values: &[u8], message| i32::from(signed_value(values, message));
        let channel_values = tables.channel_values_and_erasure();
        let mut posteriors: Vec<i32> =
            channel.iter().map(|&message| signed(&channel_values, message)).collect();
        self.design.code.arranged().fill(&mut posteriors, frozen_from, 0);
        posteriors.push(frozen_from);
        let mut c2v = self.no_messages(0_i32);
        self.run(limit, |iteration| {
            let phase = &tables.phases[tables.phase(iteration)];
            for (group, c2v) in self.groups.iter().zip(&mut c2v) {
                let quantized_v2c = |(&column, &old): (&u32, &i32)| {
                    let v2c = add(posteriors[column as usize], -old);
                    let sign = if v2c < 0 { SIGN } else { 0 };
                    sign | tables.magnitude(v2c.unsigned_abs() as u16)
                };
                let mut messages: Vec<u8> =
                    group.columns.iter().zip(&*c2v).map(quantized_v2c).collect();
                for check in messages.chunks_mut(group.degree) {
                    extrinsic(check, tables.thresholds.len() as u8, min_sum);
                }
                let values = &phase.values[tables.class(group.degree)];
                for edge in group.updates() {
                    let new = signed(values, messages[edge]);
                    let old = std::mem::replace(&mut c2v[edge], new);
                    let posterior = &mut posteriors[group.columns[edge] as usize];
                    *posterior = add(add(*posterior, -old), new);
                }
            }
            posteriors.iter().map(|&posterior| u8::from(posterior < 0)).collect()
        })
    }

    fn float(&self, rule: FloatRule, llrs: &[f64], limit: u8) -> Decoded {
        let domain = FloatDomain::of_frame(rule, llrs);
        let [certain, erased] = [float::CERTAIN_LLR, 0.0].map(|llr| domain.of_llr(llr));
        let mut posteriors: Vec<f64> = llrs.iter().map(|&llr| domain.of_llr(llr)).collect();
        self.design.code.arranged().fill(&mut posteriors, certain, erased);
        posteriors.push(certain);
        let mut c2v = self.no_messages(erased);
        self.run(limit, |_| {
            // Floating point has one check in each group.
            for (CheckGroup { columns, .. }, c2v) in self.groups.iter().zip(&mut c2v) {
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
