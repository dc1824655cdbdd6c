//! The flooding schedule on a block of quantized frames at once.

use super::flooding_graph::Graph;
use super::lanes::{Bytes, Job, Lanes};
use super::wide_kernel::{CheckRule, Scratch, VariableRule};
use super::{BLOCK_FRAMES, DecodedBlock};
use crate::design::FloodingDesign;

/// One thread's decoder, with its working memory.
pub(super) struct Flooding<'a> {
    design: &'a FloodingDesign,
    graph: Graph,
    top: u8,
    checks: Vec<CheckRule>,
    /// The start's, then each iteration's.
    variables: Vec<VariableRule>,
    messages: Vec<Bytes>,
    scratch: Scratch,
}

impl<'a> Flooding<'a> {
    pub(super) fn new(design: &'a FloodingDesign, top: u8) -> Self {
        Self {
            design,
            graph: Graph::new(design),
            top,
            checks: design.nodes.iter().map(|nodes| CheckRule::new(&nodes.check)).collect(),
            variables: design.variable_nodes().map(VariableRule::new).collect(),
            messages: vec![Bytes([0; _]); design.code.matrix.edges()],
            scratch: Scratch::default(),
        }
    }
}

pub(super) struct Flood<'a, 'b> {
    pub decoder: &'b mut Flooding<'a>,
    pub channel: &'b [Bytes],
}

impl Job for Flood<'_, '_> {
    type Output = DecodedBlock;

    #[inline(always)]
    fn run<L: Lanes>(self) -> DecodedBlock {
        let Flooding { design, graph, top, checks, variables, messages, scratch } = self.decoder;
        messages.fill(Bytes([0; _]));
        let (mut decisions, mut codeword) =
            (vec![0; self.channel.len()], vec![0; self.channel.len()]);
        let (mut running, mut checks_hold, mut iterations) = (u64::MAX, 0, [0; BLOCK_FRAMES]);
        for iteration in 0..=design.max_iterations {
            let index = usize::from(iteration).min(checks.len());
            if iteration > 0 {
                for edges in &graph.checks {
                    checks[index - 1].apply::<L>(
                        &mut messages[edges.clone()],
                        *top,
                        graph,
                        scratch,
                    );
                }
            }
            for (position, channel) in self.channel.iter().enumerate() {
                decisions[position] =
                    variables[index].apply::<L>(position, channel, messages, *top, graph, scratch);
            }
            let is_last = iteration == design.max_iterations;
            if !is_last && (iteration == 0 || !design.early_stop) {
                continue;
            }
            // A frame that stops keeps its decisions, though its lane runs on.
            let holding = !design.code.matrix.syndrome(&decisions).fold(0, |any, odd| any | odd);
            let stopping = if is_last { running } else { running & holding };
            codeword.iter_mut().zip(&decisions).for_each(|(kept, bits)| *kept |= bits & stopping);
            (0..BLOCK_FRAMES)
                .filter(|frame| stopping >> frame & 1 == 1)
                .for_each(|frame| iterations[frame] = iteration);
            checks_hold |= stopping & holding;
            running &= !stopping;
            if running == 0 {
                break;
            }
        }
        DecodedBlock { message: design.code.message(&codeword), checks_hold, iterations }
    }
}
