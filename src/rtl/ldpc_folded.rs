//! The folded LDPC decoder: its ROMs, and its parameters.

use itertools::Itertools;
use serde_json::{Value, json};

use super::ldpc_nodes::{self, Side};
use super::ldpc_schedule::{Schedule, Slot};
use super::{Datapath, Output, bits_for, widths};
use crate::design::{Design, FloodingDesign};
use crate::template::render;

/// Cycles that a phase takes beyond its slots and its largest degree, at most.
const PHASE_OVERHEAD: usize = 9;

pub(super) fn datapath(design: &Design, flooding: &FloodingDesign) -> Datapath {
    let (units, widths) = (design.hardware.parallelism, widths(design));
    let schedule = Schedule::new(&flooding.code.matrix, units);
    let sides = Side::both(design, flooding);
    let roms = Roms {
        schedule: &schedule,
        units,
        unit_bits: bits_for(units - 1),
        digit_bits: bits_for(schedule.radices.iter().max().map_or(0, |radix| radix - 1)),
        address_bits: bits_for(schedule.variable_slots - 1),
        word_bits: bits_for(design.n().div_ceil(units) - 1),
    };
    let runs = flooding
        .code
        .information_set
        .chunk_by(|a, b| a + 1 == *b && a / units == b / units)
        .collect_vec();
    let numbers = [
        ("UNITS", units),
        ("UNIT_BITS", roms.unit_bits),
        ("COUNT_BITS", bits_for(units)),
        ("BITS", widths.bits),
        ("CHANNEL_BITS", widths.channel_bits),
        ("WORD_BITS", roms.word_bits),
        ("VARIABLE_SLOTS", schedule.variable_slots),
        ("SLOTS", schedule.slots.len()),
        ("SLOT_BITS", bits_for(schedule.slots.len() - 1)),
        ("ADDRESS_BITS", roms.address_bits),
        ("STAGES", schedule.radices.len()),
        ("DIGIT_BITS", roms.digit_bits),
        ("RUN_BITS", bits_for(runs.len() - 1)),
        ("CHECK_TABLE_BITS", sides[0].table_bits()),
        ("VARIABLE_TABLE_BITS", sides[1].table_bits()),
    ];
    let mut generated = ldpc_nodes::modules(design, flooding, &sides);
    generated.extend([
        roms.reads(),
        roms.writes(),
        roms.runs(&runs),
        ("ldpc_units", units_module(design, &sides)),
    ]);
    let phases = schedule.slots.len()
        + sides.iter().map(|side| side.largest_degree() + PHASE_OVERHEAD).sum::<usize>();
    let radices = schedule.radices.iter().rev().map(|radix| format!("8'd{radix}")).join(", ");
    let numbers = numbers
        .into_iter()
        .map(|(name, value)| (name, value.to_string()))
        .chain([("RADICES", format!("{{{radices}}}"))]);
    Datapath {
        module: "ldpc_folded",
        parameters: numbers.chain(ldpc_nodes::control_parameters(flooding)).collect(),
        generated,
        input_messages: units,
        output: Output::Counted(units),
        crc: None,
        cycles: (usize::from(flooding.max_iterations) + 1) * phases + runs.len(),
    }
}

fn units_module(design: &Design, sides: &[Side; 2]) -> String {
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
    let widths = widths(design);
    let values = json!({
        "units": design.hardware.parallelism,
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
    unit_bits: usize,
    digit_bits: usize,
    address_bits: usize,
    word_bits: usize,
}

/// Fields of a ROM's word, highest first: each a width, and values of that width, lowest first.
type Fields = Vec<(usize, Vec<usize>)>;

impl Roms<'_> {
    fn reads(&self) -> (&'static str, String) {
        let fields = |slot| self.fields(slot, true);
        let purpose = [
            "What each slot reads: {whether the units' nodes end, their word of the frame, the units that have",
            "an edge, the routes through the network, each bank's address}.",
        ];
        rom("ldpc_reads", &purpose, self.schedule.slots.iter().map(fields).collect())
    }

    fn writes(&self) -> (&'static str, String) {
        let fields = |slot| self.fields(slot, false);
        let purpose = [
            "What each slot writes: {whether the units' nodes end, their word of the frame, the banks that are",
            "written, the routes through the network, each bank's address}.",
        ];
        rom("ldpc_writes", &purpose, self.schedule.slots.iter().map(fields).collect())
    }

    fn runs(&self, runs: &[&[usize]]) -> (&'static str, String) {
        let count_bits = bits_for(self.units);
        let fields = |(index, run): (usize, &&[usize])| {
            vec![
                (1, vec![usize::from(index + 1 == runs.len())]),
                (self.word_bits, vec![run[0] / self.units]),
                (self.unit_bits, vec![run[0] % self.units]),
                (count_bits, vec![run.len()]),
            ]
        };
        let purpose = [
            "Where the message sits, in runs: {whether it is the last, its word, its first bit there, its length}.",
        ];
        rom("ldpc_runs", &purpose, runs.iter().enumerate().map(fields).collect())
    }

    fn fields(&self, slot: &Slot, is_read: bool) -> Fields {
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

fn rom(module: &'static str, purpose: &[&str], words: Vec<Fields>) -> (&'static str, String) {
    let literal = |(width, values): &(usize, Vec<usize>)| {
        let bits = values
            .iter()
            .flat_map(|value| (0..*width).map(move |bit| value >> bit & 1))
            .collect_vec();
        let digit = |bits: &[usize]| {
            format!("{:x}", bits.iter().rev().fold(0, |digit, bit| digit << 1 | bit))
        };
        format!("{}'h{}", bits.len(), bits.chunks(4).rev().map(digit).join(""))
    };
    let line =
        |fields: &Fields| -> Value { json!({"word": fields.iter().map(literal).join(", ")}) };
    let values = json!({
        "module": module,
        "purpose": purpose,
        "tables": words.iter().map(line).collect_vec(),
        "address_bits": bits_for(words.len() - 1),
        "width": words[0].iter().map(|(width, values)| width * values.len()).sum::<usize>(),
    });
    (module, render(include_str!("templates/rom.v.j2"), &values))
}
