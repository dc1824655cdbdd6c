//! Two-input nodes on a block of frames at once. A schedule is written once, over `Kernel`.

use std::marker::PhantomData;

use itertools::Itertools;

use super::{Reals, float};
use crate::channel::{Pair, Role};
use crate::quantize::{FloatRule, Node, SIGN};
use crate::simd::{BLOCK_FRAMES, Bytes, Lanes, Table, WideLanes};

pub(crate) trait Kernel {
    /// One message of each frame.
    type Messages: Copy;

    fn check(&self, rule: &Rule, a: &Self::Messages, b: &Self::Messages) -> Self::Messages;
    /// Each bit of `flips` inverts the sign of one frame's `a`.
    fn variable(
        &self,
        rule: &Rule,
        a: &Self::Messages,
        b: &Self::Messages,
        flips: u64,
    ) -> Self::Messages;
    fn decide(&self, messages: &Self::Messages) -> u64;
    /// Decides by the sum of the messages' `values`, and by the last message where that is zero.
    fn decide_sum(&self, _values: &Table, _messages: &[Self::Messages]) -> u64 {
        unreachable!("floating point requantizes nothing, so its g nodes are that sum")
    }
    /// Replaces each magnitude with its label.
    fn relabel(&self, labels: &Table, messages: &Self::Messages) -> Self::Messages;
}

impl Kernel for FloatRule {
    type Messages = Reals;

    #[inline(always)]
    fn check(&self, _: &Rule, a: &Reals, b: &Reals) -> Reals {
        let mut output = [0.0; BLOCK_FRAMES];
        // Naming the rule in each arm lets each become vector code.
        match self {
            Self::Min => {
                for i in 0..BLOCK_FRAMES {
                    output[i] = float::check(Self::Min, a[i], b[i]);
                }
            }
            Self::Exact => {
                for i in 0..BLOCK_FRAMES {
                    output[i] = float::check(Self::Exact, a[i], b[i]);
                }
            }
        }
        output
    }

    #[inline(always)]
    fn relabel(&self, _: &Table, llrs: &Reals) -> Reals {
        *llrs
    }

    #[inline(always)]
    fn variable(&self, _: &Rule, a: &Reals, b: &Reals, flips: u64) -> Reals {
        std::array::from_fn(|i| b[i] + f64::from_bits(a[i].to_bits() ^ flips >> i << 63))
    }

    #[inline(always)]
    fn decide(&self, llrs: &Reals) -> u64 {
        llrs.iter().enumerate().fold(0, |bits, (i, llr)| bits | llr.to_bits() >> 63 << i)
    }
}

/// A node in the form that byte shuffles evaluate fastest.
pub(crate) enum Rule {
    /// Takes the smaller magnitude.
    Smaller,
    /// Takes the smaller magnitude, and narrows it by a table.
    Relabel(Box<Table>),
    /// Translates, adds and shifts.
    Add { values: Option<Box<Table>>, shift: u32, max_magnitude: u8 },
    /// Looks the output up in a triangular table, which serves any node.
    Paged(Pages),
    /// The same for a variable node whose outputs fit four bits. An entry has the output for signs
    /// that agree in its low half and the other in its high half, which halves the shuffles.
    Packed(Pages),
}

/// A table of two magnitudes, with as many rows to a page as one lookup can reach.
pub(crate) struct Pages {
    row_starts: Box<Table>,
    /// Each page, with the number of its first row.
    pages: Vec<(u8, Table)>,
}

impl Pages {
    pub(crate) fn new(rows: &[Vec<u8>]) -> Self {
        let (mut row_starts, mut pages) = (Vec::new(), vec![(0, Vec::new())]);
        for (row, number) in rows.iter().zip(0..) {
            if pages[pages.len() - 1].1.len() + row.len() > Table::CAPACITY {
                pages.push((number, Vec::new()));
            }
            let entries = &mut pages.last_mut().expect("there is a page").1;
            row_starts.push(entries.len() as u8);
            entries.extend(row);
        }
        let pages = pages.into_iter().map(|(first_row, entries)| (first_row, Table::new(&entries)));
        Self { row_starts: Box::new(Table::new(&row_starts)), pages: pages.collect() }
    }

    /// Looks up an entry. With `differ`, each column has two, and its top bits choose the second.
    #[inline(always)]
    pub(crate) fn lookup<L: Lanes>(&self, row: L, column: L, differ: Option<L>) -> L {
        let column = match differ {
            Some(differ) => column.add(column).add(differ.shift_right(7)),
            None => column,
        };
        let index = row.lookup(&self.row_starts).add(column);
        let mut result = index.lookup(&self.pages[0].1);
        for (first_row, table) in &self.pages[1..] {
            result = L::splat(*first_row).greater(row).select(result, index.lookup(table));
        }
        result
    }
}

impl Rule {
    /// Converts a node with `inputs` input magnitudes. Without a node, only the signs come out
    /// right.
    pub(crate) fn new(node: Option<&Node>, role: Role, inputs: usize, max_magnitude: u8) -> Self {
        match node {
            None | Some(Node::Min) => Self::Smaller,
            Some(Node::NarrowingMin { labels }) => Self::Relabel(Box::new(Table::new(labels))),
            Some(Node::Sum) => Self::Add { values: None, shift: 0, max_magnitude },
            Some(&Node::NarrowingSum { largest }) => {
                Self::new(Some(&Node::Sum), role, inputs, largest)
            }
            Some(Node::Uniform { values, shift })
                if role == Role::Variable
                    && *shift < 8
                    && values.iter().all(|&value| value < 128) =>
            {
                let values: Vec<u8> = values.iter().map(|&value| value as u8).collect();
                Self::Add {
                    values: Some(Box::new(Table::new(&values))),
                    shift: *shift,
                    max_magnitude,
                }
            }
            Some(node) => Self::paged(node, role, inputs, max_magnitude),
        }
    }

    fn paged(node: &Node, role: Role, inputs: usize, max_magnitude: u8) -> Self {
        let pairs: Vec<Pair> = Pair::all(role, inputs).collect();
        let row = |row: &[Pair]| {
            row.iter().map(|&pair| node.magnitude(role, pair, max_magnitude)).collect_vec()
        };
        let rows = pairs.chunk_by(|a, b| a.larger == b.larger).map(row).collect_vec();
        if role == Role::Check || max_magnitude > 0xf {
            return Self::Paged(Pages::new(&rows));
        }
        let packed = |row: &Vec<u8>| row.iter().tuples().map(|(a, b)| a | b << 4).collect();
        Self::Packed(Pages::new(&rows.iter().map(packed).collect_vec()))
    }

    /// Returns the output's magnitude. At a variable node, `differ` marks inputs whose signs
    /// differ.
    #[inline(always)]
    fn magnitude<L: Lanes>(&self, larger: L, smaller: L, differ: Option<L>) -> L {
        match self {
            Self::Smaller => smaller,
            Self::Relabel(labels) => smaller.lookup(labels),
            Self::Add { values, shift, max_magnitude } => {
                let (a, b) = match values {
                    Some(values) => (larger.lookup(values), smaller.lookup(values)),
                    None => (larger, smaller),
                };
                let sum = differ.unwrap_or(L::splat(0)).select(a.sub(b), a.add(b));
                sum.shift_right(*shift).min(L::splat(*max_magnitude))
            }
            Self::Paged(pages) => pages.lookup(larger, smaller, differ),
            Self::Packed(pages) => {
                let both = pages.lookup(larger, smaller, None);
                differ.unwrap_or(L::splat(0)).select(both.shift_right(4), both.and(L::splat(0xf)))
            }
        }
    }
}

/// Quantized nodes on the vector type `L`.
pub(crate) struct Quantized<L>(pub PhantomData<L>);

impl<L: Lanes> Kernel for Quantized<L> {
    type Messages = Bytes;

    #[inline(always)]
    fn check(&self, rule: &Rule, a: &Bytes, b: &Bytes) -> Bytes {
        let (a, b) = (L::load(a), L::load(b));
        let (size_a, size_b) = (a.and(L::splat(!SIGN)), b.and(L::splat(!SIGN)));
        let magnitude = rule.magnitude(size_a.max(size_b), size_a.min(size_b), None);
        a.xor(b).and(L::splat(SIGN)).xor(magnitude).store()
    }

    #[inline(always)]
    fn variable(&self, rule: &Rule, a: &Bytes, b: &Bytes, flips: u64) -> Bytes {
        let (a, b) = (L::load(a).xor(L::from_top_bits(flips)), L::load(b));
        let (size_a, size_b) = (a.and(L::splat(!SIGN)), b.and(L::splat(!SIGN)));
        let magnitude = rule.magnitude(size_a.max(size_b), size_a.min(size_b), Some(a.xor(b)));
        size_a.greater(size_b).select(a, b).and(L::splat(SIGN)).xor(magnitude).store()
    }

    #[inline(always)]
    fn decide(&self, messages: &Bytes) -> u64 {
        L::load(messages).top_bits()
    }

    #[inline(always)]
    fn decide_sum(&self, values: &Table, messages: &[Bytes]) -> u64 {
        let zero = L::splat(0);
        let widened = |signed: L| L::Wide::join(signed, zero.greater(signed));
        // Starting from -1 where the last message is negative settles the tie.
        let mut sum = widened(zero.greater(L::load(&messages[messages.len() - 1])));
        for messages in messages {
            let messages = L::load(messages);
            let value = messages.and(L::splat(!SIGN)).lookup(values);
            sum = sum.add(widened(messages.select(value.negated(), value)));
        }
        sum.clipped().top_bits()
    }

    #[inline(always)]
    fn relabel(&self, labels: &Table, messages: &Bytes) -> Bytes {
        let messages = L::load(messages);
        messages.and(L::splat(!SIGN)).lookup(labels).xor(messages.and(L::splat(SIGN))).store()
    }
}
