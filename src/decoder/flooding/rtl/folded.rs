//! The folded flooding decoder: its ROMs, and its parameters.

use itertools::Itertools;
use serde_json::json;

use super::VERILOG;
use super::nodes::{self, Side};
use super::schedule::{Schedule, Step};
use crate::decoder::flooding::FloodingDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Field, Output, Runs, bits_for, numeric, rom};
use crate::support::render;

/// The most cycles that a pass takes beyond its steps and its largest degree.
const PASS_OVERHEAD: usize = 9;

pub(super) fn datapath(context: &Context, flooding: &FloodingDesign) -> Datapath {
    let (units, widths) = (context.hardware.parallelism, context.widths());
    let arranged = flooding.code.arranged();
    let schedule = Schedule::new(&arranged.matrix, units);
    let sides = Side::both(context, flooding);
    let words = arranged.matrix.n.div_ceil(units);
    let roms = Roms {
        schedule: &schedule,
        units,
        digit_bits: bits_for(schedule.radices.iter().max().map_or(0, |radix| radix - 1)),
        address_bits: bits_for(schedule.variable_steps - 1),
        index_bits: bits_for(words - 1),
    };
    let locate = |&position: &usize| (position / units, position % units);
    let runs = Runs::new(arranged.message.iter().map(locate), units);
    let numbers = [
        ("UNITS", units),
        ("BITS", widths.bits),
        ("CHANNEL_BITS", widths.channel_bits),
        ("COLUMNS", arranged.matrix.n),
        ("SENT_COLUMNS", context.format.n),
        ("VARIABLE_STEPS", schedule.variable_steps),
        ("STEPS", schedule.steps.len()),
        ("NETWORK_STAGES", schedule.radices.len()),
        ("RUNS", runs.count()),
        ("CHECK_TABLE_BITS", sides[0].table_bits()),
        ("VARIABLE_TABLE_BITS", sides[1].table_bits()),
    ];
    let mut generated = nodes::modules(context, flooding, &sides);
    generated.extend([
        roms.read_program(),
        roms.write_program(),
        runs.module(words),
        ("flooding_units", units_module(context, &sides)),
    ]);
    let iteration = schedule.steps.len()
        + sides.iter().map(|side| side.largest_degree() + PASS_OVERHEAD).sum::<usize>();
    let radices = schedule.radices.iter().rev().map(|radix| format!("8'd{radix}")).join(", ");
    let numbers = numeric(numbers).into_iter().chain([("RADICES", format!("{{{radices}}}"))]);
    let cycles = (usize::from(flooding.max_iterations) + 1) * iteration + runs.count();
    Datapath {
        module: "flooding_folded",
        library: vec![&VERILOG],
        parameters: numbers.chain(nodes::control_parameters(flooding)).collect(),
        generated,
        length_bits: None,
        input_messages: units,
        output: Output::Counted(units),
        crc: None,
        cycles,
        period: cycles,
        frames_at_once: 1,
    }
}

fn units_module(context: &Context, sides: &[Side; 2]) -> String {
    let side = |side: &Side| {
        let occurs =
            |degree| if side.degrees.iter().any(|entry| entry.0 == degree) { '1' } else { '0' };
        json!({
            "is_lut": side.is_lut(),
            "parameters": side.parameters(),
            "table_bits": side.table_bits(),
            "largest_degree": side.largest_degree(),
            "edge_bits": bits_for(side.largest_degree() - 1),
            "degrees": (0..=side.largest_degree()).rev().map(occurs).collect::<String>(),
        })
    };
    let widths = context.widths();
    let values = json!({
        "units": context.hardware.parallelism,
        "bits": widths.bits,
        "channel_bits": widths.channel_bits,
        "check": side(&sides[0]),
        "variable": side(&sides[1]),
    });
    render(include_str!("templates/flooding_units.v.j2"), &values)
}

/// Lays a schedule out as the read program and the write program.
struct Roms<'a> {
    schedule: &'a Schedule,
    units: usize,
    digit_bits: usize,
    address_bits: usize,
    index_bits: usize,
}

impl Roms<'_> {
    fn read_program(&self) -> (&'static str, String) {
        let fields = |step| self.fields(step, true);
        let purpose = [
            "The read program, which is the variable pass and then the check pass. A step's fields are:",
            "  last       This is the last edge of the units' nodes.",
            "  word       The word of the frame that has the units' variable nodes.",
            "  has_edge   The units that have an edge in this step.",
            "  routes     The settings of the network's switches.",
            "  addresses  The address in each bank.",
        ];
        rom::module("flooding_read_program", &purpose, self.schedule.steps.iter().map(fields))
    }

    fn write_program(&self) -> (&'static str, String) {
        let fields = |step| self.fields(step, false);
        let purpose = [
            "The write program, which is the variable pass and then the check pass. A step's fields are:",
            "  last       This is the last edge of the units' nodes.",
            "  word       The word of the frame that has the units' variable nodes.",
            "  write      The banks that are written.",
            "  routes     The settings of the network's switches.",
            "  addresses  The address in each bank.",
        ];
        rom::module("flooding_write_program", &purpose, self.schedule.steps.iter().map(fields))
    }

    fn fields(&self, step: &Step, is_read: bool) -> Vec<Field> {
        let (mut used, mut addresses) = (vec![0; self.units], vec![0; self.units]);
        for (unit, edge) in step.used() {
            let bank = self.schedule.banks[edge];
            used[if is_read { unit } else { bank }] = 1;
            addresses[bank] = self.schedule.addresses[edge];
        }
        vec![
            (1, vec![step.is_last.into()]),
            (self.index_bits, vec![step.word % (1 << self.index_bits)]),
            (1, used),
            (self.digit_bits, self.schedule.routes(step, is_read)),
            (self.address_bits, addresses),
        ]
    }
}
