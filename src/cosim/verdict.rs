//! Reads the bench's lines into a verdict.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde::Serialize;

use super::script::{ROUND_FRAMES, timing_results};
use crate::design::Design;
use crate::hdl::{BitOrder, Core, End};
use crate::support::Error;

#[derive(Default, Serialize)]
pub(crate) struct Verdict {
    /// The frames whose outcome is known, which is all of them unless the core hung or broke the
    /// protocol.
    pub frames: u64,
    /// The number of frames on which the core differed from the model.
    pub mismatches: usize,
    /// The number of frames that the model itself decoded wrongly.
    pub frames_in_error: usize,
    pub cycles_per_frame: Option<u64>,
    pub latency_cycles: Option<u64>,
    pub first_mismatch: Option<Mismatch>,
    #[serde(skip)]
    progress: Progress,
}

#[derive(Serialize)]
pub(crate) struct Mismatch {
    pub frame: u64,
    /// The first wrong bit of the result, if the mismatch is in `m_axis_tdata`.
    pub bit: Option<usize>,
    pub description: String,
    /// The fewest frames that replay it exactly.
    #[serde(skip)]
    pub replay_frames: u64,
    #[serde(skip)]
    end: End,
}

impl Mismatch {
    pub(crate) fn error(&self) -> Error {
        let error = Error::check(format!("mismatch in frame {}: {}", self.frame, self.description));
        error.help(format!("run `ibfec cosim{}` on this design", self.end.option()))
    }
}

#[derive(Default)]
struct Progress {
    planned_frames: u64,
    beat_bits: usize,
    bit_order: BitOrder,
    end: End,
    timing_results: usize,
    frames_at_once: usize,
    model_errors: Vec<u64>,
    mismatched: BTreeSet<u64>,
    first_beat_cycle: Option<u64>,
    /// The cycle in which each of the timed results ended.
    end_cycles: Vec<u64>,
    has_ended: bool,
}

impl Verdict {
    pub(super) fn new(
        design: &Design,
        core: &Core,
        planned_frames: u64,
        model_errors: Vec<u64>,
    ) -> Self {
        let beat_bits = 8 * design.hardware.beat_bytes(core.end)[1];
        let (timing_results, frames_at_once) = (timing_results(core), core.frames_at_once);
        let progress = Progress {
            planned_frames,
            beat_bits,
            bit_order: design.hardware.bit_order,
            end: core.end,
            timing_results,
            frames_at_once,
            model_errors,
            ..Progress::default()
        };
        Self { progress, ..Self::default() }
    }

    pub(super) fn read(&mut self, line: &str) {
        let words = line.split([' ', ':']).collect_vec();
        let numbers: Vec<u64> = words.iter().filter_map(|word| word.parse().ok()).collect();
        match (words[0], &numbers[..]) {
            ("IN", &[cycle]) => self.progress.first_beat_cycle = Some(cycle),
            ("OUT", &[_, cycle])
                if self.progress.end_cycles.len() < self.progress.timing_results =>
            {
                self.progress.end_cycles.push(cycle);
            }
            ("OUT", &[frame, _]) => self.frames = frame + 1,
            ("MISMATCH", &[frame, beat, place, ..]) => {
                let (bit, port) = self.locate(beat as usize, place as usize);
                let value = words[words.len() - 1];
                self.record(frame, bit, format!("{port} is {value}, unlike the model's"));
            }
            ("FAIL", &[frame, ..]) => {
                let cause = line.split_once(": ").map_or(line, |parts| parts.1);
                self.record(frame, None, cause.to_owned());
                self.progress.has_ended = true;
            }
            ("FAIL" | "PASS", _) => self.progress.has_ended = true,
            _ => {}
        }
    }

    /// Names bit `place` of {tlast, tid, tuser, tdata}.
    fn locate(&self, beat: usize, place: usize) -> (Option<usize>, String) {
        let Some(above) = place.checked_sub(self.progress.beat_bits) else {
            let Progress { beat_bits, bit_order, end, .. } = self.progress;
            let kind = if end == End::Decoder { "message" } else { "transmitted" };
            let bit = beat * beat_bits + bit_order.place(place);
            let name = format!("{kind} bit {bit} (m_axis_tdata[{place}] on beat {beat})");
            return (Some(bit), name);
        };
        let port = match above {
            0..16 => format!("m_axis_tuser[{above}]"),
            16..24 => format!("m_axis_tid[{}]", above - 16),
            _ => "m_axis_tlast".to_owned(),
        };
        (None, format!("{port} on beat {beat}"))
    }

    fn record(&mut self, frame: u64, bit: Option<usize>, description: String) {
        self.progress.mismatched.insert(frame);
        let replay_frames =
            (frame + 1).next_multiple_of(ROUND_FRAMES).min(self.progress.planned_frames);
        let mismatch = Mismatch { frame, bit, description, replay_frames, end: self.progress.end };
        self.first_mismatch.get_or_insert(mismatch);
    }

    /// Completes the verdict. `ending` says how the simulator stopped, in case the bench did not
    /// finish.
    pub(super) fn conclude(&mut self, ending: &str) {
        let planned = self.progress.planned_frames;
        if !self.progress.has_ended || (self.frames < planned && self.first_mismatch.is_none()) {
            self.record(self.frames.min(planned - 1), None, ending.to_owned());
        }
        let Progress {
            mismatched, model_errors, first_beat_cycle, end_cycles, frames_at_once, ..
        } = &self.progress;
        self.frames = self.frames.max(mismatched.last().map_or(0, |frame| frame + 1));
        self.mismatches = mismatched.len();
        self.frames_in_error = model_errors.partition_point(|&frame| frame < self.frames);
        if let (Some(start), [alone, burst @ ..]) = (first_beat_cycle, &end_cycles[..]) {
            self.latency_cycles = Some(alone.saturating_sub(*start));
            // This is the longest time of one frame. Frames that are decoded together get the
            // longest mean over several, after the first few, which the input is too slow to pair.
            let (frames, unpaired) = if *frames_at_once > 1 { (12, 3) } else { (1, 0) };
            let mean = |ends: &[u64]| ends[frames].saturating_sub(ends[0]).div_ceil(frames as u64);
            self.cycles_per_frame = burst.windows(frames + 1).skip(unpaired).map(mean).max();
        }
    }
}
