//! The sizes of a layered core, which follow from its codes, its ports and its tables.

use itertools::Itertools;

use super::graph::CoreCode;
use super::schedule::Schedule;
use super::steps::Pipeline;
use crate::hdl::{Hardware, bits_for};

/// A deeper memory may become block RAM, which needs a register after it.
const LUT_RAM_WORDS: usize = 32;
/// The steps from a row's last read to the first read that sees its first write, without the
/// cycles of the read itself and of the optional registers.
const LOOP_CYCLES: usize = 6;

pub(super) struct Geometry {
    pub codes: Vec<CoreCode>,
    /// The distinct graphs' schedules, and the index of each code's.
    pub schedules: Vec<Schedule>,
    pub schedule_of: Vec<usize>,
    pub lanes: usize,
    /// The numbers of parts that the codes have, in rising order.
    pub part_counts: Vec<usize>,
    pub entry_bits: usize,
    /// The cycles that a read takes, of the posteriors and of the v2c buffer.
    pub read_cycles: usize,
    pub buffer_cycles: usize,
    /// Whether two more stages have two cycles each.
    pub is_deep: bool,
    pub shifter: Shifter,
    pub pipeline: Pipeline,
}

/// The parameters of `layered_shifter`.
pub(super) struct Shifter {
    pub gap_unit: usize,
    pub gap_bits: usize,
    /// The low bits of a gap that the second shifter takes. The merge takes the rest.
    pub drop_bits: usize,
    /// Whether a register follows each level.
    pub registers: Vec<bool>,
}

impl Geometry {
    pub(super) fn new(codes: Vec<CoreCode>, hardware: &Hardware) -> Self {
        let largest = |size: fn(&CoreCode) -> usize| codes.iter().map(size).max().unwrap_or(1);
        let lanes = largest(|code| code.lanes);
        let frames = if hardware.interleave { 2 } else { 1 };
        let rows = frames * largest(CoreCode::parts);
        // Where two frames take turns, a long wait for a row's result costs nothing.
        let shifter = Shifter::new(lanes, &codes, frames > 1);
        let is_block_ram = |words: usize| hardware.block_ram || words > LUT_RAM_WORDS;
        let read_cycles = 1 + usize::from(is_block_ram(rows * largest(|code| code.graph.columns)));
        let entry_bits = bits_for(largest(|code| code.graph.largest_degree()) + 1);
        let buffer_cycles = 1 + usize::from(is_block_ram(1 << entry_bits));
        let is_deep = frames > 1 || buffer_cycles > 1;
        let loop_cycles = LOOP_CYCLES + 2 * usize::from(is_deep);
        let pipeline = Pipeline {
            latency: loop_cycles + read_cycles + shifter.cycles(),
            c2v_latency: loop_cycles + 2,
            entry_turnaround: 3 + usize::from(is_deep) - buffer_cycles,
            entries: 1 << entry_bits,
            frames,
        };

        let mut schedules: Vec<Schedule> = Vec::new();
        let mut find_or_add = |CoreCode { graph, .. }: &CoreCode| {
            schedules.iter().position(|known| known.graph == *graph).unwrap_or_else(|| {
                let sharing = codes.iter().filter(|code| code.graph == *graph);
                let part_counts = sharing.map(CoreCode::parts).collect_vec();
                schedules.push(Schedule::new(graph.clone(), &part_counts, pipeline));
                schedules.len() - 1
            })
        };
        let schedule_of = codes.iter().map(&mut find_or_add).collect();
        let part_counts = codes.iter().map(CoreCode::parts).sorted().dedup().collect();
        Self {
            codes,
            schedules,
            schedule_of,
            lanes,
            part_counts,
            entry_bits,
            read_cycles,
            buffer_cycles,
            is_deep,
            shifter,
            pipeline,
        }
    }

    /// Returns the number of words that the memories have for each block column.
    pub(super) fn parts(&self) -> usize {
        self.part_counts[self.part_counts.len() - 1]
    }

    pub(super) fn schedule(&self, code: usize) -> &Schedule {
        &self.schedules[self.schedule_of[code]]
    }

    pub(super) fn largest(&self, size: impl Fn(&CoreCode) -> usize) -> usize {
        self.codes.iter().map(size).max().expect("a core has a code")
    }

    /// Returns the longest run of an accumulator's parity bits, if any code has one.
    pub(super) fn longest_run(&self) -> Option<usize> {
        self.codes.iter().filter_map(|code| code.blocks.accumulator_run()).max()
    }

    /// Returns the width of a count of block columns, or of an accumulator's runs.
    pub(super) fn column_bits(&self) -> usize {
        let runs =
            |code: &CoreCode| code.blocks.accumulator_run().map_or(0, |_| code.blocks.lifting);
        bits_for(self.largest(|code| code.graph.columns.max(runs(code))))
    }

    pub(super) fn words(&self) -> usize {
        self.largest(|code| code.graph.columns) * self.parts()
    }

    pub(super) fn word_bits(&self) -> usize {
        bits_for(self.words() - 1)
    }

    pub(super) fn part_bits(&self) -> usize {
        bits_for(self.parts() - 1)
    }

    pub(super) fn shift_bits(&self) -> usize {
        bits_for(self.lanes - 1)
    }

    /// Returns the idle cycles before a pass that has more or fewer frames than the last.
    pub(super) fn drain_cycles(&self) -> usize {
        let cycles = self.schedules.iter().map(|schedule| schedule.drain_cycles(self.pipeline));
        cycles.filter(|_| self.pipeline.frames > 1).max().unwrap_or(0)
    }

    /// Returns the most edges of any pass.
    pub(super) fn edges(&self) -> usize {
        let edges = |(index, code): (usize, &CoreCode)| {
            let layers = self.schedule(index).layers.iter();
            code.parts() * layers.map(|layer| layer.columns.len()).sum::<usize>()
        };
        self.codes.iter().enumerate().map(edges).max().expect("a core has a code")
    }
}

impl Shifter {
    fn new(lanes: usize, codes: &[CoreCode], hides_latency: bool) -> Self {
        let gaps = codes.iter().map(|code| lanes - code.lanes).collect_vec();
        let widest = gaps.iter().copied().max().unwrap_or(0);
        let divides_all = |unit: &usize| gaps.iter().all(|gap| gap.is_multiple_of(*unit));
        let gap_unit = (1..=widest).rfind(divides_all).unwrap_or(1);
        let gap_bits = if widest == 0 { 0 } else { bits_for(widest / gap_unit) };
        // The merge has four inputs: an item that did not wrap, and one for a rest of 0, 1 or 2.
        let drop_bits = (0..gap_bits).filter(|bits| (widest / gap_unit) >> bits > 2).count();
        let (turns, drops) = (bits_for(lanes - 1).div_ceil(2), drop_bits.div_ceil(2));
        // A register ends each stretch of levels, and more are spread evenly within a long one.
        let stretch = |levels: usize| {
            let cycles = levels.div_ceil(if hides_latency { 2 } else { 4 });
            (0..levels).map(move |level| (level + 1) * cycles / levels > level * cycles / levels)
        };
        let registers = if gap_bits == 0 {
            // The stretch goes on through the test for frozen sums, to the units' register.
            stretch(turns + 1).take(turns).collect()
        } else {
            // Registers where the two paths part and meet save many LUTs.
            stretch(turns).chain(stretch(drops)).collect()
        };
        Self { gap_unit, gap_bits, drop_bits, registers }
    }

    /// Counts the registers on the way through the shifter.
    pub(super) fn cycles(&self) -> usize {
        self.registers.iter().filter(|&&is_registered| is_registered).count()
    }
}
