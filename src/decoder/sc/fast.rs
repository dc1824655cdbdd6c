//! Successive cancellation over the pruned tree, on a block of frames at once.

use std::marker::PhantomData;

use itertools::izip;

use super::ScDesign;
use crate::channel::Role;
use crate::code::PolarCode;
use crate::decoder::shared::polar::TreeTables;
use crate::decoder::shared::polar::fast::{Step, checked_block, plan, relabelled};
use crate::engine::{Block, BlockDecoder, DecodedBlock, Kernel, Quantized, Reals, Rule};
use crate::quantize::Method;
use crate::simd::{Bytes, Lanes};

pub(super) struct ScEngine<'a> {
    design: &'a TreeTables,
    method: Method,
    steps: Vec<Step<'a>>,
    /// The working memory. A design uses either `messages` or `llrs`.
    messages: Vec<Bytes>,
    llrs: Vec<Reals>,
}

impl<'a> ScEngine<'a> {
    pub(super) fn new(sc: &'a ScDesign, method: Method) -> Self {
        let (design, steps) = (&sc.tree, plan(&sc.tree, &sc.pruned(), &[], method));
        Self { design, method, steps, messages: Vec::new(), llrs: Vec::new() }
    }
}

impl BlockDecoder for ScEngine<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, _: u32) -> (DecodedBlock, u64) {
        let Self { design, method, steps, messages, llrs } = self;
        let (code, quantized) = (&design.code, Quantized::<L>(PhantomData));
        let codewords = match (block, method) {
            (Block::Messages(channel), _) => follow(&quantized, code, steps, channel, messages),
            (Block::Llrs(channel), Method::Float { rule }) => {
                follow(rule, code, steps, channel, llrs)
            }
            _ => unreachable!("a block is made for its design"),
        };
        (checked_block(code, codewords), 0)
    }
}

/// Runs the schedule with any kernel, and returns each window's own codeword.
#[inline(always)]
fn follow<K: Kernel>(
    kernel: &K,
    code: &PolarCode,
    steps: &[Step],
    channel: &[K::Messages],
    memory: &mut Vec<K::Messages>,
) -> Vec<u64> {
    // The messages of a span of length s are at `s..2 * s`. A window's are followed by the buffer.
    memory.resize(code.window.map_or(code.n, |window| 3 * window), channel[0]);
    if let Some(window) = code.window {
        memory[2 * window..].copy_from_slice(&channel[..window]);
    }
    let mut codeword = vec![0; code.n];
    for step in steps {
        match *step {
            Step::Join { window, role, ref labels, ref rule } => {
                let (root, buffer) = memory[window.length..].split_at_mut(window.length);
                for (i, position) in window.range().enumerate() {
                    let a = relabelled(kernel, labels, 0, &buffer[i]);
                    let b = relabelled(kernel, labels, 1, &channel[position + window.length]);
                    match role {
                        Role::Check => root[i] = kernel.check(rule, &a, &b),
                        Role::Variable => {
                            buffer[i] = kernel.variable(rule, &a, &b, codeword[position])
                        }
                    }
                }
            }
            Step::TakeBuffer => {
                let window = memory.len() / 3;
                memory.copy_within(2 * window.., window);
            }
            Step::Descend(span, ref rule) => {
                let size = span.length;
                let (below, above) = memory.split_at_mut(2 * size);
                let parent = if 2 * size == code.n { channel } else { &above[..2 * size] };
                let output = &mut below[size..];
                let sums = (span.role() == Role::Variable)
                    .then(|| &codeword[span.offset - size..span.offset]);
                // Naming the commonest rule gives it a loop with no branch.
                match &**rule {
                    Rule::Smaller => descend(kernel, &Rule::Smaller, parent, sums, output),
                    rule => descend(kernel, rule, parent, sums, output),
                }
            }
            Step::Decide(span) => {
                let messages = if span.length == code.n { channel } else { &memory[span.length..] };
                for (bits, messages) in codeword[span.range()].iter_mut().zip(messages) {
                    *bits = kernel.decide(messages);
                }
            }
            Step::DecideSum(span, ref values) => {
                let messages = &memory[span.length..2 * span.length];
                codeword[span.range()].fill(kernel.decide_sum(values, messages));
            }
            Step::Combine(span) => {
                let (first, second) = codeword[span.range()].split_at_mut(span.length / 2);
                first.iter_mut().zip(second).for_each(|(a, b)| *a ^= *b);
            }
            Step::UpdateMetrics(..) => unreachable!("no leaf has path metrics"),
        }
    }
    codeword
}

/// Computes g of the parent's halves if there are partial sums, and f otherwise.
#[inline(always)]
fn descend<K: Kernel>(
    kernel: &K,
    rule: &Rule,
    parent: &[K::Messages],
    partial_sums: Option<&[u64]>,
    output: &mut [K::Messages],
) {
    let (a, b) = parent.split_at(output.len());
    if let Some(partial_sums) = partial_sums {
        for (output, a, b, &flips) in izip!(output, a, b, partial_sums) {
            *output = kernel.variable(rule, a, b, flips);
        }
    } else {
        for (output, a, b) in izip!(output, a, b) {
            *output = kernel.check(rule, a, b);
        }
    }
}
