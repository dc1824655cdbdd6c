//! The f and g nodes of a polar code's decoding tree, as `design.json` stores them.

use std::collections::HashMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::PrunedTree;
use super::window::{self, WindowNodes};
use crate::channel::{Channel, Role};
use crate::code::{PolarCode, Site, Span};
use crate::decoder::shared::{Validity, require};
use crate::quantize::{Method, Node, Widths, identity};

/// A tree has either `wired` nodes, or `windows` and `nodes`. Floating point has none of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TreeTables {
    pub code: PolarCode,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wired: Option<WiredNodes>,
    /// The nodes of each window but the last.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub windows: Vec<WindowNodes>,
    /// A node for each of `PrunedTree::spans_with_nodes`.
    pub nodes: Vec<PlacedNode>,
}

/// The one f and the one g that serve a whole tree. Both take the wider of the two kinds of
/// message, so a magnitude means the same at the channel as anywhere else.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WiredNodes {
    pub check: Node,
    pub variable: Node,
    /// What each magnitude adds to a leaf's sum. They never fall.
    pub values: Vec<u8>,
}

/// The node that computes the messages for bits `offset..offset + length` of u.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlacedNode {
    pub offset: usize,
    pub length: usize,
    /// The width of those messages, if it is less than the design's. Only an unrolled core has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bits: Option<usize>,
    pub node: Node,
}

impl WiredNodes {
    /// The largest value, which the fast engine can still negate within a byte.
    pub(crate) const MAX_VALUE: u8 = 127;

    pub(crate) fn node(&self, role: Role) -> &Node {
        if role == Role::Check { &self.check } else { &self.variable }
    }

    fn is_valid(&self, method: Method, widths: Widths) -> bool {
        let is_node = |role| self.node(role).fits(role, widths.widest_magnitudes(), method);
        is_node(Role::Check)
            && is_node(Role::Variable)
            && matches!(self.check, Node::Min | Node::NarrowingMin { .. })
            && matches!(self.variable, Node::Sum | Node::Lut { .. })
            && self.values.len() == widths.magnitudes()
            && self.values.is_sorted()
            && self.values.iter().all(|&value| value <= Self::MAX_VALUE)
    }
}

impl PlacedNode {
    /// Places a node whose messages have the design's width.
    pub(crate) fn new(Span { offset, length }: Span, node: Node) -> Self {
        Self { offset, length, bits: None, node }
    }

    pub(crate) fn span(&self) -> Span {
        Span { offset: self.offset, length: self.length }
    }

    /// Returns the number of magnitudes of the output, where the design has `widest`.
    pub(crate) fn magnitudes(&self, widest: usize) -> usize {
        self.bits.map_or(widest, |bits| 1 << (bits - 1))
    }

    /// Returns the density of the output, where the design has `widest` magnitudes.
    pub(crate) fn evolve(&self, input: &Channel, widest: usize) -> Channel {
        self.node.evolve(self.span().role(), input, self.magnitudes(widest))
    }
}

impl TreeTables {
    /// Makes the tables of floating point, which are empty.
    pub(crate) fn empty(code: PolarCode) -> Self {
        Self { code, wired: None, windows: Vec::new(), nodes: Vec::new() }
    }

    fn placed(&self, span: Span) -> Option<&PlacedNode> {
        let order = |placed: &PlacedNode| placed.span().decoding_order();
        let found = self.nodes.binary_search_by_key(&span.decoding_order(), order);
        found.ok().map(|index| &self.nodes[index])
    }

    /// Returns the span's node. A tree that is not wired has none where only the signs matter.
    pub(crate) fn node(&self, span: Span) -> Option<&Node> {
        self.node_at(Site::Span(span))
    }

    pub(crate) fn node_at(&self, site: Site) -> Option<&Node> {
        match (&self.wired, site) {
            (Some(wired), _) => Some(wired.node(site.role())),
            (None, Site::Span(span)) => self.placed(span).map(|placed| &placed.node),
            (None, Site::Window(window, role)) => {
                self.windows.get(window).map(|nodes| nodes.node(role))
            }
        }
    }

    /// Returns the number of magnitudes that the span's messages have.
    pub(crate) fn magnitudes(&self, span: Span, widths: Widths) -> usize {
        match self.placed(span) {
            Some(placed) => placed.magnitudes(widths.magnitudes()),
            None if span.length == self.code.n => widths.channel_magnitudes(),
            None => widths.magnitudes(),
        }
    }

    /// Returns the number of magnitudes that the node at `site` takes.
    pub(crate) fn inputs(&self, site: Site, widths: Widths) -> usize {
        match site {
            _ if self.wired.is_some() => widths.widest_magnitudes(),
            Site::Span(span) => self.magnitudes(span.parent(), widths),
            Site::Window(window, _) => self.windows.get(window).map_or(1, WindowNodes::inputs),
        }
    }

    fn all_nodes(&self) -> impl Iterator<Item = &Node> {
        let wired = self.wired.iter().flat_map(|nodes| [&nodes.check, &nodes.variable]);
        let windows = self.windows.iter().flat_map(|nodes| [&nodes.check, &nodes.variable]);
        wired.chain(windows).chain(self.nodes.iter().map(|placed| &placed.node))
    }

    /// Returns the shift that all `uniform` nodes share.
    pub(crate) fn shift(&self) -> Option<u32> {
        self.all_nodes().find_map(Node::shift)
    }

    /// Returns whether any node is narrower than the design's messages.
    pub(crate) fn is_narrowed(&self) -> bool {
        self.nodes.iter().any(|placed| placed.bits.is_some())
    }

    /// Returns the value of the key `tables` that asks for these.
    pub(crate) fn choice(&self) -> &'static str {
        if self.wired.is_some() { "wired" } else { "per-node" }
    }

    pub(crate) fn oldest_format(&self) -> u32 {
        if self.wired.is_some() || self.is_narrowed() { 2 } else { 1 }
    }

    /// Returns the density that each window's tree receives.
    pub(crate) fn roots(&self, channel: &Channel, magnitudes: usize) -> Vec<Channel> {
        let Some(wired) = &self.wired else {
            return window::roots(&self.windows, channel, magnitudes);
        };
        self.code.layout().roots(channel.clone(), |_, buffer| {
            let labels = [buffer, channel].map(|side| identity(side.magnitudes()));
            let inputs = Channel::joined([buffer, channel], &labels);
            [Role::Check, Role::Variable]
                .map(|role| wired.node(role).evolve(role, &inputs, magnitudes))
        })
    }

    /// Returns the density of the messages at each root, and at each span whose magnitudes matter.
    pub(crate) fn densities(
        &self,
        pruned: &PrunedTree,
        channel: &Channel,
        widths: Widths,
    ) -> HashMap<Span, Channel> {
        let roots = self.roots(channel, widths.magnitudes());
        let mut densities: HashMap<_, _> = pruned.tree.roots().zip(roots).collect();
        for span in pruned.spans_with_nodes() {
            let (node, input) = (self.node(span).expect("it has one"), &densities[&span.parent()]);
            densities.insert(span, node.evolve(span.role(), input, self.magnitudes(span, widths)));
        }
        densities
    }

    pub(crate) fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        let narrowed = self.nodes.iter().filter_map(|placed| {
            Some(placed.node.table_bits(widths.bits - placed.bits?, value_bits))
        });
        let nodes = self.all_nodes().map(|node| node.table_bits(widths.bits - 1, value_bits));
        // Min-sum's labels are its magnitudes, and need no table.
        let windows = self.windows.iter().filter(|_| value_bits > 0);
        let labels = windows.map(|nodes| nodes.inputs() * index_bits(nodes.inputs()));
        let values = self.wired.iter().map(|wired| wired.values.len() * value_bits);
        nodes.chain(labels).chain(values).sum::<usize>() - narrowed.sum::<usize>()
    }

    /// Checks stored nodes against the pruned tree that they have to serve.
    pub(crate) fn validate(&self, pruned: &PrunedTree, method: Method) -> Validity {
        let widths = method.widths().ok_or("quantization")?;
        if let Some(wired) = &self.wired {
            require(self.nodes.is_empty() && self.windows.is_empty(), "decoder.nodes")?;
            return require(wired.is_valid(method, widths), "decoder.wired");
        }
        let spans = self.nodes.iter().map(|placed| placed.span());
        require(spans.eq(pruned.spans_with_nodes()), "decoder.nodes")?;
        require(self.windows.len() + 1 == self.code.layout().windows, "decoder.windows")?;
        for (index, placed) in self.nodes.iter().enumerate() {
            let (span, bits) = (placed.span(), placed.bits.unwrap_or(widths.bits));
            let inputs = self.inputs(Site::Span(span), widths);
            let is_node = (2..=widths.bits).contains(&bits)
                && placed.node.fits_narrowed(span.role(), inputs, method, bits);
            require(is_node, &format!("decoder.nodes[{index}]"))?;
        }
        for (index, nodes) in self.windows.iter().enumerate() {
            let buffer = if index == 0 { widths.channel_magnitudes() } else { widths.magnitudes() };
            let is_node = |role| nodes.node(role).fits(role, nodes.inputs(), method);
            let are_labels = has_valid_labels(nodes, [buffer, widths.channel_magnitudes()], method);
            let are_nodes = is_node(Role::Check) && is_node(Role::Variable);
            require(are_nodes && are_labels, &format!("decoder.windows[{index}]"))?;
        }
        // Folded units have one shift, wired in.
        require(self.all_nodes().filter_map(Node::shift).all_equal(), "shift")
    }
}

/// Returns the width of an index into `count` items.
pub(crate) fn index_bits(count: usize) -> usize {
    count.next_power_of_two().ilog2() as usize
}

fn has_valid_labels(nodes: &WindowNodes, magnitudes: [usize; 2], method: Method) -> bool {
    let is_plain = |labels: &Vec<u8>| *labels == identity(labels.len());
    nodes.labels.each_ref().map(Vec::len) == magnitudes
        && nodes.inputs() <= magnitudes.iter().sum()
        && (matches!(method, Method::Ib { .. }) || nodes.labels.iter().all(is_plain))
}
