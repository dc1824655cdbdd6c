//! Checks, in a stored design, all that later stages rely on.

use itertools::Itertools;

use super::list::LARGEST_INCREMENT;
use super::{
    BpDesign, BpNodes, Code, Decoder, Design, FloodingDesign, LayeredDesign, Leaf, LeafKind, List,
    ScDesign, SharedNodes, WindowNodes, punctured,
};
use crate::code::{PolarCode, Subtree};
use crate::config::{
    Construction, DESIGN_EBN0_DB, Hardware, Input, MAX_ALIGNED_LABELS, MAX_LEAF_LENGTH,
    MAX_POLAR_LENGTH, Method, NodeKind, NodeSettings, Widths, check_name,
};
use crate::quantize::many::VariableNode;
use crate::quantize::{Node, Role};

/// The error names the field at fault.
fn require(holds: bool, field: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(field.to_owned()) }
}

pub(super) fn validate(design: &Design) -> Result<(), String> {
    require(check_name(&design.name).is_ok(), "name")?;
    require(DESIGN_EBN0_DB.contains(&design.design_ebn0_db), "design_ebn0_db")?;
    require(is_valid_method(design.quantization), "quantization")?;
    let hardware = &design.hardware;
    require(hardware.input.fraction_bits <= Input::MAX_FRACTION_BITS, "hardware.input")?;
    require(Hardware::CLOCK_MHZ.contains(&hardware.clock_mhz), "hardware.clock_mhz")?;
    let is_code = match design.code() {
        Code::Polar(code) => is_valid_code(code),
        Code::Ldpc(code) => code.is_valid(),
    };
    require(is_code, "decoder.code")?;
    if let Decoder::Layered(layered) = &design.decoder {
        validate_layers(layered)?;
    }
    // Only designs that make hardware are ever stored.
    let limits = hardware.check_limits(design.size(), &design.quantization);
    limits.map_err(|(key, _)| key.to_owned())?;
    let magnitudes = design.quantization.widths().map_or(0, |widths| widths.channel_magnitudes());
    let channel = design.channel.as_ref();
    require(channel.is_some_and(|channel| channel.fits(magnitudes, hardware.input)), "channel")?;
    match &design.decoder {
        Decoder::Sc(sc) | Decoder::Scl(sc) => {
            require(
                sc.list.is_some() == matches!(design.decoder, Decoder::Scl(_)),
                "decoder.list",
            )?;
            validate_sc(sc, design.quantization)
        }
        Decoder::Bp(bp) => validate_bp(bp, design.quantization),
        Decoder::Flooding(flooding) => validate_flooding(flooding, design.quantization),
        Decoder::Layered(layered) => {
            require(layered.rows_at_once == hardware.parallelism, "decoder.rows_at_once")?;
            let tables = layered.tables.as_ref();
            require(tables.is_some_and(|tables| tables.fits(design.quantization)), "decoder.tables")
        }
    }
}

fn validate_layers(layered: &LayeredDesign) -> Result<(), String> {
    require(layered.max_iterations > 0, "decoder.max_iterations")?;
    let blocks = layered.checked_blocks().ok_or("decoder.lifting")?;
    require(layered.layers.iter().copied().sorted().eq(0..blocks.rows.len()), "decoder.layers")
}

fn is_valid_method(method: Method) -> bool {
    match method {
        Method::Ib { widths, nodes } => {
            Method::IB_BITS.contains(&widths.bits)
                && Method::IB_BITS.contains(&widths.channel_bits)
                && (widths.bits..=NodeSettings::MAX_INTERNAL_BITS).contains(&nodes.internal_bits)
                && nodes.variable_node != NodeKind::Min
        }
        Method::MinSum { widths } => {
            Method::MIN_SUM_BITS.contains(&widths.bits)
                && Method::MIN_SUM_BITS.contains(&widths.channel_bits)
        }
        Method::Float { .. } => false,
    }
}

fn validate_sc(sc: &ScDesign, method: Method) -> Result<(), String> {
    let widths = method.widths().ok_or("quantization")?;
    require(
        sc.list.as_ref().is_none_or(|list| is_valid_list(list, &sc.code, widths)),
        "decoder.list",
    )?;
    let spans = sc.nodes.iter().map(|placed| placed.span());
    require(spans.eq(sc.outline().spans_with_nodes()), "decoder.nodes")?;
    require(sc.windows.len() + 1 == sc.code.layout().windows, "decoder.windows")?;
    let is_node = |node: &Node, role, inputs| {
        node.fits(role, inputs, widths.magnitudes(), method.value_bits())
            && is_of_method(node, role, method)
    };
    for (index, placed) in sc.nodes.iter().enumerate() {
        let is_first = sc.windows.is_empty() && placed.length == sc.code.n / 2;
        let inputs = if is_first { widths.channel_magnitudes() } else { widths.magnitudes() };
        require(
            is_node(&placed.node, placed.span().role(), inputs),
            &format!("decoder.nodes[{index}]"),
        )?;
    }
    for (index, nodes) in sc.windows.iter().enumerate() {
        let buffer = if index == 0 { widths.channel_magnitudes() } else { widths.magnitudes() };
        let are_nodes = [Role::Check, Role::Variable]
            .into_iter()
            .all(|role| is_node(nodes.node(role), role, nodes.inputs()));
        let are_labels = has_valid_labels(nodes, [buffer, widths.channel_magnitudes()], method);
        require(are_nodes && are_labels, &format!("decoder.windows[{index}]"))?;
    }
    // Folded units have one shift, wired in.
    require(sc.all_nodes().filter_map(Node::shift).all_equal(), "shift")
}

fn has_valid_labels(nodes: &WindowNodes, magnitudes: [usize; 2], method: Method) -> bool {
    let is_plain = |labels: &Vec<u8>| labels.iter().copied().eq((0..=u8::MAX).take(labels.len()));
    nodes.labels.each_ref().map(Vec::len) == magnitudes
        && nodes.inputs() <= magnitudes.iter().sum()
        && (matches!(method, Method::Ib { .. }) || nodes.labels.iter().all(is_plain))
}

fn is_valid_list(list: &List, code: &PolarCode, widths: Widths) -> bool {
    let (tree, mut end) = (code.tree(), 0);
    let mut is_next = |leaf: &Leaf| {
        let is_span = leaf.offset == end
            && end < code.n
            && leaf.length.is_power_of_two()
            && leaf.length <= code.layout().length
            && end % leaf.length == 0;
        end = end.saturating_add(leaf.length);
        is_span
    };
    let is_of_kind = |leaf: &Leaf| match leaf.kind {
        LeafKind::Zeros => tree.is_before_information(leaf.span()),
        LeafKind::Frozen => tree.subtree(leaf.span()) == Subtree::Frozen,
        LeafKind::Repetition => tree.is_repetition(leaf.span()),
        LeafKind::Signs | LeafKind::Information => {
            tree.subtree(leaf.span()) == Subtree::Information
        }
    };
    let is_translated = |leaf: &Leaf| {
        leaf.length <= list.leaf_length
            && leaf.labels.len() == widths.magnitudes()
            && leaf.labels.iter().all(|&label| usize::from(label) < list.increments.len())
    };
    list.leaves.iter().all(|leaf| is_next(leaf) && is_of_kind(leaf))
        && end == code.n
        && list.leaf_length.is_power_of_two()
        && list.leaf_length <= MAX_LEAF_LENGTH
        && list.weighed_leaves().all(is_translated)
        && list.aligned_labels.is_none_or(|labels| labels <= MAX_ALIGNED_LABELS)
        && list.increments.len() <= MAX_ALIGNED_LABELS
        && list.increments.iter().flatten().all(|&increment| increment <= LARGEST_INCREMENT)
}

fn validate_bp(bp: &BpDesign, method: Method) -> Result<(), String> {
    require(bp.code.window.is_none(), "decoder.code")?;
    require(bp.max_iterations > 0, "decoder.max_iterations")?;
    let (BpNodes::Shared(nodes), Some(widths)) = (&bp.nodes, method.widths()) else {
        return Err("decoder.nodes".to_owned());
    };
    let magnitudes = widths.magnitudes();
    let is_node = |node: &Node, role| {
        node.fits(role, magnitudes, magnitudes, method.value_bits())
            && is_of_method(node, role, method)
    };
    require(
        nodes.llrs.len() == magnitudes
            && [1, SharedNodes::MOST_PHASES].contains(&nodes.channel_labels.len())
            && nodes.channel_labels.iter().all(|labels| {
                labels.len() == widths.channel_magnitudes()
                    && labels.iter().all(|&label| label <= nodes.top())
            })
            && is_node(&nodes.check, Role::Check)
            && is_node(&nodes.variable, Role::Variable)
            && nodes.keeps_constants(),
        "decoder.nodes",
    )
}

fn validate_flooding(flooding: &FloodingDesign, method: Method) -> Result<(), String> {
    require(
        (1..=flooding.max_iterations.into()).contains(&flooding.nodes.len()),
        "decoder.max_iterations",
    )?;
    let widths = method.widths().ok_or("quantization")?;
    let kind =
        |role| if let Method::Ib { nodes, .. } = method { Some(nodes.kind(role)) } else { None };
    let (checks, variables) =
        (flooding.code.matrix.check_degrees(), flooding.code.matrix.variable_degrees());
    let is_variable = |node: &VariableNode| node.fits(kind(Role::Variable), widths, &variables);
    require(flooding.start.as_ref().is_some_and(is_variable), "decoder.start")?;
    for (index, nodes) in flooding.nodes.iter().enumerate() {
        let is_check = nodes.check.fits(kind(Role::Check), widths.magnitudes(), &checks);
        require(is_check && is_variable(&nodes.variable), &format!("decoder.nodes[{index}]"))?;
    }
    if !flooding.code.punctured.is_empty() {
        let tables = punctured::tables(flooding, widths.magnitudes());
        require(tables.is_some_and(|tables| tables.fits(method)), "decoder.nodes")?;
    }
    // Each kind of node has one shift, wired in.
    let mut check_shifts = flooding.nodes.iter().map(|nodes| nodes.check.shift());
    require(
        check_shifts.all_equal() && flooding.variable_nodes().map(VariableNode::shift).all_equal(),
        "shift",
    )
}

/// Folded units are built for the one kind of node that the method names.
fn is_of_method(node: &Node, role: Role, method: Method) -> bool {
    let kind = match method {
        Method::Ib { nodes, .. } => Some(nodes.kind(role)),
        _ => (role == Role::Check).then_some(NodeKind::Min),
    };
    match node {
        Node::Min | Node::NarrowingMin { .. } => kind == Some(NodeKind::Min),
        Node::Sum => kind.is_none(),
        Node::Lut { .. } => kind == Some(NodeKind::Lut),
        Node::Threshold { .. } => kind == Some(NodeKind::Threshold),
        Node::Uniform { .. } => kind == Some(NodeKind::Uniform),
    }
}

fn is_valid_code(code: &PolarCode) -> bool {
    let is_snr = |ebn0_db| DESIGN_EBN0_DB.contains(&ebn0_db);
    let construction = match code.construction {
        Construction::Ib { design_ebn0_db, levels }
        | Construction::TalVardy { design_ebn0_db, levels } => {
            is_snr(design_ebn0_db) && Construction::LEVELS.contains(&levels)
        }
        Construction::Ga { design_ebn0_db } => is_snr(design_ebn0_db),
        Construction::Bec { erasure_probability } => {
            erasure_probability > 0.0 && erasure_probability < 1.0
        }
        Construction::Nr | Construction::File => true,
    };
    let set = &code.information_set;
    construction
        && code.window.unwrap_or(code.n).is_power_of_two()
        && code.window.is_none_or(|window| {
            (2..code.n).contains(&window)
                && code.n.is_multiple_of(window)
                && !code.systematic
                && set.last() == Some(&(code.n - 1))
        })
        && code.n <= MAX_POLAR_LENGTH
        && (1..=code.n).contains(&code.k)
        && code
            .crc
            .is_none_or(|crc| crc.polynomial % 2 == 1 && (3..1 << 33).contains(&crc.polynomial))
        && set.len() == code.k + code.crc.map_or(0, |crc| crc.bits())
        && set.is_sorted_by(|a, b| a < b)
        && set.iter().all(|&position| position < code.n)
}
