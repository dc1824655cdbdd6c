//! Error rates of the model, by Monte Carlo simulation.

mod alias;
mod counts;
mod crossing;
pub(crate) mod curve;
pub(crate) mod failures;
mod generator;
mod ledger;
mod link;
mod results;
mod shard;
pub(crate) mod slurm;
mod source;
pub(crate) mod stored;
pub(crate) mod sweep;
pub(crate) mod throughput;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, mpsc};
use std::time::{Duration, Instant};

use itertools::izip;

use crate::design::{Design, Model};
use crate::engine::Block;
use crate::simd::{BLOCK_FRAMES, InstructionSet};
use crate::support::{Error, Result};
pub(crate) use counts::{Counts, Point, interval};
pub(crate) use crossing::{crossing_db, interpolated_db};
pub(crate) use curve::Rates;
pub(crate) use ledger::Budget;
use ledger::{Ledger, Tally};
pub(crate) use results::{MAX_FRAMES, Results, Run, Subject};
pub(crate) use shard::Shard;
use source::Source;
pub(crate) use stored::Store;

/// A thread takes blocks until their code lengths add up to this, which hides the bookkeeping.
const TASK_BITS: usize = 4096;

/// An iterative decoder's task may grow to this many bits, so that its slowest frames fill a block.
const GATHERING_BITS: usize = 1 << 18;
const MOST_GATHERED_BLOCKS: usize = 256;

/// The most memory of all threads together. The largest decoders get fewer threads to stay within
/// it.
const MOST_WORKING_BYTES: u64 = 8 << 30;

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Engine {
    /// 64 frames at once, with vector instructions
    Fast,
    /// The plain decoder; it gives the same counts
    Reference,
}

/// How frames are decoded. None of it changes a count.
#[derive(Clone, Copy)]
pub(crate) struct ExecutionOptions {
    pub threads: usize,
    pub engine: Engine,
    pub instructions: InstructionSet,
}

impl Default for ExecutionOptions {
    /// Returns the fastest options.
    fn default() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self { threads, engine: Engine::Fast, instructions: InstructionSet::best() }
    }
}

/// Simulates one whole point, with the fastest options.
pub(crate) fn counts(design: &Design, ebn0_db: f64, seed: u64, budget: Budget) -> Result<Counts> {
    let fresh = Run::new(seed, Shard::WHOLE);
    Ok(point(design, ebn0_db, fresh, budget, ExecutionOptions::default(), |_| Ok(()))?.counts)
}

/// Continues `run` at one SNR until the budget is spent, or `report` fails.
///
/// It calls `report` several times a second, with a run that could be resumed.
pub(crate) fn point(
    design: &Design,
    ebn0_db: f64,
    run: Run,
    budget: Budget,
    execution: ExecutionOptions,
    mut report: impl FnMut(&Run) -> Result<()>,
) -> Result<Run> {
    if budget.is_spent(&run) {
        return Ok(run);
    }
    let (started, earlier_seconds) = (Instant::now(), run.seconds);
    let work = Work {
        design,
        model: Model::new(design),
        source: Source::new(design, ebn0_db, run.seed, execution.instructions),
        execution,
        shard: run.shard,
        frames: run.counts.frames..run.shard.part_of(budget.frames),
        next_block: AtomicU64::new(run.counts.frames / BLOCK_FRAMES as u64),
        is_over: AtomicBool::new(false),
        ledger: Mutex::new(Ledger::new(run, budget)),
    };
    let so_far = || {
        let seconds = earlier_seconds + started.elapsed().as_secs_f64();
        Run { seconds, ..work.ledger().run().clone() }
    };
    std::thread::scope(|scope| {
        // Nothing is sent. The channel closes when the last worker has ended.
        let (alive, workers) = mpsc::channel::<()>();
        let affordable = (MOST_WORKING_BYTES / working_bytes(design)).max(1);
        for thread in 0..execution.threads.min(affordable as usize) {
            let (work, alive) = (&work, alive.clone());
            let spawned = std::thread::Builder::new().spawn_scoped(scope, move || {
                work.work();
                drop(alive);
            });
            // With fewer threads than asked for, the counts are the same.
            if let (0, Err(cause)) = (thread, spawned) {
                return Err(Error::tool(format!("cannot start a thread: {cause}")));
            }
        }
        drop(alive);
        while workers.recv_timeout(REPORT_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
            report(&so_far()).inspect_err(|_| work.is_over.store(true, Relaxed))?;
        }
        Ok(so_far())
    })
}

/// Estimates the memory of one thread's fast engine, with its block.
fn working_bytes(design: &Design) -> u64 {
    let messages = design.decoder.working_messages() + design.frame_format().n;
    let message_bytes = if design.channel.is_some() { 1 } else { size_of::<f64>() };
    messages as u64 * (BLOCK_FRAMES * message_bytes) as u64
}

/// What the threads of one point share. Blocks and frames are numbered within the shard.
struct Work<'a> {
    design: &'a Design,
    model: Model<'a>,
    source: Source,
    execution: ExecutionOptions,
    shard: Shard,
    frames: std::ops::Range<u64>,
    next_block: AtomicU64,
    is_over: AtomicBool,
    ledger: Mutex<Ledger>,
}

impl Work<'_> {
    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().expect("no worker panicked")
    }

    /// Returns the lanes of a block whose frames count.
    fn lanes(&self, block: u64) -> std::ops::Range<usize> {
        let lane =
            |frame: u64| frame.saturating_sub(block * BLOCK_FRAMES as u64).min(BLOCK_FRAMES as u64);
        lane(self.frames.start) as usize..lane(self.frames.end) as usize
    }

    fn work(&self) {
        let ExecutionOptions { engine, instructions, .. } = self.execution;
        let mut fast =
            (engine == Engine::Fast).then(|| self.design.decoder.fast(self.design.quantization));
        let blocks = self.frames.end.div_ceil(BLOCK_FRAMES as u64);
        let n = self.design.frame_format().n;
        let fewest = TASK_BITS.div_ceil(n) as u64;
        let most = match fast.is_some() && self.design.max_iterations().is_some() {
            true => (GATHERING_BITS / n).min(MOST_GATHERED_BLOCKS) as u64,
            false => 0,
        };
        // Tasks start short, since a high error rate ends a point within a few blocks.
        let end = |first: u64| first + fewest.max(most.min(first / 4));
        let mut block = self.source.empty_block();
        while !self.is_over.load(Relaxed) {
            let taken = self.next_block.fetch_update(Relaxed, Relaxed, |first| Some(end(first)));
            let first = taken.expect("the update always has a value");
            let count = blocks.min(end(first)).saturating_sub(first) as usize;
            if count == 0 {
                return;
            }
            let mut sent = Vec::new();
            let mut fill = |number: usize, block: &mut Block| {
                let index = self.shard.block(first + number as u64);
                sent.push(self.source.fill(&self.model, index, block));
            };
            let decoded = match &mut fast {
                Some(fast) => fast.decode_all(count, &mut block, fill, instructions),
                None => {
                    let decode = |number| {
                        fill(number, &mut block);
                        self.model.decode_block(&block, self.lanes(first + number as u64).end)
                    };
                    (0..count).map(decode).collect()
                }
            };
            let tallies = izip!(first.., sent, decoded)
                .map(|(index, sent, decoded)| Tally::of(&sent, &decoded, self.lanes(index)))
                .collect();
            if self.ledger().record(first, tallies) {
                self.is_over.store(true, Relaxed);
            }
        }
    }
}

#[cfg(test)]
mod tests;
