//! All sets' tables, laid out for a core that chooses among them by set, phase and class.

use itertools::{Itertools, iproduct};

use crate::decoder::layered::tables::signed_bits;
use crate::hdl::{bits_for, bytes, numeric};
use crate::quantize::FixedTables;

pub(super) struct CoreTables<'a> {
    sets: Vec<&'a FixedTables>,
    /// The least degree of each class of checks. A class is a run that no set tells apart.
    class_degrees: Vec<usize>,
    /// Whether one more class, of zeros, serves the layers that are no row.
    has_zeros: bool,
}

impl<'a> CoreTables<'a> {
    pub(super) fn new(sets: Vec<&'a FixedTables>, has_zeros: bool) -> Self {
        let degrees = sets.iter().flat_map(|set| &set.class_degrees).copied().chain([0]);
        Self { class_degrees: degrees.sorted().dedup().collect(), sets, has_zeros }
    }

    fn classes(&self) -> usize {
        self.class_degrees.len() + usize::from(self.has_zeros)
    }

    pub(super) fn class_bits(&self) -> usize {
        bits_for(self.classes() - 1)
    }

    /// Returns the class of a row of this degree, or of a layer that is no row.
    pub(super) fn class(&self, degree: Option<usize>) -> usize {
        let of = |degree| self.class_degrees.partition_point(|&least| least <= degree) - 1;
        degree.map_or(self.class_degrees.len(), of)
    }

    pub(super) fn channel_value_bits(&self) -> usize {
        value_bits(self.sets.iter().flat_map(|set| &set.channel_values))
    }

    pub(super) fn parameters(&self) -> Vec<(&'static str, String)> {
        let phases = self.sets.iter().flat_map(|set| &set.phases);
        let starts = phases.map(|phase| phase.first_iteration).sorted().dedup().collect_vec();
        let zeros = vec![0; self.sets[0].thresholds.len() + 1];
        let table = |(set, &start, class): (&&'a FixedTables, &u8, usize)| {
            let values = &set.phases[set.phase(start.into())].values;
            self.class_degrees.get(class).map_or(&zeros, |&degree| &values[set.class(degree)])
        };
        let chosen = iproduct!(&self.sets, &starts, 0..self.classes()).map(table).collect_vec();
        let distinct = chosen.iter().copied().unique().collect_vec();
        let number = |table| distinct.iter().position(|&known| known == table).unwrap_or(0) as u8;
        let values = distinct.iter().copied().flatten().copied().collect_vec();
        let channel_values = self.sets.iter().flat_map(|set| &set.channel_values).copied();
        let numbers = [
            ("VALUE_BITS", value_bits(&values)),
            ("CHANNEL_VALUE_BITS", self.channel_value_bits()),
            ("SETS", self.sets.len()),
            ("PHASES", starts.len()),
            ("CLASSES", self.classes()),
            ("TABLES", distinct.len()),
        ];
        let lists = [
            ("PHASE_ENDS", bytes(&[&starts[1..], &[0]].concat())),
            ("TABLE_NUMBERS", bytes(&chosen.iter().copied().map(number).collect_vec())),
            ("CHANNEL_VALUES", bytes(&channel_values.collect_vec())),
            ("THRESHOLDS", bytes(&self.sets[0].thresholds)),
            ("VALUES", bytes(&values)),
        ];
        numeric(numbers).into_iter().chain(lists).collect()
    }
}

fn value_bits<'a>(values: impl IntoIterator<Item = &'a u8>) -> usize {
    signed_bits(values.into_iter().copied().max().unwrap_or(0).into())
}
