//! A polar code's decoding tree. A sliding-window code has one for each window.

use crate::channel::Role;

/// The bits of u below one vertex of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub offset: usize,
    pub length: usize,
}

impl Span {
    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.length
    }

    pub(crate) fn halves(self) -> [Self; 2] {
        let length = self.length / 2;
        [Self { offset: self.offset, length }, Self { offset: self.offset + length, length }]
    }

    pub(crate) fn parent(self) -> Self {
        Self { offset: self.offset & !self.length, length: 2 * self.length }
    }

    /// Returns the role of the nodes that compute this span's messages from its parent's.
    pub(crate) fn role(self) -> Role {
        if self.offset & self.length == 0 { Role::Check } else { Role::Variable }
    }

    /// Returns a key that sorts spans in the order that a decoder reaches them.
    pub(crate) fn decoding_order(self) -> (usize, std::cmp::Reverse<usize>) {
        (self.offset, std::cmp::Reverse(self.length))
    }
}

/// Where a node works.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Site {
    /// The node computes this span's messages.
    Span(Span),
    /// The node joins the buffer, which ends with this window, and the next window.
    Window(usize, Role),
}

impl Site {
    pub(crate) fn role(self) -> Role {
        match self {
            Self::Span(span) => span.role(),
            Self::Window(_, role) => role,
        }
    }
}

impl std::fmt::Display for Site {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let node = if self.role() == Role::Check { 'f' } else { 'g' };
        match self {
            Self::Span(span) => write!(f, "{node} for u[{}:{}]", span.range().end - 1, span.offset),
            Self::Window(window, _) => write!(f, "{node} of the buffer and window {}", window + 1),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Subtree {
    /// All bits are frozen, so the codeword is zero.
    Rate0,
    /// No bit is frozen, so the codeword is the signs of the messages.
    Rate1,
    Mixed,
}

/// Tells in constant time what lies below any vertex.
pub(crate) struct Tree {
    information_before: Vec<usize>,
    root_length: usize,
}

impl Tree {
    pub(super) fn new(n: usize, root_length: usize, information_set: &[usize]) -> Self {
        let before = |index| information_set.partition_point(|&position| position < index);
        Self { information_before: (0..=n).map(before).collect(), root_length }
    }

    /// Returns the length of the code, over all windows.
    pub(crate) fn n(&self) -> usize {
        self.information_before.len() - 1
    }

    /// Returns the root of the first window's tree.
    pub(crate) fn root(&self) -> Span {
        Span { offset: 0, length: self.root_length }
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = Span> + use<> {
        let length = self.root_length;
        (0..self.n()).step_by(length).map(move |offset| Span { offset, length })
    }

    fn information_bits(&self, span: Span) -> usize {
        self.information_before[span.offset + span.length] - self.information_before[span.offset]
    }

    pub(crate) fn subtree(&self, span: Span) -> Subtree {
        match self.information_bits(span) {
            0 => Subtree::Rate0,
            bits if bits == span.length => Subtree::Rate1,
            _ => Subtree::Mixed,
        }
    }

    /// Returns whether only the first bit is frozen, so that the codewords are those of even
    /// parity.
    pub(crate) fn is_parity_check(&self, span: Span) -> bool {
        self.information_bits(span) == span.length - 1
            && self.information_bits(Span { length: 1, ..span }) == 0
    }

    /// Returns whether only the last bit is not frozen, so that all bits of a codeword are equal.
    pub(crate) fn is_repetition(&self, span: Span) -> bool {
        self.information_bits(span) == 1
            && self.information_bits(Span { length: span.length - 1, ..span }) == 0
    }

    /// Returns whether all bits up to the span's end are frozen.
    pub(crate) fn is_before_information(&self, span: Span) -> bool {
        self.information_before[span.range().end] == 0
    }
}
