//! The keys of a list decoder.

use super::tree;
use crate::config::Entries;
use crate::config::entries::Value;
use crate::decoder::list::{Alignment, IncrementRule, ListSpec, MAX_ALIGNED_LABELS, MAX_LIST_SIZE};
use crate::hdl::Architecture;
use crate::quantize::Method;
use crate::support::Result;

const KEYS: [&str; 3] =
    ["decoder.list_size", "quantization.aligned_labels", "quantization.increments"];

pub(super) fn read(entries: &Entries, method: Method) -> Result<ListSpec> {
    let leaf_length = tree::leaf_length(entries)?;
    let size = entries.integer("decoder.list_size", 1..=MAX_LIST_SIZE)?.unwrap_or(8);
    let mut list = ListSpec::plain(size, leaf_length, method);
    if let Method::Ib { widths, .. } = method {
        list.is_wired = tree::is_wired(entries, Architecture::Folded, widths)?;
        let (alignment, rule) = if list.is_wired {
            tree::check_wired(entries, method)?;
            (Alignment::Wired, IncrementRule::Approximate)
        } else {
            (Alignment::Labels(32), IncrementRule::Exact)
        };
        list.alignment = self::alignment(entries)?.unwrap_or(alignment);
        list.rule = entries.choice("quantization.increments")?.unwrap_or(rule);
    }
    Ok(list)
}

fn alignment(entries: &Entries) -> Result<Option<Alignment>> {
    const KEY: &str = "quantization.aligned_labels";
    let refuse = || {
        entries
            .invalid(KEY, "aligned labels come in pairs of opposite sign")
            .help("write an even number, or \"none\" for a translation table at each leaf")
    };
    match entries.value(KEY) {
        Some(Value::Word(word)) if word.eq_ignore_ascii_case("none") => Ok(Some(Alignment::None)),
        Some(Value::Word(_)) => Err(refuse()),
        _ => match entries.integer(KEY, 2..=MAX_ALIGNED_LABELS)? {
            Some(labels) if labels % 2 == 1 => Err(refuse()),
            labels => Ok(labels.map(Alignment::Labels)),
        },
    }
}

/// Refuses this decoder's keys in a design that `selector` has made `choice`.
pub(super) fn refuse_keys(entries: &Entries, selector: &str, choice: &str) -> Result<()> {
    KEYS.iter().try_for_each(|key| entries.refuse_unused(key, selector, choice))
}
