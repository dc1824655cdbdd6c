//! Successive cancellation, one frame at a time, as the textbook has it.

use super::ScDesign;
use crate::code::Span;
use crate::decoder::shared::polar::reference::{Arithmetic, Quantized, checked};
use crate::decoder::shared::polar::{LeafKind, PrunedTree, TreeTables};
use crate::engine::{Decoded, Frame, FrameDecoder, FrameOptions};
use crate::quantize::Method;

pub(super) struct Reference<'a> {
    design: &'a TreeTables,
    pruned: PrunedTree<'a>,
    method: Method,
}

impl FrameDecoder for Reference<'_> {
    fn decode(&self, frame: &Frame, _: FrameOptions) -> Decoded {
        match (frame, self.method, self.method.widths()) {
            (Frame::Llrs(llrs), Method::Float { rule }, _) => self.decode_with(&rule, llrs),
            (Frame::Messages(messages), _, Some(widths)) => {
                self.decode_with(&Quantized { max_magnitude: widths.max_magnitude() }, messages)
            }
            _ => unreachable!("a frame is made for its design"),
        }
    }
}

impl<'a> Reference<'a> {
    pub(super) fn new(sc: &'a ScDesign, method: Method) -> Self {
        Self { design: &sc.tree, pruned: sc.pruned(), method }
    }

    fn decode_with<A: Arithmetic>(&self, arithmetic: &A, channel: &[A::Message]) -> Decoded {
        let (design, tree) = (self.design, &self.pruned.tree);
        let (mut buffer, mut codewords) = (channel[tree.root().range()].to_vec(), Vec::new());
        for (window, root) in tree.roots().enumerate() {
            let Some(next) = channel.chunks(root.length).nth(window + 1) else {
                codewords.extend(self.codeword(arithmetic, root, &buffer));
                break;
            };
            let messages = arithmetic.join(design, window, [&buffer, next], None);
            let codeword = self.codeword(arithmetic, root, &messages);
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
        match (self.pruned.leaf(span), messages) {
            (Some(LeafKind::Rate0), _) => return vec![0; span.length],
            (Some(LeafKind::SummedRepetition), _) => {
                return vec![arithmetic.decide_sum(self.design, messages); span.length];
            }
            (_, &[message]) => return vec![arithmetic.decide(message)],
            _ => {}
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
