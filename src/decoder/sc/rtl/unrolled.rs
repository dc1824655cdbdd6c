//! The unrolled successive-cancellation decoder: a pipeline stage for each vertex of the pruned
//! tree.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{VERILOG, is_spc, value_parameters};
use crate::channel::Role;
use crate::code::{Site, Span, Subtree};
use crate::decoder::sc::ScDesign;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::design::MAX_SPC_LENGTH;
use crate::decoder::shared::polar::rtl::Meanings;
use crate::decoder::shared::polar::{LeafKind, PrunedTree, TreeTables};
use crate::hdl::{Datapath, End, Layout, Output, kind_name, node_module, slices, wired_form};
use crate::quantize::Node;
use crate::support::render;

pub(super) fn datapath(context: &Context, decoder: &ScDesign) -> Datapath {
    let sc = &decoder.tree;
    let (code, widths, pruned) = (&sc.code, context.widths(), decoder.pruned());
    let root_bits = widths.bits.max(widths.channel_bits);
    let mut wiring = Wiring {
        context,
        sc,
        pruned: &pruned,
        meanings: Meanings::new(context, sc, &pruned),
        parts: Vec::new(),
        kinds: BTreeSet::new(),
    };
    let channel = Signal { name: "channel".into(), width: code.n * root_bits, stage: 0 };
    let codeword = wiring.decode(pruned.tree.root(), &channel);
    let has_values = wiring.parts.iter().any(|part| part["part"] == "repetition");
    let values = json!({
        "has_values": has_values,
        "is_one_beat": context.hardware.beats(End::Decoder, code.format())[1] == 1,
        "bits": widths.bits,
        "n": code.n,
        "channel_bits": widths.channel_bits,
        "root_bits": root_bits,
        "payload_bits": code.information_set.len(),
        "systematic": code.systematic,
        "parts": wiring.parts,
        "codeword": codeword.name,
        "slices": slices("decoded", &code.information_set),
        "stages": codeword.stage + 1,
    });
    Datapath {
        module: "sc_unrolled",
        library: vec![&VERILOG],
        parameters: if has_values { value_parameters(sc) } else { Vec::new() },
        generated: vec![
            ("sc_unrolled", render(include_str!("templates/sc_unrolled.v.j2"), &values)),
            node_module(context.method, sc.shift(), &wiring.kinds),
        ],
        length_bits: None,
        input_messages: code.n,
        output: Output::Frame,
        crc: code.crc,
        cycles: codeword.stage + 1,
        period: 1,
        frames_at_once: 1,
    }
}

/// A wire, and how many registers lie between it and the input.
#[derive(Clone)]
struct Signal {
    name: String,
    width: usize,
    stage: usize,
}

/// Walks the pruned tree, and collects the parts of the pipeline.
struct Wiring<'a> {
    context: &'a Context<'a>,
    sc: &'a TreeTables,
    pruned: &'a PrunedTree<'a>,
    meanings: Meanings,
    /// The parts that the template instantiates, in order.
    parts: Vec<Value>,
    kinds: BTreeSet<&'static str>,
}

fn name(prefix: &str, span: Span) -> String {
    format!("{prefix}_{}_{}", span.offset + span.length - 1, span.offset)
}

impl Wiring<'_> {
    /// Decodes a span that is not frozen, and returns its codeword.
    fn decode(&mut self, span: Span, messages: &Signal) -> Signal {
        let codeword = |stage| Signal { name: name("x", span), width: span.length, stage };
        let bits = messages.width / span.length;
        let leaf = match self.pruned.leaf(span) {
            Some(LeafKind::Rate1) => Some(("rate1", 0)),
            Some(_) => Some(("repetition", 1)),
            None if span.length <= MAX_SPC_LENGTH && is_spc(self.sc, self.pruned, span) => {
                Some(("spc", 1))
            }
            None => None,
        };
        if let Some((part, stages)) = leaf {
            let codeword = codeword(messages.stage + stages);
            self.parts.push(json!({
                "part": part,
                "name": codeword.name,
                "length": span.length,
                "log_length": span.length.ilog2(),
                "bits": bits,
                "messages": messages.name,
            }));
            return codeword;
        }
        let [left, right] = span.halves();
        let is_used = |half| self.pruned.tree.subtree(half) != Subtree::Rate0;
        let (left_is_used, right_is_used) = (is_used(left), is_used(right));
        let first = left_is_used.then(|| self.half(left, messages, None));
        let second = right_is_used.then(|| {
            let delayed =
                self.delayed(messages, first.as_ref().map_or(messages.stage, |first| first.stage));
            self.half(right, &delayed, first.as_ref())
        });
        let (value, stage) = match (first, second) {
            (Some(first), Some(second)) => {
                let first = self.delayed(&first, second.stage);
                (format!("{0}, {1} ^ {0}", second.name, first.name), second.stage)
            }
            (None, Some(second)) => (format!("{0}, {0}", second.name), second.stage),
            (Some(first), None) => (format!("{}'d0, {}", right.length, first.name), first.stage),
            (None, None) => unreachable!("the span is not frozen"),
        };
        let codeword = codeword(stage);
        let value = format!("{{{value}}}");
        self.parts.push(
            json!({"part": "join", "name": codeword.name, "length": span.length, "value": value}),
        );
        codeword
    }

    /// Computes the span's messages from its `parent`'s, and decodes them.
    fn half(&mut self, span: Span, parent: &Signal, partial_sums: Option<&Signal>) -> Signal {
        let outputs = self.sc.magnitudes(span, self.context.widths());
        let (in_bits, out_bits) = (parent.width / (2 * span.length), outputs.ilog2() as usize + 1);
        let layout = Layout {
            inputs: 1 << (in_bits - 1),
            outputs,
            value_bits: self.context.method.value_bits(),
            unordered: true,
        };
        let node = &self.node(span, layout);
        let table = layout.table(node);
        self.kinds.insert(kind_name(node));
        let messages = Signal {
            name: name("m", span),
            width: span.length * out_bits,
            stage: parent.stage + 1,
        };
        let meanings = if table.bits() > 0 { self.meanings.of(span) } else { Vec::new() };
        self.parts.push(json!({
            "part": "stage",
            "comments": ([vec![format!("Stage {}: {}", messages.stage, Site::Span(span))], meanings].concat()),
            "name": messages.name,
            "lanes": span.length,
            "check": u8::from(span.role() == Role::Check),
            "kind": kind_name(node),
            "in_bits": in_bits,
            "out_bits": out_bits,
            "table_bits": table.bits(),
            "rows": table,
            "messages": parent.name,
            "partial_sums": partial_sums.map_or(format!("{}'d0", span.length), |sums| sums.name.clone()),
        }));
        self.decode(span, &messages)
    }

    /// Returns the span's node, in the form for a stage of these sizes.
    fn node(&self, span: Span, layout: Layout) -> Node {
        let (inputs, max_magnitude) = (layout.inputs, layout.outputs - 1);
        let node = self.sc.node(span).filter(|_| self.pruned.needs_magnitudes(span));
        // Where only signs matter any node will do, and synthesis removes its magnitudes.
        match node.unwrap_or(if span.role() == Role::Check { &Node::Min } else { &Node::Sum }) {
            Node::Min if inputs != layout.outputs => Node::NarrowingMin {
                labels: (0..inputs).map(|m| m.min(max_magnitude) as u8).collect(),
            },
            adder @ (Node::Sum | Node::NarrowingSum { .. }) if node.is_some() => {
                wired_form(adder, layout, self.context.hardware.target).0
            }
            node => node.clone(),
        }
    }

    fn delayed(&mut self, signal: &Signal, stage: usize) -> Signal {
        if stage == signal.stage {
            return signal.clone();
        }
        let (name, cycles) = (format!("{}_delayed", signal.name), stage - signal.stage);
        self.parts.push(json!({
            "part": "delay",
            "name": name,
            "source": signal.name,
            "width": signal.width,
            "cycles": cycles,
        }));
        Signal { name, width: signal.width, stage }
    }
}
