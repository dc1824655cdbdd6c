//! The three ROMs of a layered core's program: its lists of layers, their steps, and each code's
//! shifts.

use itertools::Itertools;

use super::geometry::Geometry;
use super::schedule::Schedule;
use super::steps::Step;
use super::tables::CoreTables;
use crate::hdl::{Word, bits_for, rom};
use crate::support::starts;

/// The unloading waits this long, so that the last step of its pass has stored its rotation.
pub(super) const UNLOAD_IDLE: usize = 1;

pub(super) struct Program<'a> {
    geometry: &'a Geometry,
    /// The address of each schedule's first step, and then the number of all steps.
    first_steps: Vec<usize>,
    /// The same for the schedules' lists, and for the codes' shifts.
    first_lists: Vec<usize>,
    first_shifts: Vec<usize>,
}

/// The flags and fields of one step, as `Program::steps` describes them.
#[derive(Default)]
struct Fields {
    flags: Flags,
    first_below: usize,
    column: usize,
    rank: usize,
    class: usize,
}

#[derive(Default)]
struct Flags {
    reads: bool,
    unloads: bool,
    is_check: bool,
    last: bool,
    deferred: bool,
    revisit: bool,
    punctured: bool,
    incomplete: bool,
}

impl Flags {
    fn lowest_first(self) -> Vec<usize> {
        let Self { reads, unloads, is_check, last, deferred, revisit, punctured, incomplete } =
            self;
        [incomplete, punctured, revisit, deferred, last, is_check, unloads, reads]
            .map(usize::from)
            .into()
    }
}

impl<'a> Program<'a> {
    pub(super) fn new(geometry: &'a Geometry) -> Self {
        let steps = |schedule: &Schedule| layer_starts(schedule).pop().unwrap_or(0);
        let layers =
            |schedule: &Schedule| schedule.passes.iter().map(|pass| pass.layers.len() + 1).sum();
        Self {
            geometry,
            first_steps: starts(geometry.schedules.iter().map(steps)),
            first_lists: starts(geometry.schedules.iter().map(layers)),
            first_shifts: starts(
                (0..geometry.codes.len()).map(|code| steps(geometry.schedule(code))),
            ),
        }
    }

    /// Returns the number of words in the ROMs of layers, of steps and of shifts.
    pub(super) fn sizes(&self) -> [usize; 3] {
        [&self.first_lists, &self.first_steps, &self.first_shifts].map(|all| all[all.len() - 1])
    }

    pub(super) fn address_bits(&self) -> [usize; 3] {
        self.sizes().map(|words| bits_for(words - 1))
    }

    /// Returns the address of a code's list for its fewest rows.
    pub(super) fn first_list(&self, code: usize) -> usize {
        self.first_lists[self.geometry.schedule_of[code]]
    }

    /// Returns how far a code's shifts lie beyond its steps, round the end of the address.
    pub(super) fn shift_offset(&self, code: usize) -> usize {
        let first_step = self.first_steps[self.geometry.schedule_of[code]];
        self.first_shifts[code].wrapping_sub(first_step) % (1 << self.address_bits()[2])
    }

    pub(super) fn idle_bits(&self) -> usize {
        let passes = self.geometry.schedules.iter().flat_map(|schedule| &schedule.passes);
        let idles = passes.flat_map(|pass| &pass.idles).flatten().copied();
        bits_for(idles.fold(UNLOAD_IDLE.max(self.geometry.drain_cycles()), usize::max))
    }

    pub(super) fn rows_bits(&self) -> usize {
        bits_for(self.geometry.largest(|code| code.graph.row_counts.clone().count()))
    }

    pub(super) fn layers(&self) -> (&'static str, String) {
        let (idle_bits, [_, step_bits, _]) = (self.idle_bits(), self.address_bits());
        let mut words = Vec::new();
        for (schedule, first_step) in self.geometry.schedules.iter().zip(&self.first_steps) {
            let starts = layer_starts(schedule);
            let word = |layer: usize, idles: Vec<usize>, is_last: bool, comment| {
                let idles = idles.into_iter().rev().map(|idle| (idle_bits, idle));
                let steps =
                    [starts[layer], starts[layer + 1] - 1].map(|at| (step_bits, first_step + at));
                let fields = [(1, is_last.into())].into_iter().chain(idles).chain(steps);
                Word { fields: fields.map(|(bits, value)| (bits, vec![value])).collect(), comment }
            };
            for pass in &schedule.passes {
                for (at, &layer) in pass.layers.iter().enumerate() {
                    let idles = pass.idles.iter().map(|idles| idles[at]).collect();
                    words.push(word(
                        layer,
                        idles,
                        at + 1 == pass.layers.len(),
                        name(schedule, layer),
                    ));
                }
                let idles = vec![UNLOAD_IDLE; pass.idles.len()];
                words.push(word(schedule.layers.len(), idles, true, "unload".into()));
            }
        }
        let purpose = [
            "The lists of layers. Each pass is followed by a list of one layer, which unloads a result.",
            "A layer's fields are:",
            "  last        It ends its list.",
            "  idle        The cycles to wait before it, until what it reads has been written. Where two",
            "              frames can take turns, the number for a pass with both comes first.",
            "  first_step  The address of its first step.",
            "  last_step   The address of its last step.",
        ];
        rom::module("layered_layers", &purpose, words)
    }

    pub(super) fn steps(&self, tables: &CoreTables) -> (&'static str, String) {
        let (geometry, rows_bits) = (self.geometry, self.rows_bits());
        let word = |(Fields { flags, first_below, column, rank, class }, comment)| Word {
            fields: vec![
                (1, flags.lowest_first()),
                (rows_bits, vec![first_below]),
                (geometry.word_bits(), vec![column * geometry.parts()]),
                (geometry.entry_bits, vec![rank]),
                (tables.class_bits(), vec![class]),
            ],
            comment,
        };
        let steps = geometry.schedules.iter().flat_map(|schedule| fields(schedule, tables));
        let purpose = [
            "The steps of all layers. A step's first field has these flags, highest first:",
            "  reads        The step reads posteriors, and a c2v message.",
            "  unloads      It reads decisions for a result. With neither of the two, it waits.",
            "  is_check     Its decisions count toward the syndrome.",
            "  last         It completes its row's minima.",
            "  deferred     An earlier edge of the row has the same word, so this one is revisited.",
            "  revisit      It reads such an edge again.",
            "  punctured    The column is not sent.",
            "  incomplete   The block row's first check lacks this edge.",
            "Its other fields are:",
            "  first_below  In a frame with fewer extra rows, no earlier layer has the column.",
            "  word         The column's first word.",
            "  rank         The edge's place in its row's order of writing.",
            "  class        The class of the row's degree.",
        ];
        rom::block_module("layered_steps", &purpose, steps.map(word).collect())
    }

    /// `names` has the name of each code, if there are several.
    pub(super) fn shifts(&self, names: &[String]) -> (&'static str, String) {
        let geometry = self.geometry;
        let mut words = Vec::new();
        for (index, code) in geometry.codes.iter().enumerate() {
            let (schedule, first) = (geometry.schedule(index), words.len());
            let steps = schedule.layers.iter().zip(&schedule.steps);
            let shifts = steps.flat_map(|(layer, steps)| {
                steps.steps.iter().map(|&step| match (step, layer.row) {
                    (Step::Visit(edge) | Step::Revisit(edge), Some(row)) => {
                        code.blocks.rows[row][edge].shift
                    }
                    _ => 0,
                })
            });
            for shift in shifts.chain(std::iter::repeat_n(0, code.graph.result_columns)) {
                words.push(Word::from(vec![
                    (geometry.part_bits(), vec![shift % code.parts()]),
                    (geometry.shift_bits(), vec![shift / code.parts()]),
                ]));
            }
            words[first].comment = names.get(index).cloned().unwrap_or_default();
        }
        let purpose = [
            "The shift of each step's circulant, for each code. With W parts to a block row, its fields",
            "are the shift modulo W, and the shift divided by W.",
        ];
        rom::module("layered_shifts", &purpose, words)
    }
}

/// Returns `starts` of a schedule's layers, with the unloading as one more.
fn layer_starts(schedule: &Schedule) -> Vec<usize> {
    let lengths = schedule.steps.iter().map(|steps| steps.steps.len());
    starts(lengths.chain([schedule.graph.result_columns]))
}

fn name(schedule: &Schedule, layer: usize) -> String {
    schedule.layers[layer].row.map_or("no row".to_owned(), |row| format!("row {row}"))
}

/// Lists the steps of a schedule, each with a comment.
fn fields(schedule: &Schedule, tables: &CoreTables) -> Vec<(Fields, String)> {
    let graph = &schedule.graph;
    let mut first_below = vec![schedule.passes.len(); graph.columns];
    let mut all = Vec::new();
    for (index, (layer, steps)) in schedule.layers.iter().zip(&schedule.steps).enumerate() {
        for (time, &step) in steps.steps.iter().enumerate() {
            let (Step::Visit(edge) | Step::Revisit(edge)) = step else {
                all.push((Fields::default(), "wait".to_owned()));
                continue;
            };
            let (column, revisit) = (layer.columns[edge], step == Step::Revisit(edge));
            let flags = Flags {
                reads: true,
                unloads: false,
                is_check: layer.row.is_some() && !revisit,
                last: time == steps.writes[0],
                deferred: layer.predecessor(edge).is_some() && !revisit,
                revisit,
                punctured: !graph.sent.contains(&column),
                incomplete: layer.row.is_some_and(|row| graph.incomplete == Some((row, column))),
            };
            let fields = Fields {
                flags,
                first_below: if revisit { 0 } else { first_below[column] },
                column,
                rank: steps.ranks[edge],
                class: tables.class(layer.row.map(|_| layer.columns.len())),
            };
            all.push((fields, format!("{}, column {column}", name(schedule, index))));
        }
        let without = graph.row_counts.clone().filter(|&rows| !layer.is_among(rows)).count();
        layer
            .columns
            .iter()
            .for_each(|&column| first_below[column] = without.min(first_below[column]));
    }
    let unload = |column| {
        let flags = Flags { unloads: true, ..Flags::default() };
        (Fields { flags, column, ..Fields::default() }, format!("unload column {column}"))
    };
    all.into_iter().chain((0..graph.result_columns).map(unload)).collect_vec()
}
