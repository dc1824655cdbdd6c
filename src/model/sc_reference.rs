//! Successive cancellation, one frame at a time, as the textbook has it.

use super::scl_reference::ListDecoder;
use super::{Decoded, Frame, SIGN, math};
use crate::code::{PolarCode, Site, Span, Subtree, Tree};
use crate::config::{FloatRule, Method, Role};
use crate::design::{Leaf, List, ScDesign, WindowNodes};
use crate::quantize::{Node, Pair};

pub(super) struct Reference<'a> {
    design: &'a ScDesign,
    tree: Tree,
    method: Method,
}

/// The f and g of one kind of message.
pub(super) trait Arithmetic {
    type Message: Copy;
    /// Path metrics saturate here.
    const WORST_METRIC: f64;

    fn f(&self, node: Option<&Node>, a: Self::Message, b: Self::Message) -> Self::Message;
    fn g(&self, node: Option<&Node>, a: Self::Message, b: Self::Message, sum: u8) -> Self::Message;
    fn decide(&self, message: Self::Message) -> u8;
    /// `side` is 0 for the buffer, and 1 for the new window.
    fn relabel(
        &self,
        nodes: Option<&WindowNodes>,
        side: usize,
        message: Self::Message,
    ) -> Self::Message;
    /// What deciding on `bit` adds to a path's metric.
    fn cost(&self, list: &List, leaf: &Leaf, message: Self::Message, bit: u8) -> f64;

    /// The f of the buffer and the next window; or with the buffer's last codeword, their g.
    fn join(
        &self,
        design: &ScDesign,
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

impl<'a> Reference<'a> {
    pub(super) fn new(design: &'a ScDesign, method: Method) -> Self {
        Self { design, tree: design.code.tree(), method }
    }

    pub(super) fn decode(&self, frame: &Frame) -> Decoded {
        match (frame, self.method, self.method.widths()) {
            (Frame::Llrs(llrs), Method::Float { rule }, _) => self.decode_with(&rule, llrs),
            (Frame::Messages(messages), _, Some(widths)) => {
                self.decode_with(&Quantized { top: widths.top() }, messages)
            }
            _ => unreachable!("a frame is made for its design"),
        }
    }

    fn decode_with<A: Arithmetic>(&self, arithmetic: &A, channel: &[A::Message]) -> Decoded {
        let design = self.design;
        if let Some(list) = &design.list {
            return ListDecoder { design, list, arithmetic }.decode(channel);
        }
        let (mut buffer, mut codewords) = (channel[self.tree.root().range()].to_vec(), Vec::new());
        for (window, root) in self.tree.roots().enumerate() {
            let Some(next) = channel.chunks(root.length).nth(window + 1) else {
                codewords.extend(self.codeword(arithmetic, root, &buffer));
                break;
            };
            let codeword = self.codeword(
                arithmetic,
                root,
                &arithmetic.join(design, window, [&buffer, next], None),
            );
            buffer = arithmetic.join(design, window, [&buffer, next], Some(&codeword));
            codewords.extend(codeword);
        }
        checked(&design.code, codewords)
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

/// The message of each window's own codeword, and its CRC's verdict.
pub(super) fn checked(code: &PolarCode, codewords: Vec<u8>) -> Decoded {
    let mut message = code.payload(codewords);
    let crc_bits = message.split_off(code.k);
    let checks_hold = code.crc.is_none_or(|crc| crc.of(&message) == crc_bits);
    Decoded { message, checks_hold, iterations: 0 }
}

impl Arithmetic for FloatRule {
    type Message = f64;
    const WORST_METRIC: f64 = f64::INFINITY;

    fn f(&self, _: Option<&Node>, a: f64, b: f64) -> f64 {
        math::check(*self, a, b)
    }

    fn g(&self, _: Option<&Node>, a: f64, b: f64, sum: u8) -> f64 {
        if sum == 0 { b + a } else { b - a }
    }

    fn decide(&self, llr: f64) -> u8 {
        llr.is_sign_negative().into()
    }

    fn relabel(&self, _: Option<&WindowNodes>, _: usize, llr: f64) -> f64 {
        llr
    }

    fn cost(&self, _: &List, _: &Leaf, llr: f64, bit: u8) -> f64 {
        math::cost_of_agreeing(*self, llr) + if bit == self.decide(llr) { 0.0 } else { llr.abs() }
    }
}

pub(super) struct Quantized {
    /// The largest magnitude.
    pub top: u8,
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
    const WORST_METRIC: f64 = 255.0;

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

    fn relabel(&self, nodes: Option<&WindowNodes>, side: usize, message: u8) -> u8 {
        nodes.map_or(message, |nodes| {
            message & SIGN | nodes.labels[side][usize::from(message & !SIGN)]
        })
    }

    fn cost(&self, list: &List, leaf: &Leaf, message: u8, bit: u8) -> f64 {
        let label = leaf.labels[usize::from(message & !SIGN)];
        list.increments[usize::from(label)][usize::from(bit != self.decide(message))].into()
    }
}
