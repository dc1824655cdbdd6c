//! Chooses the shared alphabet by simulation, since density evolution overlooks the graph's cycles.
//!
//! All candidates decode the same frames, from a fixed seed. They are symmetric in every tie, so
//! the all-zero codeword flatters none.

use itertools::Itertools;
use rand::SeedableRng;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::alphabet::AlphabetSpec;
use crate::code::PolarCode;
use crate::decoder::bp::BpDesign;
use crate::decoder::bp::fast::BpEngine;
use crate::decoder::bp::tables::{BpNodes, SharedNodes};
use crate::engine::{Block, DecodedBlock, FastDecoder};
use crate::quantize::{ChannelQuantizer, Method, SIGN};
use crate::simd::{BLOCK_FRAMES, Bytes, InstructionSet};
use crate::support::progress;

/// A longer code is fitted on one of this length and the same rate.
const LONGEST: usize = 1024;
const MOST_ITERATIONS: u8 = 50;
/// Only the slowest eighth of all frames is decoded again: the others hardly ever fail.
const SLOW_FRAMES: u32 = 8;
/// Frames are drawn on a grid this fine, which each candidate's thresholds then cut.
const FINE_MAGNITUDES: usize = 128;
/// The stretches to try. The most likely comes first, since it wins a tie.
const STRETCHES: [f64; 3] = [0.9, 1.4, 0.5];
/// Steps lie this far apart, on either side of the usual one.
const STEP_RATIO: f64 = 1.16;

type Candidate = (ChannelQuantizer, SharedNodes);

pub(super) fn best(design: &BpDesign, ebn0_db: f64, spec: AlphabetSpec) -> Candidate {
    let _spinner = progress::spinner("fitting tables");
    let widths = spec.widths();
    let (stretches, reach, step_in_sigmas) = match spec.method {
        Method::Ib { .. } => (&STRETCHES[..], 3, 0.35 * refinement(widths.magnitudes(), 0.6)),
        _ => {
            let magnitudes = widths.magnitudes().min(widths.channel_magnitudes());
            (&[0.0][..], 5, 0.45 * refinement(magnitudes, 0.8))
        }
    };
    let usual = step_in_sigmas * spec.awgn.sigma;
    let step = |notch: i32| usual * libm::pow(STEP_RATIO, notch.into());
    // Only a decoder that stops at a codeword keeps what a phase finds.
    let has_phases = design.early_stop
        && usize::from(design.max_iterations) >= 2 * SharedNodes::PHASE_ITERATIONS;
    let candidate = |(stretch, notch): (f64, i32)| {
        let (quantizer, nodes) = spec.stretched(step(notch), stretch);
        (quantizer, if has_phases { nodes.with_phases(spec.method) } else { nodes })
    };
    let trial = Trial::new(design, ebn0_db, spec);
    let frames = trial.hard_frames(&candidate((stretches[0], 0)));
    let grid = stretches.iter().copied().cartesian_product(-reach..=reach).collect_vec();
    let count = |&point: &(f64, i32)| trial.frame_errors(&candidate(point), &frames);
    let errors: Vec<u32> = grid.par_iter().map(count).collect();
    // Errors vary smoothly with the step, so its neighbours' counts take out some of the noise.
    let cost = |&index: &usize| {
        let notch = grid[index].1;
        let [finer, coarser] =
            [index - usize::from(notch > -reach), index + usize::from(notch < reach)];
        (errors[finer] + 2 * errors[index] + errors[coarser], notch.abs())
    };
    candidate(grid[(0..grid.len()).min_by_key(cost).expect("there are candidates")])
}

/// Returns the step relative to that of eight magnitudes. What it does not gain goes to the range.
fn refinement(magnitudes: usize, exponent: f64) -> f64 {
    libm::pow(8.0 / magnitudes as f64, exponent)
}

struct Trial {
    design: BpDesign,
    spec: AlphabetSpec,
    /// The spacing in y of the fine magnitudes.
    grid_step: f64,
}

impl Trial {
    fn new(design: &BpDesign, ebn0_db: f64, spec: AlphabetSpec) -> Self {
        let code = match design.code.n / LONGEST {
            0 | 1 => design.code.clone(),
            factor => PolarCode::gaussian(LONGEST, design.code.k.div_ceil(factor), ebn0_db),
        };
        let max_iterations = design.max_iterations.min(MOST_ITERATIONS);
        Self {
            design: BpDesign { code, max_iterations, early_stop: true, nodes: BpNodes::Float },
            spec,
            grid_step: (1.0 + 4.0 * spec.awgn.sigma) / FINE_MAGNITUDES as f64,
        }
    }

    fn with_nodes(&self, nodes: &SharedNodes) -> BpDesign {
        BpDesign { nodes: BpNodes::Shared(nodes.clone()), ..self.design.clone() }
    }

    /// Returns what `quantizer` makes of a block of fine messages.
    fn quantized(&self, quantizer: &ChannelQuantizer, fine: &[Bytes]) -> Block {
        let messages: [u8; 256] = std::array::from_fn(|byte| {
            let y = (f64::from(byte as u8 & !SIGN) + 0.5) * self.grid_step;
            quantizer.thresholds.partition_point(|&threshold| threshold <= y) as u8
                | byte as u8 & SIGN
        });
        let row = |row: &Bytes| Bytes(row.0.map(|byte| messages[usize::from(byte)]));
        Block::Messages(fine.iter().map(row).collect())
    }

    /// Draws blocks of the frames that the usual candidate decodes slowly or wrongly.
    fn hard_frames(&self, (quantizer, nodes): &Candidate) -> Vec<Vec<Bytes>> {
        let n = self.design.code.n;
        let wanted = if n <= 256 { 48 } else { 24 };
        let grid = (1..FINE_MAGNITUDES).map(|cell| cell as f64 * self.grid_step).collect_vec();
        let cells = self.spec.awgn.cells(0.0, &grid);
        let weights =
            cells.iter().map(|cell| cell.right).chain(cells.iter().map(|cell| cell.wrong));
        let channel = WeightedIndex::new(weights).expect("the cells cover all of y");
        let design = self.with_nodes(nodes);
        let screen = |decoder: &mut BpEngine, seed: usize| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed as u64);
            let row = |_| Bytes(std::array::from_fn(|_| channel.sample(&mut rng) as u8));
            let fine = (0..n).map(row).collect_vec();
            let block = self.quantized(quantizer, &fine);
            let (decoded, slow) = decoder.decode_most(&block, SLOW_FRAMES, InstructionSet::best());
            let hard = slow | wrong_frames(&decoded);
            let lanes = (0..BLOCK_FRAMES).filter(|lane| hard >> lane & 1 == 1);
            lanes.map(|lane| fine.iter().map(|row| row.0[lane]).collect_vec()).collect_vec()
        };
        let seeds = (0..wanted * BLOCK_FRAMES / SLOW_FRAMES as usize).into_par_iter();
        let frames: Vec<Vec<u8>> =
            seeds.map_init(|| BpEngine::new(&design, self.spec.method), screen).flatten().collect();
        let block = |frames: &[Vec<u8>]| {
            (0..n)
                .map(|position| Bytes(std::array::from_fn(|lane| frames[lane][position])))
                .collect()
        };
        frames.chunks_exact(BLOCK_FRAMES).take(wanted).map(block).collect()
    }

    fn frame_errors(&self, (quantizer, nodes): &Candidate, blocks: &[Vec<Bytes>]) -> u32 {
        let design = self.with_nodes(nodes);
        let mut decoder = BpEngine::new(&design, self.spec.method);
        let errors = |fine: &Vec<Bytes>| {
            let block = self.quantized(quantizer, fine);
            wrong_frames(&decoder.decode_most(&block, 0, InstructionSet::best()).0).count_ones()
        };
        blocks.iter().map(errors).sum()
    }
}

fn wrong_frames(decoded: &DecodedBlock) -> u64 {
    decoded.message.iter().fold(0, |any, bits| any | bits)
}
