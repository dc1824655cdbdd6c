//! The encoder of quasi-cyclic codes, for one or several: the parameters and the ROMs of
//! `circulant_processor`.

mod method;
mod plan;
mod program;
mod roms;

use include_dir::{Dir, include_dir};
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::json;

use crate::code::{CodeList, LdpcCode};
use crate::hdl::{Datapath, Hardware, Output, bits_for, numeric};
use crate::support::render;
pub(super) use method::Method;
use plan::Instruction;
use program::Program;
use roms::Roms;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/encoder/circulant/verilog");

/// The most taps. With these, the densest standard code outruns its decoder.
const MAX_TAPS: usize = 128;
/// The cycles between frames beyond the program's, with some to spare.
const PIPELINE_CYCLES: usize = 48;

pub(super) fn single(code: &LdpcCode, method: &Method, hardware: &Hardware) -> Datapath {
    let processor = Processor::new(vec![CoreCode::new(code, method)], hardware);
    let mut datapath = processor.datapath(None);
    datapath.parameters.extend(numeric([("LIFTING", code.lifting()), ("LENGTH", code.n())]));
    datapath
}

pub(super) fn switched(list: &CodeList, hardware: &Hardware) -> Datapath {
    let core_code = |index| {
        let code = list.code(list.whole(index));
        CoreCode::new(&code, &Method::of(&code).expect("a standard's code has a method"))
    };
    let codes = (0..list.len()).into_par_iter().map(core_code).collect();
    Processor::new(codes, hardware).datapath(Some(list))
}

/// One of a core's codes.
struct CoreCode {
    lifting: usize,
    n: usize,
    accumulator_run: Option<usize>,
    plan: Vec<Instruction>,
}

impl CoreCode {
    fn new(code: &LdpcCode, method: &Method) -> Self {
        Self {
            lifting: code.lifting(),
            n: code.n(),
            accumulator_run: method.blocks.accumulator_run(),
            plan: plan::of(code, method),
        }
    }
}

struct Processor {
    codes: Vec<CoreCode>,
    programs: Vec<Program>,
    beat_bytes: usize,
    lanes: usize,
    taps: usize,
}

impl Processor {
    fn new(codes: Vec<CoreCode>, hardware: &Hardware) -> Self {
        // The largest column takes as few words as whole beats would, and those are as narrow as
        // that allows.
        let largest = codes.iter().map(|code| code.lifting).max().expect("a core has a code");
        let words = largest.div_ceil(8 * hardware.encoder_bytes);
        let lanes = largest.div_ceil(words);
        // Waits that suit a single word suit any code, so that many codes can share their
        // instructions.
        let least_words = if codes.len() == 1 { words } else { 1 };
        let program =
            |code: &CoreCode, taps| Program::new(&code.plan, code.lifting, taps, least_words);
        // Each tap takes logic in every lane, so a code gets more than one only if they halve its
        // terms.
        let useful_taps = |code: &CoreCode| {
            let most = lanes.min(code.lifting).min(MAX_TAPS);
            let [plain, tapped] = [1, most].map(|taps| program(code, taps).terms.len());
            if 2 * tapped <= plain { most } else { 1 }
        };
        let taps = codes.iter().map(useful_taps).max().unwrap_or(1);
        let programs = codes.iter().map(|code| program(code, taps)).collect();
        Self { codes, programs, beat_bytes: hardware.encoder_bytes, lanes, taps }
    }

    fn words(&self, code: &CoreCode) -> usize {
        code.lifting.div_ceil(self.lanes)
    }

    fn largest(&self, size: impl Fn(&CoreCode, &Program) -> usize) -> usize {
        let sizes =
            self.codes.iter().zip(&self.programs).map(|(code, program)| size(code, program));
        sizes.fold(1, usize::max)
    }

    fn longest_run(&self) -> usize {
        self.largest(|code, _| code.accumulator_run.unwrap_or(1))
    }

    fn length_bits(&self) -> usize {
        bits_for(self.largest(|code, _| code.n).max(2 * self.lanes))
    }

    fn datapath(&self, list: Option<&CodeList>) -> Datapath {
        let roms = Roms::new(self);
        let mut parameters = numeric([
            ("WORD_BITS", 8 * self.beat_bytes),
            ("LANES", self.lanes),
            ("TAPS", self.taps),
            ("LONGEST_RUN", self.longest_run()),
            ("LENGTH_BITS", self.length_bits()),
        ]);
        parameters.extend(roms.parameters());
        parameters.extend(numeric(list.map(|list| ("CODES", list.len()))));
        let features =
            json!({"is_switched": list.is_some(), "has_accumulator": self.longest_run() > 1});
        let processor = render(include_str!("templates/circulant_processor.v.j2"), &features);
        let generated = [("circulant_processor", processor), roms.instructions(), roms.terms()];
        let cycles = self.largest(|code, program| {
            let run_words = code.accumulator_run.unwrap_or(0).div_ceil(self.lanes);
            program.cycles(self.words(code)) + code.lifting * run_words + PIPELINE_CYCLES
        });
        Datapath {
            module: "circulant_processor",
            parameters,
            library: vec![&super::VERILOG, &VERILOG],
            generated: generated.into_iter().chain(list.map(|list| roms.codes(list))).collect_vec(),
            length_bits: list.map(|_| self.length_bits()),
            input_messages: self.beat_bytes,
            output: Output::Counted(self.lanes),
            crc: None,
            cycles,
            period: cycles,
            frames_at_once: 1,
        }
    }
}
