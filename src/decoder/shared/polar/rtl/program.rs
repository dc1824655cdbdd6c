//! The program of the folded processor: its steps, how many frames take turns, and its output.

use itertools::Itertools;
use serde_json::json;

use super::runs::{self, Runs};
use super::steps::{LeafDecoder, Sources, Step, Writer};
use super::{MOST_ROM_WORDS_IN_LUTS, timing};
use crate::code::{Family, PolarCode, Span, Subtree, Tree};
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::PrunedTree;
use crate::hdl::{End, bits_for};
use crate::support::render;

/// Unless the user chooses, two frames take turns where that raises the throughput by this factor.
/// It doubles the memories and the latency, and takes a sixth to a third more LUTs.
const INTERLEAVING_GAIN: f64 = 1.25;
/// The longest run of bits that leaves each of several paths. Their CRCs take no wider word.
const MULTIPATH_RUN_BITS: usize = 8;
/// These are the widths of a step's fixed fields, as the template and the Verilog have them.
const WAIT_BITS: usize = 3;
const CONTROL_BITS: usize = 8;
const ONE_PATH_ACTION_BITS: usize = 6;
const MULTIPATH_ACTION_BITS: usize = 7;
const LANE_BITS: usize = 4;

pub(crate) struct Program {
    pub steps: Vec<Step>,
    pub units: usize,
    pub paths: usize,
    /// The number of frames that take turns.
    pub frames: usize,
    /// The root's level. For a sliding window, the root is the buffer and one window.
    pub levels: u32,
    pub(super) runs: Runs,
    /// The cycles that a frame takes at the slower port.
    port_cycles: usize,
}

/// Returns the number of units that a core has for each path.
pub(crate) fn unit_count(context: &Context, code: &PolarCode) -> usize {
    context.hardware.parallelism.min(code.shape().most_units())
}

impl Program {
    pub(crate) fn new(
        context: &Context,
        code: &PolarCode,
        pruned: &PrunedTree,
        leaves: &dyn LeafDecoder,
        paths: usize,
    ) -> Self {
        let (units, hardware) = (unit_count(context, code), context.hardware);
        let (emits_at_end, newest) = (code.systematic || paths > 1, Sources::default());
        let writer =
            Writer { code, pruned, leaves, units, emits_at_end, steps: Vec::new(), newest };
        let steps = writer.write();
        let beats = hardware.beats(End::Decoder, context.format);
        let port_cycles = beats.into_iter().fold(code.n / units, usize::max);
        let frames = 1 + usize::from(hardware.interleave);
        Self::timed(code, steps, [units, paths, frames], port_cycles)
    }

    /// Returns whether this program of one frame would be enough faster with two.
    pub(crate) fn gains_by_turns(&self, code: &PolarCode) -> bool {
        let cycles = |program: &Self| program.period().max(self.port_cycles) as f64;
        let in_turns =
            || Self::timed(code, self.steps.clone(), [self.units, self.paths, 2], self.port_cycles);
        code.window.is_none() && cycles(self) >= INTERLEAVING_GAIN * cycles(&in_turns())
    }

    /// Adds the waits, and finds the shortest runs of output that hold nothing up.
    fn timed(
        code: &PolarCode,
        mut steps: Vec<Step>,
        [units, paths, frames]: [usize; 3],
        port_cycles: usize,
    ) -> Self {
        let levels = code.window.map_or(code.n, |window| 2 * window).ilog2();
        timing::add_waits(&mut steps, levels, units, frames);
        let runs = Runs::new(code, &steps, units, 1);
        let mut program = Self { steps, units, paths, frames, levels, runs, port_cycles };
        let (enough, longest) = (program.ticks().max(port_cycles), program.longest_run());
        while program.period() > enough && program.runs.longest < longest {
            program.runs = Runs::new(code, &program.steps, units, 2 * program.runs.longest);
        }
        program
    }

    fn longest_run(&self) -> usize {
        if self.paths > 1 { self.units.min(MULTIPATH_RUN_BITS) } else { self.units }
    }

    /// Returns the ticks of the whole program. A frame has one cycle of each.
    pub(super) fn ticks(&self) -> usize {
        self.steps.iter().map(|step| step.words(self.units) + step.waits).sum()
    }

    /// Returns the cycles that each slot of the output FIFO takes to leave, in all turns.
    pub(super) fn output_cycles(&self) -> Vec<usize> {
        // A list's frame leaves twice, and the best path is chosen in between.
        let with_choice =
            |cycles| if self.paths > 1 { 2 * cycles + self.paths + 2 } else { cycles };
        self.runs.slot_cycles(|cycles| self.frames * with_choice(cycles))
    }

    /// Returns the cycles for each frame of a long stream.
    pub(super) fn period(&self) -> usize {
        let cycles = |step: &Step| self.frames * (step.words(self.units) + step.waits);
        runs::period(&self.steps, cycles, &self.output_cycles()).div_ceil(self.frames)
    }

    pub(crate) fn log_shortest(&self) -> usize {
        self.steps.iter().map(|step| step.level).fold(self.units.ilog2(), u32::min) as usize
    }

    /// Returns the most words of a leaf whose hard decisions are stored.
    pub(super) fn most_leaf_words(&self) -> usize {
        let leaves = self.steps.iter().tuple_windows().filter(|(_, next)| next.sources.words);
        leaves.map(|(leaf, _)| leaf.words(self.units)).max().unwrap_or(1)
    }

    /// Generates the ROM. `tables` and `labels` have each step's addresses in those two ROMs.
    pub(super) fn module(&self, tree: &Tree, tables: &[usize], labels: Option<&[usize]>) -> String {
        let bits = |addresses: &[usize]| bits_for(addresses.iter().copied().max().unwrap_or(0));
        let (level_bits, short_bits) = (bits_for(self.levels as usize), bits_for(self.units));
        let (table_bits, label_bits) = (bits(tables), labels.map(bits));
        let line = |(index, step): (usize, &Step)| {
            let [joins, keeps] = match step.span.filter(|_| step.leaf.is_some()) {
                Some(span) => self.joins_and_keeps(tree, span),
                None => [0; 2],
            };
            let mut fields = vec![
                format!("{level_bits}'d{}, {WAIT_BITS}'d{}", step.level, step.waits),
                control_flags(step),
                format!("{table_bits}'d{}", tables[index]),
                action_flags(step),
                format!("{short_bits}'b{joins:0short_bits$b}, {short_bits}'b{keeps:0short_bits$b}"),
            ];
            fields.extend(labels.zip(label_bits).map(|(labels, bits)| {
                let lane = step.leaf.as_ref().map_or(0, |leaf| leaf.lane);
                format!("{LANE_BITS}'d{lane}, {bits}'d{}", labels[index])
            }));
            json!({"fields": fields.join(", "), "comment": step.comment})
        };
        let action_bits = 2 * short_bits
            + label_bits
                .map_or(ONE_PATH_ACTION_BITS, |bits| MULTIPATH_ACTION_BITS + LANE_BITS + bits);
        let values = json!({
            "steps": self.steps.iter().enumerate().map(line).collect_vec(),
            "ticks": self.ticks(),
            "has_paths": self.paths > 1,
            "is_block": self.steps.len() > MOST_ROM_WORDS_IN_LUTS,
            "address_bits": bits_for(self.steps.len() - 1),
            "width": level_bits + WAIT_BITS + CONTROL_BITS + table_bits + action_bits,
        });
        render(include_str!("templates/polar_program.v.j2"), &values)
    }

    /// Returns a bit for each level below a word whose left codeword this leaf is joined with, and
    /// for each that has to keep its left codeword.
    fn joins_and_keeps(&self, tree: &Tree, leaf: Span) -> [usize; 2] {
        let (end, mut bits) = (leaf.range().end, [0; 2]);
        for level in leaf.length.ilog2()..self.units.ilog2() {
            let length = 1 << level;
            if level < end.trailing_zeros() {
                let left = Span { offset: end - 2 * length, length };
                bits[0] |= usize::from(tree.subtree(left) != Subtree::Rate0) << level;
            } else if level > end.trailing_zeros() {
                bits[1] |= length;
            }
        }
        bits
    }
}

fn control_flags(step: &Step) -> String {
    let Sources { lefts, words, head } = step.sources;
    let flags = [
        (step.starts, "START"),
        (step.releases, "RELEASE"),
        (!step.emits.is_empty(), "EMIT"),
        (step.commits, "COMMIT"),
        (step.is_g, "G"),
        (!step.is_g, "F"),
        (lefts, "LEFTS"),
        (words, "WORDS"),
        (head, "HEAD"),
    ];
    flags.into_iter().filter_map(|(is_set, name)| is_set.then_some(name)).join("|")
}

fn action_flags(step: &Step) -> String {
    match (&step.leaf, step.site) {
        (Some(leaf), _) => {
            leaf.flags.iter().map(|flag| format!("{flag:?}").to_uppercase()).join("|")
        }
        (None, None) if step.buffers => "BUFFER|COPY".into(),
        (None, _) if step.buffers => "BUFFER".into(),
        _ => "NONE".into(),
    }
}
