//! The unrolled successive-cancellation decoder: a pipeline stage for each vertex of the pruned
//! tree.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::VERILOG;
use crate::channel::Role;
use crate::code::{Site, Span, Subtree};
use crate::decoder::sc::ScDesign;
use crate::decoder::shared::Context;
use crate::decoder::shared::polar::rtl::{LeafUnit, Meanings, leaf};
use crate::decoder::shared::polar::{PrunedTree, TreeTables};
use crate::hdl::{Datapath, Layout, Output, kind_name, node_module, slices};
use crate::quantize::saturating_node;
use crate::support::render;

pub(super) fn datapath(context: &Context, decoder: &ScDesign) -> Datapath {
    let sc = &decoder.tree;
    let (code, widths, pruned) = (&sc.code, context.widths(), decoder.pruned());
    let root_bits = widths.bits.max(widths.channel_bits);
    let mut wiring = Wiring {
        context,
        sc,
        pruned: &pruned,
        meanings: Meanings::new(context, sc),
        parts: Vec::new(),
        kinds: BTreeSet::new(),
    };
    let channel = Signal { name: "channel".into(), width: code.n * root_bits, stage: 0 };
    let codeword = wiring.decode(pruned.tree.root(), &channel);
    let values = json!({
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
        parameters: Vec::new(),
        generated: vec![
            ("sc_unrolled", render(include_str!("templates/sc_unrolled.v.j2"), &values)),
            node_module(context.method, sc.shift(), &wiring.kinds),
        ],
        input_messages: code.n,
        output: Output::Frame,
        crc: code.crc,
        cycles: codeword.stage + 1,
        period: 1,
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
        if let Some(leaf) = leaf(self.context, self.pruned, span) {
            let codeword = codeword(messages.stage + usize::from(leaf == LeafUnit::Spc));
            self.parts.push(json!({
                "part": if leaf == LeafUnit::Spc { "spc" } else { "rate1" },
                "name": codeword.name,
                "length": span.length,
                "bits": messages.width / span.length,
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
        let (in_bits, out_bits) = (parent.width / (2 * span.length), self.context.widths().bits);
        let layout = Layout {
            inputs: 1 << (in_bits - 1),
            outputs: 1 << (out_bits - 1),
            value_bits: self.context.method.value_bits(),
            unordered: true,
        };
        // Where only signs matter any node will do, and synthesis removes its magnitudes.
        let any = saturating_node(span.role(), layout.inputs, layout.outputs);
        let node = self.sc.node(span).unwrap_or(&any);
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
