//! The keys of a list decoder.

use serde::{Deserialize, Serialize};

use super::Method;
use super::entries::{Entries, Value};
use crate::error::Result;

pub(crate) const MAX_LIST_SIZE: usize = 32;
/// Each path adds up a leaf's increments in one cycle, and splits once for each of its bits.
pub(crate) const MAX_LEAF_LENGTH: usize = 16;
pub(crate) const MAX_ALIGNED_LABELS: usize = 256;
const KEYS: [&str; 4] = [
    "decoder.list_size",
    "decoder.leaf_length",
    "quantization.aligned_labels",
    "quantization.increments",
];

#[derive(Clone, Copy)]
pub(crate) struct ListConfig {
    pub size: usize,
    /// `None` leaves it to the hardware's parallelism.
    pub leaf_length: Option<usize>,
    /// `None` keeps a translation table for each leaf.
    pub aligned_labels: Option<usize>,
    pub rule: IncrementRule,
}

/// What a decision adds to its path's metric.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum IncrementRule {
    /// ln(1 + e^-LLR), where the LLR is positive if it agrees with the decision.
    Exact,
    /// The LLR's size if it disagrees, and else nothing.
    Approximate,
}

impl ListConfig {
    /// For floating point and min-sum, which leave no choice of increments.
    pub(crate) fn plain(size: usize, leaf_length: Option<usize>, method: Method) -> Self {
        let is_exact = method == Method::Float { rule: super::FloatRule::Exact };
        let rule = if is_exact { IncrementRule::Exact } else { IncrementRule::Approximate };
        Self { size, leaf_length, aligned_labels: None, rule }
    }
}

pub(super) fn read(entries: &Entries, method: Method) -> Result<ListConfig> {
    let leaf_length = entries.integer("decoder.leaf_length", 1..=MAX_LEAF_LENGTH)?;
    if let Some(length) = leaf_length.filter(|length| !length.is_power_of_two()) {
        return Err(entries
            .invalid("decoder.leaf_length", "a leaf's length must be a power of two")
            .help(format!("choose {}", 1 << length.ilog2())));
    }
    let size = entries.integer("decoder.list_size", 1..=MAX_LIST_SIZE)?.unwrap_or(8);
    let mut list = ListConfig::plain(size, leaf_length, method);
    if let Method::Ib { .. } = method {
        list.aligned_labels = aligned_labels(entries)?;
        list.rule = entries.choice("quantization.increments")?.unwrap_or(IncrementRule::Exact);
    }
    Ok(list)
}

fn aligned_labels(entries: &Entries) -> Result<Option<usize>> {
    const KEY: &str = "quantization.aligned_labels";
    let refuse = || {
        entries
            .invalid(KEY, "aligned labels come in pairs of opposite sign")
            .help("write an even number, or \"none\" for a translation table at each leaf")
    };
    match entries.value(KEY) {
        Some(Value::Word(word)) if word.eq_ignore_ascii_case("none") => Ok(None),
        Some(Value::Word(_)) => Err(refuse()),
        _ => match entries.integer(KEY, 2..=MAX_ALIGNED_LABELS)?.unwrap_or(32) {
            labels if labels % 2 == 1 => Err(refuse()),
            labels => Ok(Some(labels)),
        },
    }
}

/// Refuses the keys above in a design that is `choice`, by the value of `selector`.
pub(super) fn refuse_keys(entries: &Entries, selector: &str, choice: &str) -> Result<()> {
    KEYS.iter().try_for_each(|key| entries.refuse_unused(key, selector, choice))
}
