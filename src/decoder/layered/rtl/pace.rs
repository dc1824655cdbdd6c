//! How a frame gets into a layered core and out of it, and the cycles that all its steps take.

use super::geometry::Geometry;
use super::program::UNLOAD_IDLE;
use super::schedule::{RESTART_CYCLES, Rows};
use crate::code::FrameFormat;
use crate::decoder::shared::{Iterations, Pace};
use crate::hdl::{End, Hardware};

/// A memory of narrower words would waste most of a block RAM.
const LEAST_GROUP_BITS: usize = 32;
/// A deinterleaver has a bank for each message of a group, and this many outrun the decoder.
const MOST_BANKS: usize = 32;
/// The cycles that the stages before the channel's memory add to an accumulator's frame.
const DEINTERLEAVE_CYCLES: usize = 9;
/// The cycles from a pass's last step to the start of the unloading, after an early stop.
const STOP_CYCLES: usize = 16;
/// The cycles from a frame's last stored word to its first step, and from the end of its first
/// pass until the next frame can load.
const SLOT_CYCLES: usize = 10;
/// The cycles that a control word takes to become a format.
const FORMAT_CYCLES: usize = 25;
/// The cycles from the start of the unloading until the emitter is free, beyond its words.
const RESULT_CYCLES: usize = 18;
/// A single code gets a second slot unless a frame loads within this many passes, which a frame
/// that stops early takes at its working SNR.
const USUAL_PASSES: usize = 4;

/// The widths of a core's words on their way in and out.
#[derive(Clone, Copy)]
pub(super) struct Transport<'a> {
    pub geometry: &'a Geometry,
    pub hardware: &'a Hardware,
    pub is_switched: bool,
    early_stop: bool,
    /// The number of messages in an input word.
    pub input_group: usize,
    /// The most bits in an output word.
    pub output_group: usize,
    /// The number of runs of message bits, if they are not simply the first bits.
    pub runs: Option<usize>,
    /// The number of frames that the channel's memory holds.
    pub slots: usize,
}

/// One kind of frame: the index of its code, its number of block rows, and its lengths.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub code: usize,
    pub rows: usize,
    pub format: FrameFormat,
}

impl<'a> Transport<'a> {
    /// Sizes the way in and out for the `usual` frame, whose channel values have `value_bits`.
    pub(super) fn new(
        geometry: &'a Geometry,
        hardware: &'a Hardware,
        is_switched: bool,
        runs: Option<usize>,
        (usual, iterations, value_bits): (Frame, Iterations, usize),
    ) -> Self {
        let (early_stop, iterations) = (iterations.early_stop, usize::from(iterations.most));
        let (lanes, beat) = (geometry.lanes, hardware.input_bytes);
        // Whole beats need no shifter to become a group. Without rate recovery, groups must not
        // straddle two columns.
        let has_accumulator = geometry.longest_run().is_some();
        let is_group = |&group: &usize| match is_switched || has_accumulator {
            true => group * value_bits >= LEAST_GROUP_BITS || group >= lanes,
            false => group * value_bits >= LEAST_GROUP_BITS && lanes.is_multiple_of(group),
        };
        let input_group = if has_accumulator && !is_switched && beat > MOST_BANKS {
            (MOST_BANKS / 3..MOST_BANKS)
                .rfind(|&group| beat.is_multiple_of(group))
                .unwrap_or(MOST_BANKS)
        } else {
            (beat..lanes + beat).step_by(beat).find(is_group).unwrap_or(lanes)
        };
        let output_group =
            if runs.is_some() { lanes } else { lanes.min(8 * hardware.output_bytes) };
        let one_slot = Self {
            geometry,
            hardware,
            is_switched,
            early_stop,
            input_group,
            output_group,
            runs,
            slots: 1,
        };
        // A switched core's second slot would double a memory that is sized for its largest code.
        let passes = if is_switched { iterations } else { iterations.min(USUAL_PASSES) };
        let Pace { pass: alone, shared_pass: shared, load, .. } = one_slot.pace(usual);
        let suffices = load + alone + SLOT_CYCLES <= passes * alone && shared.is_none();
        Self { slots: if suffices { 1 } else { 2 }, ..one_slot }
    }

    fn pass_cycles(&self, Frame { code, rows, .. }: Frame, frames: usize) -> usize {
        let schedule = self.geometry.schedule(code);
        let pass = &schedule.passes[rows - schedule.graph.row_counts.start()];
        schedule.cycles(pass, Rows { parts: self.geometry.codes[code].parts(), frames })
    }

    /// Returns the cycles that a block column takes through a transposer of this many lanes.
    fn column_cycles(&self, code: usize, group: usize) -> usize {
        let code = &self.geometry.codes[code];
        let is_transposed = self.geometry.parts() > 1 && group > 1;
        code.parts() * code.lanes.div_ceil(group) * if is_transposed { 2 } else { 1 }
    }

    /// Returns the cycles that a frame takes to load, once it has a slot.
    fn load_cycles(&self, frame: Frame) -> usize {
        let (own, group) = (&self.geometry.codes[frame.code], self.input_group);
        let (graph, column_cycles) = (&own.graph, self.column_cycles(frame.code, group));
        let format = if self.is_switched && self.slots > 1 { FORMAT_CYCLES } else { 0 };
        let beats = |bits: usize| bits.div_ceil(self.hardware.input_bytes);
        let FrameFormat { n, k } = frame.format;
        let Some(run) = own.blocks.accumulator_run() else {
            let columns = graph.sent.len() - (graph.row_counts.end() - frame.rows);
            return (columns * column_cycles).max(beats(n)) + format;
        };
        // No parity bits come in while the deinterleaver drains.
        let message = (graph.result_columns * column_cycles).max(beats(k));
        let storing = (own.blocks.lifting * run.div_ceil(group)).max(beats(n - k));
        let draining = run * own.parts() * own.lanes.div_ceil(group);
        message + storing + draining + DEINTERLEAVE_CYCLES + format
    }

    fn stop_cycles(&self) -> usize {
        STOP_CYCLES + self.geometry.shifter.cycles()
    }

    fn unload_cycles(&self, code: usize) -> usize {
        let code = &self.geometry.codes[code];
        RESTART_CYCLES.max(UNLOAD_IDLE + code.parts() * code.graph.result_columns)
    }

    /// Returns the fewest cycles between the results that the output gives.
    fn result_cycles(&self, Frame { code, format, .. }: Frame) -> usize {
        let own = &self.geometry.codes[code];
        let columns = match self.runs {
            None => format.k.div_ceil(own.blocks.lifting),
            Some(_) => own.graph.result_columns,
        };
        let words = columns * self.column_cycles(code, self.output_group) + self.runs.unwrap_or(0);
        let sending = words.max(self.hardware.beats(End::Decoder, format)[1]);
        self.unload_cycles(code) + sending + RESULT_CYCLES + self.geometry.shifter.cycles()
    }

    pub(super) fn pace(&self, frame: Frame) -> Pace {
        let geometry = self.geometry;
        Pace {
            pass: self.pass_cycles(frame, 1),
            shared_pass: (geometry.pipeline.frames > 1).then(|| self.pass_cycles(frame, 2)),
            drain: geometry.drain_cycles(),
            stop: self.early_stop.then(|| self.stop_cycles()),
            unload: self.unload_cycles(frame.code),
            load: self.load_cycles(frame),
            slots: self.slots,
            slot_turnaround: SLOT_CYCLES,
            result: self.result_cycles(frame),
        }
    }

    /// Returns a bound on the cycles from a frame's last word in to its last word out.
    pub(super) fn latency(&self, frame: Frame, iterations: usize) -> usize {
        let Pace { pass, shared_pass, drain, load, result, .. } = self.pace(frame);
        let stop = self.stop_cycles();
        load + FORMAT_CYCLES
            + (iterations + 1) * (shared_pass.unwrap_or(pass) + drain + stop)
            + result
    }
}
