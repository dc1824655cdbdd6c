//! The engines of a switched decoder. Each hands a frame to the layered engine that has its tables.

use std::sync::OnceLock;

use itertools::Itertools;

use crate::code::FrameChoice;
use crate::decoder::layered::SwitchedDesign;
use crate::decoder::layered::table_sets::MOST_SETS;
use crate::decoder::shared::{Decoder, Switched};
use crate::engine::{Block, Decoded, DecodedBlock, FastDecoder, Frame, FrameDecoder, FrameOptions};
use crate::quantize::Method;
use crate::simd::{BLOCK_FRAMES, InstructionSet};

/// Returns the index of the set whose check-to-variable values each of `N` frames takes. `messages`
/// gives their messages at one position.
///
/// A run of parity bits that are all erased does not count towards a frame's length, unless it ends
/// the frame.
fn sets<const N: usize>(
    design: &SwitchedDesign,
    method: Method,
    messages: impl Fn(usize) -> [u8; N],
) -> [usize; N] {
    let choice = design.chosen();
    let (listed, mut formats) = (&design.codes[choice.code], [choice.format; N]);
    // With 8 bits, an erasure has no message of its own.
    if let Some(erased) =
        method.widths().map(|widths| widths.erased()).filter(|&message| message != 0)
    {
        let (run, first) = (listed.blocks.parity_run(), choice.format.k - listed.punctured_message);
        for start in (first..choice.format.n.saturating_sub(run)).step_by(run) {
            let mut are_empty = [true; N];
            for position in start..start + run {
                let row = messages(position);
                are_empty = std::array::from_fn(|frame| are_empty[frame] & (row[frame] == erased));
                if are_empty == [false; N] {
                    break;
                }
            }
            for (format, is_empty) in formats.iter_mut().zip(are_empty) {
                format.n -= if is_empty { run } else { 0 };
            }
        }
    }
    formats.map(|format| design.set_for(FrameChoice { format, ..choice }))
}

pub(super) struct Reference<'a> {
    design: &'a SwitchedDesign,
    method: Method,
    /// The engine of each set that a frame has needed.
    engines: [OnceLock<Box<dyn FrameDecoder + 'a>>; MOST_SETS],
}

impl<'a> Reference<'a> {
    pub(super) fn new(design: &'a SwitchedDesign, method: Method) -> Self {
        Self { design, method, engines: Default::default() }
    }
}

impl FrameDecoder for Reference<'_> {
    fn decode(&self, frame: &Frame, options: FrameOptions) -> Decoded {
        let Self { design, method, ref engines } = *self;
        let [set] = match frame {
            Frame::Messages(messages) => sets(design, method, |position| [messages[position]]),
            Frame::Llrs(_) => [design.set_for(design.chosen())],
        };
        let engine = engines[set].get_or_init(|| design.decoder_with(set).reference(method));
        engine.decode(frame, options)
    }
}

pub(super) struct Fast<'a> {
    design: &'a SwitchedDesign,
    method: Method,
    /// The engine of each set that a frame has needed.
    engines: [Option<Box<dyn FastDecoder + 'a>>; MOST_SETS],
}

impl<'a> Fast<'a> {
    pub(super) fn new(design: &'a SwitchedDesign, method: Method) -> Self {
        Self { design, method, engines: Default::default() }
    }

    fn engine(&mut self, set: usize) -> &mut Box<dyn FastDecoder + 'a> {
        self.engines[set].get_or_insert_with(|| self.design.decoder_with(set).fast(self.method))
    }
}

impl FastDecoder for Fast<'_> {
    fn decode_most(
        &mut self,
        block: &Block,
        max_unfinished: u32,
        instructions: InstructionSet,
    ) -> (DecodedBlock, u64) {
        let design = self.design;
        let sets = match block {
            Block::Messages(rows) => sets(design, self.method, |position| rows[position].0),
            Block::Llrs(_) => [design.set_for(design.chosen()); BLOCK_FRAMES],
        };
        if sets.iter().all_equal() {
            return self.engine(sets[0]).decode_most(block, max_unfinished, instructions);
        }
        let mut all = DecodedBlock::empty(design.chosen().format.k);
        for set in sets.into_iter().unique() {
            let DecodedBlock { message, checks_hold, iterations } =
                self.engine(set).decode(block, instructions);
            for frame in sets.iter().positions(|&own| own == set) {
                all.keep(1 << frame, message.iter().copied(), checks_hold, iterations[frame]);
            }
        }
        (all, 0)
    }
}
