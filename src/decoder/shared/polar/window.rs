//! The nodes between a sliding-window decoder's buffer and each new window.
//!
//! The two have different alphabets. Each is relabelled into their union, which loses nothing, and
//! any kind of node then works on that.

use serde::{Deserialize, Serialize};

use super::best_node;
use crate::channel::{Channel, Role};
use crate::code::polar::construction::Layout;
use crate::quantize::{Method, Node, identity};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WindowNodes {
    /// The labels of the buffer's magnitudes, and of the new window's. The first window is the
    /// first buffer.
    pub labels: [Vec<u8>; 2],
    /// The f, which gives the messages of the buffer's last window.
    pub check: Node,
    /// The g, which gives the next buffer.
    pub variable: Node,
}

impl WindowNodes {
    pub(crate) fn node(&self, role: Role) -> &Node {
        if role == Role::Check { &self.check } else { &self.variable }
    }

    /// Returns the number of magnitudes that the nodes take.
    pub(crate) fn inputs(&self) -> usize {
        self.labels.iter().flatten().max().map_or(0, |&label| usize::from(label) + 1)
    }
}

/// Designs a pair of nodes for each window but the last.
pub(super) fn design(channel: &Channel, layout: Layout, method: Method) -> Vec<WindowNodes> {
    let mut windows = Vec::new();
    layout.roots(channel.clone(), |_, buffer| {
        let sides = [buffer, channel];
        let labels = match method {
            Method::Ib { .. } => Channel::interleave(sides),
            // Min-sum has one scale throughout.
            _ => sides.map(|side| identity(side.magnitudes())),
        };
        let inputs = Channel::joined(sides, &labels);
        let [check, variable] =
            [Role::Check, Role::Variable].map(|role| best_node(&inputs, role, method));
        windows.push(WindowNodes { labels, check: check.0, variable: variable.0 });
        [check.1, variable.1]
    });
    windows
}

/// Returns the density that each window's tree receives.
pub(crate) fn roots(windows: &[WindowNodes], channel: &Channel, magnitudes: usize) -> Vec<Channel> {
    Layout { windows: windows.len() + 1, length: 1 }.roots(channel.clone(), |window, buffer| {
        let nodes = &windows[window];
        let inputs = Channel::joined([buffer, channel], &nodes.labels);
        [Role::Check, Role::Variable].map(|role| nodes.node(role).evolve(role, &inputs, magnitudes))
    })
}
