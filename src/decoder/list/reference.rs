//! List decoding, one frame at a time. A path that splits is copied.

use std::rc::Rc;

use itertools::{Itertools, iproduct};

use super::ListDesign;
use super::tables::List;
use crate::channel::Role;
use crate::code::Span;
use crate::decoder::shared::polar::reference::{Arithmetic, Quantized, checked};
use crate::decoder::shared::polar::{Leaf, LeafKind, TreeTables, leaf_at, weakest_first};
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
    /// Returns the value at which path metrics saturate.
    fn worst_metric(list: &List) -> f64;
    fn magnitude(message: Self::Message) -> f64;
    /// Returns what deciding on `bit` adds to a path's metric.
    fn cost(&self, list: &List, leaf: &Leaf, message: Self::Message, bit: u8) -> f64;
}

impl PathMetric for FloatRule {
    fn worst_metric(_: &List) -> f64 {
        f64::INFINITY
    }

    fn magnitude(llr: f64) -> f64 {
        llr.abs()
    }

    fn cost(&self, _: &List, _: &Leaf, llr: f64, bit: u8) -> f64 {
        float::cost_of_agreeing(*self, llr) + if bit == self.decide(llr) { 0.0 } else { llr.abs() }
    }
}

impl PathMetric for Quantized {
    fn worst_metric(list: &List) -> f64 {
        list.worst_metric().into()
    }

    fn magnitude(message: u8) -> f64 {
        (message & !SIGN).into()
    }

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
        let copy = Path { metric: A::worst_metric(self.list), stack, bits };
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
        use LeafKind::*;

        for path in paths.iter_mut() {
            let (messages, arithmetic) = (path.messages(), self.arithmetic);
            let bit = |&message| match leaf.kind {
                Rate0 | Rate0WithMetrics | Repetition => 0,
                SummedRepetition => arithmetic.decide_sum(self.design, &messages),
                Rate1 | Rate1WithSplits | FastRate1 | FastSpc => arithmetic.decide(message),
            };
            path.bits.splice(leaf.span().range(), messages.iter().map(bit));
        }
        let all = || (0..leaf.length).collect_vec();
        match leaf.kind {
            Rate0 | Rate1 | SummedRepetition => {}
            Rate0WithMetrics => self.update(paths, 1, |path, _| self.cost(leaf, path, &all())),
            Repetition => self.update(paths, 2, |path, flips| {
                Self::flip(leaf, path, &all(), flips);
                self.cost(leaf, path, &all())
            }),
            Rate1WithSplits => (0..leaf.length).for_each(|lane| {
                self.update(paths, 2, |path, flips| {
                    Self::flip(leaf, path, &[lane], flips);
                    self.cost(leaf, path, &[lane])
                })
            }),
            FastRate1 | FastSpc => self.decode_fast_leaf(leaf, paths),
        }
    }

    fn decode_fast_leaf(&self, leaf: &Leaf, paths: &mut Vec<Path<A::Message>>) {
        let weakest = |path: &Path<A::Message>| {
            let magnitude = |&lane: &usize| A::magnitude(path.messages()[lane]);
            let lanes = weakest_first(leaf.length);
            lanes.sorted_by(|a, b| magnitude(a).total_cmp(&magnitude(b))).collect_vec()
        };
        let cost_of_flipping = |path: &mut Path<A::Message>, lanes: &[usize], flips: bool| {
            let before = self.cost(leaf, path, lanes);
            Self::flip(leaf, path, lanes, flips);
            self.cost(leaf, path, lanes) - before
        };
        let is_spc = leaf.kind == LeafKind::FastSpc;
        if is_spc {
            self.update(paths, 1, |path, _| {
                let is_odd = path.bits[leaf.span().range()].iter().sum::<u8>() % 2 == 1;
                cost_of_flipping(path, &weakest(path)[..1], is_odd)
            });
        }
        for rank in usize::from(is_spc)..leaf.weakest_bits() {
            self.update(paths, 2, |path, flips| {
                // The weakest bit of an SPC node changes with any other, so the parity stays even.
                let lanes = [rank, 0].map(|rank| weakest(path)[rank]);
                cost_of_flipping(path, &lanes[..1 + usize::from(is_spc)], flips)
            });
        }
    }

    fn flip(leaf: &Leaf, path: &mut Path<A::Message>, lanes: &[usize], flips: bool) {
        lanes.iter().for_each(|lane| path.bits[leaf.offset + lane] ^= u8::from(flips));
    }

    /// Returns what the path's bits in these `lanes` of the leaf cost.
    fn cost(&self, leaf: &Leaf, path: &Path<A::Message>, lanes: &[usize]) -> f64 {
        let cost = |&lane: &usize| {
            let (message, bit) = (path.messages()[lane], path.bits[leaf.offset + lane]);
            self.arithmetic.cost(self.list, leaf, message, bit)
        };
        lanes.iter().map(cost).sum()
    }

    /// Makes `count` candidates of every path. `change` makes a copy into the plain candidate or
    /// the flipped one, and returns its cost. Of two, the best survive, in a stable sort.
    fn update(
        &self,
        paths: &mut Vec<Path<A::Message>>,
        count: usize,
        change: impl Fn(&mut Path<A::Message>, bool) -> f64,
    ) {
        let least = paths.iter().map(|path| path.metric).fold(f64::INFINITY, f64::min);
        let candidate = |(side, path): (usize, &Path<A::Message>)| {
            let mut path = path.clone();
            let cost = change(&mut path, side == 1);
            Path { metric: (path.metric - least + cost).min(A::worst_metric(self.list)), ..path }
        };
        *paths = iproduct!(0..count, paths.iter()).map(candidate).collect();
        if count > 1 {
            paths.sort_by(|a, b| a.metric.total_cmp(&b.metric));
            paths.truncate(self.list.size);
        }
    }
}
