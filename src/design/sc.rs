//! The nodes of a successive-cancellation decoder.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{List, WindowNodes, window};
use crate::code::{PolarCode, Site, Span};
use crate::quantize::{Channel, Node};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ScDesign {
    pub code: PolarCode,
    /// For each window but the last. None for floating point.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub windows: Vec<WindowNodes>,
    /// For each of the outline's `spans_with_nodes`. None for floating point.
    pub nodes: Vec<PlacedNode>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub list: Option<List>,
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

impl ScDesign {
    /// `None` where only the span's signs matter.
    pub(crate) fn node(&self, span: Span) -> Option<&Node> {
        let order = |placed: &PlacedNode| placed.span().decoding_order();
        let found = self.nodes.binary_search_by_key(&span.decoding_order(), order);
        found.ok().map(|index| &self.nodes[index].node)
    }

    pub(crate) fn all_nodes(&self) -> impl Iterator<Item = &Node> {
        let windows = self.windows.iter().flat_map(|nodes| [&nodes.check, &nodes.variable]);
        windows.chain(self.nodes.iter().map(|placed| &placed.node))
    }

    /// Of all its `uniform` nodes.
    pub(crate) fn shift(&self) -> Option<u32> {
        self.all_nodes().find_map(Node::shift)
    }

    pub(crate) fn node_at(&self, site: Site) -> Option<&Node> {
        match site {
            Site::Span(span) => self.node(span),
            Site::Window(window, role) => self.windows.get(window).map(|nodes| nodes.node(role)),
        }
    }

    /// The density of the messages at each root, and at each span with a node.
    pub(crate) fn densities(&self, channel: &Channel, magnitudes: usize) -> HashMap<Span, Channel> {
        let mut densities: HashMap<_, _> = self
            .code
            .tree()
            .roots()
            .zip(window::roots(&self.windows, channel, magnitudes))
            .collect();
        for placed in &self.nodes {
            let span = placed.span();
            let output = placed.node.evolve(span.role(), &densities[&span.parent()], magnitudes);
            densities.insert(span, output);
        }
        densities
    }
}
