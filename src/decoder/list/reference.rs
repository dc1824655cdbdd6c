//! List decoding, one frame at a time. A path that splits is copied.

use std::rc::Rc;

use itertools::{Itertools, iproduct};

use super::ListDesign;
use super::tables::List;
use crate::channel::Role;
use crate::code::Span;
use crate::decoder::shared::polar::reference::{Arithmetic, Quantized, checked};
use crate::decoder::shared::polar::{Leaf, LeafKind, TreeTables, leaf_at};
use crate::engine::{Decoded, Frame, FrameDecoder, FrameOptions, float};
use crate::quantize::{FloatRule, Method, SIGN};

pub(super) struct Reference<'a> {
    design: &'a ListDesign,
    method: Method,
}

impl<'a> Reference<'a> {
    pub(super) fn new(design: &'a ListDesign, method: Method) -> Self {
        Self { design, method }
    }
}

impl FrameDecoder for Reference<'_> {
    fn decode(&self, frame: &Frame, _: FrameOptions) -> Decoded {
        let ListDesign { tree: design, list } = self.design;
        match (frame, self.method, self.method.widths()) {
            (Frame::Llrs(llrs), Method::Float { rule }, _) => {
                ListDecoder { design, list, arithmetic: &rule }.decode(llrs)
            }
            (Frame::Messages(messages), _, Some(widths)) => {
                let arithmetic = &Quantized { max_magnitude: widths.max_magnitude() };
                ListDecoder { design, list, arithmetic }.decode(messages)
            }
            _ => unreachable!("a frame is made for its design"),
        }
    }
}

trait PathMetric: Arithmetic {
    /// Path metrics saturate here.
    const WORST_METRIC: f64;

    /// Returns what deciding on `bit` adds to a path's metric.
    fn cost(&self, list: &List, leaf: &Leaf, message: Self::Message, bit: u8) -> f64;
}

impl PathMetric for FloatRule {
    const WORST_METRIC: f64 = f64::INFINITY;

    fn cost(&self, _: &List, _: &Leaf, llr: f64, bit: u8) -> f64 {
        float::cost_of_agreeing(*self, llr) + if bit == self.decide(llr) { 0.0 } else { llr.abs() }
    }
}

impl PathMetric for Quantized {
    const WORST_METRIC: f64 = 255.0;

    fn cost(&self, list: &List, leaf: &Leaf, message: u8, bit: u8) -> f64 {
        let label = leaf.labels[usize::from(message & !SIGN)];
        list.increments[usize::from(label)][usize::from(bit != self.decide(message))].into()
    }
}

struct ListDecoder<'a, A> {
    design: &'a TreeTables,
    list: &'a List,
    arithmetic: &'a A,
}

#[derive(Clone)]
struct Path<M> {
    metric: f64,
    /// The messages of each span down to the one being decoded. The first are the buffer's.
    stack: Vec<Rc<[M]>>,
    /// Each finished span's codeword, in its place.
    bits: Vec<u8>,
}

impl<M> Path<M> {
    fn messages(&self) -> Rc<[M]> {
        self.stack[self.stack.len() - 1].clone()
    }
}

impl<A: PathMetric> ListDecoder<'_, A> {
    fn decode(&self, channel: &[A::Message]) -> Decoded {
        let (code, length) = (&self.design.code, self.design.code.layout().length);
        // Until there are enough paths, copies of the first fill the list, at the worst metric.
        let (stack, bits) = (vec![channel[..length].into()], vec![0; code.n]);
        let copy = Path { metric: A::WORST_METRIC, stack, bits };
        let mut paths = vec![copy; self.list.size];
        paths[0].metric = 0.0;
        for (window, next) in channel.chunks(length).skip(1).enumerate() {
            let root = Span { offset: window * length, length };
            let join = |buffer: &[_], codeword: Option<&[u8]>| {
                self.arithmetic.join(self.design, window, [buffer, next], codeword).into()
            };
            paths.iter_mut().for_each(|path| path.stack.push(join(&path.stack[0], None)));
            self.decode_span(root, &mut paths);
            for path in &mut paths {
                path.stack = vec![join(&path.stack[0], Some(&path.bits[root.range()]))];
            }
        }
        self.decode_span(Span { offset: code.n - length, length }, &mut paths);

        paths.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        let results = paths.into_iter().map(|path| checked(code, path.bits));
        results.find_or_first(|result| result.checks_hold).expect("there is a path")
    }

    fn decode_span(&self, span: Span, paths: &mut Vec<Path<A::Message>>) {
        if let Some(leaf) = leaf_at(&self.list.leaves, span) {
            return self.decode_leaf(leaf, paths);
        }
        for half in span.halves() {
            let node = self.design.node(half);
            for path in paths.iter_mut() {
                let parent = path.messages();
                let (a, b) = parent.split_at(half.length);
                let message = |i: usize| match half.role() {
                    Role::Check => self.arithmetic.f(node, a[i], b[i]),
                    Role::Variable => {
                        self.arithmetic.g(node, a[i], b[i], path.bits[span.offset + i])
                    }
                };
                let messages = (0..half.length).map(message).collect();
                path.stack.push(messages);
            }
            self.decode_span(half, paths);
            paths.iter_mut().for_each(|path| drop(path.stack.pop()));
        }
        for path in paths {
            let (first, second) = path.bits[span.range()].split_at_mut(span.length / 2);
            first.iter_mut().zip(second).for_each(|(a, b)| *a ^= *b);
        }
    }

    fn decode_leaf(&self, leaf: &Leaf, paths: &mut Vec<Path<A::Message>>) {
        if matches!(leaf.kind, LeafKind::Rate1 | LeafKind::Rate1WithSplits) {
            for path in paths.iter_mut() {
                for (position, &message) in leaf.span().range().zip(&*path.messages()) {
                    path.bits[position] = self.arithmetic.decide(message);
                }
            }
        }
        match leaf.kind {
            LeafKind::Rate0 | LeafKind::Rate1 => {}
            LeafKind::Rate0WithMetrics => {
                *paths = self.candidates(leaf, 0..leaf.length, &[0], paths)
            }
            LeafKind::Repetition => self.split(leaf, 0..leaf.length, paths),
            LeafKind::Rate1WithSplits => {
                (0..leaf.length).for_each(|i| self.split(leaf, i..i + 1, paths))
            }
        }
    }

    /// Keeps the best candidates. The sort is stable, which settles ties.
    fn split(&self, leaf: &Leaf, lanes: std::ops::Range<usize>, paths: &mut Vec<Path<A::Message>>) {
        *paths = self.candidates(leaf, lanes, &[0, 1], paths);
        paths.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        paths.truncate(self.list.size);
    }

    /// Copies every path once for each of `flips`, which it adds to the leaf's bits in `lanes`.
    fn candidates(
        &self,
        leaf: &Leaf,
        lanes: std::ops::Range<usize>,
        flips: &[u8],
        paths: &[Path<A::Message>],
    ) -> Vec<Path<A::Message>> {
        let least = paths.iter().map(|path| path.metric).fold(f64::INFINITY, f64::min);
        let candidate = |(flip, path): (&u8, &Path<A::Message>)| {
            let (mut path, messages, mut cost) = (path.clone(), path.messages(), 0.0);
            for lane in lanes.clone() {
                let bit = &mut path.bits[leaf.offset + lane];
                *bit ^= flip;
                cost += self.arithmetic.cost(self.list, leaf, messages[lane], *bit);
            }
            Path { metric: (path.metric - least + cost).min(A::WORST_METRIC), ..path }
        };
        iproduct!(flips, paths).map(candidate).collect()
    }
}
