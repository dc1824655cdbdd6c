//! What both architectures of belief propagation share: the nodes, and the checks on a frame.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::json;

use crate::code::{PolarCode, Span, Subtree, Tree};
use crate::decoder::bp::BpDesign;
use crate::decoder::bp::tables::BpNodes;
use crate::decoder::shared::Context;
use crate::hdl::{Layout, Table, byte_list, kind_name, llr_lines, node_module, powers_of_x};
use crate::support::render;

/// Generates the modules `magnitudes`, `bp_node` and `bp_relabel`.
pub(super) fn modules(context: &Context, bp: &BpDesign) -> Vec<(&'static str, String)> {
    let BpNodes::Shared(nodes) = &bp.nodes else { unreachable!("only shared tables make a core") };
    let widths = context.widths();
    let layout = Layout {
        inputs: widths.magnitudes(),
        outputs: widths.magnitudes(),
        value_bits: context.method.value_bits(),
        unordered: true,
    };
    let both = [(&nodes.check, 1), (&nodes.variable, 0)].map(|(node, check)| {
        let table = layout.table(node);
        json!({"check": check, "kind": kind_name(node), "table_bits": table.bits(), "rows": table})
    });
    let shared =
        json!({"bits": widths.bits, "nodes": both, "meanings": llr_lines("", &nodes.llrs)});
    let is_plain = nodes.channel_labels == [(0..=nodes.max_magnitude()).collect_vec()];
    let phase = |(phase, labels): (usize, &Vec<u8>)| {
        byte_list(&format!("phase {phase}, labels"), labels, widths.channel_magnitudes())
    };
    let labels = Table(match is_plain {
        true => Vec::new(),
        false => nodes.channel_labels.iter().enumerate().rev().flat_map(phase).collect(),
    });
    let relabel = json!({
        "bits": widths.bits,
        "channel_bits": widths.channel_bits,
        "phases": nodes.channel_labels.len(),
        "table_bits": labels.bits(),
        "rows": labels,
    });
    let kinds = BTreeSet::from([&nodes.check, &nodes.variable].map(kind_name));
    vec![
        node_module(context.method, nodes.variable.shift(), &kinds),
        ("bp_node", render(include_str!("templates/bp_node.v.j2"), &shared)),
        ("bp_relabel", render(include_str!("templates/bp_relabel.v.j2"), &relabel)),
    ]
}

/// Returns the parameters that both architectures pass on to `bp_control`.
pub(super) fn control_parameters(bp: &BpDesign) -> [(&'static str, usize); 2] {
    [("ITERATIONS", bp.max_iterations.into()), ("EARLY_STOP", bp.early_stop.into())]
}

/// Returns the kind of subtree that lies below the message at `position` of `level`.
pub(super) fn subtree(tree: &Tree, level: usize, position: usize) -> Subtree {
    tree.subtree(Span { offset: position >> level << level, length: 1 << level })
}

/// Returns the positions of `level` that the blocks of the stage above it work on: every block's
/// first position, and then every block's second. There are `2^span_bits` positions, which are
/// shuffled once for each stage.
pub(super) fn shuffled_positions(span_bits: usize, level: usize) -> impl Iterator<Item = usize> {
    let (blocks, shuffles) = (1 << (span_bits - 1), span_bits - level);
    (0..2).cartesian_product(0..blocks).map(move |(half, block): (usize, usize)| {
        let index = 2 * block + half;
        (index >> shuffles | index << level) % (2 * blocks)
    })
}

/// Returns a mask for each bit of the CRC's remainder, which marks its terms in u or x.
pub(super) fn crc_taps(code: &PolarCode) -> Vec<Vec<bool>> {
    let Some(crc) = code.crc else { return Vec::new() };
    let mut rows = vec![vec![false; code.n]; crc.bits()];
    for (&position, power) in code.information_set.iter().rev().zip(powers_of_x(crc)) {
        rows.iter_mut().zip(0..).for_each(|(row, bit)| row[position] = power >> bit & 1 == 1);
    }
    rows
}
