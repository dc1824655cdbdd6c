//! The keys that choose the tables and the leaves of a polar decoding tree.

use serde::Deserialize;

use crate::channel::Role;
use crate::config::Entries;
use crate::decoder::sc::ScSpec;
use crate::decoder::shared::polar::{MAX_LEAF_LENGTH, MAX_NARROWING_DB, TreeSpec};
use crate::hdl::Architecture;
use crate::quantize::{Method, NodeKind, Objective};
use crate::support::Result;

const TABLES: &str = "quantization.tables";
const ARCHITECTURE: &str = "hardware.architecture";
const INTERLEAVE: &str = "hardware.interleave";
const LEAF_LENGTH: &str = "decoder.leaf_length";
pub(super) const NARROWING: &str = "quantization.narrowing_db";
/// The keys that only the decoders of a tree have.
pub(super) const KEYS: [&str; 3] = [LEAF_LENGTH, NARROWING, INTERLEAVE];
/// A file that has one of these keys, and not `tables`, describes a table for each node.
const NODE_KEYS: [&str; 3] =
    ["quantization.check_node", "quantization.variable_node", "quantization.internal_bits"];

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Tables {
    Wired,
    PerNode,
}

/// Returns whether one table serves the whole tree of an `ib` decoder.
pub(super) fn is_wired(entries: &Entries, architecture: Architecture) -> Result<bool> {
    let objective = entries.choice("quantization.objective")?.unwrap_or(Objective::FrameErrors);
    let is_usual = !names_nodes(entries) && objective == Objective::FrameErrors;
    Ok(match entries.choice_under(TABLES, "decoder.algorithm")? {
        Some(tables) => Tables::Wired == tables,
        None => is_usual && architecture == Architecture::Folded,
    })
}

fn names_nodes(entries: &Entries) -> bool {
    NODE_KEYS.iter().any(|key| entries.peek(key).is_some())
}

/// Refuses the settings that only a table for each node can have.
pub(super) fn check_wired(entries: &Entries, method: Method) -> Result<()> {
    let Method::Ib { nodes, .. } = method else { return Ok(()) };
    let faults = [
        ("quantization.check_node", nodes.check_node != NodeKind::Min, "min"),
        ("quantization.variable_node", nodes.variable_node != NodeKind::Lut, "lut"),
        ("quantization.objective", nodes.objective != Objective::FrameErrors, "frame-errors"),
    ];
    let Some((key, _, only)) = faults.into_iter().find(|fault| fault.1) else { return Ok(()) };
    Err(entries
        .invalid(key, format!("with wired tables, `{key}` is always \"{only}\""))
        .help("remove it, or choose tables = \"per-node\""))
}

pub(super) fn leaf_length(entries: &Entries) -> Result<Option<usize>> {
    match entries.integer(LEAF_LENGTH, 1..=MAX_LEAF_LENGTH)? {
        Some(length) if !length.is_power_of_two() => Err(entries
            .invalid(LEAF_LENGTH, "a leaf's length must be a power of two")
            .help(format!("choose {}", 1 << length.ilog2()))),
        length => Ok(length),
    }
}

/// Reads the keys of successive cancellation without a list.
pub(super) fn read_sc(
    entries: &Entries,
    architecture: Architecture,
    method: Method,
) -> Result<ScSpec> {
    let mut spec = match method {
        Method::Float { .. } => return Ok(ScSpec::usual(architecture, method, None)),
        Method::MinSum { .. } => ScSpec::usual(architecture, method, leaf_length(entries)?).0,
        Method::Ib { .. } if is_wired(entries, architecture)? => {
            check_wired(entries, method)?;
            TreeSpec::Wired { longest_repetition: leaf_length(entries)?.unwrap_or(MAX_LEAF_LENGTH) }
        }
        Method::Ib { .. } => {
            refuse_leaves(entries)?;
            match architecture == Architecture::Unrolled && !names_nodes(entries) {
                true => TreeSpec::Unrolled { narrowing_db: ScSpec::NARROWING_DB },
                false => TreeSpec::PerNode,
            }
        }
    };
    match architecture {
        Architecture::Folded => entries.refuse_unused(NARROWING, ARCHITECTURE, "a folded core")?,
        _ => {
            entries.refuse_unused(INTERLEAVE, ARCHITECTURE, "an unrolled core")?;
            read_narrowing(entries, method, &mut spec)?;
        }
    }
    Ok(ScSpec(spec))
}

fn read_narrowing(entries: &Entries, method: Method, spec: &mut TreeSpec) -> Result<()> {
    let Some(asked_db) = entries.real(NARROWING, 0.0..=MAX_NARROWING_DB)? else { return Ok(()) };
    let has_lookups =
        matches!(method.kind(Role::Check), None | Some(NodeKind::Min | NodeKind::Lut))
            && matches!(method.kind(Role::Variable), None | Some(NodeKind::Lut));
    match spec {
        TreeSpec::PerNode | TreeSpec::Unrolled { .. } if has_lookups => {
            *spec = TreeSpec::Unrolled { narrowing_db: asked_db };
        }
        _ if asked_db == 0.0 => {}
        _ => {
            let message = "only `min` and `lut` nodes with their own tables can be narrowed";
            let help = "remove it, or else remove `tables`, `leaf_length` and the kinds of node";
            return Err(entries.invalid(NARROWING, message).help(help));
        }
    }
    Ok(())
}

/// Refuses summed leaves, whose values would change from leaf to leaf. A list's `leaf_length` is
/// left unused where `--set` has taken the list away.
fn refuse_leaves(entries: &Entries) -> Result<()> {
    let selectors = ["decoder.algorithm", ARCHITECTURE, TABLES];
    if selectors.iter().any(|selector| entries.precedes(LEAF_LENGTH, selector))
        || leaf_length(entries)?.is_none_or(|length| length == 1)
    {
        return Ok(());
    }
    Err(entries
        .invalid(LEAF_LENGTH, "without a list, only wired tables have leaves that are summed")
        .help("remove it, or choose tables = \"wired\""))
}
