//! The folded LDPC decoder: its ROMs, and its parameters.

use itertools::Itertools;
use serde_json::json;

use super::VERILOG;
use super::nodes::{self, Side};
use super::schedule::{Schedule, Slot};
use crate::decoder::flooding::FloodingDesign;
use crate::decoder::shared::Context;
use crate::hdl::{Datapath, Field, Output, Runs, bits_for, numeric, rom};
use crate::support::render;

/// Cycles that a phase takes beyond its slots and its largest degree, at most.
const PHASE_OVERHEAD: usize = 9;

pub(super) fn datapath(context: &Context, flooding: &FloodingDesign) -> Datapath {
    let (units, widths) = (context.hardware.parallelism, context.widths());
    let arranged = flooding.code.arranged();
    let schedule = Schedule::new(&arranged.matrix, units);
    let sides = Side::both(context, flooding);
    let roms = Roms {
        schedule: &schedule,
        units,
        digit_bits: bits_for(schedule.radices.iter().max().map_or(0, |radix| radix - 1)),
        address_bits: bits_for(schedule.variable_slots - 1),
        word_bits: bits_for(arranged.matrix.n.div_ceil(units) - 1),
    };
    let place = |&position: &usize| (position / units, position % units);
    let runs = Runs::new(arranged.message.iter().map(place), units);
    let numbers = [
        ("UNITS", units),
        ("UNIT_BITS", bits_for(units - 1)),
        ("COUNT_BITS", bits_for(units)),
        ("BITS", widths.bits),
        ("CHANNEL_BITS", widths.channel_bits),
        ("WORD_BITS", roms.word_bits),
        (
            "FIRST_PUNCTURED",
            if arranged.matrix.n > context.format.n { context.format.n } else { 0 },
        ),
        ("VARIABLE_SLOTS", schedule.variable_slots),
        ("SLOTS", schedule.slots.len()),
        ("SLOT_BITS", bits_for(schedule.slots.len() - 1)),
        ("ADDRESS_BITS", roms.address_bits),
        ("STAGES", schedule.radices.len()),
        ("DIGIT_BITS", roms.digit_bits),
        ("RUN_BITS", bits_for(runs.count() - 1)),
        ("CHECK_TABLE_BITS", sides[0].table_bits()),
        ("VARIABLE_TABLE_BITS", sides[1].table_bits()),
    ];
    let mut generated = nodes::modules(context, flooding, &sides);
    generated.extend([
        roms.reads(),
        roms.writes(),
        runs.module(roms.word_bits),
        ("ldpc_units", units_module(context, &sides)),
    ]);
    let phases = schedule.slots.len()
        + sides.iter().map(|side| side.largest_degree() + PHASE_OVERHEAD).sum::<usize>();
    let radices = schedule.radices.iter().rev().map(|radix| format!("8'd{radix}")).join(", ");
    let numbers = numeric(numbers).into_iter().chain([("RADICES", format!("{{{radices}}}"))]);
    let cycles = (usize::from(flooding.max_iterations) + 1) * phases + runs.count();
    Datapath {
        module: "ldpc_folded",
        library: vec![&VERILOG],
        parameters: numbers.chain(nodes::control_parameters(flooding)).collect(),
        generated,
        input_messages: units,
        output: Output::Counted(units),
        crc: None,
        cycles,
        period: cycles,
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
            "port_bits": bits_for(side.largest_degree() - 1),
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
    render(include_str!("templates/ldpc_units.v.j2"), &values)
}

struct Roms<'a> {
    schedule: &'a Schedule,
    units: usize,
    digit_bits: usize,
    address_bits: usize,
    word_bits: usize,
}

impl Roms<'_> {
    fn reads(&self) -> (&'static str, String) {
        let fields = |slot| self.fields(slot, true);
        let purpose = [
            "What each slot reads: {whether the units' nodes end, their word of the frame, the units that have",
            "an edge, the routes through the network, each bank's address}.",
        ];
        rom::module("ldpc_reads", &purpose, self.schedule.slots.iter().map(fields))
    }

    fn writes(&self) -> (&'static str, String) {
        let fields = |slot| self.fields(slot, false);
        let purpose = [
            "What each slot writes: {whether the units' nodes end, their word of the frame, the banks that are",
            "written, the routes through the network, each bank's address}.",
        ];
        rom::module("ldpc_writes", &purpose, self.schedule.slots.iter().map(fields))
    }

    fn fields(&self, slot: &Slot, is_read: bool) -> Vec<Field> {
        let (mut used, mut addresses) = (vec![0; self.units], vec![0; self.units]);
        for (unit, edge) in slot.used() {
            let bank = self.schedule.banks[edge];
            used[if is_read { unit } else { bank }] = 1;
            addresses[bank] = self.schedule.addresses[edge];
        }
        vec![
            (1, vec![slot.is_last.into()]),
            (self.word_bits, vec![slot.word % (1 << self.word_bits)]),
            (1, used),
            (self.digit_bits, self.schedule.routes(slot, is_read)),
            (self.address_bits, addresses),
        ]
    }
}
