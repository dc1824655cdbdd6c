//! `design.json`: writes it, and checks all that later stages rely on when reading it.

use std::fmt::Write;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::Value;

use super::{Decoder, Design, FloodingDesign, ScDesign};
use crate::code::PolarCode;
use crate::config::{
    Construction, DESIGN_EBN0_DB, Hardware, Input, MAX_POLAR_LENGTH, Method, NodeKind,
    NodeSettings, check_name,
};
use crate::error::{Error, Place, Result};
use crate::quantize::many::VariableNode;
use crate::quantize::{Node, Role};
use crate::text::{MIB, Text};

pub(super) const FORMAT: u32 = 1;
pub(super) const MAX_FILE_BYTES: u64 = 64 * MIB;

const REMEDY: &str = "restore the file, or run `ibfec generate` on the TOML design again";

impl Design {
    /// The text of `design.json`.
    pub(crate) fn to_json(&self) -> Result<String> {
        let mut json = String::new();
        let value = serde_json::to_value(self).expect("a design is plain data");
        write_value(&mut json, &value, 0);
        json.push('\n');
        if json.len() as u64 > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES / MIB;
            return Err(Error::input(format!(
                "the tables exceed design.json's limit of {limit} MiB"
            ))
            .help("choose fewer bits, or variable_node = \"uniform\""));
        }
        Ok(json)
    }
}

/// Indents the outer levels only, so that each table takes one line.
fn write_value(json: &mut String, value: &Value, depth: usize) {
    let (items, brackets): (Vec<(String, &Value)>, _) = match value {
        Value::Object(fields) if depth < 3 => (
            fields.iter().map(|(key, value)| (format!("\"{key}\": "), value)).collect(),
            ['{', '}'],
        ),
        Value::Array(items) if depth < 3 && items.iter().any(Value::is_object) => {
            (items.iter().map(|item| (String::new(), item)).collect(), ['[', ']'])
        }
        _ => return write!(json, "{value}").expect("writing to a string"),
    };
    json.push(brackets[0]);
    for (index, (key, item)) in items.into_iter().enumerate() {
        let comma = if index > 0 { "," } else { "" };
        json.push_str(&format!("{comma}\n{}{key}", "  ".repeat(depth + 1)));
        write_value(json, item, depth + 1);
    }
    json.push_str(&format!("\n{}{}", "  ".repeat(depth), brackets[1]));
}

pub(super) fn parse(text: &Text) -> Result<Design> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u64,
    }
    let malformed = |error: serde_json::Error| {
        let line = text.content.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let span = error.column().saturating_sub(1)..error.column();
        Error::input(format!("{} is not a whole design.json: {error}", text.name))
            .at((error.line() > 0).then(|| Place::in_line(&text.name, error.line(), line, span)))
            .help(REMEDY)
    };
    let Versioned { format } = serde_json::from_str(&text.content).map_err(malformed)?;
    if format != u64::from(FORMAT) {
        let message = format!("{} has format {format}; this release reads {FORMAT}", text.name);
        return Err(Error::input(message).help("upgrade ibfec"));
    }
    let design: Design = serde_json::from_str(&text.content).map_err(malformed)?;
    let damaged =
        |field| Error::input(format!("{}: `{field}` is not valid", text.name)).help(REMEDY);
    validate(&design).map_err(damaged)?;
    Ok(design)
}

/// The error names the field at fault.
fn require(holds: bool, field: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(field.to_owned()) }
}

fn validate(design: &Design) -> Result<(), String> {
    require(check_name(&design.name).is_ok(), "name")?;
    require(DESIGN_EBN0_DB.contains(&design.design_ebn0_db), "design_ebn0_db")?;
    require(is_valid_method(design.quantization), "quantization")?;
    let hardware = &design.hardware;
    require(hardware.input.fraction_bits <= Input::MAX_FRACTION_BITS, "hardware.input")?;
    require(Hardware::CLOCK_MHZ.contains(&hardware.clock_mhz), "hardware.clock_mhz")?;
    require(design.size().edges != Some(0), "decoder.code")?;
    // Only designs that make hardware are ever stored.
    let limits = hardware.check_limits(design.size(), &design.quantization);
    limits.map_err(|(key, _)| key.to_owned())?;
    let magnitudes = design.quantization.widths().map_or(0, |widths| widths.channel_magnitudes());
    let channel = design.channel.as_ref();
    require(channel.is_some_and(|channel| channel.fits(magnitudes, hardware.input)), "channel")?;
    match &design.decoder {
        Decoder::Sc(sc) => validate_sc(sc, design.quantization),
        Decoder::Flooding(flooding) => validate_flooding(flooding, design.quantization),
    }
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
    require(is_valid_code(&sc.code), "decoder.code")?;
    let widths = method.widths().ok_or("quantization")?;
    let spans = sc.nodes.iter().map(|placed| placed.span());
    require(spans.eq(sc.code.tree().mixed_spans()), "decoder.nodes")?;
    // Folded units have one shift, wired in.
    require(sc.nodes.iter().filter_map(|placed| placed.node.shift()).all_equal(), "shift")?;
    for (index, placed) in sc.nodes.iter().enumerate() {
        let is_first = placed.length == sc.code.n / 2;
        let inputs = if is_first { widths.channel_magnitudes() } else { widths.magnitudes() };
        let role = placed.span().role();
        let fits = placed.node.fits(role, inputs, widths.magnitudes(), method.value_bits());
        require(
            fits && is_of_method(&placed.node, role, method),
            &format!("decoder.nodes[{index}]"),
        )?;
    }
    Ok(())
}

fn validate_flooding(flooding: &FloodingDesign, method: Method) -> Result<(), String> {
    require(flooding.code.is_valid(), "decoder.code")?;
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
        && code.n.is_power_of_two()
        && code.n <= MAX_POLAR_LENGTH
        && (1..=code.n).contains(&code.k)
        && code
            .crc
            .is_none_or(|crc| crc.polynomial % 2 == 1 && (3..1 << 33).contains(&crc.polynomial))
        && set.len() == code.k + code.crc.map_or(0, |crc| crc.bits())
        && set.is_sorted_by(|a, b| a < b)
        && set.iter().all(|&position| position < code.n)
}
