//! The layered LDPC core, for one code or several: the parameters and the ROMs of `layered_folded`.

mod geometry;
mod graph;
mod pace;
mod program;
mod schedule;
mod steps;
mod switched;
mod tables;

use include_dir::{Dir, include_dir};
use itertools::Itertools;
use serde_json::json;

use super::{LayeredDesign, SwitchedDesign};
use crate::code::{FrameChoice, FrameFormat};
use crate::decoder::shared::{Context, Iterations, Pace, Switched};
use crate::hdl::{Datapath, Hardware, Output, Runs, bits_for, numeric, rom};
use crate::quantize::FixedTables;
use crate::support::render;
use geometry::Geometry;
use graph::{CoreCode, Overlap};
use pace::{Frame, Transport};
use program::Program;
use switched::LengthBits;
use tables::CoreTables;

static VERILOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/decoder/layered/rtl/verilog");

pub(super) struct Core<'a> {
    context: &'a Context<'a>,
    codes: Codes<'a>,
    geometry: Geometry,
    tables: CoreTables<'a>,
    iterations: Iterations,
    posterior_bits: usize,
    frozen_from: Option<u16>,
}

enum Codes<'a> {
    /// One code, with the runs of its message bits unless they are the first that it sends.
    Single(Option<Runs>),
    Switched(&'a SwitchedDesign),
}

impl<'a> Core<'a> {
    pub(super) fn single(context: &'a Context, design: &'a LayeredDesign) -> Self {
        let (code, message) = CoreCode::single(design);
        let fill = code.blocks.virtual_fill();
        let is_first = message.iter().copied().eq(fill..fill + message.len());
        let places = message.iter().map(|bit| (bit / code.lanes, bit % code.lanes));
        let runs = (!is_first).then(|| Runs::new(places, code.lanes));
        let geometry = Geometry::new(vec![code], context.hardware);
        Self {
            context,
            codes: Codes::Single(runs),
            tables: core_tables(design.tables.iter().collect(), &geometry),
            geometry,
            iterations: design.spec().0,
            posterior_bits: design.posterior_bits().expect("floating point has no hardware"),
            frozen_from: design.frozen_from,
        }
    }

    pub(super) fn switched(context: &'a Context, design: &'a SwitchedDesign) -> Self {
        let codes = design.codes.iter().zip(&design.layers);
        let codes = codes.map(|(code, order)| CoreCode::listed(code, design.units, order));
        let geometry = Geometry::new(codes.collect(), context.hardware);
        Self {
            context,
            codes: Codes::Switched(design),
            tables: core_tables(design.tables().collect(), &geometry),
            geometry,
            iterations: design.spec().0,
            posterior_bits: design.posterior_bits().expect("floating point has no hardware"),
            frozen_from: design.frozen_from,
        }
    }

    /// Returns the frame that `choice` stands for. A single code has only one.
    fn frame(&self, choice: Option<FrameChoice>) -> Frame {
        let Codes::Switched(design) = self.codes else {
            let rows = self.geometry.codes[0].blocks.rows.len();
            return Frame { code: 0, rows, format: self.context.format };
        };
        let FrameChoice { code, format } = choice.unwrap_or_else(|| design.chosen());
        Frame { code, rows: design.codes[code].rows_for(format), format }
    }

    fn transport(&self) -> Transport<'_> {
        let (usual, runs) = match &self.codes {
            Codes::Single(runs) => (None, runs.as_ref().map(Runs::count)),
            Codes::Switched(design) => (Some(design.codes.usual_choice()), None),
        };
        let value_bits = self.tables.channel_value_bits() + usize::from(usual.is_some());
        let sizing = (self.frame(usual), self.iterations, value_bits);
        Transport::new(&self.geometry, self.context.hardware, usual.is_some(), runs, sizing)
    }

    /// Returns the pace of the chosen frame, or of the one that `choice` gives.
    pub(super) fn pace(&self, choice: Option<FrameChoice>) -> Pace {
        self.transport().pace(self.frame(choice))
    }

    pub(super) fn workload(&self) -> Workload {
        let cycles = self.pace(None).cycles(self.iterations.most.into());
        Workload { cycles, edges: self.geometry.edges() }
    }

    /// Lists a whole frame of each code.
    fn whole_frames(&self) -> Vec<Frame> {
        let Codes::Switched(design) = self.codes else { return vec![self.frame(None)] };
        (0..design.codes.len()).map(|code| self.frame(Some(design.codes.whole(code)))).collect()
    }

    pub(super) fn datapath(&self) -> Datapath {
        let (geometry, transport) = (&self.geometry, self.transport());
        let (program, frames) = (Program::new(geometry), self.whole_frames());
        let result_words = geometry.largest(|code| code.graph.result_columns) * geometry.parts();
        let group = transport.input_group.max(transport.output_group);
        let (run, fill) = (geometry.longest_run(), geometry.codes[0].blocks.virtual_fill());
        let lengths = frames.iter().map(|Frame { format: FrameFormat { n, .. }, .. }| *n);
        let bits = LengthBits {
            frame: bits_for(
                lengths.fold((2 * group).max(result_words * geometry.lanes), usize::max),
            ),
            lifting: bits_for(
                geometry.largest(|code| code.blocks.lifting).max(group).max(run.unwrap_or(0)),
            ),
        };
        let mut parameters = self.parameters(&transport, &program, result_words, bits);
        let mut generated = vec![program.layers(), program.steps(&self.tables)];
        match &self.codes {
            Codes::Single(runs) => {
                let first_word = geometry.codes[0].graph.sent.start * geometry.parts();
                let whole_words = runs.as_ref().map(|_| result_words * geometry.lanes);
                let result_bits = whole_words.unwrap_or(fill + self.context.format.k);
                parameters
                    .extend(numeric([("FIRST_WORD", first_word), ("RESULT_BITS", result_bits)]));
                parameters.extend(numeric(transport.runs.map(|count| ("RUNS", count))));
                generated.extend(runs.as_ref().map(|runs| runs.module(result_words)));
                generated.push(program.shifts(&[]));
            }
            Codes::Switched(design) => {
                parameters.extend(switched::parameters(design, geometry));
                generated.push(switched::codes(design, geometry, &program, bits));
                generated.push(program.shifts(&Vec::from(design.codes.clone())));
            }
        }
        parameters.extend(self.tables.parameters());
        let recovers = transport.is_switched || run.is_some();
        parameters.extend(numeric(recovers.then(|| ("COLUMN_BITS", geometry.column_bits()))));
        parameters.extend(numeric(run.map(|run| ("LONGEST_RUN", run))));
        parameters.extend(numeric((fill > 0).then_some(("FILL", fill))));
        let features = json!({
            "is_switched": transport.is_switched,
            "has_runs": transport.runs.is_some(),
            "has_accumulator": run.is_some(),
            "has_fill": fill > 0,
        });
        generated.push((
            "layered_folded",
            render(include_str!("templates/layered_folded.v.j2"), &features),
        ));
        let iterations = usize::from(self.iterations.most);
        let latencies = frames.into_iter().map(|frame| transport.latency(frame, iterations));
        Datapath {
            module: "layered_folded",
            library: vec![&VERILOG],
            parameters,
            generated,
            length_bits: transport.is_switched.then_some(bits.frame),
            input_messages: transport.input_group,
            output: Output::Counted(transport.output_group),
            crc: None,
            cycles: latencies.max().expect("a core has a code"),
            period: self.pace(None).cycles(iterations),
            frames_at_once: geometry.pipeline.frames,
        }
    }

    /// Returns the parameters that every layered core has, but for its tables.
    fn parameters(
        &self,
        transport: &Transport,
        program: &Program,
        result_words: usize,
        bits: LengthBits,
    ) -> Vec<(&'static str, String)> {
        let (geometry, widths) = (&self.geometry, self.context.widths());
        let mut layers = geometry.schedules.iter().flat_map(|schedule| &schedule.layers);
        let has_revisits = layers.any(|layer| layer.overlaps.iter().any(Overlap::is_in_one_part));
        let [layer_count, step_count, shift_count] = program.sizes();
        let part_counts = geometry.part_counts.iter().rev().map(|parts| format!("32'd{parts}"));
        let part_counts =
            part_counts.collect_vec().chunks(8).map(|line| line.join(", ")).join(",\n        ");
        let registers = (0..16).map(|level| geometry.shifter.registers.get(level) == Some(&true));
        let mut parameters =
            numeric([("LANES", geometry.lanes), ("CUTS", geometry.part_counts.len())]);
        parameters.push(("PART_COUNTS", format!("{{{part_counts}}}")));
        parameters.push(("SHIFTER_REGISTERS", rom::literal(registers)));
        parameters.extend(numeric([
            ("SHIFTER_CYCLES", geometry.shifter.cycles()),
            ("FRAMES", geometry.pipeline.frames),
            ("DRAIN_CYCLES", geometry.drain_cycles()),
            ("BLOCK_RAM", self.context.hardware.block_ram.into()),
            ("DEEP", geometry.is_deep.into()),
            ("READ_CYCLES", geometry.read_cycles),
            ("BUFFER_CYCLES", geometry.buffer_cycles),
            ("WORDS", geometry.words()),
            ("CHANNEL_WORDS", geometry.largest(|code| code.graph.sent.end) * geometry.parts()),
            ("RESULT_WORDS", result_words),
            ("SLOTS", transport.slots),
            ("INPUT_GROUP", transport.input_group),
            ("OUTPUT_GROUP", transport.output_group),
            ("EDGES", geometry.edges()),
            ("ENTRY_BITS", geometry.entry_bits),
            ("HAS_REVISITS", has_revisits.into()),
            ("LAYERS", layer_count),
            ("STEPS", step_count),
            ("SHIFTS", shift_count),
            ("IDLE_BITS", program.idle_bits()),
            ("ROWS_BITS", program.rows_bits()),
            ("LIFTING_BITS", bits.lifting),
            ("LENGTH_BITS", bits.frame),
            ("BITS", widths.bits),
            ("CHANNEL_BITS", widths.channel_bits),
            ("ERASURES", self.context.hardware.input.erasures.into()),
            ("POSTERIOR_BITS", self.posterior_bits),
            ("FROZEN_FROM", self.frozen_from.unwrap_or(0).into()),
            ("ITERATIONS", self.iterations.most.into()),
            ("EARLY_STOP", self.iterations.early_stop.into()),
        ]));
        parameters
    }
}

pub(super) struct Workload {
    /// The cycles of a frame that uses every iteration.
    cycles: usize,
    /// The edges of the longest pass.
    edges: usize,
}

/// Returns whether a second frame is worth its memory.
pub(super) fn gains_by_turns(context: &Context, workload: impl Fn(&Context) -> Workload) -> bool {
    /// Two frames' c2v messages fit the 512 words of a block RAM at its widest.
    const MOST_EDGES: usize = 256;
    /// It takes about a tenth more LUTs.
    const LEAST_GAIN: f64 = 1.15;
    let [alone, shared] = [false, true].map(|interleave| {
        workload(&Context {
            hardware: &Hardware { interleave, ..context.hardware.clone() },
            ..*context
        })
    });
    alone.edges <= MOST_EDGES && alone.cycles as f64 >= LEAST_GAIN * shared.cycles as f64
}

fn core_tables<'a>(sets: Vec<&'a FixedTables>, geometry: &Geometry) -> CoreTables<'a> {
    let mut layers = geometry.schedules.iter().flat_map(|schedule| &schedule.layers);
    CoreTables::new(sets, layers.any(|layer| layer.row.is_none()))
}

#[cfg(test)]
mod tests {
    use crate::code::Standard;
    use crate::testing::standard;

    /// Returns the cycles that an iteration takes for each part of a circulant.
    fn cycles_for_each_word(name: &str, keys: &str) -> f64 {
        let quick =
            "quantization.method=min-sum quantization.bits=2 quantization.design_ebn0_db=20";
        let design = standard(name, &format!("{keys} {quick}"));
        let cycles = design.decoder.pace(&design.context()).unwrap().cycles(10);
        let words = design.code().ldpc().unwrap().matrix.edges() / design.hardware.parallelism;
        cycles as f64 / 10.0 / words as f64
    }

    /// The steps do not depend on the lifting size, so each base graph is tried once.
    #[test]
    fn every_standard_takes_few_cycles_for_each_circulant() {
        let names = Standard::all().into_iter().map(Standard::name);
        let prefixes = ["wifi", "wimax-576", "ccsds-tc", "ccsds-ar4ja-k1024"];
        let names = names.filter(|name| prefixes.iter().any(|prefix| name.starts_with(prefix)));
        let nr = [(1, 46), (2, 42)].into_iter().flat_map(|(graph, most)| {
            (4..=most)
                .map(move |rows| (format!("5g-bg{graph}-z8"), format!("code.parity_rows={rows}")))
        });
        for (name, rows) in names.map(|name| (name, String::new())).chain(nr) {
            // In a row of one part, a block of weight two has to wait for its own first circulant.
            let most = if name.starts_with("ccsds-tc") { 1.9 } else { 1.5 };
            assert!(cycles_for_each_word(&name, &rows) < most, "{name} {rows}");
        }
    }

    #[test]
    fn a_heavy_block_waits_only_for_the_words_that_it_shares() {
        for units in [1, 8, 16] {
            let keys = format!("hardware.parallelism={units}");
            assert!(cycles_for_each_word("ccsds-tc-512", &keys) < 1.5, "{units}");
        }
    }
}
