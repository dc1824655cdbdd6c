//! Successive cancellation over the pruned tree, on a block of frames at once.

use std::marker::PhantomData;

use super::kernel::{Kernel, Quantized, Rule};
use super::lanes::{Bytes, InstructionSet, Job, Lanes};
use super::{BLOCK_FRAMES, Block, DecodedBlock};
use crate::code::{PolarCode, Span, Subtree, Tree};
use crate::config::{Method, Role};
use crate::design::ScDesign;

enum Step {
    /// Computes the span's messages from its parent's.
    Descend(Span, Rule),
    /// Takes the signs of the span's messages as its codeword.
    Decide(Span),
    /// Joins the codewords of the span's halves.
    Combine(Span),
}

/// One thread's decoder, with its working memory.
pub(super) struct Cancellation<'a> {
    code: &'a PolarCode,
    method: Method,
    steps: Vec<Step>,
    /// The messages of a span of length s are at `s..2 * s`. Only one of the two is in use.
    messages: Vec<Bytes>,
    llrs: Vec<[f64; BLOCK_FRAMES]>,
}

impl<'a> Cancellation<'a> {
    pub(super) fn new(sc: &'a ScDesign, method: Method) -> Self {
        let tree = sc.code.tree();
        let mut steps = Vec::new();
        plan(sc, method, &tree, tree.root(), &mut steps);
        Self { code: &sc.code, method, steps, messages: Vec::new(), llrs: Vec::new() }
    }

    pub(super) fn decode(&mut self, block: &Block, instructions: InstructionSet) -> DecodedBlock {
        let codeword = instructions.run(Decode { decoder: self, block });
        let mut message = self.code.payload(codeword);
        let crc_bits = message.split_off(self.code.k);
        let expected = self.code.crc.map(|crc| crc.of(&message)).unwrap_or_default();
        let checks_hold =
            expected.iter().zip(crc_bits).fold(u64::MAX, |all, (a, b)| all & !(a ^ b));
        DecodedBlock { message, checks_hold, iterations: [0; _] }
    }
}

fn plan(sc: &ScDesign, method: Method, tree: &Tree, span: Span, steps: &mut Vec<Step>) {
    if tree.subtree(span) == Subtree::Information {
        return steps.push(Step::Decide(span));
    }
    let (inputs, outputs) = method.widths().map_or((1, 1), |widths| {
        let inputs =
            if span == tree.root() { widths.channel_magnitudes() } else { widths.magnitudes() };
        (inputs, widths.magnitudes())
    });
    for half in span.halves().into_iter().filter(|&half| tree.subtree(half) != Subtree::Frozen) {
        let rule = Rule::new(sc.node(half), half.role(), inputs, (outputs - 1) as u8);
        steps.push(Step::Descend(half, rule));
        plan(sc, method, tree, half, steps);
    }
    steps.push(Step::Combine(span));
}

struct Decode<'a, 'b> {
    decoder: &'b mut Cancellation<'a>,
    block: &'b Block,
}

impl Job for Decode<'_, '_> {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<L: Lanes>(self) -> Vec<u64> {
        let Cancellation { method, steps, messages, llrs, .. } = self.decoder;
        match (self.block, method) {
            (Block::Messages(channel), _) => {
                follow(&Quantized::<L>(PhantomData), steps, channel, messages)
            }
            (Block::Llrs(channel), Method::Float { rule }) => follow(rule, steps, channel, llrs),
            _ => unreachable!("a block is made for its design"),
        }
    }
}

/// The schedule, for any kernel. Returns the codeword.
#[inline(always)]
fn follow<K: Kernel>(
    kernel: &K,
    steps: &[Step],
    channel: &[K::Messages],
    memory: &mut Vec<K::Messages>,
) -> Vec<u64> {
    let n = channel.len();
    memory.resize(n, channel[0]);
    let mut codeword = vec![0; n];
    for step in steps {
        match *step {
            Step::Descend(span, ref rule) => {
                let size = span.length;
                let (below, above) = memory.split_at_mut(2 * size);
                let parent = if 2 * size == n { channel } else { &above[..2 * size] };
                let (a, b, output) = (&parent[..size], &parent[size..], &mut below[size..]);
                if span.role() == Role::Check {
                    for i in 0..size {
                        output[i] = kernel.check(rule, &a[i], &b[i]);
                    }
                } else {
                    let sums = &codeword[span.offset - size..span.offset];
                    for i in 0..size {
                        output[i] = kernel.variable(rule, &a[i], &b[i], sums[i]);
                    }
                }
            }
            Step::Decide(span) => {
                let messages = if span.length == n { channel } else { &memory[span.length..] };
                for (bits, messages) in codeword[span.range()].iter_mut().zip(messages) {
                    *bits = kernel.decide(messages);
                }
            }
            Step::Combine(span) => {
                let (first, second) = codeword[span.range()].split_at_mut(span.length / 2);
                first.iter_mut().zip(second).for_each(|(a, b)| *a ^= *b);
            }
        }
    }
    codeword
}
