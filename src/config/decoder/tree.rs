//! The keys that choose the tables and the leaves of a polar decoding tree.

use serde::Deserialize;

use crate::config::{Entries, INTERLEAVE};
use crate::decoder::sc::ScSpec;
use crate::decoder::shared::polar::{
    DEFAULT_NARROWING_DB, MAX_LEAF_LENGTH, MAX_NARROWING_DB, TreeSpec, can_narrow,
};
use crate::hdl::Architecture;
use crate::quantize::{Method, NodeKind, Objective, Widths};
use crate::support::Result;

const TABLES: &str = "quantization.tables";
const ARCHITECTURE: &str = "hardware.architecture";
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
pub(super) fn is_wired(
    entries: &Entries,
    architecture: Architecture,
    widths: Widths,
) -> Result<bool> {
    if let Some(tables) = entries.choice_under(TABLES, "decoder.algorithm")? {
        return Ok(Tables::Wired == tables);
    }
    let objective = entries.choice("quantization.objective")?.unwrap_or(Objective::FrameErrors);
    let is_usual = !names_nodes(entries) && objective == Objective::FrameErrors;
    // With fewer labels, one table can lose 0.3 dB and more against a table for each node.
    let least_bits = if entries.peek("code.window").is_some() { 4 } else { 3 };
    let has_enough_labels = widths.bits >= least_bits && widths.channel_bits >= 3;
    Ok(is_usual && has_enough_labels && architecture == Architecture::Folded)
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
    // A list's `leaf_length` is left unused where `--set` has taken the list away.
    let own_leaf_length = || match entries.precedes(LEAF_LENGTH, "decoder.algorithm") {
        true => Ok(None),
        false => leaf_length(entries),
    };
    let is_unrolled = architecture == Architecture::Unrolled;
    let usual_narrowing_db = is_unrolled.then_some(DEFAULT_NARROWING_DB);
    let mut spec = match method {
        Method::Ib { widths, .. } if is_wired(entries, architecture, widths)? => {
            check_wired(entries, method)?;
            TreeSpec::Wired { longest_repetition: own_leaf_length()?.unwrap_or(MAX_LEAF_LENGTH) }
        }
        Method::Ib { .. } => {
            refuse_leaves(entries)?;
            let narrowing_db = usual_narrowing_db.filter(|_| !names_nodes(entries));
            narrowing_db
                .map_or(TreeSpec::PerNode, |narrowing_db| TreeSpec::Unrolled { narrowing_db })
        }
        _ => ScSpec::plain(method, own_leaf_length()?, usual_narrowing_db).0,
    };
    if !is_unrolled {
        entries.refuse_unused(NARROWING, ARCHITECTURE, "a folded core")?;
    } else {
        entries.refuse_unused(INTERLEAVE, ARCHITECTURE, "an unrolled core")?;
        read_narrowing(entries, method, &mut spec)?;
    }
    Ok(ScSpec(spec))
}

fn read_narrowing(entries: &Entries, method: Method, spec: &mut TreeSpec) -> Result<()> {
    let asked_db = entries.real(NARROWING, 0.0..=MAX_NARROWING_DB)?;
    let Some(narrowing_db) = asked_db.filter(|_| method.widths().is_some()) else { return Ok(()) };
    let (message, other_keys) = match (&spec, method) {
        (TreeSpec::Wired { .. }, Method::MinSum { .. }) => {
            ("a decoder with summed leaves cannot be narrowed", "`leaf_length`")
        }
        (TreeSpec::Wired { .. }, _) => ("wired tables cannot be narrowed", "`tables`"),
        _ if !can_narrow(method) => {
            ("only `min` and `lut` nodes can be narrowed", "`check_node` and `variable_node`")
        }
        _ => {
            *spec = TreeSpec::Unrolled { narrowing_db };
            return Ok(());
        }
    };
    if narrowing_db == 0.0 {
        return Ok(());
    }
    Err(entries.invalid(NARROWING, message).help(format!("remove it, or else {other_keys}")))
}

/// Refuses summed leaves, whose values would change from leaf to leaf. The key is left unused where
/// `--set` has taken the list or the wired tables away.
fn refuse_leaves(entries: &Entries) -> Result<()> {
    let selectors = ["decoder.algorithm", ARCHITECTURE, TABLES];
    if selectors.iter().any(|selector| entries.precedes(LEAF_LENGTH, selector))
        || leaf_length(entries)?.is_none_or(|length| length == 1)
    {
        return Ok(());
    }
    Err(entries
        .invalid(LEAF_LENGTH, "without a list, only wired tables have leaves that are summed")
        .help("remove it, or choose tables = \"wired\" with the default nodes and objective"))
}
