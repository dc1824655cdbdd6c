//! Successive cancellation over the pruned tree, on a block of frames at once.

use std::marker::PhantomData;

use super::kernel::{Kernel, Quantized};
use super::lanes::{Bytes, Lanes};
use super::sc_plan::{Step, plan};
use super::{BLOCK_FRAMES, Block, BlockDecoder, DecodedBlock, scl_fast};
use crate::code::PolarCode;
use crate::config::{Method, Role};
use crate::design::ScDesign;

/// With or without a list.
pub(super) struct Cancellation<'a> {
    design: &'a ScDesign,
    method: Method,
    steps: Vec<Step>,
    /// Only one of the two is in use.
    messages: Vec<Bytes>,
    llrs: Vec<[f64; BLOCK_FRAMES]>,
}

impl<'a> Cancellation<'a> {
    pub(super) fn new(design: &'a ScDesign, method: Method) -> Self {
        Self { design, method, steps: plan(design, method), messages: Vec::new(), llrs: Vec::new() }
    }
}

impl BlockDecoder for Cancellation<'_> {
    #[inline(always)]
    fn decode_in<L: Lanes>(&mut self, block: &Block, _: u32) -> (DecodedBlock, u64) {
        let Self { design, method, steps, messages, llrs } = self;
        let (code, quantized) = (&design.code, Quantized::<L>(PhantomData));
        let decoded = match (block, method, &design.list) {
            (Block::Messages(channel), _, None) => {
                checked(code, follow(&quantized, code, steps, channel, messages))
            }
            (Block::Messages(channel), _, Some(list)) => {
                scl_fast::follow(&quantized, code, list.size, steps, channel, messages)
            }
            (Block::Llrs(channel), Method::Float { rule }, None) => {
                checked(code, follow(rule, code, steps, channel, llrs))
            }
            (Block::Llrs(channel), Method::Float { rule }, Some(list)) => {
                scl_fast::follow(rule, code, list.size, steps, channel, llrs)
            }
            _ => unreachable!("a block is made for its design"),
        };
        (decoded, 0)
    }
}

/// The message of each window's own codeword, and its CRC's verdict.
pub(super) fn checked(code: &PolarCode, codeword: Vec<u64>) -> DecodedBlock {
    let mut message = code.payload(codeword);
    let crc_bits = message.split_off(code.k);
    let expected = code.crc.map(|crc| crc.of(&message)).unwrap_or_default();
    let checks_hold = expected.iter().zip(crc_bits).fold(u64::MAX, |all, (a, b)| all & !(a ^ b));
    DecodedBlock { message, checks_hold, iterations: [0; _] }
}

/// The schedule, for any kernel. Returns each window's own codeword.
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
                    let a = kernel.relabel(&labels[0], &buffer[i]);
                    let b = kernel.relabel(&labels[1], &channel[position + window.length]);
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
                let messages = if span.length == code.n { channel } else { &memory[span.length..] };
                for (bits, messages) in codeword[span.range()].iter_mut().zip(messages) {
                    *bits = kernel.decide(messages);
                }
            }
            Step::Combine(span) => {
                let (first, second) = codeword[span.range()].split_at_mut(span.length / 2);
                first.iter_mut().zip(second).for_each(|(a, b)| *a ^= *b);
            }
            Step::Weigh(..) => unreachable!("only a list weighs its leaves"),
        }
    }
    codeword
}
