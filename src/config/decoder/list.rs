//! The keys of a list decoder.

use crate::config::Entries;
use crate::config::entries::Value;
use crate::decoder::list::{
    IncrementRule, ListSpec, MAX_ALIGNED_LABELS, MAX_LEAF_LENGTH, MAX_LIST_SIZE,
};
use crate::quantize::Method;
use crate::support::Result;

const KEYS: [&str; 4] = [
    "decoder.list_size",
    "decoder.leaf_length",
    "quantization.aligned_labels",
    "quantization.increments",
];

pub(super) fn read(entries: &Entries, method: Method) -> Result<ListSpec> {
    let leaf_length = entries.integer("decoder.leaf_length", 1..=MAX_LEAF_LENGTH)?;
    if let Some(length) = leaf_length.filter(|length| !length.is_power_of_two()) {
        return Err(entries
            .invalid("decoder.leaf_length", "a leaf's length must be a power of two")
            .help(format!("choose {}", 1 << length.ilog2())));
    }
    let size = entries.integer("decoder.list_size", 1..=MAX_LIST_SIZE)?.unwrap_or(8);
    let mut list = ListSpec::plain(size, leaf_length, method);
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

/// Refuses this decoder's keys in a design that `selector` has made `choice`.
pub(super) fn refuse_keys(entries: &Entries, selector: &str, choice: &str) -> Result<()> {
    KEYS.iter().try_for_each(|key| entries.refuse_unused(key, selector, choice))
}
