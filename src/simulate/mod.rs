//! Error rates of the model, by Monte Carlo simulation.

mod alias;
mod counts;
mod source;
pub(crate) mod sweep;

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use indicatif::ProgressBar;
use itertools::izip;

use counts::Counts;
pub(crate) use counts::Point;
use source::Source;

use crate::design::Design;
use crate::model::lanes::InstructionSet;
use crate::model::{BLOCK_FRAMES, Block, FastDecoder, Model};
use crate::progress;

/// A thread takes blocks until their code lengths add up to this, which hides the bookkeeping.
const TASK_BITS: usize = 4096;

/// Or up to this many, where their slowest frames are decoded together.
const GATHERING_BLOCKS: u64 = 64;

/// Of all threads together. The largest decoders get fewer threads, to stay within it.
const MOST_WORKING_BYTES: u64 = 8 << 30;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Engine {
    /// 64 frames at once, with vector instructions
    Fast,
    /// The plain decoder; it gives the same counts
    Reference,
}

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// A point ends with the block of frames that reaches this many frame errors.
    pub errors: u64,
    pub max_frames: u64,
    pub seed: u64,
    pub threads: usize,
    pub engine: Engine,
    pub instructions: InstructionSet,
}

/// Simulates one SNR. The counts do not depend on the engine, the instructions or the threads.
pub(crate) fn point(design: &Design, ebn0_db: f64, settings: Settings) -> Point {
    let started = Instant::now();
    let run = Run {
        design,
        model: Model::new(design),
        source: Source::new(design, ebn0_db, settings.seed),
        settings,
        next_block: AtomicU64::new(0),
        ledger: Mutex::new(Ledger::default()),
        bar: progress::bar(&format!("{ebn0_db} dB"), 1000),
    };
    std::thread::scope(|scope| {
        let affordable = MOST_WORKING_BYTES / FastDecoder::working_bytes(design);
        for _ in 1..settings.threads.min(affordable as usize) {
            // With fewer threads than asked for, the counts are the same.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || run.work());
        }
        run.work();
    });
    let counts = run.ledger.into_inner().expect("no worker panicked").total;
    let point = Point::new(ebn0_db, counts, design.k(), started.elapsed().as_secs_f64());
    if design.max_iterations().is_some() { point.with_iterations() } else { point }
}

struct Run<'a> {
    design: &'a Design,
    model: Model<'a>,
    source: Source,
    settings: Settings,
    next_block: AtomicU64,
    ledger: Mutex<Ledger>,
    bar: ProgressBar,
}

/// Adds up blocks in their own order, whichever thread finishes first.
#[derive(Default)]
struct Ledger {
    total: Counts,
    added_blocks: u64,
    /// Finished tasks, by their first block.
    waiting: BTreeMap<u64, Vec<Counts>>,
}

impl Run<'_> {
    fn work(&self) {
        let Settings { max_frames, engine, instructions, .. } = self.settings;
        let mut fast = (engine == Engine::Fast).then(|| FastDecoder::new(self.design));
        let blocks = max_frames.div_ceil(BLOCK_FRAMES as u64);
        let fewest = TASK_BITS.div_ceil(self.design.n()) as u64;
        let gathers = fast.as_ref().is_some_and(FastDecoder::gathers_stragglers);
        // Tasks start short, since a high error rate ends a point within a few blocks.
        let end = |first: u64| {
            first + fewest.max(if gathers { (first / 4).min(GATHERING_BLOCKS) } else { 0 })
        };
        let frames =
            |index: u64| (max_frames - index * BLOCK_FRAMES as u64).min(BLOCK_FRAMES as u64);
        let mut block = self.source.empty_block();
        loop {
            let taken = self.next_block.fetch_update(Relaxed, Relaxed, |first| Some(end(first)));
            let first = taken.expect("the update always has a value");
            let count = blocks.min(end(first)).saturating_sub(first) as usize;
            let mut sent = Vec::new();
            let mut fill = |number: usize, block: &mut Block| {
                sent.push(self.source.fill(
                    &self.model,
                    first + number as u64,
                    block,
                    instructions,
                ));
            };
            let decoded = match &mut fast {
                Some(fast) => fast.decode_all(count, &mut block, fill, instructions),
                None => {
                    let decode = |number| {
                        fill(number, &mut block);
                        self.model.decode_block(&block, frames(first + number as u64) as usize)
                    };
                    (0..count).map(decode).collect()
                }
            };
            let counts: Vec<Counts> = izip!(first.., sent, decoded)
                .map(|(index, sent, decoded)| Counts::of_block(&sent, &decoded, frames(index)))
                .collect();
            if counts.is_empty() || self.record(first, counts) {
                return;
            }
        }
    }

    /// Returns whether there are errors enough.
    fn record(&self, first_block: u64, counts: Vec<Counts>) -> bool {
        let Settings { errors, max_frames, .. } = self.settings;
        let ledger = &mut *self.ledger.lock().expect("no worker panicked");
        ledger.waiting.insert(first_block, counts);
        while let Some(task) = ledger.waiting.remove(&ledger.added_blocks) {
            ledger.added_blocks += task.len() as u64;
            for block in task {
                if ledger.total.frame_errors < errors {
                    ledger.total += block;
                }
            }
        }
        let Counts { frames, frame_errors, .. } = ledger.total;
        let done = (frame_errors as f64 / errors as f64).max(frames as f64 / max_frames as f64);
        if (done * 1000.0) as u64 > self.bar.position() {
            self.bar.set_position((done * 1000.0) as u64);
            self.bar.set_message(format!("{frame_errors} errors in {frames} frames"));
        }
        frame_errors >= errors
    }
}

#[cfg(test)]
mod tests;
