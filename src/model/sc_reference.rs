//! Successive cancellation, one frame at a time, as the textbook has it.

use super::kernel::float_check;
use super::{Decoded, Frame, SIGN};
use crate::code::{Span, Subtree, Tree};
use crate::config::{FloatRule, Method, Role};
use crate::design::ScDesign;
use crate::quantize::{Node, Pair};

pub(super) struct Reference<'a> {
    design: &'a ScDesign,
    tree: Tree,
    method: Method,
}

/// The f and g of one kind of message.
trait Arithmetic {
    type Message: Copy;

    fn f(&self, node: Option<&Node>, a: Self::Message, b: Self::Message) -> Self::Message;
    fn g(&self, node: Option<&Node>, a: Self::Message, b: Self::Message, sum: u8) -> Self::Message;
    fn decide(&self, message: Self::Message) -> u8;
}

impl<'a> Reference<'a> {
    pub(super) fn new(design: &'a ScDesign, method: Method) -> Self {
        Self { design, tree: design.code.tree(), method }
    }

    pub(super) fn decode(&self, frame: &Frame) -> Decoded {
        let root = self.tree.root();
        let codeword = match (frame, self.method, self.method.widths()) {
            (Frame::Llrs(llrs), Method::Float { rule }, _) => self.codeword(&rule, root, llrs),
            (Frame::Messages(messages), _, Some(widths)) => {
                self.codeword(&Quantized { top: (widths.magnitudes() - 1) as u8 }, root, messages)
            }
            _ => unreachable!("a frame is made for its design"),
        };
        let code = &self.design.code;
        let mut message = code.payload(codeword);
        let crc_bits = message.split_off(code.k);
        let checks_hold = code.crc.is_none_or(|crc| crc.of(&message) == crc_bits);
        Decoded { message, checks_hold, iterations: 0 }
    }

    fn codeword<A: Arithmetic>(
        &self,
        arithmetic: &A,
        span: Span,
        messages: &[A::Message],
    ) -> Vec<u8> {
        if self.tree.subtree(span) == Subtree::Frozen {
            return vec![0; span.length];
        }
        if let [message] = messages {
            return vec![arithmetic.decide(*message)];
        }
        let [left, right] = span.halves();
        let (a, b) = messages.split_at(left.length);

        let node = self.design.node(left);
        let checks: Vec<_> = (0..a.len()).map(|i| arithmetic.f(node, a[i], b[i])).collect();
        let first = self.codeword(arithmetic, left, &checks);

        let node = self.design.node(right);
        let sums: Vec<_> = (0..a.len()).map(|i| arithmetic.g(node, a[i], b[i], first[i])).collect();
        let second = self.codeword(arithmetic, right, &sums);

        first.iter().zip(&second).map(|(x, y)| x ^ y).chain(second.iter().copied()).collect()
    }
}

impl Arithmetic for FloatRule {
    type Message = f64;

    fn f(&self, _: Option<&Node>, a: f64, b: f64) -> f64 {
        float_check(*self, a, b)
    }

    fn g(&self, _: Option<&Node>, a: f64, b: f64, sum: u8) -> f64 {
        if sum == 0 { b + a } else { b - a }
    }

    fn decide(&self, llr: f64) -> u8 {
        llr.is_sign_negative().into()
    }
}

struct Quantized {
    /// The largest magnitude.
    top: u8,
}

impl Quantized {
    /// Where there is no node, no decision depends on the magnitude.
    fn magnitude(&self, node: Option<&Node>, role: Role, a: u8, b: u8, differ: bool) -> u8 {
        let (a, b) = (a & !SIGN, b & !SIGN);
        let pair = Pair { larger: a.max(b), smaller: a.min(b), differ };
        node.map_or(0, |node| node.magnitude(role, pair, self.top))
    }
}

impl Arithmetic for Quantized {
    type Message = u8;

    fn f(&self, node: Option<&Node>, a: u8, b: u8) -> u8 {
        (a ^ b) & SIGN | self.magnitude(node, Role::Check, a, b, false)
    }

    fn g(&self, node: Option<&Node>, a: u8, b: u8, sum: u8) -> u8 {
        let a = if sum == 0 { a } else { a ^ SIGN };
        let surer = if a & !SIGN > b & !SIGN { a } else { b };
        surer & SIGN | self.magnitude(node, Role::Variable, a, b, (a ^ b) & SIGN != 0)
    }

    fn decide(&self, message: u8) -> u8 {
        (message & SIGN != 0).into()
    }
}
