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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TreeTables {
    pub code: PolarCode,
    /// The nodes of each window but the last. Floating point has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub windows: Vec<WindowNodes>,
    /// A node for each of `PrunedTree::spans_with_nodes`. Floating point has none.
    pub nodes: Vec<PlacedNode>,
}

/// The node that computes the messages for bits `offset..offset + length` of u.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlacedNode {
    pub offset: usize,
    pub length: usize,
    pub node: Node,
}

impl PlacedNode {
    pub(crate) fn span(&self) -> Span {
        Span { offset: self.offset, length: self.length }
    }
}

impl TreeTables {
    /// Returns the span's node, or `None` where only its signs matter.
    pub(crate) fn node(&self, span: Span) -> Option<&Node> {
        let order = |placed: &PlacedNode| placed.span().decoding_order();
        let found = self.nodes.binary_search_by_key(&span.decoding_order(), order);
        found.ok().map(|index| &self.nodes[index].node)
    }

    /// Returns the number of magnitudes that a node takes, which at a plain root are the channel's.
    pub(super) fn inputs(&self, placed: &PlacedNode, widths: Widths) -> usize {
        let is_first = self.windows.is_empty() && placed.length == self.code.n / 2;
        if is_first { widths.channel_magnitudes() } else { widths.magnitudes() }
    }

    pub(crate) fn all_nodes(&self) -> impl Iterator<Item = &Node> {
        let windows = self.windows.iter().flat_map(|nodes| [&nodes.check, &nodes.variable]);
        windows.chain(self.nodes.iter().map(|placed| &placed.node))
    }

    /// Returns the shift that all `uniform` nodes share.
    pub(crate) fn shift(&self) -> Option<u32> {
        self.all_nodes().find_map(Node::shift)
    }

    pub(crate) fn node_at(&self, site: Site) -> Option<&Node> {
        match site {
            Site::Span(span) => self.node(span),
            Site::Window(window, role) => self.windows.get(window).map(|nodes| nodes.node(role)),
        }
    }

    /// Returns the density of the messages at each root, and at each span with a node.
    pub(crate) fn densities(&self, channel: &Channel, magnitudes: usize) -> HashMap<Span, Channel> {
        let roots = window::roots(&self.windows, channel, magnitudes);
        let mut densities: HashMap<_, _> = self.code.tree().roots().zip(roots).collect();
        for placed in &self.nodes {
            let span = placed.span();
            let output = placed.node.evolve(span.role(), &densities[&span.parent()], magnitudes);
            densities.insert(span, output);
        }
        densities
    }

    pub(crate) fn table_bits(&self, widths: Widths, value_bits: usize) -> usize {
        let nodes = self.all_nodes().map(|node| node.table_bits(widths.bits - 1, value_bits));
        // Min-sum's labels are its magnitudes, and need no table.
        let windows = self.windows.iter().filter(|_| value_bits > 0);
        nodes.chain(windows.map(|nodes| nodes.inputs() * index_bits(nodes.inputs()))).sum()
    }

    /// Checks stored nodes against the pruned tree that they have to serve.
    pub(crate) fn validate(&self, pruned: &PrunedTree, method: Method) -> Validity {
        let widths = method.widths().ok_or("quantization")?;

        let spans = self.nodes.iter().map(|placed| placed.span());
        require(spans.eq(pruned.spans_with_nodes()), "decoder.nodes")?;
        require(self.windows.len() + 1 == self.code.layout().windows, "decoder.windows")?;
        for (index, placed) in self.nodes.iter().enumerate() {
            let is_node =
                placed.node.fits(placed.span().role(), self.inputs(placed, widths), method);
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
