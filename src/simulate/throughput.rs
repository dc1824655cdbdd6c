//! A core's cycles and throughput for each of its codes, from its program.
//!
//! The cycles with early stop also need the iterations that frames take, which are simulated.

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::Source;
use crate::code::FrameFormat;
use crate::decoder::Pace;
use crate::design::{Design, Model};
use crate::simd::{BLOCK_FRAMES, InstructionSet};
use crate::support::progress;

/// Each code is simulated for about this many bits in each lane of a block, and at least one frame.
const LANE_BITS: usize = 1 << 13;
const MOST_BLOCKS: usize = 16;

/// One code of a design, with the lengths of its frames.
#[derive(Serialize)]
pub(crate) struct CodeFigures {
    pub index: usize,
    /// The standard's name for it, if it has one.
    pub name: Option<String>,
    pub n: usize,
    pub k: usize,
    /// This is `None` unless the design has a core whose program gives its cycles.
    #[serde(flatten)]
    pub speed: Option<Speed>,
}

/// The speed on frames that come back to back. Throughput is of message bits.
#[derive(Serialize)]
pub(crate) struct Speed {
    /// These two are for frames that use every iteration.
    pub cycles_per_frame: usize,
    pub throughput_mbps: f64,
    pub early_stop: Option<EarlyStop>,
}

/// The means at the Eb/N0 for a FER near 1e-3.
#[derive(Serialize)]
pub(crate) struct EarlyStop {
    pub ebn0_db: f64,
    pub mean_iterations: f64,
    pub cycles_per_frame: f64,
    pub throughput_mbps: f64,
}

/// Lists a whole frame of each code of a switched design, or else the design's own frame.
pub(crate) fn of_each_code(design: &Design, clock_mhz: f64) -> Vec<CodeFigures> {
    let Some(switched) = design.decoder.switched() else {
        return vec![of_chosen(design, clock_mhz)];
    };
    let _spinner = progress::spinner("timing the codes");
    let choices =
        (0..switched.codes().len()).map(|code| switched.codes().whole(code)).collect_vec();
    let paces = design.has_core().then(|| switched.paces(&choices, &design.context()));
    let figures = |(index, &choice): (usize, _)| {
        figures(&design.choosing(choice), paces.as_ref().map(|paces| paces[index]), clock_mhz)
    };
    choices.par_iter().enumerate().map(figures).collect()
}

/// Returns the figures of the frame that the design's model decodes.
pub(crate) fn of_chosen(design: &Design, clock_mhz: f64) -> CodeFigures {
    let pace = design.has_core().then(|| design.decoder.pace(&design.context())).flatten();
    figures(design, pace, clock_mhz)
}

fn figures(design: &Design, pace: Option<Pace>, clock_mhz: f64) -> CodeFigures {
    let speed = |(pace, most): (Pace, u8)| {
        let cycles_per_frame = pace.cycles(most.into());
        Speed {
            cycles_per_frame,
            throughput_mbps: design.throughput_mbps(cycles_per_frame as f64, clock_mhz),
            early_stop: pace.stop.map(|_| early_stop(design, pace, most, clock_mhz)),
        }
    };
    let FrameFormat { n, k } = design.frame_format();
    CodeFigures {
        index: design.chosen().map_or(0, |choice| choice.code),
        name: design.code().ldpc().and_then(|code| code.standard.clone()),
        n,
        k,
        speed: pace.zip(design.max_iterations()).map(speed),
    }
}

fn early_stop(design: &Design, pace: Pace, most: u8, clock_mhz: f64) -> EarlyStop {
    let (ebn0_db, instructions) =
        (design.decoder.working_ebn0_db(&design.context()), InstructionSet::best());
    let (model, source) = (Model::new(design), Source::new(design, ebn0_db, 1, instructions));
    let (mut block, mut fast) = (source.empty_block(), design.decoder.fast(design.quantization));
    let blocks = (LANE_BITS / design.frame_format().n).clamp(1, MOST_BLOCKS);
    let iterations = |index: usize| -> [u8; BLOCK_FRAMES] {
        source.fill(&model, index as u64, &mut block);
        fast.decode(&block, instructions).iterations
    };
    let iterations = (0..blocks).flat_map(iterations).collect_vec();
    let cycles_per_frame = pace.mean_cycles(&iterations, most);
    EarlyStop {
        ebn0_db,
        mean_iterations: iterations.iter().copied().map(f64::from).sum::<f64>()
            / iterations.len() as f64,
        cycles_per_frame,
        throughput_mbps: design.throughput_mbps(cycles_per_frame, clock_mhz),
    }
}

impl CodeFigures {
    /// The headings of `cells`.
    pub(crate) const HEADINGS: [&str; 10] =
        ["Index", "Code", "n", "k", "Cycles", "Mb/s", "Eb/N0 dB", "Iterations", "Cycles", "Mb/s"];

    /// Returns the figures that there are, as text.
    pub(crate) fn cells(&self) -> Vec<String> {
        let Self { index, name, n, k, speed } = self;
        let name = name.clone().unwrap_or_else(|| "-".to_owned());
        let mut cells = vec![index.to_string(), name, n.to_string(), k.to_string()];
        if let Some(Speed { cycles_per_frame, throughput_mbps, early_stop }) = speed {
            cells.extend([cycles_per_frame.to_string(), format!("{throughput_mbps:.1}")]);
            cells.extend(early_stop.iter().flat_map(|early| {
                let EarlyStop { ebn0_db, mean_iterations, cycles_per_frame, throughput_mbps } =
                    early;
                let figures = [
                    (ebn0_db, 2),
                    (mean_iterations, 1),
                    (cycles_per_frame, 0),
                    (throughput_mbps, 1),
                ];
                figures.map(|(figure, decimals)| format!("{figure:.decimals$}"))
            }));
        }
        cells
    }
}
