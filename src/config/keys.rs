//! Every key of the design file, with the most that any design allows it. This makes the JSON
//! Schema.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::{crc, hardware};
use crate::channel::DESIGN_EBN0_DB;
use crate::code::{Construction, MAX_LDPC_LENGTH, MAX_POLAR_LENGTH};
use crate::decoder::list::{MAX_ALIGNED_LABELS, MAX_LIST_SIZE};
use crate::decoder::shared::polar::{MAX_LEAF_LENGTH, MAX_NARROWING_DB};
use crate::hdl::Hardware;
use crate::quantize::{Input, Method, NodeSettings};
use Values::Boolean;
use Values::Choice;
use Values::Either;
use Values::Integer;
use Values::Real;
use Values::Text;
use Values::Texts;

pub(super) struct Key {
    /// The dotted name, such as `code.n`.
    pub name: &'static str,
    pub values: Values,
    meaning: &'static str,
}

pub(super) enum Values {
    Integer(RangeInclusive<usize>),
    Real(RangeInclusive<f64>),
    Boolean,
    Text,
    /// A list of distinct texts, with at least one.
    Texts,
    Choice(&'static [&'static str]),
    Either(&'static [Values]),
}

const fn key(name: &'static str, values: Values, meaning: &'static str) -> Key {
    Key { name, values, meaning }
}

const LENGTH: Values = Integer(1..=MAX_LDPC_LENGTH);
const COUNT: Values = Integer(1..=hardware::MAX_COUNT);
const BITS: Values = Integer(Method::MIN_SUM_BITS);

#[rustfmt::skip]
pub(super) static KEYS: &[Key] = &[
    key("format", Integer(1..=1), "The version of this file format"),
    key("name", Text, "The top module, and the prefix of all others"),
    key("header", Text, "Your own lines, as a comment atop each generated file"),

    key("code.family", Choice(&["polar", "ldpc"]), "The kind of code"),
    key("code.n", LENGTH, "Transmitted bits"),
    key("code.k", LENGTH, "Message bits, CRC excluded"),
    key("code.construction", Choice(&["ib", "tal-vardy", "ga", "bec", "5g", "peg", "file"]),
        "How the information set is chosen, or the matrix grown"),
    key("code.design_ebn0_db", Real(DESIGN_EBN0_DB), "Where a polar construction ranks the bits"),
    key("code.erasure_probability", Real(0.0..=1.0), "The channel of the construction `bec`"),
    key("code.levels", Integer(Construction::LEVELS), "Labels that a construction keeps: even"),
    key("code.crc", Either(&[Choice(&crc::NAMES), Text, Integer(3..=(1 << 33) - 1)]),
        "A CRC's name, or its polynomial with the top term"),
    key("code.systematic", Boolean, "Whether a polar codeword holds the message"),
    key("code.window", Integer(2..=MAX_POLAR_LENGTH), "The length of a sliding window"),
    key("code.file", Text, "A matrix, a reliability order or a mask; relative to this file"),
    key("code.first_index", Integer(0..=1), "What the indices in `file` count from"),
    key("code.order", Choice(&["most-reliable-first", "least-reliable-first"]),
        "Which way the order in `file` runs"),
    key("code.mask", Choice(&["frozen", "information"]), "The bits that a 1 in `file` marks"),
    key("code.lifting_size", LENGTH, "Z, where `file` is a table of shifts with no heading"),
    key("code.standard", Either(&[Text, Texts]),
        "A standard's LDPC code as `ibfec init --list` names it, a family of them, or a list"),
    key("code.max_lifting_size", Integer(2..=MAX_LDPC_LENGTH), "Leaves out a family's codes of a larger lifting size"),
    key("code.parity_rows", Integer(4..=46), "The block rows to keep of a 5G NR code"),
    key("code.checks", LENGTH, "The number of rows of a `peg` matrix"),
    key("code.variable_degree", Integer(1..=16), "The ones in each column of a `peg` matrix"),
    key("code.seed", Integer(0..=u32::MAX as usize), "The seed that chooses a `peg` matrix"),

    key("decoder.algorithm", Choice(&["sc", "scl", "bp", "flooding", "layered"]),
        "The first three decode polar codes, and the others LDPC codes"),
    key("decoder.list_size", Integer(1..=MAX_LIST_SIZE), "The number of paths. A core has 2, 4 or 8"),
    key("decoder.leaf_length", Integer(1..=MAX_LEAF_LENGTH),
        "The longest repetition node that is summed, or leaf at which a list updates its metrics"),
    key("decoder.iterations", Integer(1..=u8::MAX as usize), "The most iterations that a frame takes"),
    key("decoder.early_stop", Boolean, "Whether a frame ends once it has converged"),

    key("quantization.method", Choice(&["ib", "min-sum", "float"]), "The arithmetic. `float` is a model only"),
    key("quantization.float_rule", Choice(&["exact", "min"]), "The check node of `float`"),
    key("quantization.bits", BITS, "The width of a message: up to 6, or 8 for min-sum"),
    key("quantization.channel_bits", BITS, "The width of a message from the channel"),
    key("quantization.tables", Choice(&["wired", "per-node", "shared", "per-block"]),
        "The first two are for `sc` and `scl`, and the others for `bp`. `per-block` is a model only"),
    key("quantization.check_node", Choice(&["min", "lut", "threshold", "uniform"]),
        "The kind of check node, which in a polar code is the f"),
    key("quantization.variable_node", Choice(&["lut", "threshold", "uniform"]),
        "The kind of variable node, which in a polar code is the g"),
    key("quantization.internal_bits", Integer(2..=NodeSettings::MAX_INTERNAL_BITS),
        "The width of a translated value, sign included"),
    key("quantization.objective", Choice(&["frame-errors", "information", "bhattacharyya"]),
        "What the tables are designed for"),
    key("quantization.narrowing_db", Real(0.0..=MAX_NARROWING_DB),
        "The Eb/N0 that an unrolled core may give up for nodes of fewer bits"),
    key("quantization.aligned_labels", Either(&[Integer(2..=MAX_ALIGNED_LABELS), Choice(&["none"])]),
        "The labels of the translation table that a list's leaves share"),
    key("quantization.increments", Choice(&["exact", "approximate"]), "The rule for the increments of a list's path metrics"),
    key("quantization.erasures", Boolean, "Whether the input byte 0 is an exact erasure, in a layered decoder"),
    key("quantization.design_ebn0_db", Either(&[Real(DESIGN_EBN0_DB), Choice(&["auto"])]),
        "The Eb/N0 that the tables are designed for"),

    key("hardware.architecture", Choice(&["folded", "parallel", "unrolled"]),
        "How operations are mapped to units"),
    key("hardware.parallelism", COUNT, "Units of a folded core"),
    key("hardware.interleave", Boolean, "Whether two frames take turns in a folded `sc`, `scl` or layered core"),
    key("hardware.block_ram", Boolean, "Whether a layered core's shallow memories go in block RAM, to save LUTs"),
    key("hardware.input", Choice(&["llr", "sample", "message"]), "What an input byte stands for"),
    key("hardware.input_fraction_bits", Integer(0..=Input::MAX_FRACTION_BITS),
        "The byte v stands for v/2^this"),
    key("hardware.input_rounding", Choice(&["nearest", "floor"]), "How you make the bytes"),
    key("hardware.input_bytes", COUNT, "The bytes in a beat of the input"),
    key("hardware.output_bytes", COUNT, "The bytes in a beat of the output"),
    key("hardware.encoder_bytes", COUNT, "The bytes in a beat of either of the encoder's streams"),
    key("hardware.bit_order", Choice(&["lsb-first", "msb-first"]), "Where the first of a byte's packed bits lies"),
    key("hardware.framing", Choice(&["tlast", "count"]), "How a frame's end is found"),
    key("hardware.target", Choice(&["xc7", "xcup", "ecp5", "ice40"]), "The family of FPGAs"),
    key("hardware.part", Text, "The device's ordering code"),
    key("hardware.clock_mhz", Real(Hardware::CLOCK_MHZ), "The clock that the core must reach"),
];

impl Key {
    /// Returns the key's section, which is empty at the top level, and its name there.
    pub(super) fn split(&self) -> (&'static str, &'static str) {
        self.name.split_once('.').unwrap_or(("", self.name))
    }
}

pub(super) fn is_known(name: &str) -> bool {
    KEYS.iter().any(|key| key.name == name)
}

impl Values {
    fn schema(&self) -> Value {
        match self {
            Integer(range) => {
                json!({"type": "integer", "minimum": range.start(), "maximum": range.end()})
            }
            Real(range) => {
                json!({"type": "number", "minimum": range.start(), "maximum": range.end()})
            }
            Boolean => json!({"type": "boolean"}),
            Text => json!({"type": "string"}),
            Texts => {
                json!({"type": "array", "items": Text.schema(), "minItems": 1, "uniqueItems": true})
            }
            Choice(words) => json!({"type": "string", "enum": words}),
            Either(kinds) => json!({"anyOf": kinds.iter().map(Self::schema).collect::<Value>()}),
        }
    }
}

/// Returns the JSON Schema. It checks each key alone, and leaves their combinations to the
/// commands.
pub(crate) fn schema() -> Value {
    let table = || json!({"type": "object", "additionalProperties": false, "properties": {}});
    let mut root = table();
    for key in KEYS {
        let (section, name) = key.split();
        let mut home = &mut root;
        if !section.is_empty() {
            let sections = home["properties"].as_object_mut().expect("it is a table");
            home = sections.entry(section).or_insert_with(table);
        }
        home["properties"][name] = key.values.schema();
        home["properties"][name]["description"] = key.meaning.into();
    }
    root["properties"]["code"]["required"] = json!(["family"]);
    root["required"] = json!(["code"]);
    root["title"] = "ibfec design file".into();
    root["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    root
}
