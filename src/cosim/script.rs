//! What the bench does to a core, and what the model expects back.
//!
//! Frames go in rounds, each under its own traffic. A longer script starts with the shorter one,
//! so a failure can be replayed with few frames.

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::control::ControlWords;
use super::records::{self, IGNORE_RESULTS, Operation, Sideband, WAIT_FOR_VALID};
use super::{Replayed, frames};
use crate::design::{Design, Model};
use crate::engine::{Decoded, FrameOptions};
use crate::hdl::{Core, End, Framing};

pub(super) const ROUND_FRAMES: u64 = 8;

/// Returns the number of results before the rounds: frame 0 alone, and then copies of it back to
/// back. Frames that are decoded together end at uneven times, so it takes more to time them.
pub(super) fn timing_results(core: &Core) -> usize {
    if core.frames_at_once > 1 { 20 } else { 5 }
}

/// The bit of `m_axis_tuser` that answers a bad control word.
const REFUSED: u16 = 1 << 2;

#[derive(Clone, Copy, PartialEq)]
enum Round {
    BackToBack,
    Stalling,
    Misframed,
    AfterReset,
    /// The sink refuses until every buffer is full.
    Blocked,
    SlowSource,
}

const ROUNDS: [Round; 6] = [
    Round::Stalling,
    Round::Misframed,
    Round::AfterReset,
    Round::BackToBack,
    Round::Blocked,
    Round::SlowSource,
];

/// Where a frame's `tlast` goes.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Right,
    Early,
    Missing,
}

/// What the model says that a core gives for a frame.
struct Answer {
    bits: Vec<u8>,
    checks_hold: bool,
    iterations: u8,
}

/// A stretch of the script, as lines of hexadecimal.
#[derive(Default)]
pub(super) struct Part {
    pub commands: Vec<String>,
    pub results: Vec<String>,
    pub frames_in_error: Vec<u64>,
}

pub(super) struct Script<'a> {
    design: &'a Design,
    model: &'a Model<'a>,
    end: End,
    /// The bytes in an input beat, and in an output beat.
    input_bytes: usize,
    output_bytes: usize,
    /// This is `None` unless the design is switched.
    control_words: Option<ControlWords<'a>>,
    /// The place among this round's commands just after the newest control word.
    after_control: Option<usize>,
    replayed: &'a [Replayed],
    latency_bound: usize,
    round_frames: u64,
    timing_results: usize,
    rng: Xoshiro256PlusPlus,
    /// The chance of idle cycles before a beat.
    idling: f64,
    results: usize,
    part: Part,
}

impl<'a> Script<'a> {
    pub(super) fn new(model: &'a Model, core: &Core, seed: u64) -> Self {
        let [input_bytes, output_bytes] = model.design.hardware.beat_bytes(core.end);
        Self {
            design: model.design,
            model,
            end: core.end,
            input_bytes,
            output_bytes,
            control_words: model.design.codes().map(ControlWords::new),
            after_control: None,
            replayed: &[],
            latency_bound: core.latency_bound,
            round_frames: ROUND_FRAMES,
            timing_results: timing_results(core),
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            idling: 0.0,
            results: 0,
            part: Part::default(),
        }
    }

    /// Sends these frames, if there are any, with right framing and the design's own iteration
    /// limit.
    pub(super) fn replaying(self, replayed: &'a [Replayed]) -> Self {
        Self { replayed, ..self }
    }

    /// Makes a script with two frames a round, in which nothing is timed.
    pub(super) fn short(model: &'a Model, core: &Core) -> Self {
        Self { round_frames: 2, timing_results: 0, ..Self::new(model, core, 1) }
    }

    /// Returns the whole script for `frames` frames.
    pub(super) fn parts(&mut self, frames: u64) -> impl Iterator<Item = Part> {
        self.command(Operation::Reset, 2);
        if self.timing_results > 0 {
            self.timing();
        }
        let firsts = (0..frames).step_by(self.round_frames as usize);
        firsts.zip(ROUNDS.into_iter().cycle()).map(move |(first, round)| {
            let end = frames.min(first + self.round_frames);
            self.round(round, first..end);
            if end == frames {
                self.finish(frames - 1);
            }
            std::mem::take(&mut self.part)
        })
    }

    fn timing(&mut self) {
        // The slowest of a few frames is timed. In an iterative decoder, it never stops early.
        let iterates = self.end == End::Decoder && self.design.max_iterations().is_some();
        let frames =
            (0..if iterates { 32 } else { 1 }).map(|_| self.draw(self.design).0).collect_vec();
        let iterations =
            |bytes: &Vec<u8>| self.answer(self.model, bytes, FrameOptions::default()).iterations;
        let bytes = frames.into_iter().max_by_key(iterations).expect("there is a frame");
        self.command(Operation::Mark, 0);
        for copy in 0..self.timing_results {
            self.frame(self.model, 0, bytes.clone(), Ending::Right, FrameOptions::default());
            if copy == 0 {
                self.command(Operation::Drain, self.results);
            }
        }
        self.command(Operation::Drain, self.results);
    }

    fn round(&mut self, round: Round, numbers: std::ops::Range<u64>) {
        let (idling, stalls) = match round {
            Round::BackToBack | Round::Blocked => (0.0, 0),
            Round::SlowSource => (0.9, self.rng.random_range(0..64)),
            _ => (self.rng.random_range(0.0..0.4), self.rng.random_range(0..230)),
        };
        (self.idling, self.after_control) = (idling, None);
        if round == Round::AfterReset {
            self.interrupt(stalls);
        }
        let waits = stalls > 0 && self.rng.random_bool(0.3);
        self.command(Operation::Sink, stalls + if waits { WAIT_FOR_VALID } else { 0 });
        if round == Round::Blocked {
            self.command(Operation::Block, 4 * self.latency_bound);
        }
        let endings =
            [Ending::Early, Ending::Missing, Ending::Right, Ending::Missing, Ending::Early];
        for (number, ending) in numbers.zip(endings.into_iter().chain([Ending::Right]).cycle()) {
            let is_wrong = if self.replayed.is_empty() {
                let is_misframed = round == Round::Misframed;
                self.random_frame(number, if is_misframed { ending } else { Ending::Right })
            } else {
                let Replayed { bytes, message } =
                    &self.replayed[number as usize % self.replayed.len()];
                let answer = self.frame(
                    self.model,
                    number,
                    bytes.clone(),
                    Ending::Right,
                    FrameOptions::default(),
                );
                message.as_ref().map_or(!answer.checks_hold, |sent| *sent != answer.bits)
            };
            if is_wrong {
                self.part.frames_in_error.push(number);
            }
        }
        self.command(Operation::Drain, self.results);
    }

    /// Draws a frame's bytes. A decoder's come with the message that was sent.
    fn draw(&mut self, design: &Design) -> (Vec<u8>, Option<Vec<u8>>) {
        if self.end == End::Encoder {
            return (frames::message(design, &mut self.rng), None);
        }
        let [message, bytes] = frames::random(design, &mut self.rng);
        (bytes, Some(message))
    }

    fn answer(&self, model: &Model, bytes: &[u8], options: FrameOptions) -> Answer {
        let design = model.design;
        if self.end == End::Encoder {
            let message =
                records::unpacked(bytes, design.frame_format().k, design.hardware.bit_order);
            return Answer { bits: model.encode(&message), checks_hold: true, iterations: 0 };
        }
        let Decoded { message: bits, checks_hold, iterations } =
            model.decode_with(&design.input_quantizer().frame_of_bytes(bytes), options);
        Answer { bits, checks_hold, iterations }
    }

    /// Sends a random frame, and returns whether the model decodes it wrongly.
    fn random_frame(&mut self, number: u64, ending: Ending) -> bool {
        let send = |this: &mut Self, model: &Model| {
            let (bytes, message) = this.draw(model.design);
            let options = FrameOptions { iteration_limit: this.iteration_limit() };
            let answer = this.frame(model, number, bytes, ending, options);
            message.is_some_and(|message| message != answer.bits)
        };
        let Some(words) = &mut self.control_words else { return send(self, self.model) };
        // Every short script has one bad word, and a long one has them in rounds of every kind.
        if number == 1 || self.rng.random_ratio(1, 10) {
            let word = words.bad_word(&mut self.rng);
            self.refused_frame(number, word);
            return false;
        }
        let chosen = self.design.choosing(words.choice(&mut self.rng));
        send(self, &Model::new(&chosen))
    }

    /// Sends a bad control word, and any number of beats for it.
    fn refused_frame(&mut self, number: u64, word: u64) {
        self.control(word);
        let (tag, beats) = (self.rng.random(), self.rng.random_range(1..20));
        for beat in 1..=beats {
            let sideband = [if beat == 1 { tag } else { self.rng.random() }, self.rng.random()];
            self.beat(&[], beat == beats, sideband);
        }
        self.expect(number, &[0], tag, REFUSED);
    }

    /// Asks a switched core for the frame that `design` has chosen.
    fn announce(&mut self, design: &Design) {
        if let Some((words, choice)) = self.control_words.as_ref().zip(design.chosen()) {
            let word = words.word(choice, &mut self.rng);
            self.control(word);
        }
    }

    /// Queues a control word. It may come a whole frame early, or after its frame is offered.
    fn control(&mut self, word: u64) {
        let early = self.after_control.take().filter(|_| self.rng.random_ratio(1, 3));
        let delay =
            if self.rng.random_bool(self.idling) { self.rng.random_range(1..80) } else { 0 };
        let later = self.part.commands.split_off(early.unwrap_or(self.part.commands.len()));
        self.command(Operation::ControlLow, word as u32 as usize);
        self.command_with(Operation::Control, (word >> 32) as usize, delay);
        self.after_control = early.is_none().then_some(self.part.commands.len());
        self.part.commands.extend(later);
    }

    /// Draws a frame's iteration limit. Most frames get the design's own.
    fn iteration_limit(&mut self) -> u8 {
        match self.rng.random_range(0..8) {
            0 => self.rng.random(),
            1 | 2 => self
                .rng
                .random_range(1..=self.design.max_iterations().unwrap_or(1).saturating_add(1)),
            _ => 0,
        }
    }

    /// Resets the core with a frame half loaded, and often others half decoded and half sent.
    fn interrupt(&mut self, stalls: usize) {
        self.command(Operation::Sink, stalls + IGNORE_RESULTS);
        let [beats, _] = self.design.hardware.beats(self.end, self.design.frame_format());
        let whole_frames = self.rng.random_range(0..3);
        for beat in 1..=whole_frames * beats + self.rng.random_range(1..beats.max(2)) {
            if (beat - 1) % beats == 0 {
                self.announce(self.design);
            }
            let sideband = self.rng.random();
            self.beat(&[], beat % beats == 0, sideband);
        }
        let pause = self.rng.random_range(0..self.latency_bound);
        self.command(Operation::Idle, pause);
        let cycles = self.rng.random_range(1..3);
        self.command(Operation::Reset, cycles);
        self.after_control = None;
    }

    /// Sends one frame, and expects the model's result, which it returns.
    fn frame(
        &mut self,
        model: &Model,
        number: u64,
        mut bytes: Vec<u8>,
        ending: Ending,
        options: FrameOptions,
    ) -> Answer {
        self.announce(model.design);
        let beat_bytes = self.input_bytes;
        let beats = bytes.len().div_ceil(beat_bytes);
        let is_counted = self.design.hardware.framing == Framing::Count;
        let sent = match ending {
            _ if is_counted => beats,
            Ending::Early if beats > 1 => self.rng.random_range(1..beats),
            Ending::Missing => beats + self.rng.random_range(1..=beats + 1),
            _ => beats,
        };
        let tag = self.rng.random();
        for beat in 0..sent {
            let is_last = if is_counted { self.rng.random() } else { beat + 1 == sent };
            let sideband =
                if beat == 0 { [tag, options.iteration_limit] } else { self.rng.random() };
            self.beat(bytes.chunks(beat_bytes).nth(beat).unwrap_or_default(), is_last, sideband);
        }
        bytes.iter_mut().skip(sent * beat_bytes).for_each(|byte| *byte = 0);
        let answer = self.answer(model, &bytes, options);
        let status = u16::from(answer.checks_hold)
            | u16::from(sent != beats) << 1
            | u16::from(answer.iterations) << 8;
        self.expect(number, &answer.bits, tag, status);
        answer
    }

    /// Sends one beat, whose spare bytes are random.
    fn beat(&mut self, bytes: &[u8], is_last: bool, [tag, limit]: [u8; 2]) {
        let mut data = bytes.to_vec();
        data.resize_with(self.input_bytes, || self.rng.random());
        let idle = if self.rng.random_bool(self.idling) { self.rng.random_range(1..4) } else { 0 };
        let sideband = Sideband { is_last, tid: tag, tuser: limit.into() };
        self.part.commands.push(records::command(Operation::Beat, idle, sideband, &data));
    }

    fn command(&mut self, operation: Operation, argument: usize) {
        self.command_with(operation, argument, 0);
    }

    fn command_with(&mut self, operation: Operation, argument: usize, tuser: u16) {
        let (sideband, data) =
            (Sideband { tuser, ..Sideband::default() }, vec![0; self.input_bytes]);
        self.part.commands.push(records::command(operation, argument, sideband, &data));
    }

    fn expect(&mut self, number: u64, bits: &[u8], tag: u8, status: u16) {
        let bytes = records::packed(bits, self.design.hardware.bit_order);
        self.part.results.extend(records::result(number, bytes, self.output_bytes, tag, status));
        self.results += 1;
    }

    /// Waits long enough for any stray beat to show.
    fn finish(&mut self, last_frame: u64) {
        self.command(Operation::Sink, 0);
        self.command(Operation::Idle, 2 * self.latency_bound);
        self.command(Operation::Finish, 0);
        self.part.results.push(records::no_result(last_frame, self.output_bytes));
    }
}
