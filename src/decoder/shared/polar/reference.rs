//! The f and g of one message each, for the polar reference decoders.

use super::TreeTables;
use super::window::WindowNodes;
use crate::channel::{Pair, Role};
use crate::code::{PolarCode, Site};
use crate::engine::{Decoded, float};
use crate::quantize::{FloatRule, Node, SIGN, signed_value};

/// The f and g of one kind of message.
pub(crate) trait Arithmetic {
    type Message: Copy;

    fn f(&self, node: Option<&Node>, a: Self::Message, b: Self::Message) -> Self::Message;
    fn g(&self, node: Option<&Node>, a: Self::Message, b: Self::Message, sum: u8) -> Self::Message;
    fn decide(&self, message: Self::Message) -> u8;
    /// Returns what a message adds to the sum of a repetition leaf.
    fn value(&self, values: &[u8], message: Self::Message) -> f64;

    /// Decides a repetition leaf by the sum of its messages, and by the last where that is zero.
    fn decide_sum(&self, design: &TreeTables, messages: &[Self::Message]) -> u8 {
        let values = design.wired.as_ref().map_or(&[][..], |wired| &wired.values);
        match messages.iter().map(|&message| self.value(values, message)).sum::<f64>() {
            0.0 => self.decide(messages[messages.len() - 1]),
            sum => (sum < 0.0).into(),
        }
    }

    /// Relabels a message of the buffer if `side` is 0, and of the new window if it is 1.
    fn relabel(
        &self,
        nodes: Option<&WindowNodes>,
        side: usize,
        message: Self::Message,
    ) -> Self::Message;

    /// Computes the f of the buffer and the next window, or their g if there is a `codeword`.
    fn join(
        &self,
        design: &TreeTables,
        window: usize,
        [buffer, next]: [&[Self::Message]; 2],
        codeword: Option<&[u8]>,
    ) -> Vec<Self::Message> {
        let (nodes, node) =
            (design.windows.get(window), |role| design.node_at(Site::Window(window, role)));
        let join = |i: usize| {
            let (a, b) = (self.relabel(nodes, 0, buffer[i]), self.relabel(nodes, 1, next[i]));
            match codeword {
                None => self.f(node(Role::Check), a, b),
                Some(codeword) => self.g(node(Role::Variable), a, b, codeword[i]),
            }
        };
        (0..buffer.len()).map(join).collect()
    }
}

impl Arithmetic for FloatRule {
    type Message = f64;

    fn f(&self, _: Option<&Node>, a: f64, b: f64) -> f64 {
        float::check(*self, a, b)
    }

    fn g(&self, _: Option<&Node>, a: f64, b: f64, sum: u8) -> f64 {
        if sum == 0 { b + a } else { b - a }
    }

    fn decide(&self, llr: f64) -> u8 {
        llr.is_sign_negative().into()
    }

    fn value(&self, _: &[u8], llr: f64) -> f64 {
        llr
    }

    fn relabel(&self, _: Option<&WindowNodes>, _: usize, llr: f64) -> f64 {
        llr
    }
}

pub(crate) struct Quantized {
    pub max_magnitude: u8,
}

impl Quantized {
    /// Returns the output's magnitude. Where there is no node, no decision depends on it.
    fn magnitude(&self, node: Option<&Node>, role: Role, a: u8, b: u8, differ: bool) -> u8 {
        let (a, b) = (a & !SIGN, b & !SIGN);
        let pair = Pair { larger: a.max(b), smaller: a.min(b), differ };
        node.map_or(0, |node| node.magnitude(role, pair, self.max_magnitude))
    }
}

impl Arithmetic for Quantized {
    type Message = u8;

    fn f(&self, node: Option<&Node>, a: u8, b: u8) -> u8 {
        (a ^ b) & SIGN | self.magnitude(node, Role::Check, a, b, false)
    }

    fn g(&self, node: Option<&Node>, a: u8, b: u8, sum: u8) -> u8 {
        let a = if sum == 0 { a } else { a ^ SIGN };
        let stronger = if a & !SIGN > b & !SIGN { a } else { b };
        stronger & SIGN | self.magnitude(node, Role::Variable, a, b, (a ^ b) & SIGN != 0)
    }

    fn decide(&self, message: u8) -> u8 {
        (message & SIGN != 0).into()
    }

    fn value(&self, values: &[u8], message: u8) -> f64 {
        signed_value(values, message).into()
    }

    fn relabel(&self, nodes: Option<&WindowNodes>, side: usize, message: u8) -> u8 {
        nodes.map_or(message, |nodes| {
            message & SIGN | nodes.labels[side][usize::from(message & !SIGN)]
        })
    }
}

/// Extracts the message from each window's own codeword, and checks its CRC.
pub(crate) fn checked(code: &PolarCode, codewords: Vec<u8>) -> Decoded {
    let mut message = code.payload(codewords);
    let crc_bits = message.split_off(code.k);
    let checks_hold = code.crc.is_none_or(|crc| crc.of(&message) == crc_bits);
    Decoded { message, checks_hold, iterations: 0 }
}
