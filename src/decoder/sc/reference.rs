//! Successive cancellation, one frame at a time, as the textbook has it.

use super::ScDesign;
use crate::code::{Span, Subtree, Tree};
use crate::decoder::shared::polar::TreeTables;
use crate::decoder::shared::polar::reference::{Arithmetic, Quantized, checked};
use crate::engine::{Decoded, Frame, FrameDecoder, FrameOptions};
use crate::quantize::Method;

pub(super) struct Reference<'a> {
    design: &'a TreeTables,
    tree: Tree,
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
    pub(super) fn new(ScDesign { tree: design }: &'a ScDesign, method: Method) -> Self {
        Self { design, tree: design.code.tree(), method }
    }

    fn decode_with<A: Arithmetic>(&self, arithmetic: &A, channel: &[A::Message]) -> Decoded {
        let design = self.design;

        let (mut buffer, mut codewords) = (channel[self.tree.root().range()].to_vec(), Vec::new());
        for (window, root) in self.tree.roots().enumerate() {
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
        if self.tree.subtree(span) == Subtree::Rate0 {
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
