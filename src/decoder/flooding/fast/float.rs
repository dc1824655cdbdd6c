//! The flooding schedule's nodes in floating point.

use super::kernel::WideKernel;
use crate::decoder::flooding::graph::Graph;
use crate::decoder::shared::ldpc::float::{FloatNodes, Group};
use crate::engine::Beliefs;

impl WideKernel for FloatNodes {
    type Messages = Group;

    #[inline(always)]
    fn begin(&mut self, edges: usize, messages: &mut Vec<Group>) {
        messages.clear();
        messages.resize(edges, Group([0.0; _]));
    }

    #[inline(always)]
    fn checks(&mut self, graph: &Graph, _: usize, messages: &mut [Group]) {
        for edges in &graph.checks {
            self.answer(&mut messages[edges.clone()]);
        }
    }

    #[inline(always)]
    fn variable(
        &mut self,
        graph: &Graph,
        _: usize,
        position: usize,
        channel: Option<&Group>,
        messages: &mut [Group],
    ) -> u64 {
        let channel = channel.expect("`channel` fills in the punctured columns");
        let edges = &graph.variables[position];
        match self.beliefs {
            Beliefs::Odds => variable(Beliefs::Odds, *channel, edges, messages),
            Beliefs::Llrs(rule) => variable(Beliefs::Llrs(rule), *channel, edges, messages),
        }
    }
}

#[inline(always)]
fn variable(beliefs: Beliefs, mut total: Group, edges: &[u32], messages: &mut [Group]) -> u64 {
    for &edge in edges {
        let own = &mut messages[edge as usize];
        *own = own.zip(*own, |answer, _| beliefs.for_check(answer));
        total = total.zip(*own, |total, answer| beliefs.with(total, answer));
    }
    for &edge in edges {
        let own = &mut messages[edge as usize];
        *own = total.zip(*own, |total, answer| beliefs.question(total, answer));
    }
    total.frames_where(|total| beliefs.is_one(total))
}
