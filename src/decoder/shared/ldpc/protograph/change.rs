//! The steps by which tables are tuned.

use std::ops::Range;

use crate::quantize::FixedTables;

const SCALE: f64 = 1.1;

#[derive(Clone, Copy)]
pub(super) enum TableId {
    Channel,
    Thresholds,
    /// The check messages' values in one phase, for one class of checks.
    Values(usize, usize),
}

pub(super) enum Change {
    Scale(Vec<TableId>),
    /// Moves a run of a table's entries by one step.
    Shift(TableId, Range<usize>),
}

impl Change {
    /// Returns the changed tables, or `None` if nothing moves or a table would not rise.
    pub(super) fn apply(&self, tables: &FixedTables, up: bool, most: u8) -> Option<FixedTables> {
        let lists = match self {
            Self::Scale(lists) => lists,
            Self::Shift(list, _) => std::slice::from_ref(list),
        };
        let (mut changed, sign) = (tables.clone(), if up { 1.0 } else { -1.0 });
        for &list in lists {
            let (entries, least) = match list {
                TableId::Channel => (&mut changed.channel_values, 0.0),
                TableId::Thresholds => (&mut changed.thresholds, 1.0),
                TableId::Values(phase, class) => (&mut changed.phases[phase].values[class], 0.0),
            };
            for (at, entry) in entries.iter_mut().enumerate() {
                let old = f64::from(*entry);
                let new = match self {
                    Self::Scale(_) => old * libm::pow(SCALE, sign),
                    Self::Shift(_, span) if span.contains(&at) => {
                        old + sign * f64::from(most.div_ceil(64))
                    }
                    Self::Shift(..) => old,
                };
                *entry = new.round().clamp(least, most.into()) as u8;
            }
            entries.is_sorted().then_some(())?;
        }
        (changed != *tables).then_some(changed)
    }
}
